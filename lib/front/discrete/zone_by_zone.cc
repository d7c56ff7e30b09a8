#include "pareto/front/discrete/zone_by_zone.h"

#include <memory>
#include <mutex>
#include <vector>

#include "pareto/front/discrete/supported_points.h"
#include "pareto/front/discrete/zone_board.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr int kMaxSumsForZone = 10;

// Zones under a nondominated point, which are empty. A point often lies on the
// edge of the zone it was found in, and then a part of that zone is such a one.
class ZonesUnderPoints {
 public:
  explicit ZonesUnderPoints(const ObjectiveGrid& grid)
      : grid_(grid), corners_(grid.scales()) {}

  void Add(const std::vector<Rational>& point) {
    GridPoint corner;
    for (int k = 0; k < point.size(); ++k) {
      corner.push_back(ToCoordinate(Floor(point[k] / grid_.unit(k))));
    }
    const std::lock_guard lock(mutex_);
    corners_.Insert(corner);
  }

  // The zone must not hold any of the points.
  bool Contains(GridView corner) const {
    const std::lock_guard lock(mutex_);
    return corners_.FindAbove(corner) >= 0;
  }

 private:
  const ObjectiveGrid& grid_;
  mutable std::mutex mutex_;
  GridPointSet corners_;
};

class ZoneByZone {
 public:
  ZoneByZone(const BoxSolverFactory& make_solver, int threads,
             FoundFront& found)
      : make_solver_(make_solver),
        found_(found),
        grid_(found.grid()),
        stop_(
            [this] { return board_.has_failed() || found_.stream().stop()(); }),
        // A sum's optimum may lie anywhere, and a shard must keep to its part.
        tries_sums_(!grid_.is_exact() && found.SearchLeast() == grid_.least() &&
                    found.SearchMost() == grid_.most()),
        board_(found, threads),
        empty_(grid_),
        supported_(grid_) {
    if (!tries_sums_) return;
    for (const GridPoint& shadow : found.Shadows()) supported_.AddPoint(shadow);
  }

  absl::Status Run() {
    return board_.Run([this](int worker) { return Work(worker); });
  }

 private:
  absl::Status Work(int worker) {
    std::unique_ptr<BoxSolver> solver;
    while (true) {
      // If another worker splits the zone meanwhile, a proof covers its parts.
      const auto zones = board_.Take(worker, 1, grid_.size());
      if (zones.empty()) return absl::OkStatus();
      PARETO_ASSIGN_OR_RETURN(const bool is_empty,
                              Search(zones.front().corner, solver));
      if (is_empty) {
        board_.Close(worker);
      } else {
        board_.Return(worker);
      }
    }
  }

  // Returns true if the zone is empty, or false once a part of it is covered.
  absl::StatusOr<bool> Search(GridView corner,
                              std::unique_ptr<BoxSolver>& solver) {
    if (empty_.Contains(corner)) return true;
    if (solver == nullptr) solver = make_solver_();
    if (tries_sums_) {
      PARETO_ASSIGN_OR_RETURN(const auto is_empty,
                              SearchBySums(corner, *solver));
      if (is_empty) return *is_empty;
    }
    PARETO_ASSIGN_OR_RETURN(
        const auto solution,
        solver->Solve(grid_.Zone(corner), supported_.WeightsWithin(corner),
                      stop_));
    if (!solution) return true;
    PARETO_ASSIGN_OR_RETURN(const GridPoint shadow,
                            Add(*solution, /*insists=*/false));
    if (IsAtMost(shadow, corner)) return false;
    return absl::InternalError("an engine answered with a point of no use");
  }

  // The same, or nullopt if the sums do neither.
  absl::StatusOr<std::optional<bool>> SearchBySums(GridView corner,
                                                   BoxSolver& solver) {
    if (supported_.RulesOut(corner)) return true;
    std::optional<bool> is_empty;
    int tries = 0;
    while (!is_empty && tries < kMaxSumsForZone) {
      const auto weights = supported_.NewWeightsFor(corner);
      if (!weights) break;
      ++tries;
      PARETO_ASSIGN_OR_RETURN(const auto support,
                              solver.FindSupport(*weights, stop_));
      if (!support) break;
      supported_.AddLeastSum(support->weights,
                             found_.PointOf(support->solution));
      PARETO_ASSIGN_OR_RETURN(const GridPoint shadow,
                              Add(support->solution, /*insists=*/tries > 1));
      if (IsAtMost(shadow, corner)) {
        is_empty = false;
      } else if (supported_.RulesOut(corner)) {
        is_empty = true;
      }
    }
    if (tries > 0) supported_.NoteUse(is_empty.has_value());
    return is_empty;
  }

  // Returns the shadow of the point that covers this nondominated solution. If
  // it `insists`, a covered one is streamed too, provided that it covers more.
  // That spares a search of the sliver that two points leave between them.
  absl::StatusOr<GridPoint> Add(const ExactVector& solution, bool insists) {
    const std::vector<Rational> point = found_.PointOf(solution);
    PARETO_ASSIGN_OR_RETURN(const GridPoint location, grid_.Locate(point));
    found_.NoteNondominated(solution);
    // So that no other worker streams the same point before it is covered.
    const std::lock_guard lock(adding_);
    GridPoint shadow = grid_.Shadow(location);
    if (insists && board_.IsOpen(shadow)) {
      PARETO_RETURN_IF_ERROR(found_.AddStreamed(solution));
      PARETO_RETURN_IF_ERROR(found_.stream().AddPoint(solution));
    } else {
      PARETO_ASSIGN_OR_RETURN(shadow, found_.Add(solution, location));
    }
    board_.Cover(shadow);
    empty_.Add(point);
    if (tries_sums_) supported_.AddPoint(grid_.Shadow(location));
    return shadow;
  }

  const BoxSolverFactory& make_solver_;
  FoundFront& found_;
  const ObjectiveGrid& grid_;
  const StopSignal stop_;
  const bool tries_sums_;
  std::mutex adding_;
  ZoneBoard board_;
  ZonesUnderPoints empty_;
  SupportedPoints supported_;
};

}  // namespace

absl::Status SolveZoneByZone(const BoxSolverFactory& make_solver, int threads,
                             FoundFront& found) {
  return ZoneByZone(make_solver, threads, found).Run();
}

}  // namespace pareto
