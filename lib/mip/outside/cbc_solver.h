#ifndef PARETO_MIP_OUTSIDE_CBC_SOLVER_H_
#define PARETO_MIP_OUTSIDE_CBC_SOLVER_H_

#include <functional>
#include <memory>

#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether the problem's numbers are in the range where CBC has been reliable.
// Beyond it, CBC returns wrong optima that no check of the solution can detect.
bool SuitsCbc(const Model& problem);

struct CbcHooks {
  std::function<void()> on_use = [] {};  // Called before each call to CBC.
  std::function<void()> on_trust = [] {};
};

// A BoxSolver on CBC's branch and cut, for a problem that suits it. Solutions
// are made exactly feasible; where that fails, `prover` answers instead. It
// also gets a third of CBC's time to prove or correct each answer. If it
// cannot, the answer is only CBC's word, and `on_trust` is called first. The
// problem must outlive the solver.
std::unique_ptr<BoxSolver> MakeCbcSolver(const Model& problem,
                                         std::unique_ptr<BoxSolver> prover,
                                         CbcHooks hooks);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_CBC_SOLVER_H_
