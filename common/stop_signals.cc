#include "pareto/common/stop_signals.h"

#include <poll.h>
#include <sys/signalfd.h>

#include <csignal>
#include <vector>

namespace pareto {

StopSignals::StopSignals() {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGINT);
  sigaddset(&set, SIGTERM);
  // Blocking it would undo nohup.
  struct sigaction hang_up = {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaddset(&set, SIGHUP);
  signals_ = Descriptor(signalfd(-1, &set, SFD_CLOEXEC));
  if (signals_.get() >= 0) pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

StopSignals::Event StopSignals::Wait(std::initializer_list<int> fds) const {
  std::vector<pollfd> watched = {{.fd = signals_.get(), .events = POLLIN}};
  // Hang-ups and errors are reported without being asked for.
  for (const int fd : fds) watched.push_back({.fd = fd});
  while (true) {
    if (poll(watched.data(), watched.size(), -1) <= 0) continue;
    for (const pollfd& entry : watched) {
      if (entry.revents == 0) continue;
      if (entry.fd != signals_.get()) return {.closed_fd = entry.fd};
      signalfd_siginfo info;
      if (read(entry.fd, &info, sizeof info) == sizeof info) {
        return {.signal = static_cast<int>(info.ssi_signo)};
      }
    }
  }
}

bool StopSignals::Arrive(std::chrono::milliseconds patience) const {
  pollfd watched = {.fd = signals_.get(), .events = POLLIN};
  return poll(&watched, 1, patience.count()) > 0 && Wait({}).signal != 0;
}

}  // namespace pareto
