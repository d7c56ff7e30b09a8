#ifndef PARETO_MIP_SPARSE_SOLVER_H_
#define PARETO_MIP_SPARSE_SOLVER_H_

#include <memory>

#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// An exact BoxSolver for any problem: branch and bound on a weighted sum. A
// node is closed by a certified bound from CLP's duals, or where that falls
// short, by an LP in exact arithmetic. A tree that grows past
// `nodes_before_cuts` starts again with rounding cuts. The problem must outlive
// the solver.
std::unique_ptr<BoxSolver> MakeSparseSolver(const Model& problem,
                                            int nodes_before_cuts = 2000);

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_SOLVER_H_
