// A front, or a cover of it, for many objectives.
//
// The number of zones grows like the number of points to the power of half the
// number of objectives. This method keeps no zones. It takes a box of objective
// space, finds a feasible point in it, and cuts away what a nondominated point
// that covers it covers. The rest is one disjoint box for each objective. Each
// box that is not empty uses up a feasible point, so the solves number at most
// the feasible points times the objectives, and usually far fewer.

#ifndef PARETO_FRONT_DISCRETE_BOX_SEARCH_H_
#define PARETO_FRONT_DISCRETE_BOX_SEARCH_H_

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// Goes on from `found`.
absl::Status SearchBoxes(const Model& problem,
                         const BoxSolverFactory& make_solver, int threads,
                         FoundFront& found);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_BOX_SEARCH_H_
