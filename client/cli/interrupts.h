#ifndef PARETO_CLIENT_CLI_INTERRUPTS_H_
#define PARETO_CLIENT_CLI_INTERRUPTS_H_

#include <atomic>
#include <stop_token>
#include <thread>

#include "pareto/common/descriptor.h"
#include "pareto/common/stop_signals.h"

namespace pareto::cli {

// Requests a stop on a stop signal, and as soon as the reader of `output`, a
// descriptor or -1, leaves, which a quiet solve would not learn from writing.
// If stopping hangs, a later signal ends the program at once. Make it before
// any thread.
class Interrupts {
 public:
  Interrupts(std::stop_source stop, int output);

  // What came first, with SIGPIPE for a reader that left; 0 if nothing has.
  int signal() const { return signal_; }

 private:
  void Watch(int dismissal);

  const StopSignals signals_;
  std::stop_source stop_;
  const int output_;
  std::atomic<int> signal_ = 0;
  std::jthread watcher_;
  // One end of a pipe. It is closed first, which ends the watcher.
  Descriptor keep_watching_;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_INTERRUPTS_H_
