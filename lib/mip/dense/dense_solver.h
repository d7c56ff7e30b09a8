#ifndef PARETO_MIP_DENSE_DENSE_SOLVER_H_
#define PARETO_MIP_DENSE_DENSE_SOLVER_H_

#include <memory>

#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// An exact BoxSolver on DenseTree, for a problem that suits it. Each point that
// it finds leaves the tree with one zone for each objective in which that point
// could be beaten. The problem must outlive the solver.
std::unique_ptr<BoxSolver> MakeDenseSolver(const Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_DENSE_SOLVER_H_
