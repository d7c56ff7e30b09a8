// Bounds that the rows imply. Unlike Presolve(), these lose no solution.

#ifndef PARETO_MIP_PRESOLVE_IMPLIED_BOUNDS_H_
#define PARETO_MIP_PRESOLVE_IMPLIED_BOUNDS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Narrows the variables' bounds row by row. They may end up crossed.
void PropagateRows(Model& problem);

// The bounds of every variable, where each infinite bound of an integer one is
// replaced by what `lp` allows. Those that stay infinite are so in `lp`, or
// beyond 2^53. If `lp` is infeasible, some may cross.
absl::StatusOr<std::vector<Interval>> IntegerBoundsWithin(
    const Model& problem, ExactLp& lp, const StopSignal& stop);

// An integer variable with an infinite bound, or -1.
int FindUnboundedInteger(const Model& problem,
                         const std::vector<Interval>& bounds);

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_IMPLIED_BOUNDS_H_
