#ifndef PARETO_MIP_OUTSIDE_HIGHS_PROPOSER_H_
#define PARETO_MIP_OUTSIDE_HIGHS_PROPOSER_H_

#include <memory>

#include "pareto/mip/outside/outside_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether HiGHS's bounds can be relied on for this problem, to a tolerance.
bool SuitsHighs(const Model& problem);

// Whether it can also tell apart all values of the objectives that are on
// integer variables, as an answer without a gap needs.
bool SuitsHighsWithoutGap(const Model& problem);

// The problem must outlive the proposer.
std::unique_ptr<Proposer> MakeHighsProposer(const Model& problem,
                                            const OutsideUse& use);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_HIGHS_PROPOSER_H_
