// Lets two solvers take turns at a box. All seconds are of counted work.

#ifndef PARETO_MIP_ESCALATING_SOLVER_H_
#define PARETO_MIP_ESCALATING_SOLVER_H_

#include <memory>
#include <vector>

#include "pareto/mip/box_solver.h"

namespace pareto {

// Returns DeadlineExceeded if the solver needs more than `seconds`.
BoxAnswer SolveWithin(double seconds, BoxSolver& solver,
                      const ObjectiveBox& box,
                      const std::vector<double>& weights,
                      const StopSignal& stop);

// Uses `preferred` as long as it settles each box within `seconds`. When it
// does not, it and a rival take turns with growing limits, those of the
// rival half as long. Once the rival has finished first, `preferred` gets only
// a brief try at each box, which lengthens while it succeeds.
std::unique_ptr<BoxSolver> MakeEscalatingSolver(
    std::unique_ptr<BoxSolver> preferred, BoxSolverFactory make_rival,
    double seconds);

}  // namespace pareto

#endif  // PARETO_MIP_ESCALATING_SOLVER_H_
