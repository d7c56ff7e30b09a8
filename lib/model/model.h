// A multi-objective linear or integer program. Public header.
//
// A number that a person could have typed is exact: 0.1 is one tenth. Longer
// ones are taken to carry rounding; see NumberReading in solve.h.

#ifndef PARETO_MODEL_MODEL_H_
#define PARETO_MODEL_MODEL_H_

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace pareto {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A bound of this magnitude or more is no bound. A coefficient must be smaller.
inline constexpr double kHugeValue = 1e20;

inline constexpr int kMaxObjectives = 64;

struct Variable {
  // Unique. If empty, variable j (from 0) is called "x" followed by j + 1.
  std::string name;
  double lower = 0;
  double upper = kInfinity;
  bool is_integer = false;
};

// A list of terms names each variable at most once, in any order.
struct Term {
  int variable = 0;  // Index into Model::variables.
  double coefficient = 0;
};

// lower <= sum of terms <= upper.
struct Constraint {
  std::string name;
  std::vector<Term> terms;
  double lower = -kInfinity;
  double upper = kInfinity;
};

enum class Sense { kMinimize, kMaximize };

struct Objective {
  // If empty, objective k (from 0) is called "z" followed by k + 1.
  std::string name;
  Sense sense = Sense::kMinimize;
  std::vector<Term> terms;
  double constant = 0;

  // Preferences that a model file may state. They do not change the front.
  int priority = 0;
  double weight = 1;  // Not negative: the direction is in `sense`.
  double absolute_tolerance = 0;
  double relative_tolerance = 0;
};

// Another way to compare points. A point is dominated by another if the amounts
// by which it is worse, in each objective's sense, form a vector of this cone
// other than 0. The cone must hold no whole line, and more than 0 alone.
struct OrderingCone {
  // At most kMaxObjectives, each with one number for each objective. The cone
  // is their sums with multipliers of 0 or more. None means the ordinary order.
  std::vector<std::vector<double>> generators;
  // They generate the dual cone instead: the cone is the vectors whose product
  // with each generator is 0 or more.
  bool is_dual = false;
};

// The constraint must hold only while a binary variable has a given value.
struct Indicator {
  int variable = 0;
  bool value = true;
  Constraint constraint;  // Its name is the indicator's.
};

// At most `type` members are nonzero. If that is 2, they must be neighbours in
// the order of their weights.
struct SpecialOrderedSet {
  std::string name;
  int type = 1;
  std::vector<Term> members;  // Each coefficient is a weight.
};

// A piecewise-linear function joins its breakpoints, whose x never falls, and
// goes on past both ends with the slope of the outer pieces. Two breakpoints
// with one x make a jump, at which the function may take either value.
struct Breakpoint {
  double x = 0;
  double y = 0;
};

enum class Function { kMin, kMax, kAbs, kAnd, kOr, kPiecewiseLinear };

// result = function(operands), for variables `result` and `operands`.
struct FunctionConstraint {
  std::string name;
  Function function = Function::kMin;
  int result = 0;
  // One for kAbs and kPiecewiseLinear. For kAnd and kOr, all are binary.
  std::vector<int> operands;
  std::optional<double> constant;       // A further operand of kMin or kMax.
  std::vector<Breakpoint> breakpoints;  // Of kPiecewiseLinear.
};

// A piecewise-linear function of one variable, added to an objective.
struct PiecewiseTerm {
  int objective = 0;
  int variable = 0;
  std::vector<Breakpoint> breakpoints;
};

// The parts of a model that are not linear rows, but can be restated as such.
struct Constructs {
  bool empty() const {
    return semicontinuous.empty() && indicators.empty() && sets.empty() &&
           functions.empty() && piecewise_terms.empty();
  }

  // Variables that may be 0 as well as within their bounds. An integer one is
  // semi-integer.
  std::vector<int> semicontinuous;
  std::vector<Indicator> indicators;
  std::vector<SpecialOrderedSet> sets;
  std::vector<FunctionConstraint> functions;
  std::vector<PiecewiseTerm> piecewise_terms;
};

struct Model {
  std::string name;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  std::vector<Objective> objectives;
  OrderingCone cone;
  Constructs constructs;
};

// Returns InvalidArgument, naming the field and the rule, for a malformed
// model. Bounds that cross are well formed: they make the model infeasible.
absl::Status ValidateModel(const Model& model);

// 32 hexadecimal digits that differ between models with different variables,
// rows, objectives or cones, or with these in another order. Of the names, only
// those of the variables count.
std::string ModelFingerprint(const Model& model);

// The given name, or the default one.
std::string VariableName(const Model& model, int index);
std::string ObjectiveName(const Model& model, int index);

}  // namespace pareto

#endif  // PARETO_MODEL_MODEL_H_
