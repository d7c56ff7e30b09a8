#include "pareto/decide/subproblems.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

// Each takes a real gain, so more are needed only where noise is everything.
constexpr int kMostGainsByTies = 100;

}  // namespace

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
  engines_ = inquiry.MakeEngines(problem_, inquiry.mip_gap());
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
  PARETO_ASSIGN_OR_RETURN(Found best,
                          Expect(FindNondominated(NoWorseThan(found.point))));
  if (!inquiry_.has_noise()) return best;
  PARETO_ASSIGN_OR_RETURN(auto better,
                          FindBeatingByTies(best.point, TiesAt(best.solution)));
  return better.value_or(best);
}

absl::StatusOr<Found> Subproblems::ImproveUnlessWithinGap(const Found& best) {
  return inquiry_.has_used_gap() ? best : Improve(best);
}

MaybeFound Subproblems::FindBeatingByTies(const std::vector<Rational>& point,
                                          const std::vector<Tie>& ties) {
  PARETO_ASSIGN_OR_RETURN(std::optional<Found> best, GainByTies(point, ties));
  for (int gains = 1; best; ++gains) {
    if (gains == kMostGainsByTies) {
      return absl::FailedPreconditionError(
          "the objectives' values cannot be told from the rounding of their "
          "numbers; read the numbers literally");
    }
    PARETO_ASSIGN_OR_RETURN(std::optional<Found> better,
                            GainByTies(best->point, TiesAt(best->solution)));
    if (!better) break;
    best = std::move(better);
  }
  return best;
}

// A solution that is really better in one objective, and that nothing dominates
// exactly.
MaybeFound Subproblems::GainByTies(const std::vector<Rational>& point,
                                   const std::vector<Tie>& ties) {
  const int size = inquiry_.num_objectives();
  Limits loose(size);
  int slack_ones = 0;
  for (int k = 0; k < size; ++k) {
    loose[k] = point[k] + ties[k].slack;
    slack_ones += ties[k].slack > 0;
  }
  for (int k = 0; k < size; ++k) {
    if (slack_ones == (ties[k].slack > 0 ? 1 : 0)) continue;
    Limits limits = loose;
    limits[k] = point[k] - ties[k].gain;
    if (const auto spacing =
            ValueSpacing(problem_, problem_.objectives[k].terms)) {
      limits[k] = JustBelow(point[k] - ties[k].gain, *spacing);
    }
    PARETO_ASSIGN_OR_RETURN(const auto gain, Minimize(k, limits));
    if (gain && gain->point[k] < point[k]) {
      return Expect(FindNondominated(NoWorseThan(gain->point)));
    }
  }
  return std::nullopt;
}

std::vector<Tie> Subproblems::TiesAt(const ExactVector& solution) const {
  if (!inquiry_.has_noise())
    return std::vector<Tie>(problem_.objectives.size());
  return FindTies(problem_, inquiry_.num_objectives(), inquiry_.noise(),
                  solution);
}

std::vector<Rational> Subproblems::TiedWith(const Found& found,
                                            int sign) const {
  std::vector<Rational> point = found.point;
  const std::vector<Tie> ties = TiesAt(found.solution);
  for (int k = 0; k < inquiry_.num_objectives(); ++k) {
    point[k] += sign * ties[k].slack;
  }
  return point;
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
  PARETO_ASSIGN_OR_RETURN(auto solution, SolveBox(box, weights, first));
  if (!solution) return std::nullopt;
  // With rational data, the relaxation's ray leads on from any solution.
  if (runaway) return Unbounded(*runaway);
  std::vector<Rational> point = evaluator_.ObjectiveSums(*solution);
  if (!box.Contains(point)) {
    return absl::InternalError("an engine answered with a point of no use");
  }
  return Found{*std::move(solution), std::move(point)};
}

// The engines take a goal's gap as a share of its terms alone. That is too much
// if its constant cancels part of them.
BoxAnswer Subproblems::SolveBox(const ObjectiveBox& box,
                                const std::vector<double>& weights, int first) {
  PARETO_ASSIGN_OR_RETURN(auto solution,
                          solver_->Solve(box, weights, inquiry_.stop()));
  if (!solution || inquiry_.mip_gap() == 0 ||
      first < inquiry_.num_objectives()) {
    return solution;
  }
  const double sum = evaluator_.ObjectiveSums(*solution)[first].get_d();
  if (std::abs(sum + problem_.objectives[first].constant) >= std::abs(sum))
    return solution;
  if (gapless_solver_ == nullptr) {
    gapless_engines_ = inquiry_.MakeEngines(problem_, 0);
    gapless_solver_ = gapless_engines_->Make();
  }
  return gapless_solver_->Solve(box, weights, inquiry_.stop());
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
