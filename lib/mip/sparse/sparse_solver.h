#ifndef PARETO_MIP_SPARSE_SPARSE_SOLVER_H_
#define PARETO_MIP_SPARSE_SPARSE_SOLVER_H_

#include <memory>

#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// An exact BoxSolver for any problem: branch and cut on a weighted sum. Its
// cuts, branching history and solutions carry over from box to box. If it is
// stopped and then given the same box and weights, it goes on where it was. The
// problem must outlive the solver.
std::unique_ptr<BoxSolver> MakeSparseSolver(const Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_SPARSE_SOLVER_H_
