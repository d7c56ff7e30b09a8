#include "pareto/front/solve.h"

#include <optional>
#include <utility>

#include "pareto/front/find_front.h"
#include "pareto/front/restate/restated_options.h"
#include "pareto/front/restate/restated_sink.h"
#include "pareto/front/restate/restatement.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<Summary> Solve(const Model& model, const SolveOptions& options,
                              FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  PARETO_ASSIGN_OR_RETURN(
      Restatement restatement,
      Restatement::Make(model, {.numbers = options.numbers}));
  const std::optional<SolveOptions> restated =
      RestateOptionsOfSolve(options, restatement);
  RestatedSink restated_sink(restatement, sink, options.steps);
  PARETO_ASSIGN_OR_RETURN(
      Summary summary,
      FindFront(restatement.model(), restatement.noise(),
                restated ? *restated : options, restated_sink));
  return restated_sink.Reported(std::move(summary));
}

}  // namespace pareto
