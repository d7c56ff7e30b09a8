// Makes a page of a stored result, or of a model that is solved first.

#include <unistd.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/page.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/remote.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/result_text.h"
#include "pareto/common/files.h"

namespace pareto::cli {
namespace {

constexpr int kMaxGigabytes = 1;

absl::StatusOr<Result> OnlyResult(const PlotFlags& flags, std::string bytes) {
  const std::string& path = flags.common.file;
  const CommonFlags& common = flags.common;
  const std::pair<const char*, bool> model_flags[] = {
      {"--step", !flags.steps.empty()},
      {"--add-minimize or --add-maximize", !common.extra_objectives.empty()},
      {"--objective", !common.objectives.empty()},
      {"--numbers", common.literal_numbers.has_value()},
      {"--mip-gap", common.mip_gap.has_value()},
      {"--variables", common.variables.has_value()}};
  for (const auto& [flag, is_given] : model_flags) {
    if (!is_given) continue;
    return absl::InvalidArgumentError(
        absl::StrCat(flag, " is for a model, but this is a result"));
  }
  absl::StatusOr<std::vector<Result>> results =
      ParseResults(path, std::move(bytes), kMaxGigabytes);
  if (!results.ok()) return results.status();
  if (results->size() == 1) return std::move(results->front());
  return absl::InvalidArgumentError(
      absl::StrCat(path, " holds ", results->size(),
                   " runs; plot one, or join shards with pareto merge"));
}

int PlotResult(const PlotFlags& flags, std::string bytes) {
  absl::StatusOr<Result> result = OnlyResult(flags, std::move(bytes));
  if (!result.ok()) return ReportRefusal(result.status());
  Page page(flags);
  const int code = Replay(*std::move(result), page);
  // How the old run ended is no failure of this one.
  return page.is_saved() ? kExitComplete : code;
}

int PlotModel(const PlotFlags& flags, std::string bytes) {
  v1::SolveRequest request;
  request.mutable_file()->set_content(std::move(bytes));
  FillInFlags(flags.common, *request.mutable_file(), *request.mutable_limits());
  request.set_method(ValidUtf8(flags.common.method));
  *request.mutable_options() = OptionsOf(flags.common);
  CopyList(flags.steps, request.mutable_steps());
  Page page(flags);
  return CallServer(flags.common.server,
                    BindWithOptions(&Client::Solve, request, flags.common),
                    page, flags.output);
}

}  // namespace

int RunPlot(const PlotFlags& flags) {
  if (flags.output == "-" && isatty(STDOUT_FILENO)) {
    ReportError("the page needs a file; add --output=front.html");
    return kExitBadInput;
  }
  // A slip here would put a page in place of a model or a result.
  const std::string extension = absl::AsciiStrToLower(
      std::filesystem::path(flags.output).extension().string());
  if (!extension.empty() && extension != ".html" && extension != ".htm") {
    ReportError(absl::StrCat("the page is HTML, so its name cannot end in ",
                             extension, "; try --output=front.html"));
    return kExitBadInput;
  }
  if (const int code = CheckOutput(flags.output, InputsOf(flags.common))) {
    return code;
  }
  absl::StatusOr<std::string> bytes =
      ReadFile(flags.common.file, kMaxGigabytes);
  if (!bytes.ok()) return ReportRefusal(bytes.status());
  return LooksLikeResult(*bytes) ? PlotResult(flags, *std::move(bytes))
                                 : PlotModel(flags, *std::move(bytes));
}

}  // namespace pareto::cli
