// SolveOptions::objective_bounds.
//
// A bound on an objective's worse side becomes a row, since what it excludes
// dominates nothing that it keeps. One on the better side cannot: the points
// beyond it are found as usual, and left out of the stream.

#ifndef PARETO_FRONT_OBJECTIVE_BOUNDS_H_
#define PARETO_FRONT_OBJECTIVE_BOUNDS_H_

#include <vector>

#include "absl/status/status.h"
#include "pareto/front/solve.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

absl::Status CheckObjectiveBounds(const Model& model,
                                  const std::vector<ObjectiveBound>& bounds,
                                  Coverage coverage);

// The bounds on the sums of the model's terms, without its constants.
ObjectiveBox BoundsOnSums(const Model& model,
                          const std::vector<ObjectiveBound>& bounds);

// The rows for the worse sides. A side with more digits than a model holds is
// rounded outwards.
std::vector<Constraint> ObjectiveBoundRows(
    const Model& model, const std::vector<ObjectiveBound>& bounds);

}  // namespace pareto

#endif  // PARETO_FRONT_OBJECTIVE_BOUNDS_H_
