#include "pareto/front/solve.h"

#include <optional>
#include <utility>

#include "pareto/front/conflict/explain.h"
#include "pareto/front/find_front.h"
#include "pareto/front/restate/restated_options.h"
#include "pareto/front/restate/restated_sink.h"
#include "pareto/front/restate/restatement.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<Summary> Solve(const Model& model, const SolveOptions& options,
                              FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  const RestateOptions how{.numbers = options.numbers,
                           .may_tighten = !options.weakly_efficient,
                           .time_limit_seconds = options.time_limit_seconds,
                           .cancel = options.cancel};
  absl::StatusOr<Restatement> made = Restatement::Make(model, how);
  if (!made.ok()) return EndBeforeStart(made.status(), how, sink);
  Restatement& restatement = *made;
  const std::optional<SolveOptions> restated =
      RestateOptionsOfSolve(options, restatement);
  RestatedSink restated_sink(restatement, sink, options.steps);
  PARETO_ASSIGN_OR_RETURN(
      Summary summary,
      FindFront(restatement.model(), restatement.noise(),
                restated ? *restated : options, restated_sink));
  return WithConflict(model, options,
                      restated_sink.Reported(std::move(summary)));
}

}  // namespace pareto
