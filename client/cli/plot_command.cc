// Makes a page of a result. The page holds the result as JSON Lines, and the
// scripts in plot/ draw it.

#include <unistd.h>

#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/remote.h"
#include "pareto/client/cli/result_file.h"
#include "pareto/client/cli/result_text.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/files.h"
#include "plot_page.h"

namespace pareto::cli {
namespace {

constexpr int kMaxGigabytes = 1;

class Page : public Receiver {
 public:
  explicit Page(const PlotFlags& flags) : flags_(flags) {}

  bool Take(const v1::SolveResponse& response) override {
    if (response.has_header()) header_ = response.header();
    if (response.has_progress()) {
      terminal_.SetStatus(DescribeProgress(response.progress()));
    }
    if (!response.has_checkpoint()) records_ += writer_->Write(response);
    return true;
  }

  int Finish(const v1::Summary& summary, int signal) override {
    terminal_.SetStatus("");
    if (summary.point_count() == 0 && !IsFinal(summary.outcome())) {
      return ReportNothingWritten(summary, signal);
    }
    const std::string ending =
        DescribeWarnings(header_.warnings()) + DescribeEnding(header_, summary);
    absl::StrAppend(&records_, writer_->Finish(summary), Caption(summary));
    // In JSON, "<" can only be in a string. Without it, no name can end the
    // element that holds the records.
    absl::StrReplaceAll({{"<", "\\u003c"}}, &records_);
    const std::string page =
        absl::StrReplaceAll(kPlotPage, {{"{{records}}", records_}});
    if (const int code = SaveOutput(flags_.output, page)) return code;
    is_saved_ = true;
    ReportLines(ending);
    return ExitCodeOf(summary.outcome(), signal);
  }

  bool is_saved() const { return is_saved_; }

 private:
  // The same words as under a table.
  std::string Caption(const v1::Summary& summary) const {
    const std::string& file = flags_.common.file;
    const std::string title =
        file == "-" ? "Pareto front"
                    : std::filesystem::path(file).filename().string();
    return absl::StrCat(R"({"type":"caption","title":)", JsonString(title),
                        R"(,"model":)", JsonString(DescribeModel(header_)),
                        R"(,"ending":)",
                        JsonString(DescribeEnding(header_, summary) +
                                   DescribeWarnings(header_.warnings())),
                        "}");
  }

  const PlotFlags& flags_;
  const std::unique_ptr<ResultWriter> writer_ = MakeJsonlWriter();
  Output terminal_;
  v1::Header header_;
  std::string records_;
  bool is_saved_ = false;
};

absl::StatusOr<Result> OnlyResult(const PlotFlags& flags, std::string bytes) {
  const std::string& path = flags.common.file;
  if (!flags.steps.empty() || !flags.common.extra_objectives.empty()) {
    return absl::InvalidArgumentError(
        "--step, --add-minimize and --add-maximize are for a model, but this "
        "is a result");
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
  CopyList(flags.steps, request.mutable_steps());
  Page page(flags);
  return CallServer(flags.common.server, Bind(&Client::Solve, request), page,
                    flags.output);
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
