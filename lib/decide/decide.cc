#include "pareto/decide/decide.h"

#include "pareto/decide/inquiry.h"
#include "pareto/decide/questions.h"
#include "pareto/front/conflict/explain.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

const Objective* CriterionOf(const Question& question) {
  if (const auto* rank = std::get_if<RankQuestion>(&question)) {
    return &rank->criterion;
  }
  const auto* optimize = std::get_if<OptimizeQuestion>(&question);
  return optimize != nullptr ? &optimize->criterion : nullptr;
}

absl::Status ValidateGap(double mip_gap, const Question& question) {
  if (!(mip_gap >= 0 && mip_gap <= 1)) {
    return Invalid("mip_gap is ", mip_gap, "; it must be from 0 to 1");
  }
  const bool is_check = std::holds_alternative<CheckQuestion>(question);
  if (mip_gap > 0 &&
      (is_check || std::holds_alternative<RankQuestion>(question))) {
    return Invalid(
        "mip_gap is ", mip_gap, ", but ", is_check ? "check" : "rank",
        " has no meaning with a gap; pick, sketch and optimize take one");
  }
  return absl::OkStatus();
}

void NoteNumbers(const Question& question, Restatement& restatement) {
  if (const auto* check = std::get_if<CheckQuestion>(&question)) {
    restatement.NoteRequest(check->epsilon);
  } else if (const auto* pick = std::get_if<PickQuestion>(&question)) {
    restatement.NoteRequest(pick->weights);
    restatement.NoteRequest(pick->reference);
    restatement.NoteRequest(pick->absolute_tolerances);
    restatement.NoteRequest(pick->relative_tolerances);
  } else if (const auto* sketch = std::get_if<SketchQuestion>(&question)) {
    restatement.NoteRequest(sketch->near);
  }
}

}  // namespace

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
  PARETO_RETURN_IF_ERROR(ValidateGap(options.mip_gap, question));
  const Objective* criterion = CriterionOf(question);
  if (criterion != nullptr) {
    PARETO_RETURN_IF_ERROR(ValidateCriterion(*criterion, model));
  }
  const RestateOptions how{
      .numbers = options.numbers,
      .criterion = criterion,
      .may_tighten = !std::holds_alternative<CheckQuestion>(question),
      .time_limit_seconds = options.time_limit_seconds,
      .cancel = options.cancel};
  absl::StatusOr<Restatement> made = Restatement::Make(model, how);
  if (!made.ok()) return EndBeforeStart(made.status(), how, sink);
  Restatement& restatement = *made;
  NoteNumbers(question, restatement);
  return std::visit(
      [&](const auto& asked) -> absl::StatusOr<Summary> {
        PARETO_RETURN_IF_ERROR(Validate(asked, restatement));
        Inquiry inquiry(restatement, options, wrap, sink);
        return WithConflict(model,
                            {.time_limit_seconds = options.time_limit_seconds,
                             .cancel = options.cancel,
                             .numbers = options.numbers},
                            inquiry.Finish(Answer(asked, inquiry)));
      },
      question);
}

absl::StatusOr<Summary> Ask(const Model& model, const Question& question,
                            const AskOptions& options, AnswerSink& sink) {
  return decide::AskWith(nullptr, model, question, options, sink);
}

}  // namespace pareto
