#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/remote.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/wording.h"

namespace pareto::cli {
namespace {

// Whether what the old run proved holds for the new one. Reading the numbers as
// computed may have changed the model, and a wider gap proves less.
bool IsStillProof(const Result& result, const v1::Options& options) {
  const bool may_have_rounded =
      result.header.numbers() == v1::NUMBER_READING_COMPUTED &&
      (!result.summary || result.summary->has_rounding());
  return result.header.mip_gap() <= options.mip_gap() &&
         !(may_have_rounded && options.numbers() == v1::NUMBER_READING_LITERAL);
}

absl::Status AddResume(const std::string& path, std::string bytes,
                       v1::SolveRequest& request) {
  absl::StatusOr<std::vector<Result>> results =
      ParseResults(path, std::move(bytes));
  if (!results.ok()) return results.status();
  // A run that ended before it read its model has nothing to continue from.
  std::erase_if(*results, [](const Result& result) {
    return result.header.objectives().empty();
  });
  if (results->empty()) return absl::OkStatus();
  Result& result = results->front();
  if (results->size() > 1) {
    return absl::InvalidArgumentError(absl::StrCat(
        result.file, " holds ", results->size(), " runs; resume from one"));
  }
  const std::string shard = ShardName(result.header.shard());
  if (shard != ShardName(request.shard())) {
    return absl::InvalidArgumentError(
        absl::StrCat(result.file, " can only be resumed with --shard=", shard));
  }
  absl::Status whole = CheckHasWholeSolutions(result, "--resume");
  if (!whole.ok()) return whole;
  if (!IsStillProof(result, request.options())) {
    result.points.Clear();
    result.checkpoints.Clear();
  }
  // Only a nondominated point says where no other lies.
  result.points.erase(
      std::remove_if(result.points.begin(), result.points.end(), IsLabelled),
      result.points.end());
  v1::Resume& resume = *request.mutable_resume();
  resume.set_model_fingerprint(result.header.model_fingerprint());
  resume.mutable_variable_names()->Swap(result.header.mutable_variable_names());
  resume.mutable_points()->Swap(&result.points);
  resume.mutable_checkpoints()->Swap(&result.checkpoints);
  return absl::OkStatus();
}

absl::Status MakeRequest(const SolveFlags& flags, v1::SolveRequest& request) {
  if (flags.common.file == "-" && flags.resume == "-") {
    return absl::InvalidArgumentError(
        "the model and --resume cannot both be standard input");
  }
  CopyList(flags.steps, request.mutable_steps());
  request.set_facets(flags.facets);
  request.set_all_solutions(flags.all_solutions);
  request.set_weakly_efficient(flags.weakly_efficient);
  CopyList(flags.epsilon, request.mutable_epsilon());
  CopyNamed(flags.at_least, request.mutable_at_least());
  CopyNamed(flags.at_most, request.mutable_at_most());
  if (flags.shard_count > 1) {
    request.mutable_shard()->set_index(flags.shard_index);
    request.mutable_shard()->set_count(flags.shard_count);
  }
  return FillIn(flags.common, request);
}

}  // namespace

int RunSolve(const SolveFlags& flags) {
  v1::SolveRequest request;
  const absl::Status status = MakeRequest(flags, request);
  if (!status.ok()) return ReportRefusal(status);
  const StreamingCall solve =
      BindWithOptions(&Client::Solve, request, flags.common);
  if (flags.resume.empty()) return CallAndPrint(flags.common, solve, "");
  absl::StatusOr<std::string> earlier = ReadResultBytes(flags.resume);
  if (!earlier.ok()) return ReportRefusal(earlier.status());
  // Parses while a private server starts.
  const auto resume = [&](const Client& client, const auto& on_response,
                          const auto& stop) -> absl::StatusOr<v1::Summary> {
    absl::Status added = AddResume(flags.resume, *std::move(earlier), request);
    if (!added.ok()) return added;
    return solve(client, on_response, stop);
  };
  return CallAndPrint(flags.common, resume, flags.resume);
}

}  // namespace pareto::cli
