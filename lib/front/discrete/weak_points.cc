#include "pareto/front/discrete/weak_points.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/presolve/implied_bounds.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Weak points are endless just if one objective can stay at its best while
// another worsens without limit.
absl::Status CheckFinite(const Model& problem, const ObjectiveGrid& grid,
                         const GridPoint& ideal, const StopSignal& stop) {
  if (grid.is_bounded()) return absl::OkStatus();
  ExactLp lp(problem);
  for (int best = 0; best < grid.size(); ++best) {
    const int row = lp.AddRow(DecimalTerms(problem.objectives[best].terms));
    lp.SetRowBounds(row, std::nullopt, grid.Value(best, ideal[best]));
    for (int k = 0; k < grid.size(); ++k) {
      ExactVector cost = DecimalTerms(problem.objectives[k].terms);
      for (ExactEntry& entry : cost) entry.value = -entry.value;
      PARETO_ASSIGN_OR_RETURN(const ExactLpResult worst,
                              lp.Minimize(cost, stop));
      if (worst.status != LpStatus::kUnbounded) continue;
      return absl::FailedPreconditionError(absl::StrCat(
          "there is no end to the weakly efficient points, as objective ",
          ObjectiveName(problem, k), " can worsen without limit; bound it"));
    }
    lp.SetRowBounds(row, std::nullopt, std::nullopt);
  }
  return absl::OkStatus();
}

// Cuts objective space into disjoint boxes, until each is empty or beaten.
class WeakSearch {
 public:
  WeakSearch(const Model& problem, const ObjectiveGrid& grid,
             std::vector<GridPoint> front, const GridPoint& widths,
             BoxSolver& solver, FrontStream& stream)
      : grid_(grid),
        evaluator_(problem),
        front_(std::move(front)),
        solver_(solver),
        stream_(stream),
        beating_(front_) {
    for (GridPoint& point : beating_) {
      for (int k = 0; k < point.size(); ++k) point[k] += widths[k];
    }
  }

  absl::Status Run(const GridPoint& ideal, const SolutionVisitor& visit) {
    open_ = {{ideal, grid_.most()}};
    for (int64_t closed = 0; !open_.empty(); ++closed) {
      if (stream_.stop()()) return absl::CancelledError();
      stream_.SetRegions(closed, open_.size());
      const Box box = std::move(open_.back());
      open_.pop_back();
      PARETO_RETURN_IF_ERROR(Examine(box, visit));
    }
    return absl::OkStatus();
  }

 private:
  struct Box {
    GridPoint lower;
    GridPoint upper;
  };

  const GridPoint* FindBeating(const GridPoint& location) const {
    const auto beating =
        std::ranges::find_if(beating_, [&](const GridPoint& p) {
          return std::ranges::equal(p, location, std::less());
        });
    return beating == beating_.end() ? nullptr : &*beating;
  }

  // Queues the part of the box that is above `point` in some objective or, if
  // not `above`, at or below it in some.
  void Split(Box rest, const GridPoint& point, bool above) {
    for (int k = 0; k < point.size(); ++k) {
      Box other = rest;
      Box& high = above ? other : rest;
      Box& low = above ? rest : other;
      high.lower[k] = std::max(high.lower[k], point[k] + 1);
      low.upper[k] = std::min(low.upper[k], point[k]);
      if (IsAtMost(other.lower, other.upper)) open_.push_back(std::move(other));
    }
  }

  absl::Status Examine(const Box& box, const SolutionVisitor& visit) {
    if (FindBeating(box.lower) != nullptr) return absl::OkStatus();
    for (const GridPoint& known : front_) {
      if (IsAtMost(box.lower, known) && IsAtMost(known, box.upper)) {
        Split(box, known, /*above=*/true);
        return absl::OkStatus();
      }
    }
    ObjectiveBox limits = grid_.Zone(box.upper);
    for (int k = 0; k < grid_.size(); ++k) {
      limits.lower[k] = grid_.Value(k, box.lower[k]);
    }
    PARETO_ASSIGN_OR_RETURN(
        const auto solution,
        solver_.Solve(limits, grid_.Weights(), stream_.stop()));
    if (!solution) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const GridPoint location,
                            grid_.Locate(evaluator_.ObjectiveSums(*solution)));
    if (const GridPoint* beating = FindBeating(location)) {
      Split(box, *beating, /*above=*/false);
      return absl::OkStatus();
    }
    // Nothing else in the box is at or below this solution.
    Split(box, location, /*above=*/true);
    return visit(*solution);
  }

  const ObjectiveGrid& grid_;
  const ExactEvaluator evaluator_;
  const std::vector<GridPoint> front_;
  BoxSolver& solver_;
  FrontStream& stream_;
  // The front, raised by all that ties with it. What is above one is beaten.
  std::vector<GridPoint> beating_;
  std::vector<Box> open_;
};

}  // namespace

absl::Status ForEachWeakPoint(Model problem,
                              const std::vector<std::vector<Rational>>& front,
                              const std::vector<Rational>& tie_widths,
                              Engine engine, FrontStream& stream,
                              const SolutionVisitor& visit) {
  PropagateRows(problem);
  const ObjectiveGrid grid(problem, {});
  GridPoint widths(grid.size());
  for (int k = 0; k < tie_widths.size(); ++k) {
    widths[k] = ToCoordinate(Floor(tie_widths[k] / grid.unit(k)));
  }
  std::vector<GridPoint> locations;
  GridPoint ideal = grid.most();
  for (const std::vector<Rational>& point : front) {
    PARETO_ASSIGN_OR_RETURN(GridPoint location, grid.Locate(point));
    for (int k = 0; k < grid.size(); ++k) {
      ideal[k] = std::min(ideal[k], location[k] - widths[k]);
    }
    locations.push_back(std::move(location));
  }
  PARETO_RETURN_IF_ERROR(CheckFinite(problem, grid, ideal, stream.stop()));
  const auto solver = Engines(problem, engine, stream).Make();
  return WeakSearch(problem, grid, std::move(locations), widths, *solver,
                    stream)
      .Run(ideal, visit);
}

}  // namespace pareto
