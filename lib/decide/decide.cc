#include "pareto/decide/decide.h"

#include "pareto/decide/inquiry.h"
#include "pareto/decide/questions.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<Summary> decide::AskWith(const SolverWrapper& wrap,
                                        const Model& model,
                                        const Question& question,
                                        const AskOptions& options,
                                        AnswerSink& sink) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  if (!model.cone.generators.empty()) {
    return Invalid("the model has an ordering cone, which no question takes; ",
                   "solve it instead");
  }
  if (!options.method.empty() && options.method != "auto" &&
      options.method != "exact") {
    return Invalid("method must be \"auto\" or \"exact\" for a question");
  }
  if (!(options.time_limit_seconds >= 0)) {
    return Invalid("time_limit_seconds is ", options.time_limit_seconds,
                   "; it must be 0 or more");
  }
  return std::visit(
      [&](const auto& asked) -> absl::StatusOr<Summary> {
        PARETO_RETURN_IF_ERROR(Validate(asked, model));
        Inquiry inquiry(model, options, wrap, sink);
        return inquiry.Finish(Answer(asked, inquiry));
      },
      question);
}

absl::StatusOr<Summary> Ask(const Model& model, const Question& question,
                            const AskOptions& options, AnswerSink& sink) {
  return decide::AskWith(nullptr, model, question, options, sink);
}

}  // namespace pareto
