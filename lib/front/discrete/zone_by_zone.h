// A front, or a cover of it, by one single-objective solve for each zone of the
// search region. It works with any engine, with steps and with mixed models.

#ifndef PARETO_FRONT_DISCRETE_ZONE_BY_ZONE_H_
#define PARETO_FRONT_DISCRETE_ZONE_BY_ZONE_H_

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/mip/box_solver.h"

namespace pareto {

// Goes on from `found`.
absl::Status SolveZoneByZone(const BoxSolverFactory& make_solver, int threads,
                             FoundFront& found);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_ZONE_BY_ZONE_H_
