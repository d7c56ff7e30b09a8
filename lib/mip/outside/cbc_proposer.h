#ifndef PARETO_MIP_OUTSIDE_CBC_PROPOSER_H_
#define PARETO_MIP_OUTSIDE_CBC_PROPOSER_H_

#include <memory>

#include "pareto/mip/outside/outside_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether the problem has integer variables, and numbers in the range where CBC
// has been reliable. Beyond it, CBC returns wrong optima that no check of the
// solution can detect.
bool SuitsCbc(const Model& problem);

// CBC's branch and cut, always without a gap. The problem must outlive it.
std::unique_ptr<Proposer> MakeCbcProposer(const Model& problem);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_CBC_PROPOSER_H_
