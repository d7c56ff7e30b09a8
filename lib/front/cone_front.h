// The front of a continuous model under an ordering cone.
//
// If the rows of Z generate the dual cone, then y dominates y' just when
// Z y <= Z y' and the two differ. So this is the ordinary front of the
// objectives Z y, which has the same vertices and extreme directions, since Z
// is one-to-one for a pointed cone. Z is applied to the weights and answers of
// each LP, in whole numbers, so no coefficient is rounded.

#ifndef PARETO_FRONT_CONE_FRONT_H_
#define PARETO_FRONT_CONE_FRONT_H_

#include "absl/status/statusor.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto {

// As Solve, for a valid model with a cone, and options that have been checked.
// `problem` comes from ToMinimization.
absl::StatusOr<Summary> SolveUnderCone(const Model& model, const Model& problem,
                                       const SolveOptions& options, int threads,
                                       FrontSink& sink);

}  // namespace pareto

#endif  // PARETO_FRONT_CONE_FRONT_H_
