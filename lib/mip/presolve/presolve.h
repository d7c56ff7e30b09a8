#ifndef PARETO_MIP_PRESOLVE_PRESOLVE_H_
#define PARETO_MIP_PRESOLVE_PRESOLVE_H_

#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Narrows `bounds` to what lower <= sum of terms <= upper implies, losing no
// solution to rounding. Returns whether anything changed much. The bounds may
// end up crossed, which proves that there is no solution.
bool PropagateRow(const Model& problem, const std::vector<Term>& terms,
                  Interval sides, std::vector<Interval>& bounds);

// Tightens the bounds and rows of a problem whose objectives are minimised.
// Variables keep their indices, no solution is added, and each solution that is
// lost is matched or beaten by one that stays. So the front is the same.
// Returns false if the problem is proven infeasible.
bool Presolve(Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_PRESOLVE_H_
