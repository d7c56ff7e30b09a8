// The single-objective solves from which the questions are built.

#ifndef PARETO_DECIDE_SUBPROBLEMS_H_
#define PARETO_DECIDE_SUBPROBLEMS_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"
#include "pareto/decide/ties.h"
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
  // The constant of a goal only counts towards the value that a mip gap is a
  // share of.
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

  // An efficient solution that is as good as `found` in every objective. Here
  // and below, values that differ only by noise are a tie.
  absl::StatusOr<Found> Improve(const Found& found);

  // Improve(), for the best by a sum of the objectives. Within a mip gap,
  // nothing beats that by more than the gap in all of them, which is all that
  // is asked.
  absl::StatusOr<Found> ImproveUnlessWithinGap(const Found& best);

  // An efficient solution that beats the point only thanks to such a tie.
  MaybeFound FindBeatingByTies(const std::vector<Rational>& point,
                               const std::vector<Tie>& ties);

  std::vector<Tie> TiesAt(const ExactVector& solution) const;
  // The point, with each objective's slack added if `sign` is 1, or taken off
  // if it is -1. Goals stay as they are.
  std::vector<Rational> TiedWith(const Found& found, int sign) const;

  // The limits that hold the objectives to their values at a point.
  Limits NoWorseThan(const std::vector<Rational>& point) const;

 private:
  MaybeFound GainByTies(const std::vector<Rational>& point,
                        const std::vector<Tie>& ties);
  MaybeFound Solve(const Limits& limits, int first, int end);
  BoxAnswer SolveBox(const ObjectiveBox& box,
                     const std::vector<double>& weights, int first);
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
  // These are made when first needed.
  std::unique_ptr<Engines> gapless_engines_;
  std::unique_ptr<BoxSolver> gapless_solver_;
  std::unique_ptr<ExactLp> relaxation_;
};

// For limits that a known solution meets.
absl::StatusOr<Found> Expect(MaybeFound found);
// For no limits: Infeasible() if nothing was found.
absl::StatusOr<Found> OrInfeasible(MaybeFound found);

// The largest whole multiple of `spacing` that is less than `value`.
Rational JustBelow(const Rational& value, const Rational& spacing);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_SUBPROBLEMS_H_
