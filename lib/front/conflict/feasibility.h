// Decides in exact arithmetic whether some parts of a model can hold together.
//
// The parts are read as a model of their own. Rounding errors are allowed for
// in ways that depend on the bounds, so a row as it was read in the whole model
// may wrongly imply a bound that has been left out.

#ifndef PARETO_FRONT_CONFLICT_FEASIBILITY_H_
#define PARETO_FRONT_CONFLICT_FEASIBILITY_H_

#include "pareto/front/conflict/parts.h"
#include "pareto/front/conflict/work_budget.h"

namespace pareto {

enum class Feasibility { kFeasible, kInfeasible, kUnknown };

// The margin is that of PartedModel::Extract(). The answer is kUnknown if the
// budget runs out or a solver fails.
Feasibility TestFeasibility(const PartedModel& whole, const Parts& parts,
                            WorkBudget& budget, double margin = 0);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_FEASIBILITY_H_
