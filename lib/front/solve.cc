#include "pareto/front/solve.h"

#include "pareto/front/find_front.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<Summary> Solve(const Model& model, const SolveOptions& options,
                              FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  return FindFront(model, Noise(), options, sink);
}

}  // namespace pareto
