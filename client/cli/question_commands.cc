// The subcommands that ask a question. They differ only in how it is stated.

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/remote.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

// `request` holds just the question so far.
template <typename Method, typename Request>
int Ask(Method method, const CommonFlags& flags, Request& request,
        const std::string& result_read = "") {
  const absl::Status status = FillIn(flags, request);
  if (!status.ok()) return ReportRefusal(status);
  return CallAndPrint(flags, BindWithOptions(method, request, flags),
                      result_read);
}

void CopyCriterion(const ObjectiveFlag& flag, v1::Criterion* criterion) {
  criterion->set_sense(flag.maximize ? v1::SENSE_MAXIMIZE : v1::SENSE_MINIMIZE);
  criterion->set_expression(ValidUtf8(flag.definition));
}

// By name, so that the result may be that of an earlier version of the model.
absl::StatusOr<NamedValues> SolutionOf(const CheckFlags& flags) {
  if (flags.solution_from.empty()) return flags.solution;
  if (flags.common.file == "-" && flags.solution_from == "-") {
    return absl::InvalidArgumentError(
        "the model and --solution-from cannot both be standard input");
  }
  const absl::StatusOr<std::vector<Result>> results =
      ReadResults(flags.solution_from);
  if (!results.ok()) return results.status();
  for (const Result& result : *results) {
    if (result.points.empty()) continue;
    absl::Status whole = CheckHasWholeSolutions(result, "--solution-from");
    if (!whole.ok()) return whole;
    const v1::SparseVector& variables = result.points[0].variables();
    NamedValues solution;
    for (int i = 0; i < variables.indices_size(); ++i) {
      solution[result.header.variable_names(variables.indices(i))] =
          variables.values(i);
    }
    return solution;
  }
  return absl::InvalidArgumentError(
      absl::StrCat(flags.solution_from, " holds no point"));
}

}  // namespace

int RunCheck(const CheckFlags& flags) {
  const absl::StatusOr<NamedValues> solution = SolutionOf(flags);
  if (!solution.ok()) return ReportRefusal(solution.status());
  v1::CheckRequest request;
  v1::CheckQuestion& question = *request.mutable_question();
  CopyNamed(*solution, question.mutable_values());
  CopyList(flags.epsilon, question.mutable_epsilon());
  if (flags.tolerance) question.set_tolerance(*flags.tolerance);
  return Ask(&Client::Check, flags.common, request, flags.solution_from);
}

int RunRank(const RankFlags& flags) {
  v1::RankRequest request;
  CopyCriterion(flags.criterion,
                request.mutable_question()->mutable_criterion());
  request.mutable_question()->set_limit(flags.limit);
  return Ask(&Client::Rank, flags.common, request);
}

int RunOptimize(const OptimizeFlags& flags) {
  v1::OptimizeRequest request;
  CopyCriterion(flags.criterion,
                request.mutable_question()->mutable_criterion());
  return Ask(&Client::Optimize, flags.common, request);
}

int RunPick(const PickFlags& flags) {
  v1::PickRequest request;
  v1::PickQuestion& question = *request.mutable_question();
  CopyList(flags.weights, question.mutable_weights());
  for (const std::string& name : flags.order)
    question.add_order(ValidUtf8(name));
  CopyList(flags.absolute_tolerances, question.mutable_absolute_tolerances());
  CopyList(flags.relative_tolerances, question.mutable_relative_tolerances());
  CopyList(flags.reference, question.mutable_reference());
  CopyNamed(flags.named_weights, question.mutable_named_weights());
  question.set_scale_by_ranges(flags.scale_by_ranges);
  CopyNamed(flags.at_least, question.mutable_at_least());
  CopyNamed(flags.at_most, question.mutable_at_most());
  return Ask(&Client::Pick, flags.common, request);
}

int RunSketch(const SketchFlags& flags) {
  v1::SketchRequest request;
  v1::SketchQuestion& question = *request.mutable_question();
  CopyList(flags.near, question.mutable_near());
  if (flags.points) question.set_points(*flags.points);
  if (flags.radius) question.set_radius(*flags.radius);
  if (flags.surface_points) question.set_surface_points(*flags.surface_points);
  question.set_exact_nadir(flags.exact_nadir);
  return Ask(&Client::Sketch, flags.common, request);
}

}  // namespace pareto::cli
