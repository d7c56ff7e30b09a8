#ifndef PARETO_MIP_PRESOLVE_DIVISIBILITY_H_
#define PARETO_MIP_PRESOLVE_DIVISIBILITY_H_

#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether branching alone would take many steps to cross an integer's range.
inline bool IsWide(Interval range) { return range.upper - range.lower > 16; }

// Whether it can prove that the equality rows have no solution with whole
// values for the integer variables, as with x = 2 y and x = 2 z + 1. No LP sees
// that. Of the bounds, it uses only which variables they fix. It gives up after
// work in proportion to the size of the rows.
bool BreaksDivisibility(const Model& problem,
                        const std::vector<Interval>& bounds);

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_DIVISIBILITY_H_
