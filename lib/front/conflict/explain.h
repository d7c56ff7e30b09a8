// The last step of a solve or a question that found its model infeasible.

#ifndef PARETO_FRONT_CONFLICT_EXPLAIN_H_
#define PARETO_FRONT_CONFLICT_EXPLAIN_H_

#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto {

// Adds a conflict to an infeasible summary, if one is found in the time that is
// left. The model and the options are the user's own. Of the shards of a front,
// only the first looks for one, as all would find the same.
Summary WithConflict(const Model& model, const SolveOptions& options,
                     Summary summary);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_EXPLAIN_H_
