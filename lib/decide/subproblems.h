// The single-objective solves from which the questions are built.

#ifndef PARETO_DECIDE_SUBPROBLEMS_H_
#define PARETO_DECIDE_SUBPROBLEMS_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/exact_evaluator.h"

namespace pareto::decide {

struct Found {
  ExactVector solution;
  std::vector<Rational> point;  // The objectives, then the goals.
};

// Nullopt only if the box is proven empty. Unbounded() if it has no best point.
using MaybeFound = absl::StatusOr<std::optional<Found>>;

// Upper limits on the objectives and the goals; those left out have none.
// There are no lower limits, because presolve keeps only the best solutions.
using Limits = std::vector<ExactBound>;

class Subproblems {
 public:
  // `problem` is the inquiry's. It may have more variables and rows, and after
  // its objectives further ones, the goals, which play no part in dominance.
  Subproblems(Model problem, Inquiry& inquiry);
  Subproblems(const Subproblems&) = delete;
  Subproblems& operator=(const Subproblems&) = delete;

  // After presolve.
  const Model& problem() const { return problem_; }

  MaybeFound FindAny(const Limits& limits);
  // `index` is that of an objective or a goal.
  MaybeFound Minimize(int index, const Limits& limits);
  // Nothing within the limits dominates the point. So unless a goal is limited,
  // nothing at all does.
  MaybeFound FindNondominated(const Limits& limits);

  // An efficient solution that is as good as `found` in every objective.
  absl::StatusOr<Found> Improve(const Found& found);

  // The limits that hold the objectives to their values at a point.
  Limits NoWorseThan(const std::vector<Rational>& point) const;

 private:
  MaybeFound Solve(const Limits& limits, int first, int end);
  absl::StatusOr<std::optional<int>> FindRunaway(
      const ObjectiveBox& box, const std::vector<double>& weights);

  Inquiry& inquiry_;
  Model problem_;
  const bool may_be_feasible_;
  const ExactEvaluator evaluator_;
  std::vector<double> weights_;
  std::vector<bool> has_floor_;
  std::unique_ptr<Engines> engines_;
  std::unique_ptr<BoxSolver> solver_;
  std::unique_ptr<ExactLp> relaxation_;  // Made when first needed.
};

// For limits that a known solution meets.
absl::StatusOr<Found> Expect(MaybeFound found);
// For no limits: Infeasible() if nothing was found.
absl::StatusOr<Found> OrInfeasible(MaybeFound found);

// The largest whole multiple of `spacing` that is less than `value`.
Rational JustBelow(const Rational& value, const Rational& spacing);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_SUBPROBLEMS_H_
