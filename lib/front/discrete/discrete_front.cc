#include "pareto/front/discrete/discrete_front.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/discrete/box_search.h"
#include "pareto/front/discrete/default_steps.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/discrete/gap_meter.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/front/discrete/shard.h"
#include "pareto/front/discrete/zone_by_zone.h"
#include "pareto/front/discrete/zone_search.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/presolve/implied_bounds.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// With more, keeping the zones costs more than searching boxes without them.
constexpr int kMaxObjectivesForZones = 6;

absl::StatusOr<bool> IsFeasible(Model problem, const DiscreteOptions& options,
                                FrontStream& stream) {
  problem.objectives = {Objective()};
  if (!Presolve(problem)) return false;
  const Engines engines(problem, options.engine, stream, options.wrap);
  PARETO_ASSIGN_OR_RETURN(
      const auto solution,
      engines.Make()->Solve(ObjectiveBox(1), {0}, stream.stop()));
  return solution.has_value();
}

// Finite bounds can make a problem suit the dense engine, at one LP for each.
bool HasFewOpenIntegers(const Model& problem) {
  const auto open =
      std::ranges::count_if(problem.variables, [](const Variable& v) {
        return v.is_integer && std::isinf(v.upper - v.lower);
      });
  return open > 0 && open * problem.constraints.size() <= 100'000;
}

absl::Status BoundIntegersByLp(Model& problem, const StopSignal& stop) {
  ExactLp lp(problem);
  PARETO_ASSIGN_OR_RETURN(const auto bounds,
                          IntegerBoundsWithin(problem, lp, stop));
  for (int j = 0; j < bounds.size(); ++j) {
    Variable& variable = problem.variables[j];
    variable.lower = std::max(variable.lower, bounds[j].lower);
    variable.upper = std::min(variable.upper, bounds[j].upper);
  }
  return absl::OkStatus();
}

absl::Status RunMethods(const Model& problem, int threads, TieFilter* ties,
                        const Engines& engines, FoundFront& found) {
  FrontStream& stream = found.stream();
  const ObjectiveGrid& grid = found.grid();
  const BoxSolverFactory make_solver = [&] { return engines.Make(); };
  if (grid.size() > kMaxObjectivesForZones) {
    stream.NoteMethod("box-search");
    return SearchBoxes(problem, make_solver, threads, found);
  }
  if (engines.uses_dense() && grid.is_exact() && grid.is_bounded()) {
    ZoneSearchOptions options{.threads = threads};
    options.is_rival_faster = [&](const ObjectiveBox& box, double seconds) {
      return engines.SparseSettles(box, grid.Weights(), seconds);
    };
    stream.NoteMethod("zone-search");
    if (ties != nullptr) ties->TrustSearch(true);
    absl::Status status = SearchZones(problem, options, found);
    if (ties != nullptr) ties->TrustSearch(false);
    if (!absl::IsAborted(status)) return status;
  }
  stream.NoteMethod("zone-by-zone");
  return SolveZoneByZone(make_solver, threads, found);
}

// The objectives that can have no grid without a default step.
std::vector<int> ObjectivesWithoutStep(const Model& problem,
                                       const std::vector<double>& steps) {
  std::vector<int> objectives;
  for (int k = 0; k < steps.size(); ++k) {
    if (steps[k] == 0 && !ValueSpacing(problem, problem.objectives[k].terms)) {
      objectives.push_back(k);
    }
  }
  return objectives;
}

// Goes on from any earlier work, and leaves a checkpoint if it ends early.
absl::Status Search(const Model& problem, const DiscreteOptions& options,
                    const Engines& engines, FoundFront& found) {
  if (options.search != nullptr) return options.search(problem, found);
  PARETO_RETURN_IF_ERROR(Resume(problem, options.earlier, found));
  absl::Status status =
      RunMethods(problem, options.threads, options.ties, engines, found);
  if (!status.ok()) found.SendCheckpoint();
  return status;
}

}  // namespace

absl::StatusOr<std::optional<int>> FindUnboundedObjective(
    const Model& problem, const StopSignal& stop) {
  std::unique_ptr<ExactLp> lp;
  for (int k = 0; k < problem.objectives.size(); ++k) {
    const std::vector<Term>& terms = problem.objectives[k].terms;
    if (std::isfinite(ValueRange(problem, terms).lower)) continue;
    if (lp == nullptr) lp = std::make_unique<ExactLp>(problem);
    PARETO_ASSIGN_OR_RETURN(const ExactLpResult result,
                            lp->Minimize(DecimalTerms(terms), stop));
    if (result.status == LpStatus::kUnbounded) return k;
  }
  return std::nullopt;
}

absl::StatusOr<Ending> FindDiscreteFront(Model problem,
                                         const DiscreteOptions& options,
                                         FrontStream& stream) {
  const std::string fingerprint = ModelFingerprint(problem);
  // Shards must agree on their cuts, whatever their method or their presolve.
  const Model as_given = options.shard_count > 1 ? problem : Model();
  if (!Presolve(problem)) return Ending{Outcome::kInfeasible};
  PARETO_ASSIGN_OR_RETURN(const std::optional<int> unbounded,
                          FindUnboundedObjective(problem, stream.stop()));
  if (unbounded) {
    // With rational data, the ray leads on from any integer solution.
    PARETO_ASSIGN_OR_RETURN(const bool feasible,
                            IsFeasible(problem, options, stream));
    return feasible ? Ending{Outcome::kUnbounded, *unbounded}
                    : Ending{Outcome::kInfeasible};
  }

  if (options.engine != Engine::kSparse && HasFewOpenIntegers(problem)) {
    PARETO_RETURN_IF_ERROR(BoundIntegersByLp(problem, stream.stop()));
    if (!Presolve(problem)) return Ending{Outcome::kInfeasible};
  }

  const Engines engines(problem, options.engine, stream, options.wrap);
  std::vector<double> steps = options.steps;
  steps.resize(problem.objectives.size());
  PayoffTable table;
  if (const auto missing = ObjectivesWithoutStep(problem, steps);
      !missing.empty()) {
    PARETO_ASSIGN_OR_RETURN(table,
                            FindPayoffTable(problem, *engines.Make(), stream));
    if (table.solutions.empty()) return Ending{Outcome::kInfeasible};
    const std::vector<double> defaults = DefaultSteps(table);
    if (options.steps.empty()) steps = defaults;
    for (const int k : missing) steps[k] = defaults[k];
  }
  const ObjectiveGrid grid(problem, steps);
  if (std::ranges::max(steps) > 0) {
    for (int k = 0; k < steps.size(); ++k) {
      steps[k] = std::max(steps[k], NearestDouble(grid.unit(k)));
    }
    stream.NoteSteps(steps, /*blended=*/false);
  }

  PARETO_ASSIGN_OR_RETURN(const Slab slab,
                          ChooseSlab(as_given, grid, options.shard_index,
                                     options.shard_count, stream.stop()));
  FoundFront found(problem, grid, stream, slab,
                   grid.is_exact() ? fingerprint : "");
  if (options.ties != nullptr) {
    GridPoint widths;
    for (int k = 0; k < grid.size(); ++k) {
      widths.push_back(
          ToCoordinate(Floor(options.ties->widths()[k] / grid.unit(k))));
    }
    found.SetTies(std::move(widths));
  }
  for (const ExactVector& solution : table.solutions) {
    PARETO_RETURN_IF_ERROR(found.AddStreamed(solution));
  }
  std::optional<GapMeter> meter;
  if (options.measures_gap && SuitsGapMeter(problem))
    meter.emplace(problem, found);
  const absl::Status status = Search(problem, options, engines, found);
  if (meter && !status.ok()) meter->MeasureOnceMore();
  PARETO_RETURN_IF_ERROR(status);
  bool feasible = found.size() > 0;
  if (!feasible && options.shard_count > 1) {
    PARETO_ASSIGN_OR_RETURN(feasible, IsFeasible(problem, options, stream));
  }
  return Ending{feasible ? Outcome::kComplete : Outcome::kInfeasible};
}

}  // namespace pareto
