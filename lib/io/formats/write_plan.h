// What the writers share: a model restated in the terms that a format allows.

#ifndef PARETO_IO_FORMATS_WRITE_PLAN_H_
#define PARETO_IO_FORMATS_WRITE_PLAN_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"
#include "pareto/model/model.h"

namespace pareto::io {

struct FormatRules {
  // Is asked only about words without blanks. Must accept any mix of letters,
  // digits and "_" that starts with "_".
  bool (*allows_name)(absl::string_view name);
  // Whether one row can have these two finite sides, with lower < upper.
  bool (*allows_range)(double lower, double upper);
  // Whether an objective's constant is written as a fixed variable's multiple.
  bool needs_constant_variable = false;
};

// Refers to the model's terms. Bounds of kHugeValue or more are infinite here.
struct WritePlan {
  struct Goal {
    std::string name;
    const Objective* objective;
    double weight;            // Negative if the objective goes against `sense`.
    std::vector<Term> terms;  // With the stand-in variables.
    double constant;
  };
  struct Row {
    std::string name;
    const std::vector<Term>* terms;
    double lower;
    double upper;
    const Indicator* indicator = nullptr;
  };

  Sense sense = Sense::kMinimize;
  // Whether any objective has a priority, a tolerance or a weight other than 1.
  bool has_preferences = false;
  std::vector<Variable> variables;      // The model's, and then the stand-ins.
  std::vector<bool> is_semicontinuous;  // By variable.
  std::vector<Goal> objectives;
  std::vector<Row> rows;
  std::vector<SpecialOrderedSet> sets;
  std::vector<FunctionConstraint> functions;
  std::vector<std::string> warnings;
};

// Gives everything a unique name that is allowed, and splits the ranges that
// are not into two rows. Adds the variables of stand_in_variables.h.
WritePlan PlanWriting(const Model& model, const FormatRules& rules);

// The shortest decimal that is read back as `value`.
std::string FormatNumber(double value);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_WRITE_PLAN_H_
