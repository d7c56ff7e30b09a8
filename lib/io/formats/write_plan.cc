#include "pareto/io/formats/write_plan.h"

#include <charconv>
#include <cmath>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "pareto/io/formats/lp_lexer.h"
#include "pareto/io/stand_in_variables.h"
#include "pareto/io/text/text.h"

namespace pareto::io {
namespace {

double AsBound(double value) {
  return std::abs(value) < kHugeValue ? value : value * kInfinity;
}

// Hands out the names of one namespace.
class Namer {
 public:
  explicit Namer(const FormatRules& rules) : rules_(rules) {}

  // `name` will be set by Assign. If it is empty, it gets `fallback`.
  void Request(std::string& name, std::string fallback) {
    if (!IsAllowed(name) || !taken_.insert(name).second) {
      pending_.emplace_back(&name, std::move(fallback));
    }
  }

  // Comes last, so that no made-up name displaces a good one.
  void Assign(absl::string_view kind, std::vector<std::string>& warnings) {
    int renamed = 0;
    std::string example;
    for (const auto& [name, fallback] : pending_) {
      const std::string base = Repaired(name->empty() ? fallback : *name);
      std::string unique = base;
      while (!taken_.insert(unique).second) {
        unique = absl::StrCat(base, "_", ++suffixes_[base] + 1);
      }
      if (!name->empty() && renamed++ == 0) {
        example = absl::StrCat(Quote(*name), " to ", Quote(unique));
      }
      *name = std::move(unique);
    }
    if (renamed == 0) return;
    warnings.push_back(absl::StrCat("changed ", renamed, " of the ", kind,
                                    " names to suit the format, such as ",
                                    example));
  }

 private:
  bool IsAllowed(absl::string_view name) const {
    return !name.empty() && name.size() <= kMaxLpNameSize &&
           IsPlainWord(name) && !IsStandInName(name) &&
           rules_.allows_name(name);
  }

  std::string Repaired(const std::string& name) const {
    constexpr int kRoomForSuffix = 16;
    std::string result = name.substr(0, kMaxLpNameSize - kRoomForSuffix);
    // Keeps the look of an index, as Pyomo and CPLEX do.
    std::string indexed = absl::StrReplaceAll(result, {{"[", "("}, {"]", ")"}});
    if (IsAllowed(indexed)) return indexed;
    const bool keep_accents =
        IsPlainWord(absl::StrReplaceAll(result, {{" ", "_"}}));
    for (char& c : result) {
      if (absl::ascii_isascii(c) ? !absl::ascii_isalnum(c) : !keep_accents) {
        c = '_';
      }
    }
    if (IsAllowed(result)) return result;
    return IsAllowed("_" + result) ? "_" + result : "__" + result;
  }

  const FormatRules& rules_;
  absl::flat_hash_set<std::string> taken_;
  absl::flat_hash_map<std::string, int> suffixes_;
  std::vector<std::pair<std::string*, std::string>> pending_;
};

void PlanObjectives(const Model& model, WritePlan& plan) {
  plan.sense = model.objectives[0].sense;
  for (int k = 0; k < model.objectives.size(); ++k) {
    const Objective& objective = model.objectives[k];
    const bool is_reversed = objective.sense != plan.sense;
    double weight = objective.weight;
    // Only a negative weight reverses an objective.
    if ((weight == 0 && is_reversed) || weight >= kHugeValue) {
      plan.warnings.push_back(absl::StrCat(
          "the format cannot hold the weight of ",
          Quote(ObjectiveName(model, k)), ", so it was written as 1"));
      weight = 1;
    }
    if (is_reversed) weight = -weight;
    plan.objectives.push_back({objective.name, &objective, weight,
                               objective.terms, objective.constant});
    plan.has_preferences |= weight != 1 || objective.priority != 0 ||
                            objective.absolute_tolerance != 0 ||
                            objective.relative_tolerance != 0;
  }
}

// Returns the name to suggest for each row, should it have none.
std::vector<std::string> PlanRows(const Model& model, const FormatRules& rules,
                                  WritePlan& plan) {
  std::vector<std::string> fallbacks;
  int count = 0;
  const auto add = [&](const Constraint& row, const Indicator* indicator) {
    const double lower = AsBound(row.lower);
    const double upper = AsBound(row.upper);
    const bool is_one_row = std::isinf(lower) || std::isinf(upper) ||
                            lower == upper ||
                            (lower < upper && indicator == nullptr &&
                             rules.allows_range(lower, upper));
    plan.rows.push_back({row.name, &row.terms, lower,
                         is_one_row ? upper : kInfinity, indicator});
    fallbacks.push_back(absl::StrCat("c", ++count));
    if (is_one_row) return;
    plan.rows.push_back({"", &row.terms, -kInfinity, upper, indicator});
    fallbacks.push_back((row.name.empty() ? fallbacks.back() : row.name) +
                        "_upper");
  };
  for (const Constraint& row : model.constraints) add(row, nullptr);
  for (const Indicator& indicator : model.constructs.indicators) {
    add(indicator.constraint, &indicator);
  }
  return fallbacks;
}

// Gurobi's own section for piecewise-linear terms serves one objective only.
void PlanPiecewiseTerms(const Model& model, WritePlan& plan) {
  int count = 0;
  for (const PiecewiseTerm& term : model.constructs.piecewise_terms) {
    const int stand_in = plan.variables.size();
    plan.variables.push_back(
        {absl::StrCat(kPiecewiseStandIn, ++count), -kInfinity, kInfinity});
    plan.objectives[term.objective].terms.push_back({stand_in, 1});
    plan.functions.push_back({.function = Function::kPiecewiseLinear,
                              .result = stand_in,
                              .operands = {term.variable},
                              .breakpoints = term.breakpoints});
  }
}

void PlanConstantVariable(WritePlan& plan) {
  const int stand_in = plan.variables.size();
  for (WritePlan::Goal& goal : plan.objectives) {
    if (goal.constant == 0) continue;
    goal.terms.push_back({stand_in, std::exchange(goal.constant, 0)});
    if (plan.variables.size() == stand_in)
      plan.variables.push_back({kConstantStandIn, 1, 1});
  }
}

void PlanConstructs(const Model& model, Namer& names, WritePlan& plan) {
  plan.is_semicontinuous.resize(plan.variables.size());
  for (const int j : model.constructs.semicontinuous)
    plan.is_semicontinuous[j] = true;
  for (int i = 0; i < plan.sets.size(); ++i) {
    names.Request(plan.sets[i].name, absl::StrCat("set", i + 1));
  }
  for (int i = 0; i < plan.functions.size(); ++i) {
    names.Request(plan.functions[i].name, absl::StrCat("function", i + 1));
  }
  if (plan.functions.empty()) return;
  plan.warnings.emplace_back(
      "MIN, MAX, ABS, AND, OR and piecewise-linear functions were written as "
      "Gurobi's general constraints, which CPLEX and HiGHS do not read");
}

}  // namespace

WritePlan PlanWriting(const Model& model, const FormatRules& rules) {
  WritePlan plan = {.variables = model.variables,
                    .sets = model.constructs.sets,
                    .functions = model.constructs.functions};
  Namer variable_names(rules);
  for (int j = 0; j < plan.variables.size(); ++j) {
    Variable& variable = plan.variables[j];
    variable.name = VariableName(model, j);
    variable.lower = AsBound(variable.lower);
    variable.upper = AsBound(variable.upper);
    variable_names.Request(variable.name, "");
  }
  variable_names.Assign("variable", plan.warnings);

  PlanObjectives(model, plan);
  PlanPiecewiseTerms(model, plan);
  if (rules.needs_constant_variable) PlanConstantVariable(plan);
  std::vector<std::string> fallbacks = PlanRows(model, rules, plan);
  Namer row_names(rules);
  for (int k = 0; k < plan.objectives.size(); ++k) {
    plan.objectives[k].name = ObjectiveName(model, k);
    row_names.Request(plan.objectives[k].name, "");
  }
  for (int i = 0; i < plan.rows.size(); ++i) {
    row_names.Request(plan.rows[i].name, std::move(fallbacks[i]));
  }
  PlanConstructs(model, row_names, plan);
  row_names.Assign("row and objective", plan.warnings);
  return plan;
}

std::string FormatNumber(double value) {
  // Unlike "inf", every program reads this in every place.
  if (std::isinf(value)) return value < 0 ? "-1e+30" : "1e+30";
  if (value == 0) return "0";
  // In fixed notation a large double shows more than its shortest digits.
  const bool is_plain = std::abs(value) >= 1e-4 && std::abs(value) < 1e15;
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value,
                              is_plain ? std::chars_format::fixed
                                       : std::chars_format::scientific)
                    .ptr};
}

}  // namespace pareto::io
