// paretod-worker: serves one call for the paretod that started it, and ends.

#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>

#include "pareto/common/child_process.h"
#include "pareto/front/solve.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/worker/from_proto.h"
#include "pareto/server/worker/response_sink.h"
#include "pareto/server/worker_channel.h"

namespace pareto::server {
namespace {

using Clock = std::chrono::steady_clock;

struct Task {
  ParsedModel parsed;
  SolveOptions options;
  Clock::time_point received;
};

// The request's bytes and its proto are freed on return, before the solve.
absl::StatusOr<Task> ReceiveTask() {
  v1::SolveRequest request;
  // Protobuf builds its tables on first use; do that before a caller waits.
  v1::SolveRequest::GetReflection();
  v1::Model::GetReflection();

  FrameReader reader(kParentSocket);
  const std::optional<Frame> frame = reader.Next();
  if (!frame) return absl::CancelledError("no request arrived");
  Task task = {.received = Clock::now()};
  PARETO_RETURN_IF_ERROR(ParseRequest(frame->payload, request));
  if (request.source_case() == v1::SolveRequest::SOURCE_NOT_SET) {
    return absl::InvalidArgumentError(
        "neither model nor file is set; the request needs one of them");
  }
  PARETO_ASSIGN_OR_RETURN(task.options, OptionsOf(request));
  PARETO_ASSIGN_OR_RETURN(task.parsed, request.has_model()
                                           ? FromProto(request.model())
                                           : FromProto(request.file()));
  return task;
}

absl::Status ServeCall() {
  PARETO_ASSIGN_OR_RETURN(Task task, ReceiveTask());
  const double reading_seconds =
      std::chrono::duration<double>(Clock::now() - task.received).count();
  task.options.time_limit_seconds =
      std::max(0.0, task.options.time_limit_seconds - reading_seconds);
  ResponseSink sink(kParentSocket, task.parsed, reading_seconds);
  PARETO_ASSIGN_OR_RETURN(const Summary summary,
                          Solve(task.parsed.model, task.options, sink));
  sink.Finish(summary);
  return absl::OkStatus();
}

}  // namespace
}  // namespace pareto::server

// The one argument is the server's process id.
int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("paretod-worker is started by paretod, not by hand\n", stderr);
    return EXIT_FAILURE;
  }
  // The kernel's signal works however stuck this process is. It does not come
  // if the server is gone already.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (std::to_string(getppid()) != argv[1]) return EXIT_FAILURE;

  using pareto::server::FrameKind;
  if (const absl::Status status = pareto::server::ServeCall(); !status.ok()) {
    pareto::server::WriteFrame(pareto::kParentSocket,
                               {FrameKind::kRefusal, status.message()});
  }
  return EXIT_SUCCESS;
}
