#include "pareto/client/cli/printer.h"

#include <unistd.h>

#include <filesystem>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/ending_text.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/wording.h"

namespace pareto::cli {
namespace {

struct Format {
  const char* name;
  const char* extension;
  std::unique_ptr<ResultWriter> (*make_writer)(Destination);
};

constexpr Format kFormats[] = {
    {"table", ".txt", MakeTableWriter},
    {"jsonl", ".jsonl", [](Destination) { return MakeJsonlWriter(); }},
    {"csv", ".csv", MakeCsvWriter}};

absl::StatusOr<Format> ChooseFormat(const PrintFlags& flags) {
  if (absl::EndsWithIgnoreCase(flags.path, ".gz")) {
    return absl::InvalidArgumentError(
        "--output does not compress; run gzip on the file afterwards");
  }
  if (flags.format.empty() && flags.path == "-") return kFormats[0];
  for (const Format& format : kFormats) {
    if (flags.format.empty()
            ? absl::EndsWithIgnoreCase(flags.path, format.extension)
            : flags.format == format.name) {
      return format;
    }
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "\"", flags.path,
      "\" names no format of a result; end it in .csv, .jsonl or .txt, or give "
      "--format. pareto plot writes pages, and pareto convert models"));
}

Destination DestinationOf(const std::string& path) {
  if (const int fd = StandardDescriptor(path); fd >= 0) {
    return isatty(fd) ? Destination::kTerminal : Destination::kStream;
  }
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored) ? Destination::kStream
                                                  : Destination::kFile;
}

}  // namespace

int ExitCodeOf(v1::Outcome outcome, int signal) {
  switch (outcome) {
    case v1::OUTCOME_COMPLETE:
      return kExitComplete;
    case v1::OUTCOME_INFEASIBLE:
      return kExitInfeasible;
    case v1::OUTCOME_UNBOUNDED:
      return kExitUnbounded;
    case v1::OUTCOME_TIME_LIMIT:
      return kExitTimeLimit;
    case v1::OUTCOME_MEMORY_LIMIT:
      return kExitExhausted;
    case v1::OUTCOME_SERVER_STOPPED:
    case v1::OUTCOME_CONNECTION_LOST:
      return kExitNoServer;
    case v1::OUTCOME_CANCELLED:
      return signal != 0 ? kExitSignalled + signal : kExitFailed;
    default:
      return kExitFailed;
  }
}

std::string ResultWriter::Write(const v1::SolveResponse& response) {
  if (response.has_header()) return Start(response.header());
  if (response.has_point()) return Point(response.point());
  if (response.has_candidate()) return Candidate(response.candidate());
  if (response.has_progress()) return Progress(response.progress());
  if (response.has_direction()) return Direction(response.direction());
  if (response.has_facet()) return Facet(response.facet());
  if (response.has_verdict()) return Verdict(response.verdict());
  if (response.has_sketch()) return Sketch(response.sketch());
  if (response.has_checkpoint()) return Checkpoint(response.checkpoint());
  return "";
}

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.push_back(format.name);
  return names;
}

int Printer::Run(const PrintFlags& flags,
                 const std::vector<std::string>& inputs,
                 const std::function<int(Receiver&)>& print) {
  const absl::StatusOr<Format> format = ChooseFormat(flags);
  if (!format.ok()) return ReportRefusal(format.status());
  if (format->name == absl::string_view("jsonl") && !flags.sort.empty() &&
      flags.sort != "none") {
    return ReportRefusal(absl::InvalidArgumentError(
        "--sort is for a table or CSV; JSON Lines are written as they come"));
  }
  if (const int code = CheckOutput(flags.path, inputs)) return code;
  Printer printer(flags, format->make_writer(DestinationOf(flags.path)));
  return print(printer);
}

Printer::Printer(const PrintFlags& flags, std::unique_ptr<ResultWriter> writer)
    : path_(flags.path),
      sort_(flags.sort),
      writer_(std::move(writer)),
      output_(flags.path) {}

bool Printer::Take(const v1::SolveResponse& response) {
  if (response.has_header()) {
    header_ = response.header();
    const absl::StatusOr<RowOrder> order = RowOrder::Of(sort_, *header_);
    if (order.ok()) writer_->SetOrder(*order);
    refusal_ = order.status();
  }
  if (!refusal_.ok()) return false;
  output_.Write(writer_->Write(response));
  status_.Take(response);
  return output_.error() == 0;
}

int Printer::Finish(const v1::Summary& summary, int signal) {
  status_.Erase();
  if (!refusal_.ok()) return ReportRefusal(refusal_);
  if (!header_) output_.Write(writer_->Start(header_.emplace()));
  if (const int code = WriteEnding(summary)) return code;
  std::string remarks = writer_->Remarks();
  if (remarks.empty() && StandardDescriptor(path_) < 0) {
    remarks = DescribeWarnings(header_->warnings()) +
              DescribeEnding(*header_, summary, summary.candidate_count());
  }
  ReportLines(remarks);
  return ExitCodeOf(summary.outcome(), signal);
}

int Printer::WriteEnding(const v1::Summary& summary) {
  std::string part;
  const NextPart next_part = [&]() -> absl::string_view {
    return part = part.empty() ? writer_->Finish(summary) : writer_->More();
  };
  if (writer_->IsDrafting() && output_.error() == 0) {
    return SaveOutput(path_, next_part);
  }
  while (output_.error() == 0 && !next_part().empty()) output_.Write(part);
  return ReportWriteError(path_, output_.error());
}

int ReportNothingWritten(const v1::Summary& summary, int signal) {
  ReportError("nothing was written. " + DescribeStop(summary));
  return ExitCodeOf(summary.outcome(), signal);
}

int ReportRefusal(const absl::Status& status, const std::string& server) {
  if (absl::IsInvalidArgument(status) || absl::IsResourceExhausted(status)) {
    ReportError(status.message());
    return absl::IsInvalidArgument(status) ? kExitBadInput : kExitExhausted;
  }
  const std::string who =
      server.empty() ? "the private server" : "the server at " + server;
  if (absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status)) {
    ReportError(absl::StrCat(who, " is not available: ", status.message()));
    return kExitNoServer;
  }
  ReportError(absl::StrCat(who, " refused the call: ", status.ToString()));
  return absl::IsUnauthenticated(status) ? kExitDenied : kExitFailed;
}

}  // namespace pareto::cli
