// The front of a continuous model under an ordering cone.
//
// In the coordinates of cone_axes.h, this is the ordinary front of a model that
// can also move along the cone's rays. The change of coordinates is one-to-one,
// so it keeps vertices and extreme directions. It is applied to the weights and
// answers of each LP, in whole numbers, so no coefficient is rounded.

#ifndef PARETO_FRONT_CONTINUOUS_CONE_FRONT_H_
#define PARETO_FRONT_CONTINUOUS_CONE_FRONT_H_

#include "absl/status/statusor.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"
#include "pareto/numbers/reading.h"

namespace pareto {

// As Solve, for a valid model with a cone, and options that have been checked.
// `problem` comes from ToMinimization, and is widened if there is noise.
absl::StatusOr<Summary> SolveUnderCone(const Model& model, const Model& problem,
                                       const Noise& noise,
                                       const SolveOptions& options, int threads,
                                       FrontSink& sink);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_CONE_FRONT_H_
