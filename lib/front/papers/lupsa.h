// The method of Lupsa (1980) for 0-1 problems. It lists the efficient solutions
// in order of a further criterion: take the best solution left, then remove it
// by a cut that no other solution breaks (Lemma 6), and with it all that it
// dominates (Lemma 5). Here the criterion is the sum of the objectives, as in
// the paper's example, so by Remark 3 no solution needs the efficiency test.

#ifndef PARETO_FRONT_PAPERS_LUPSA_H_
#define PARETO_FRONT_PAPERS_LUPSA_H_

#include "absl/status/statusor.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/model.h"

namespace pareto {

// `problem` comes from ToMinimization(), and each variable is 0-1 or fixed.
// Every efficient solution is visited. Without `all_solutions`, only the first
// of each point is streamed.
absl::StatusOr<Ending> FindByLupsa(Model problem, bool all_solutions,
                                   FrontStream& stream,
                                   const SolverWrapper& wrap = nullptr);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_LUPSA_H_
