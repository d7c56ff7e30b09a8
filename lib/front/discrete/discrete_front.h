// Fronts that are finite sets of points: all those of an integer problem, or a
// cover within steps of any problem. Chooses the engine and the method, and
// changes to another when one proves a poor fit.

#ifndef PARETO_FRONT_DISCRETE_DISCRETE_FRONT_H_
#define PARETO_FRONT_DISCRETE_DISCRETE_FRONT_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/discrete/resume.h"
#include "pareto/front/discrete/tie_filter.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/model.h"

namespace pareto {

// Adds the whole front of a presolved problem with bounded objectives to
// `found`.
using DiscreteSearch = absl::Status (*)(const Model& problem,
                                        FoundFront& found);

struct DiscreteOptions {
  Engine engine = Engine::kAuto;
  // Empty, or one for each objective. A continuous objective whose step is 0 or
  // missing gets a default.
  std::vector<double> steps;
  int threads = 1;
  int shard_index = 0;
  int shard_count = 1;
  // Only if the caller gets every point that the search finds.
  bool measures_gap = false;
  EarlierWork earlier;
  SolverWrapper wrap;
  TieFilter* ties = nullptr;  // If there is one on the stream.
  // Replaces our own searches. It supports neither shards nor earlier work.
  DiscreteSearch search = nullptr;
};

// `problem` comes from ToMinimization().
absl::StatusOr<Ending> FindDiscreteFront(Model problem,
                                         const DiscreteOptions& options,
                                         FrontStream& stream);

// An objective that has no lower bound on the LP relaxation, if there is one.
absl::StatusOr<std::optional<int>> FindUnboundedObjective(
    const Model& problem, const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_DISCRETE_FRONT_H_
