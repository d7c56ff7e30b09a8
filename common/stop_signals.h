#ifndef PARETO_COMMON_STOP_SIGNALS_H_
#define PARETO_COMMON_STOP_SIGNALS_H_

#include <chrono>
#include <initializer_list>

#include "pareto/common/descriptor.h"

namespace pareto {

// Turns SIGINT, SIGTERM and SIGHUP into events that a thread can wait for, for
// the rest of the program. Make it before any thread, since each inherits the
// mask.
class StopSignals {
 public:
  struct Event {
    int signal = 0;      // Nonzero if one came.
    int closed_fd = -1;  // Otherwise, the descriptor that lost its other end.
  };

  StopSignals();

  // Waits for a signal, or until the other end of one of the pipes or sockets
  // in `fds` is closed. Negative entries are skipped.
  Event Wait(std::initializer_list<int> fds) const;

  // Waits up to `patience` for a signal, and returns whether one came.
  bool Arrive(std::chrono::milliseconds patience) const;

 private:
  Descriptor signals_;
};

}  // namespace pareto

#endif  // PARETO_COMMON_STOP_SIGNALS_H_
