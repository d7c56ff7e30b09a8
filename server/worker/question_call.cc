// The methods that ask a question. They differ only in how it is read.

#include <map>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/common/child_process.h"
#include "pareto/decide/decide.h"
#include "pareto/front/conflict/explain.h"
#include "pareto/io/read_model.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/call.h"
#include "pareto/server/worker/from_proto.h"
#include "pareto/server/worker/names.h"
#include "pareto/server/worker/response_sink.h"

namespace pareto::server {
namespace {

absl::StatusOr<Objective> CriterionOf(const v1::Criterion& proto,
                                      ParsedModel& parsed) {
  if (proto.form_case() == v1::Criterion::FORM_NOT_SET) {
    return absl::InvalidArgumentError(
        "question.criterion needs an expression or terms");
  }
  Objective criterion;
  if (proto.has_terms()) {
    PARETO_ASSIGN_OR_RETURN(criterion.terms,
                            TermsOf(proto.terms(), "question.criterion.terms"));
  } else {
    PARETO_ASSIGN_OR_RETURN(criterion,
                            ReadCriterion(proto.expression(), parsed));
  }
  PARETO_ASSIGN_OR_RETURN(criterion.sense,
                          SenseOf(proto.sense(), "question.criterion.sense"));
  return criterion;
}

absl::StatusOr<Question> QuestionOf(const v1::CheckQuestion& proto,
                                    ParsedModel& parsed) {
  CheckQuestion question = {.epsilon = ListOf(proto.epsilon())};
  if (proto.has_tolerance()) question.tolerance = proto.tolerance();
  PARETO_ASSIGN_OR_RETURN(const std::vector<Term> listed,
                          TermsOf(proto.variables(), "question.variables"));
  for (const auto& [j, value] : listed) question.solution.push_back({j, value});
  const Names names = Names::OfVariables(parsed.model);
  // In order, so that one request always gets one error.
  for (const auto& [name, value] : std::map<std::string, double>(
           proto.values().begin(), proto.values().end())) {
    PARETO_ASSIGN_OR_RETURN(const int j, names.Find(name, "solution"));
    question.solution.push_back({j, value});
  }
  return question;
}

absl::StatusOr<Question> QuestionOf(const v1::RankQuestion& proto,
                                    ParsedModel& parsed) {
  PARETO_ASSIGN_OR_RETURN(Objective criterion,
                          CriterionOf(proto.criterion(), parsed));
  return RankQuestion{std::move(criterion), proto.limit()};
}

absl::StatusOr<Question> QuestionOf(const v1::OptimizeQuestion& proto,
                                    ParsedModel& parsed) {
  PARETO_ASSIGN_OR_RETURN(Objective criterion,
                          CriterionOf(proto.criterion(), parsed));
  return OptimizeQuestion{std::move(criterion)};
}

absl::StatusOr<Question> QuestionOf(const v1::PickQuestion& proto,
                                    ParsedModel& parsed) {
  PickQuestion question = {
      .weights = ListOf(proto.weights()),
      .absolute_tolerances = ListOf(proto.absolute_tolerances()),
      .relative_tolerances = ListOf(proto.relative_tolerances()),
      .reference = ListOf(proto.reference()),
      .scale_by_ranges = proto.scale_by_ranges()};
  PARETO_ASSIGN_OR_RETURN(
      question.objective_bounds,
      BoundsOf(proto.at_least(), proto.at_most(), parsed.model));
  const Names names = Names::OfObjectives(parsed.model);
  for (const std::string& name : proto.order()) {
    PARETO_ASSIGN_OR_RETURN(question.order.emplace_back(),
                            names.Find(name, "order"));
  }
  if (proto.named_weights().empty()) return question;
  if (!question.weights.empty()) {
    return absl::InvalidArgumentError(
        "question.weights and question.named_weights cannot both be given");
  }
  question.weights.resize(parsed.model.objectives.size());
  for (const auto& [name, weight] : proto.named_weights()) {
    PARETO_ASSIGN_OR_RETURN(const int k, names.Find(name, "weights"));
    question.weights[k] = weight;
  }
  return question;
}

absl::StatusOr<Question> QuestionOf(const v1::SketchQuestion& proto,
                                    ParsedModel& /*parsed*/) {
  SketchQuestion question = {.near = ListOf(proto.near()),
                             .exact_nadir = proto.exact_nadir()};
  if (proto.has_points()) question.points = proto.points();
  if (proto.has_radius()) question.radius = proto.radius();
  if (proto.has_surface_points())
    question.surface_points = proto.surface_points();
  return question;
}

struct Task {
  ParsedModel parsed;
  Question question;
  AskOptions options;
  VariableSelection variables;
};

// The request is freed on return, before the work.
template <typename Request>
absl::StatusOr<Task> ReadTask(Call& call) {
  Request request;
  PARETO_RETURN_IF_ERROR(call.Parse(request));
  Task task;
  PARETO_ASSIGN_OR_RETURN(task.parsed,
                          ModelOf(request, call.allowance().model));
  PARETO_ASSIGN_OR_RETURN(task.question,
                          QuestionOf(request.question(), task.parsed));
  PARETO_ASSIGN_OR_RETURN(
      task.variables,
      VariableSelection::Of(request.options(), task.parsed.model));
  task.options = {.method = request.method(),
                  .time_limit_seconds = call.remaining_seconds()};
  CopyOptions(request.options(), task.options);
  return task;
}

// Ask() explains only a model that is infeasible without a pick's bounds.
Summary WithConflictOfBounds(const Task& task, Summary summary) {
  const auto* const pick = std::get_if<PickQuestion>(&task.question);
  if (pick == nullptr || pick->objective_bounds.empty() || summary.conflict)
    return summary;
  return WithConflict(task.parsed.model,
                      {.time_limit_seconds = task.options.time_limit_seconds,
                       .objective_bounds = pick->objective_bounds,
                       .numbers = task.options.numbers},
                      std::move(summary));
}

absl::Status Serve(const absl::StatusOr<Task>& task, const Call& call) {
  PARETO_RETURN_IF_ERROR(task.status());
  ResponseSink sink(kParentSocket, task->parsed, call.elapsed_seconds());
  sink.Describe(task->options, task->variables);
  sink.header().set_coverage(v1::COVERAGE_ANSWER);
  PARETO_ASSIGN_OR_RETURN(
      const Summary summary,
      Ask(task->parsed.model, task->question, task->options, sink));
  sink.Finish(WithConflictOfBounds(*task, summary));
  return absl::OkStatus();
}

}  // namespace

absl::Status ServeCheck(Call& call) {
  return Serve(ReadTask<v1::CheckRequest>(call), call);
}

absl::Status ServeRank(Call& call) {
  return Serve(ReadTask<v1::RankRequest>(call), call);
}

absl::Status ServeOptimize(Call& call) {
  return Serve(ReadTask<v1::OptimizeRequest>(call), call);
}

absl::Status ServePick(Call& call) {
  return Serve(ReadTask<v1::PickRequest>(call), call);
}

absl::Status ServeSketch(Call& call) {
  return Serve(ReadTask<v1::SketchRequest>(call), call);
}

}  // namespace pareto::server
