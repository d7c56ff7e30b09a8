#ifndef PARETO_MIP_CBC_SOLVER_H_
#define PARETO_MIP_CBC_SOLVER_H_

#include <functional>
#include <memory>

#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether the problem's numbers are in the range where CBC has been reliable.
// Beyond it, CBC returns wrong optima that no check of the solution can detect.
bool SuitsCbc(const Model& problem);

// A BoxSolver on CBC's branch and cut, for a problem that suits it. Solutions
// are made exactly feasible, but that they are optimal, or that a box is empty,
// is only CBC's word: `on_trust` is called before each such answer. If a
// solution cannot be made exact, `fallback` answers. The problem must outlive
// the solver.
std::unique_ptr<BoxSolver> MakeCbcSolver(const Model& problem,
                                         std::unique_ptr<BoxSolver> fallback,
                                         std::function<void()> on_trust);

}  // namespace pareto

#endif  // PARETO_MIP_CBC_SOLVER_H_
