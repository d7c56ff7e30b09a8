// The LP with which a criterion is minimised over faces of the feasible set.

#ifndef PARETO_DECIDE_FACE_LP_H_
#define PARETO_DECIDE_FACE_LP_H_

#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"
#include "pareto/lp/hybrid_simplex.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {

// Of the objectives and then, if there is one more, the criterion.
using Weights = std::vector<Rational>;

// The model with a free row for each objective and for the criterion. It keeps
// the best efficient solution that it has been shown.
class FaceLp {
 public:
  FaceLp(const std::vector<Term>& criterion, Inquiry& inquiry)
      : stop_(inquiry.stop()),
        simplex_(inquiry.problem()),
        first_row_(simplex_.form().num_rows()),
        goal_(inquiry.num_objectives()) {
    for (const Objective& objective : inquiry.problem().objectives) {
      simplex_.AddRow(DecimalTerms(objective.terms));
    }
    simplex_.AddRow(DecimalTerms(criterion));
  }

  // Returns whether the sum is bounded.
  absl::StatusOr<bool> Minimize(const Weights& weights) {
    PARETO_ASSIGN_OR_RETURN(const LpStatus status,
                            simplex_.Minimize(Cost(weights).first, stop_));
    if (status == LpStatus::kInfeasible) return Infeasible();
    return status == LpStatus::kOptimal;
  }

  // Confines later solves to the last one's optima. False if it has just one.
  bool KeepToFace() { return simplex_.RestrictToOptimalFace(); }
  void LeaveFace() { simplex_.ReleaseFace(); }

  absl::StatusOr<bool> MinimizeCriterion() {
    Weights weights(goal_ + 1);
    weights[goal_] = 1;
    return Minimize(weights);
  }

  // How each objective changes along the ray of an unbounded solve, up to a
  // common positive factor.
  Weights RayChanges() const {
    return Unscaled(simplex_.LastRowsOfRay(first_row_));
  }

  // The greatest t for which the basis is optimal for weights + t * shift.
  absl::StatusOr<ExactBound> LongestShift(const Weights& weights,
                                          const Weights& shift) {
    const auto [cost, cost_factor] = Cost(weights);
    const auto [change, change_factor] = Cost(shift);
    PARETO_ASSIGN_OR_RETURN(ExactBound length,
                            simplex_.LongestShift(cost, change, stop_));
    if (length) *length = *length * change_factor / cost_factor;
    return length;
  }

  bool BeatsBest() const { return !best_value_ || Value() < *best_value_; }
  // The current solution must be efficient.
  void Offer() {
    if (!BeatsBest()) return;
    best_value_ = Value();
    best_ = simplex_.Solution();
  }
  absl::StatusOr<ExactVector> best() const {
    if (best_value_) return best_;
    return absl::InternalError("no face of the front is efficient");
  }
  int goal() const { return goal_; }

 private:
  // The whole cost, and what the weighted sum was multiplied by to get it.
  std::pair<WholeTerms, Integer> Cost(const Weights& weights) const {
    const StandardForm& form = simplex_.form();
    ExactVector cost;
    for (int k = 0; k < weights.size(); ++k) {
      if (weights[k] == 0) continue;
      cost.push_back({form.logical(first_row_ + k),
                      weights[k] / form.row_factor(first_row_ + k)});
    }
    WholeTerms whole;
    const Integer factor = ClearDenominators(cost, whole);
    return {std::move(whole), factor};
  }

  Weights Unscaled(const Fractions& logicals) const {
    Weights values(goal_ + 1);
    for (int k = 0; k <= goal_; ++k) {
      logicals.Get(k, values[k]);
      values[k] /= simplex_.form().row_factor(first_row_ + k);
    }
    return values;
  }

  Rational Value() const {
    return Unscaled(simplex_.LastRowsOfSolution(first_row_))[goal_];
  }

  const StopSignal& stop_;
  HybridSimplex simplex_;
  const int first_row_;
  const int goal_;
  ExactBound best_value_;
  ExactVector best_;
};

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_FACE_LP_H_
