// Finds an exact vertex of  A y = b, y >= 0,  at which a cost is about least.
//
// The exact simplex solves a small program by itself. For a large one, HiGHS
// proposes the basis, which the exact simplex checks and repairs.

#ifndef PARETO_FRONT_CONFLICT_VERTEX_H_
#define PARETO_FRONT_CONFLICT_VERTEX_H_

#include <optional>
#include <vector>

#include "pareto/front/conflict/work_budget.h"
#include "pareto/model/model.h"

namespace pareto {

// The variables that are not 0 at the vertex, or nullopt if none was found. The
// program must have that form, and one objective with no negative coefficient.
std::optional<std::vector<int>> FindVertexSupport(const Model& program,
                                                  WorkBudget& budget);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_VERTEX_H_
