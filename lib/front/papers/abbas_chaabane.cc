#include "pareto/front/papers/abbas_chaabane.h"

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/front/papers/cut_tableau.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/presolve/implied_bounds.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The paper's list Opt. A candidate is final only once the first objective has
// passed it, so it is held back until then.
class Candidates {
 public:
  explicit Candidates(FoundFront& found) : found_(found) {}

  absl::Status Offer(const ExactVector& solution) {
    if (found_.stream().stop()()) return absl::CancelledError();
    PARETO_ASSIGN_OR_RETURN(const GridPoint location, Locate(solution));
    const auto covers = [&](const auto& held) {
      return IsAtMost(held.first, location);
    };
    if (found_.FindCover(location) || std::ranges::any_of(held_, covers)) {
      return absl::OkStatus();
    }
    std::erase_if(held_, [&](const auto& held) {
      return IsAtMost(location, held.first);
    });
    held_.emplace(location, solution);
    return absl::OkStatus();
  }

  // No solution still to come is better than `optimum` in the first objective.
  absl::Status ReleaseBefore(const ExactVector& optimum) {
    PARETO_ASSIGN_OR_RETURN(const GridPoint location, Locate(optimum));
    return ReleaseBelow(location[0]);
  }

  absl::Status ReleaseBelow(Coordinate bound) {
    while (!held_.empty() && held_.begin()->first[0] < bound) {
      PARETO_RETURN_IF_ERROR(found_.Add(held_.begin()->second).status());
      held_.erase(held_.begin());
    }
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<GridPoint> Locate(const ExactVector& solution) const {
    return found_.grid().Locate(found_.PointOf(solution));
  }

  FoundFront& found_;
  std::map<GridPoint, ExactVector> held_;
};

// An edge of the paper's set Gamma, along which the first objective and another
// get worse, or else any edge.
int ChooseEdge(const CutTableau& tableau, const FoundFront& found) {
  const auto is_worse = [](const Rational& change) { return change > 0; };
  for (int column = 0; column < tableau.num_columns(); ++column) {
    const std::vector<Rational> changes =
        found.PointOf(tableau.EdgeDirection(column));
    if (is_worse(changes[0]) && std::ranges::count_if(changes, is_worse) > 1) {
      return column;
    }
  }
  return 0;
}

}  // namespace

absl::Status FindByAbbasChaabane(const Model& problem, FoundFront& found) {
  const StopSignal& stop = found.stream().stop();
  ExactLp relaxation(problem);
  PARETO_ASSIGN_OR_RETURN(const std::vector<Interval> bounds,
                          IntegerBoundsWithin(problem, relaxation, stop));
  if (const int j = FindUnboundedInteger(problem, bounds); j >= 0) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the method meets every solution, but nothing limits the variable ",
        VariableName(problem, j), "; give it bounds, or use \"auto\""));
  }
  Model whole = problem;
  for (Variable& variable : whole.variables) variable.is_integer = true;
  CutTableau tableau(whole, bounds);
  Candidates candidates(found);
  const SolutionVisitor offer =
      std::bind_front(&Candidates::Offer, &candidates);
  while (true) {
    PARETO_ASSIGN_OR_RETURN(const bool exists, tableau.FindWholeOptimum(stop));
    if (!exists) break;
    const ExactVector optimum = tableau.Solution();
    PARETO_RETURN_IF_ERROR(candidates.ReleaseBefore(optimum));
    PARETO_RETURN_IF_ERROR(offer(optimum));
    if (tableau.num_columns() == 0) break;
    const int edge = ChooseEdge(tableau, found);
    PARETO_RETURN_IF_ERROR(tableau.ScanEdge(edge, offer));
    if (!tableau.CutOffEdge(edge)) break;
  }
  return candidates.ReleaseBelow(kFarCoordinate);
}

}  // namespace pareto
