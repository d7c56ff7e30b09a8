// paretod-worker: serves calls, one at a time, for the paretod that started it.

#include <malloc.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>

#include "pareto/common/child_process.h"
#include "pareto/server/request_bytes.h"
#include "pareto/server/worker/call.h"

namespace pareto::server {
namespace {

struct Method {
  const char* name;  // As in the proto's service.
  absl::Status (*serve)(Call&);
};

constexpr Method kMethods[] = {
    {"Solve", ServeSolve},       {"Check", ServeCheck}, {"Rank", ServeRank},
    {"Optimize", ServeOptimize}, {"Pick", ServePick},   {"Sketch", ServeSketch},
    {"Convert", ServeConvert}};

absl::Status Dispatch(Call& call) {
  const std::string& called =
      ServiceDescriptor().method(call.allowance().method)->name();
  for (const auto& [name, serve] : kMethods) {
    if (called == name) return serve(call);
  }
  return absl::UnimplementedError("this worker does not know " + called);
}

void ServeCalls() {
  // Protobuf builds its tables on first use; do that before a caller waits.
  v1::SolveRequest::GetReflection();
  v1::Model::GetReflection();
  for (Call call; call.Receive();) {
    const absl::Status status = Dispatch(call);
    if (status.ok()) continue;
    const FrameKind kind = absl::IsResourceExhausted(status)
                               ? FrameKind::kTooLarge
                               : FrameKind::kMalformed;
    WriteFrame(kParentSocket, {kind, status.message()});
  }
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
  // If the machine runs out of memory, a worker should go before its server.
  std::ofstream("/proc/self/oom_score_adj") << "1000";
  // Large tableaus come and go; give their memory back rather than hoard it.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  pareto::server::ServeCalls();
  return EXIT_SUCCESS;
}
