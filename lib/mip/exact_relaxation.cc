#include "pareto/mip/exact_relaxation.h"

#include <algorithm>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {

ExactRelaxation::ExactRelaxation(const Model& problem)
    : problem_(problem),
      evaluator_(problem),
      all_integer_(
          std::ranges::all_of(problem.variables, &Variable::is_integer)),
      box_(problem.objectives.size()),
      weights_(problem.objectives.size()) {}

void ExactRelaxation::SetGoal(const ObjectiveBox& box,
                              const std::vector<double>& weights) {
  box_ = box;
  weights_ = weights;
  lp_has_goal_ = false;
}

void ExactRelaxation::PrepareLp() {
  if (lp_ == nullptr) {
    lp_ = std::make_unique<ExactLp>(problem_);
    for (const Objective& objective : problem_.objectives) {
      lp_->AddRow(DecimalTerms(objective.terms));
    }
    for (const Variable& variable : problem_.variables) {
      lp_bounds_.push_back({variable.lower, variable.upper});
    }
  }
  if (std::exchange(lp_has_goal_, true)) return;
  std::vector<Rational> costs(problem_.variables.size());
  for (int k = 0; k < weights_.size(); ++k) {
    lp_->SetRowBounds(problem_.constraints.size() + k, box_.lower[k],
                      box_.upper[k]);
    if (weights_[k] == 0) continue;
    const Rational weight(weights_[k]);
    for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
      costs[j] += weight * DecimalValue(coefficient);
    }
  }
  cost_.clear();
  for (int j = 0; j < costs.size(); ++j) {
    if (costs[j] != 0) cost_.push_back({j, std::move(costs[j])});
  }
}

absl::StatusOr<ExactLpResult> ExactRelaxation::Minimize(
    const std::vector<Interval>& bounds, const StopSignal& stop) {
  PrepareLp();
  for (int j = 0; j < bounds.size(); ++j) {
    const auto [lower, upper] = bounds[j];
    if (!problem_.variables[j].is_integer ||
        (lower == lp_bounds_[j].lower && upper == lp_bounds_[j].upper)) {
      continue;
    }
    lp_bounds_[j] = bounds[j];
    lp_->SetVariableBounds(j, DecimalBound(lower), DecimalBound(upper));
  }
  PARETO_ASSIGN_OR_RETURN(ExactLpResult result, lp_->Minimize(cost_, stop));
  if (result.status == LpStatus::kUnbounded) {
    return absl::InternalError("a subproblem is unbounded");
  }
  return result;
}

absl::StatusOr<std::optional<ExactVector>> ExactRelaxation::Complete(
    const Assignment& assignment, const StopSignal& stop) {
  if (all_integer_) {
    ExactVector solution;
    solution.reserve(assignment.size());
    for (const auto& [j, value] : assignment) solution.push_back({j, value});
    const auto is_set = [](const ExactBound& b) { return b.has_value(); };
    const bool has_box = std::ranges::any_of(box_.lower, is_set) ||
                         std::ranges::any_of(box_.upper, is_set);
    if (evaluator_.FindViolation(solution) ||
        (has_box && !box_.Contains(evaluator_.ObjectiveSums(solution)))) {
      return std::nullopt;
    }
    return solution;
  }
  std::vector<Interval> bounds(problem_.variables.size(), {0, 0});
  for (const auto& [j, value] : assignment) {
    bounds[j].lower = bounds[j].upper = value;
  }
  for (int j = 0; j < bounds.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    if (variable.is_integer && (bounds[j].lower < variable.lower ||
                                bounds[j].upper > variable.upper)) {
      return std::nullopt;
    }
  }
  PARETO_ASSIGN_OR_RETURN(ExactLpResult result, Minimize(bounds, stop));
  if (result.status == LpStatus::kInfeasible) return std::nullopt;
  return std::move(result.solution);
}

Rational ExactRelaxation::Cost(const ExactVector& solution) const {
  const std::vector<Rational> sums = evaluator_.ObjectiveSums(solution);
  Rational cost = 0;
  for (int k = 0; k < sums.size(); ++k) cost += Rational(weights_[k]) * sums[k];
  return cost;
}

}  // namespace pareto
