#include "pareto/front/papers/lokman_koksalan.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "pareto/front/engines.h"
#include "pareto/front/papers/disjunctive_program.h"
#include "pareto/geometry/search_region.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The point without its last objective, which is never bounded.
GridPoint Projected(GridPoint point) {
  point.back() = 0;
  return point;
}

// Solves the submodels of the second algorithm, each given by its bounds.
class Submodels {
 public:
  struct Optimum {
    GridPoint location;
    ExactVector solution;
  };

  Submodels(const Model& problem, const FoundFront& found,
            const SolverWrapper& wrap)
      : grid_(found.grid()),
        stop_(found.stream().stop()),
        evaluator_(problem),
        solver_(Engines(problem, Engine::kExact, found.stream(), wrap).Make()),
        solved_(grid_.scales()) {}

  // Null if the submodel is infeasible. Valid as long as this object.
  absl::StatusOr<const Optimum*> Solve(GridView projected_bounds) {
    GridPoint bounds(projected_bounds.begin(), projected_bounds.end());
    bounds.back() = grid_.most().back();
    // Proposition 3-10: tighter bounds keep an optimum that meets them.
    const int known = solved_.FindAbove(
        bounds, GridPointSet::Scope::kAll,
        [&](int id) { return IsAtMost(optima_[id].location, bounds); });
    if (known >= 0) return &optima_[known];
    PARETO_ASSIGN_OR_RETURN(
        auto solution,
        MinimizeLastObjective(evaluator_, *solver_, grid_.Zone(bounds),
                              grid_.Weights(), stop_));
    if (!solution) return nullptr;
    PARETO_ASSIGN_OR_RETURN(GridPoint location,
                            grid_.Locate(evaluator_.ObjectiveSums(*solution)));
    solved_.Insert(bounds);
    optima_.push_back({std::move(location), *std::move(solution)});
    return &optima_.back();
  }

 private:
  const ObjectiveGrid& grid_;
  const StopSignal& stop_;
  const ExactEvaluator evaluator_;
  const std::unique_ptr<BoxSolver> solver_;
  GridPointSet solved_;  // Its ids index optima_.
  std::deque<Optimum> optima_;
};

}  // namespace

absl::Status FindByLokmanKoksalan1(const Model& problem, FoundFront& found,
                                   const SolverWrapper& wrap) {
  PARETO_ASSIGN_OR_RETURN(
      DisjunctiveProgram program,
      DisjunctiveProgram::Make(problem, found.grid(), found.stream(), wrap));
  while (true) {
    PARETO_ASSIGN_OR_RETURN(const auto solution, program.MinimizeLast());
    if (!solution) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const GridPoint shadow, found.Add(*solution));
    program.RequireOneOf(CornersBeating(shadow, shadow.size() - 1));
  }
}

absl::Status FindByLokmanKoksalan2(const Model& problem, FoundFront& found,
                                   const SolverWrapper& wrap) {
  const ObjectiveGrid& grid = found.grid();
  Submodels submodels(problem, found, wrap);
  // Its zones are the paper's bound vectors, less those that others contain. It
  // also keeps the infeasible ones, and never opens a zone inside one.
  SearchRegion region(Projected(grid.least()), Projected(grid.most()),
                      grid.scales());
  std::map<int, const Submodels::Optimum*> optima;  // By zone.
  while (true) {
    for (int zone = region.OldestFree(); zone >= 0;
         zone = region.OldestFree()) {
      PARETO_ASSIGN_OR_RETURN(const Submodels::Optimum* optimum,
                              submodels.Solve(region.corner(zone)));
      if (optimum == nullptr) {
        region.Close(zone);
        continue;
      }
      region.SetOwner(zone, 0);
      optima[zone] = optimum;
    }
    found.stream().SetRegions(region.num_closed(), region.num_open());
    if (optima.empty()) return absl::OkStatus();
    const auto best = std::ranges::min_element(
        optima, {}, [](const auto& o) { return o.second->location.back(); });
    PARETO_ASSIGN_OR_RETURN(GridPoint shadow,
                            found.Add(best->second->solution));
    for (const auto& split : region.Remove(Projected(std::move(shadow)))) {
      optima.erase(split.zone);
    }
  }
}

}  // namespace pareto
