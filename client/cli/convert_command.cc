#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/remote.h"
#include "pareto/client/cli/wording.h"

namespace pareto::cli {
namespace {

constexpr std::pair<const char*, v1::FileFormat> kExtensions[] = {
    {".lp", v1::FILE_FORMAT_LP},
    {".mps", v1::FILE_FORMAT_MPS},
    {".mop", v1::FILE_FORMAT_MOP},
    {".json", v1::FILE_FORMAT_JSON}};

absl::Status ChooseFormat(const ConvertFlags& flags,
                          v1::ConvertRequest& request) {
  const std::string output = absl::AsciiStrToLower(flags.output);
  request.set_gzip(absl::EndsWith(output, ".gz"));
  const std::string name = flags.to.empty()
                               ? std::string(absl::StripSuffix(output, ".gz"))
                               : "." + flags.to;
  for (const auto& [extension, format] : kExtensions) {
    // MathOptFormat is only read.
    if (!name.ends_with(extension) || name.ends_with(".mof.json")) continue;
    request.set_format(format);
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "\"", flags.output,
      "\" names no format that can be written; end it in .lp, .mps, .mop or "
      ".json (not .mof.json), or give --to"));
}

// Keeps the file until it is known to be whole.
class Converted : public Receiver {
 public:
  explicit Converted(std::string path) : path_(std::move(path)) {}

  bool Take(const v1::SolveResponse& response) override {
    ReportLines(DescribeWarnings(response.header().warnings()));
    content_ += response.chunk();
    return true;
  }

  int Finish(const v1::Summary& summary, int signal) override {
    if (summary.outcome() != v1::OUTCOME_COMPLETE) {
      return ReportNothingWritten(summary, signal);
    }
    ReportLines(DescribeWarnings(summary.warnings()));
    return SaveOutput(path_, content_);
  }

 private:
  const std::string path_;
  std::string content_;
};

}  // namespace

int RunConvert(const ConvertFlags& flags) {
  v1::ConvertRequest request;
  absl::Status status = ChooseFormat(flags, request);
  if (!status.ok()) return ReportRefusal(status);
  if (const int code = CheckOutput(flags.output, InputsOf(flags.common))) {
    return code;
  }
  status =
      FillIn(flags.common, *request.mutable_file(), *request.mutable_limits());
  if (!status.ok()) return ReportRefusal(status);
  Converted file(flags.output);
  return CallServer(flags.common.server, Bind(&Client::Convert, request), file,
                    flags.output);
}

}  // namespace pareto::cli
