// Finds a conflict among linear rows and bounds with one linear program.
//
// Write every side and bound as a x <= b. By Farkas's lemma they cannot all
// hold exactly if there are multipliers y >= 0 with y A = 0 and y b = -1. Each
// vertex of those multipliers uses an irreducible infeasible set (Gleeson and
// Ryan, 1990). The least total of the rows' multipliers tends to use few rows,
// and picks the conflict that is missed by most, so not one of rounding errors.

#ifndef PARETO_FRONT_CONFLICT_FARKAS_H_
#define PARETO_FRONT_CONFLICT_FARKAS_H_

#include <optional>

#include "pareto/front/conflict/parts.h"
#include "pareto/front/conflict/work_budget.h"

namespace pareto {

// Some of the rows and bounds among `parts` that are proven infeasible, and are
// not without any one of them. Integrality and constructs are ignored. Returns
// nullopt if it finds none within the budget. The margin is that of
// PartedModel::Extract().
std::optional<Parts> FindLinearConflict(const PartedModel& whole, Parts parts,
                                        WorkBudget& budget, double margin = 0);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_FARKAS_H_
