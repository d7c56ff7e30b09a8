#include "pareto/client/cli/printer.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/wording.h"

namespace pareto::cli {
namespace {

struct Format {
  const char* name;
  std::unique_ptr<ResultWriter> (*make_writer)();
};

constexpr Format kFormats[] = {{"table", MakeTableWriter},
                               {"jsonl", MakeJsonlWriter},
                               {"csv", MakeCsvWriter}};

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

Printer::Printer(const std::string& format)
    : writer_(
          std::ranges::find(kFormats, format, &Format::name)->make_writer()) {}

bool Printer::Take(const v1::SolveResponse& response) {
  has_started_ |= response.has_header();
  output_.Write(writer_->Write(response));
  if (response.has_progress()) {
    output_.SetStatus(DescribeProgress(response.progress()));
  }
  return output_.error() == 0;
}

int Printer::Finish(const v1::Summary& summary, int signal) {
  output_.SetStatus("");
  if (!has_started_) output_.Write(writer_->Start({}));
  for (std::string text = writer_->Finish(summary);
       !text.empty() && output_.error() == 0; text = writer_->More()) {
    output_.Write(text);
  }
  if (output_.error() != 0) return ReportWriteError(output_.error());
  ReportLines(writer_->Remarks());
  return ExitCodeOf(summary.outcome(), signal);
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

int ReportWriteError(int error) {
  if (error == EPIPE) return kExitSignalled + SIGPIPE;
  ReportError(absl::StrCat("cannot write the result: ", std::strerror(error)));
  return kExitCannotWrite;
}

}  // namespace pareto::cli
