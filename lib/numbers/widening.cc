#include "pareto/numbers/widening.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/model/linear_form.h"
#include "pareto/numbers/simplifier.h"

namespace pareto {
namespace {

// As a share of the row's smallest coefficient. It matters where a big-M
// cancels against the row's side.
constexpr double kMostAccumulatedError = 1e-9;
// A free variable is taken to stay within so many times the largest stated
// value.
constexpr double kFreeReachFactor = 4;
constexpr double kLongestFreeReach = 1e6;

bool IsOpen(double bound) { return std::abs(bound) >= kHugeValue; }

}  // namespace

double SmallestCoefficient(const std::vector<Term>& terms) {
  double smallest = kInfinity;
  for (const Term& term : terms) {
    if (term.coefficient == 0) continue;
    smallest = std::min(smallest, std::abs(term.coefficient));
  }
  return smallest;
}

double AllowedError(double number, double smallest,
                    const RoundingErrors& errors) {
  const double error = errors.Of(number);
  if (error == 0) return 0;
  return error + std::min(kAccumulatedError * std::abs(number),
                          kMostAccumulatedError * smallest);
}

bool HasContinuousVariable(const Model& model, const std::vector<Term>& terms) {
  return std::ranges::any_of(terms, [&](const Term& term) {
    return term.coefficient != 0 && !model.variables[term.variable].is_integer;
  });
}

double LargestStatedValue(const Model& model) {
  double largest = 0;
  const auto extend = [&](const auto& bounded, double unit) {
    for (const double bound : {bounded.lower, bounded.upper}) {
      if (!IsOpen(bound)) largest = std::max(largest, std::abs(bound) / unit);
    }
  };
  for (const Variable& variable : model.variables) extend(variable, 1);
  for (const Constraint& row : model.constraints)
    extend(row, LargestCoefficient(row.terms));
  return largest;
}

Widener::Widener(const Model& model, const RoundingErrors& errors)
    : model_(model),
      errors_(errors),
      free_reach_(std::clamp(kFreeReachFactor * LargestStatedValue(model), 1.0,
                             kLongestFreeReach)) {}

// The row is seen as sign * terms <= sign * side.
void Widener::WidenSide(double sign, Constraint& row) const {
  const double smallest = SmallestCoefficient(row.terms);
  const bool has_integer = std::ranges::any_of(row.terms, [&](const Term& t) {
    return model_.variables[t.variable].is_integer;
  });
  const double most =
      has_integer ? kMostErrorBesideInteger * smallest : kInfinity;
  double& side = sign > 0 ? row.upper : row.lower;
  double slack = AllowedError(side, smallest, errors_);
  for (auto& [j, coefficient] : row.terms) {
    const double error =
        std::min(AllowedError(coefficient, smallest, errors_), most);
    const Variable& variable = model_.variables[j];
    if (variable.lower >= 0) {
      coefficient -= sign * error;
    } else if (variable.upper <= 0) {
      coefficient += sign * error;
    } else {
      slack += error *
               std::min(std::max(-variable.lower, variable.upper), free_reach_);
    }
  }
  side += sign * std::min(slack, most);
}

std::optional<Constraint> Widener::Widen(Constraint& row) const {
  if (IsOpen(row.lower) || IsOpen(row.upper)) {
    if (!IsOpen(row.upper)) WidenSide(1, row);
    if (!IsOpen(row.lower)) WidenSide(-1, row);
    return std::nullopt;
  }
  Constraint lower = row;
  WidenSide(1, row);
  WidenSide(-1, lower);
  if (std::ranges::equal(row.terms, lower.terms, {}, &Term::coefficient,
                         &Term::coefficient)) {
    row.lower = lower.lower;
    return std::nullopt;
  }
  row.lower = -kInfinity;
  lower.upper = kInfinity;
  return lower;
}

std::vector<bool> FindConstantVariables(const Model& model) {
  std::vector<bool> is_constant(model.variables.size());
  if (std::ranges::none_of(model.variables, &Variable::is_integer)) {
    return is_constant;
  }
  for (const Objective& objective : model.objectives) {
    for (const auto& [j, coefficient] : objective.terms) {
      is_constant[j] = model.variables[j].lower == model.variables[j].upper;
    }
  }
  return is_constant;
}

Model Widened(Model model) {
  const RoundingErrors errors(model);
  const Widener widener(model, errors);
  for (int i = 0, rows = model.constraints.size(); i < rows; ++i) {
    if (!HasContinuousVariable(model, model.constraints[i].terms)) continue;
    if (auto lower = widener.Widen(model.constraints[i])) {
      model.constraints.push_back(*std::move(lower));
    }
  }
  const std::vector<bool> is_constant = FindConstantVariables(model);
  for (int j = 0; j < model.variables.size(); ++j) {
    Variable& variable = model.variables[j];
    if (variable.is_integer || is_constant[j]) continue;
    variable.lower -= AllowedError(variable.lower, kInfinity, errors);
    variable.upper += AllowedError(variable.upper, kInfinity, errors);
  }
  return model;
}

}  // namespace pareto
