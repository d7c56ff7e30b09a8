#include "pareto/client/cli/interrupts.h"

#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <utility>

#include "pareto/client/cli/exit_code.h"

namespace pareto::cli {
namespace {

// Signals this close together are one request: `timeout`, for one, signals both
// its child and the process group.
constexpr std::chrono::seconds kSameRequest(1);

}  // namespace

Interrupts::Interrupts(std::stop_source stop, int output)
    : stop_(std::move(stop)), output_(output) {
  std::signal(SIGPIPE, SIG_IGN);
  int ends[2];
  // With no descriptors left, the connection is about to fail and say so.
  if (pipe2(ends, O_CLOEXEC) != 0) return;
  keep_watching_ = Descriptor(ends[1]);
  watcher_ = std::jthread(
      [this, dismissal = Descriptor(ends[0])] { Watch(dismissal.get()); });
}

void Interrupts::Watch(int dismissal) {
  const StopSignals::Event event = signals_.Wait({dismissal, output_});
  if (event.closed_fd == dismissal) return;
  signal_ = event.signal != 0 ? event.signal : SIGPIPE;
  stop_.request_stop();

  const auto first = std::chrono::steady_clock::now();
  while (const int signal = signals_.Wait({dismissal}).signal) {
    if (std::chrono::steady_clock::now() - first > kSameRequest) {
      _exit(kExitSignalled + signal);
    }
  }
}

}  // namespace pareto::cli
