// The method of Abbas and Chaabane (2002): reach a whole optimum of the first
// objective by Gomory cuts, scan an edge that leaves it, cut that edge off, and
// repeat until no solution is left. It meets every feasible solution.

#ifndef PARETO_FRONT_PAPERS_ABBAS_CHAABANE_H_
#define PARETO_FRONT_PAPERS_ABBAS_CHAABANE_H_

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/model/model.h"

namespace pareto {

// Every variable must be an integer, or fixed at one; the method fails if one
// is unbounded. Points come in order of the first objective.
absl::Status FindByAbbasChaabane(const Model& problem, FoundFront& found);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_ABBAS_CHAABANE_H_
