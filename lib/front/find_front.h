// Chooses and runs the method for a front. Solve() calls it on a model that it
// has validated and restated.

#ifndef PARETO_FRONT_FIND_FRONT_H_
#define PARETO_FRONT_FIND_FRONT_H_

#include "absl/status/statusor.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"
#include "pareto/numbers/reading.h"

namespace pareto {

// `model` has no constructs, and `noise` is what ReadNumbers() left in it.
// Fails as Solve() does.
absl::StatusOr<Summary> FindFront(const Model& model, const Noise& noise,
                                  const SolveOptions& options, FrontSink& sink);

}  // namespace pareto

#endif  // PARETO_FRONT_FIND_FRONT_H_
