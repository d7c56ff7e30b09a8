#ifndef PARETO_FRONT_PARALLEL_H_
#define PARETO_FRONT_PARALLEL_H_

#include <functional>
#include <mutex>
#include <stop_token>

#include "absl/status/status.h"

namespace pareto {

// Calls work(0) to work(threads - 1) at the same time, and returns the first
// error. After an error it calls `on_error`, which should make the others end.
absl::Status RunInParallel(int threads,
                           const std::function<absl::Status(int)>& work,
                           const std::function<void()>& on_error);

// A mutex for short turns that come often. Sleeping and being woken would take
// longer than most of them, so it first tries for a while.
class EagerMutex {
 public:
  void lock();
  void unlock() { mutex_.unlock(); }

 private:
  std::mutex mutex_;
};

// Returns false if `finished` cut the wait short.
bool Sleep(double seconds, const std::stop_token& finished);

}  // namespace pareto

#endif  // PARETO_FRONT_PARALLEL_H_
