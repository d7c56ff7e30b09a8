#include "pareto/decide/subproblems.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {

Subproblems::Subproblems(Model problem, Inquiry& inquiry)
    : inquiry_(inquiry),
      problem_(std::move(problem)),
      may_be_feasible_(Presolve(problem_)),
      evaluator_(problem_) {
  if (!may_be_feasible_) return;
  for (const Objective& objective : problem_.objectives) {
    const double size = std::max(LargestCoefficient(objective.terms), 1e-100);
    weights_.push_back(std::exp2(-std::ilogb(size)));
    has_floor_.push_back(
        std::isfinite(ValueRange(problem_, objective.terms).lower));
  }
  engines_ = inquiry.MakeEngines(problem_);
  solver_ = engines_->Make();
}

MaybeFound Subproblems::FindAny(const Limits& limits) {
  return Solve(limits, 0, 0);
}

MaybeFound Subproblems::Minimize(int index, const Limits& limits) {
  return Solve(limits, index, index + 1);
}

MaybeFound Subproblems::FindNondominated(const Limits& limits) {
  return Solve(limits, 0, inquiry_.num_objectives());
}

absl::StatusOr<Found> Subproblems::Improve(const Found& found) {
  return Expect(FindNondominated(NoWorseThan(found.point)));
}

Limits Subproblems::NoWorseThan(const std::vector<Rational>& point) const {
  return {point.begin(), point.begin() + inquiry_.num_objectives()};
}

// Seeks the best in the objectives or goals from `first` to just before `end`.
MaybeFound Subproblems::Solve(const Limits& limits, int first, int end) {
  if (inquiry_.stop()()) return absl::CancelledError();
  if (!may_be_feasible_) return std::nullopt;
  ObjectiveBox box(weights_.size());
  std::ranges::copy(limits, box.upper.begin());
  std::vector<double> weights(weights_.size());
  for (int k = first; k < end; ++k) weights[k] = weights_[k];

  PARETO_ASSIGN_OR_RETURN(const auto runaway, FindRunaway(box, weights));
  if (runaway) std::ranges::fill(weights, 0);
  PARETO_ASSIGN_OR_RETURN(auto solution,
                          solver_->Solve(box, weights, inquiry_.stop()));
  if (!solution) return std::nullopt;
  // With rational data, the relaxation's ray leads on from any solution.
  if (runaway) return Unbounded(*runaway);
  std::vector<Rational> point = evaluator_.ObjectiveSums(*solution);
  if (!box.Contains(point)) {
    return absl::InternalError("an engine answered with a point of no use");
  }
  return Found{*std::move(solution), std::move(point)};
}

// If the weighted sum is unbounded on the LP relaxation within the box, returns
// an objective or goal that falls along the ray.
absl::StatusOr<std::optional<int>> Subproblems::FindRunaway(
    const ObjectiveBox& box, const std::vector<double>& weights) {
  bool has_floor = true;
  for (int k = 0; k < weights.size(); ++k) {
    has_floor &= weights[k] == 0 || has_floor_[k];
  }
  if (has_floor) return std::nullopt;
  if (relaxation_ == nullptr) {
    relaxation_ = std::make_unique<ExactLp>(problem_);
    for (const Objective& objective : problem_.objectives) {
      relaxation_->AddRow(DecimalTerms(objective.terms));
    }
  }
  std::vector<Rational> costs(problem_.variables.size());
  for (int k = 0; k < weights.size(); ++k) {
    relaxation_->SetRowBounds(problem_.constraints.size() + k, std::nullopt,
                              box.upper[k]);
    for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
      costs[j] += Rational(weights[k]) * DecimalValue(coefficient);
    }
  }
  ExactVector cost;
  for (int j = 0; j < costs.size(); ++j) {
    if (costs[j] != 0) cost.push_back({j, std::move(costs[j])});
  }
  PARETO_ASSIGN_OR_RETURN(const ExactLpResult result,
                          relaxation_->Minimize(cost, inquiry_.stop()));
  if (result.status != LpStatus::kUnbounded) return std::nullopt;
  const std::vector<Rational> changes = evaluator_.ObjectiveSums(result.ray);
  const auto falls = [](const Rational& change) { return change < 0; };
  return std::ranges::find_if(changes, falls) - changes.begin();
}

absl::StatusOr<Found> Expect(MaybeFound found) {
  PARETO_ASSIGN_OR_RETURN(std::optional<Found> value, std::move(found));
  if (value) return *std::move(value);
  return absl::InternalError("an engine called a feasible point infeasible");
}

absl::StatusOr<Found> OrInfeasible(MaybeFound found) {
  PARETO_ASSIGN_OR_RETURN(std::optional<Found> value, std::move(found));
  if (value) return *std::move(value);
  return Infeasible();
}

Rational JustBelow(const Rational& value, const Rational& spacing) {
  return Rational(Ceil(value / spacing) - 1) * spacing;
}

}  // namespace pareto::decide
