#ifndef PARETO_MIP_PRESOLVE_CLIQUE_ROWS_H_
#define PARETO_MIP_PRESOLVE_CLIQUE_ROWS_H_

#include "pareto/model/model.h"

namespace pareto {

// Widens each row that allows at most one of some binary variables, by others
// that exclude them all, and drops those that a wider one then holds. The
// solutions stay the same, and the LP relaxation gets tighter.
void WidenCliqueRows(Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_CLIQUE_ROWS_H_
