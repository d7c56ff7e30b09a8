#include "pareto/front/conflict/explain.h"

#include <chrono>

#include "pareto/front/conflict/conflict.h"
#include "pareto/front/conflict/highs_guesses.h"

namespace pareto {

Summary WithConflict(const Model& model, const SolveOptions& options,
                     Summary summary) {
  if (summary.outcome != Outcome::kInfeasible || options.shard_index > 0) {
    return summary;
  }
  const auto start = std::chrono::steady_clock::now();
  const auto elapsed_seconds = [&] {
    const std::chrono::duration<double> own =
        std::chrono::steady_clock::now() - start;
    return summary.elapsed_seconds + own.count();
  };
  summary.conflict =
      FindConflict(model, options.objective_bounds, options.numbers, [&] {
        return (options.cancel != nullptr && *options.cancel) ||
               elapsed_seconds() >= options.time_limit_seconds;
      });
  summary.elapsed_seconds = elapsed_seconds();
  // No program of the search has more rows than this.
  const size_t size = model.constraints.size() + model.variables.size() +
                      model.objectives.size() +
                      model.constructs.piecewise_terms.size();
  summary.used_outside_solver |= size >= kLeastRowsForHighs;
  return summary;
}

}  // namespace pareto
