#ifndef PARETO_MIP_PRESOLVE_SWITCH_ROWS_H_
#define PARETO_MIP_PRESOLVE_SWITCH_ROWS_H_

#include "pareto/model/model.h"

namespace pareto {

// The same problem with a tighter LP. Its bounds are those that the rows imply.
// Where a binary y forces a variable x to its lower bound of 0, it has the row
// x <= u y (or with 1 - y), for the bound u of x. That replaces any big-M row
// on just those two, and spells out a row that switches many variables at once.
Model WithSwitchRows(const Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_SWITCH_ROWS_H_
