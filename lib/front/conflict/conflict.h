// Says why a model is infeasible: finds parts of it that cannot hold together,
// and could without any one of them (an irreducible infeasible subsystem).
//
// Propagation or Farkas multipliers point to a small region of the model. A
// deletion filter then drops each part that the rest is infeasible without:
// first bounds on objectives, then rows and constructs, integrality, and last
// the variables' bounds. So a row is named only if it is needed even beside all
// bounds, unless the conflict is too large to try that.

#ifndef PARETO_FRONT_CONFLICT_CONFLICT_H_
#define PARETO_FRONT_CONFLICT_CONFLICT_H_

#include <optional>
#include <vector>

#include "pareto/front/solve.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The model must be valid, and the bounds are as in SolveOptions. The result is
// proven infeasible in exact arithmetic. It is nullopt if no such proof was
// found before the budget of counted work ran out or `stop` fired.
std::optional<Conflict> FindConflict(
    const Model& model, const std::vector<ObjectiveBound>& objective_bounds,
    NumberReading numbers, const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_CONFLICT_H_
