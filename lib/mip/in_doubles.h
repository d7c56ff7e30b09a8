// What the engines that work in floating point have in common.

#ifndef PARETO_MIP_IN_DOUBLES_H_
#define PARETO_MIP_IN_DOUBLES_H_

#include <vector>

#include "pareto/mip/box_solver.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether every coefficient is within a factor of `limit` of 1, and every
// finite bound below a thousand times `limit`.
bool HasNumbersWithin(const Model& problem, double limit);

// The box in doubles, widened where rounding calls for it.
std::vector<Interval> OuterIntervals(const ObjectiveBox& box);

}  // namespace pareto

#endif  // PARETO_MIP_IN_DOUBLES_H_
