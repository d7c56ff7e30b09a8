// What HiGHS proposes in the search for a conflict in a large model. Nothing
// rests on it: exact arithmetic checks each guess.
//
// Integrality is ignored, and open bounds must be infinite. Each function
// returns an empty list if HiGHS is missing or finds nothing within the budget.

#ifndef PARETO_FRONT_CONFLICT_HIGHS_GUESSES_H_
#define PARETO_FRONT_CONFLICT_HIGHS_GUESSES_H_

#include <vector>

#include "pareto/front/conflict/work_budget.h"
#include "pareto/model/model.h"

namespace pareto {

// With fewer rows, an exact solve takes about as long as loading HiGHS.
inline constexpr int kLeastRowsForHighs = 500;

// The rows in the dual ray of an infeasible program, but for those of one term.
std::vector<int> GuessConflictByRay(const Model& program, WorkBudget& budget);

// Whether each variable, and then each row, is basic at the least value of the
// first objective.
std::vector<bool> GuessOptimalBasis(const Model& program, WorkBudget& budget);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_HIGHS_GUESSES_H_
