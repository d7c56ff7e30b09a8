#include "pareto/front/zone_by_zone.h"

#include <memory>
#include <mutex>
#include <vector>

#include "pareto/front/zone_board.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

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

absl::Status Work(const BoxSolverFactory& make_solver, FoundFront& found,
                  ZoneBoard& board, ZonesUnderPoints& empty, int worker) {
  const ObjectiveGrid& grid = found.grid();
  const std::vector<double> weights = grid.Weights();
  const StopSignal stop = [&] {
    return board.has_failed() || found.stream().stop()();
  };
  std::unique_ptr<BoxSolver> solver;
  while (true) {
    // If another worker splits the zone meanwhile, a proof covers its parts.
    const auto zones = board.Take(worker, 1, grid.size());
    if (zones.empty()) return absl::OkStatus();
    if (empty.Contains(zones.front().corner)) {
      board.Close(worker);
      continue;
    }
    if (solver == nullptr) solver = make_solver();
    PARETO_ASSIGN_OR_RETURN(
        const auto solution,
        solver->Solve(grid.Zone(zones.front().corner), weights, stop));
    if (!solution) {
      board.Close(worker);
      continue;
    }
    found.NoteNondominated(*solution);
    PARETO_ASSIGN_OR_RETURN(const GridPoint shadow, found.Add(*solution));
    if (!IsAtMost(shadow, zones.front().corner)) {
      return absl::InternalError("an engine answered with a point of no use");
    }
    board.Cover(shadow);
    empty.Add(found.PointOf(*solution));
    board.Return(worker);
  }
}

}  // namespace

absl::Status SolveZoneByZone(const BoxSolverFactory& make_solver, int threads,
                             FoundFront& found) {
  ZoneBoard board(found, threads);
  ZonesUnderPoints empty(found.grid());
  return board.Run([&](int worker) {
    return Work(make_solver, found, board, empty, worker);
  });
}

}  // namespace pareto
