// Every nondominated point of a problem that suits DenseTree.
//
// The usual methods make one MIP call for each zone of the search region, and
// neighbouring calls repeat nearly all of each other's work. Here one tree
// proves a batch of neighbouring zones empty, and carries on with their parts
// when it finds a point in them.

#ifndef PARETO_FRONT_DISCRETE_ZONE_SEARCH_H_
#define PARETO_FRONT_DISCRETE_ZONE_SEARCH_H_

#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

struct ZoneSearchOptions {
  int threads = 1;
  // If set, it is asked now and then about a zone that is taking long: can
  // another engine settle this box in so many seconds?
  std::function<bool(const ObjectiveBox& box, double seconds)> is_rival_faster;
  int64_t work_before_rival = 300'000'000;  // About 0.3 s; see DenseTree.
};

// The grid of `found` must be bounded and have no steps. Returns Aborted if the
// rival is faster; another method can then go on from `found`.
absl::Status SearchZones(const Model& problem, const ZoneSearchOptions& options,
                         FoundFront& found);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_ZONE_SEARCH_H_
