#ifndef PARETO_SERVER_WATCH_H_
#define PARETO_SERVER_WATCH_H_

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace pareto::server {

// Calls `check` every 20 ms until it returns true or the thread is dropped. A
// call's own thread may be waiting for a stuck worker or for a slow caller, and
// gRPC does not tell a handler that its caller has gone; it must be asked.
inline std::jthread Watch(std::function<bool()> check) {
  return std::jthread([check = std::move(check)](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any pause;
    do {
      pause.wait_for(lock, done, std::chrono::milliseconds(20),
                     [] { return false; });
    } while (!done.stop_requested() && !check());
  });
}

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WATCH_H_
