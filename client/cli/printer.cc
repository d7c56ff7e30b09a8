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
                               {"jsonl", MakeJsonlWriter}};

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

}  // namespace

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.push_back(format.name);
  return names;
}

Printer::Printer(const std::string& format)
    : writer_(
          std::ranges::find(kFormats, format, &Format::name)->make_writer()) {}

void Printer::Print(const v1::SolveResponse& response) {
  if (response.has_header()) {
    has_started_ = true;
    output_.Write(writer_->Start(response.header()));
  } else if (response.has_point()) {
    output_.Write(writer_->Point(response.point()));
  } else if (response.has_direction()) {
    output_.Write(writer_->Direction(response.direction()));
  } else if (response.has_facet()) {
    output_.Write(writer_->Facet(response.facet()));
  } else if (response.has_verdict()) {
    output_.Write(writer_->Verdict(response.verdict()));
  } else if (response.has_sketch()) {
    output_.Write(writer_->Sketch(response.sketch()));
  } else if (response.has_checkpoint()) {
    output_.Write(writer_->Checkpoint(response.checkpoint()));
  } else if (response.has_progress()) {
    output_.SetStatus(DescribeProgress(response.progress()));
  }
}

int Printer::Finish(const v1::Summary& summary, int signal) {
  output_.SetStatus("");
  if (!has_started_) output_.Write(writer_->Start({}));
  output_.Write(writer_->Finish(summary));
  return has_failed() ? ReportWriteError(output_.error())
                      : ExitCodeOf(summary.outcome(), signal);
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
