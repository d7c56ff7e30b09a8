#ifndef PARETO_FRONT_DISCRETE_SHARD_H_
#define PARETO_FRONT_DISCRETE_SHARD_H_

#include "absl/status/statusor.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Cuts the range of one objective into `count` slabs with about as many points
// in each, and returns slab `index`. The cuts come from a fixed sample
// of the LP relaxation's front. They are computed exactly, so shards on any
// machines agree on them without a word.
absl::StatusOr<Slab> ChooseSlab(const Model& problem, const ObjectiveGrid& grid,
                                int index, int count, const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_SHARD_H_
