#include "pareto/front/zone_by_zone.h"

#include <memory>
#include <vector>

#include "pareto/front/zone_board.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

absl::Status Work(const BoxSolverFactory& make_solver, FoundFront& found,
                  ZoneBoard& board, int worker) {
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
    board.Return(worker);
  }
}

}  // namespace

absl::Status SolveZoneByZone(const BoxSolverFactory& make_solver, int threads,
                             FoundFront& found) {
  ZoneBoard board(found, threads);
  return board.Run(
      [&](int worker) { return Work(make_solver, found, board, worker); });
}

}  // namespace pareto
