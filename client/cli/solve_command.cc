#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <memory>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/interrupts.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/wording.h"
#include "pareto/client/client.h"
#include "pareto/common/descriptor.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

constexpr size_t kMaxFileBytes = 1'000'000'000;

struct Format {
  const char* name;
  std::unique_ptr<ResultWriter> (*make_writer)();
};

constexpr Format kFormats[] = {{"table", MakeTableWriter},
                               {"jsonl", MakeJsonlWriter}};

absl::Status ReadModelFile(const std::string& path, v1::ModelFile& file) {
  const bool is_stdin = path == "-";
  if (!is_stdin) file.set_name(ValidUtf8(path));
  const auto failure = [&](const char* cause) {
    return absl::InvalidArgumentError(absl::StrCat(
        "cannot read ", is_stdin ? "standard input" : path, ": ", cause));
  };
  const Descriptor input(is_stdin ? dup(STDIN_FILENO)
                                  : open(path.c_str(), O_RDONLY));
  struct stat info;
  if (input.get() < 0 || fstat(input.get(), &info) != 0) {
    return failure(std::strerror(errno));
  }
  std::string& content = *file.mutable_content();
  char block[1 << 16];
  while (std::max<size_t>(info.st_size, content.size()) <= kMaxFileBytes) {
    const ssize_t size =
        TEMP_FAILURE_RETRY(read(input.get(), block, sizeof block));
    if (size < 0) return failure(std::strerror(errno));
    if (size == 0) return absl::OkStatus();
    if (content.empty()) content.reserve(info.st_size);
    content.append(block, size);
  }
  return failure("it is over the limit of 1 GB");
}

absl::StatusOr<v1::SolveRequest> MakeRequest(const SolveFlags& flags) {
  v1::SolveRequest request;
  const absl::Status status =
      ReadModelFile(flags.common.file, *request.mutable_file());
  if (!status.ok()) return status;
  request.set_method(ValidUtf8(flags.method));
  request.mutable_steps()->Add(flags.steps.begin(), flags.steps.end());
  request.set_facets(flags.facets);
  request.mutable_limits()->set_threads(flags.common.threads);
  if (const auto& seconds = flags.common.time_limit_seconds) {
    request.mutable_limits()->set_time_limit_seconds(*seconds);
  }
  return request;
}

// Shows a stream in the chosen format.
class Printer {
 public:
  explicit Printer(const std::string& format)
      : writer_(
            std::ranges::find(kFormats, format, &Format::name)->make_writer()) {
  }

  void Print(const v1::SolveResponse& response) {
    if (response.has_header()) {
      has_started_ = true;
      output_.Write(writer_->Start(response.header()));
    } else if (response.has_point()) {
      output_.Write(writer_->Point(response.point()));
    } else if (response.has_direction()) {
      output_.Write(writer_->Direction(response.direction()));
    } else if (response.has_facet()) {
      output_.Write(writer_->Facet(response.facet()));
    } else if (response.has_progress()) {
      output_.SetStatus(DescribeProgress(response.progress()));
    }
  }

  void Finish(const v1::Summary& summary) {
    output_.SetStatus("");
    if (!has_started_) output_.Write(writer_->Start({}));
    output_.Write(writer_->Finish(summary));
  }

  int write_error() const { return output_.error(); }

 private:
  const std::unique_ptr<ResultWriter> writer_;
  Output output_;
  bool has_started_ = false;
};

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
    case v1::OUTCOME_SERVER_STOPPED:
    case v1::OUTCOME_CONNECTION_LOST:
      return kExitNoServer;
    case v1::OUTCOME_CANCELLED:
      return signal != 0 ? kExitSignalled + signal : kExitFailed;
    default:
      return kExitFailed;
  }
}

int ReportRefusal(const absl::Status& status, const std::string& server) {
  if (absl::IsInvalidArgument(status)) {
    ReportError(status.message());
    return kExitBadInput;
  }
  const std::string who =
      server.empty() ? "the private server" : "the server at " + server;
  if (absl::IsUnavailable(status)) {
    ReportError(absl::StrCat(who, " is not available: ", status.message()));
    return kExitNoServer;
  }
  ReportError(absl::StrCat(who, " refused the call: ", status.ToString()));
  return kExitFailed;
}

int ReportWriteError(int error) {
  if (error == EPIPE) return kExitSignalled + SIGPIPE;
  ReportError(absl::StrCat("cannot write the result: ", std::strerror(error)));
  return kExitCannotWrite;
}

}  // namespace

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.push_back(format.name);
  return names;
}

int RunSolve(const SolveFlags& flags) {
  // If it is closed, the next socket would take its place.
  if (fcntl(STDOUT_FILENO, F_GETFD) < 0) return ReportWriteError(errno);
  const std::string& server = flags.common.server;
  const absl::StatusOr<v1::SolveRequest> request = MakeRequest(flags);
  if (!request.ok()) return ReportRefusal(request.status(), server);

  std::stop_source stop;
  const Interrupts interrupts(stop);
  const absl::StatusOr<Client> client =
      server.empty() ? Client::StartPrivateServer() : Client::Connect(server);
  if (!client.ok()) return ReportRefusal(client.status(), server);

  Printer printer(flags.common.format);
  const auto print = [&](const v1::SolveResponse& response) {
    printer.Print(response);
    if (printer.write_error() != 0) stop.request_stop();
  };
  const absl::StatusOr<v1::Summary> summary =
      client->Solve(*request, print, stop.get_token());
  if (!summary.ok()) return ReportRefusal(summary.status(), server);
  printer.Finish(*summary);
  if (printer.write_error() != 0) {
    return ReportWriteError(printer.write_error());
  }
  return ExitCodeOf(summary->outcome(), interrupts.signal());
}

}  // namespace pareto::cli
