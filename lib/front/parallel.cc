#include "pareto/front/parallel.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace pareto {

absl::Status RunInParallel(int threads,
                           const std::function<absl::Status(int)>& work,
                           const std::function<void()>& on_error) {
  std::mutex mutex;
  absl::Status first_error;
  const auto run = [&](int worker) {
    const absl::Status status = work(worker);
    if (status.ok()) return;
    const std::lock_guard lock(mutex);
    first_error.Update(status);
    on_error();
  };
  {
    std::vector<std::jthread> others;
    for (int worker = 1; worker < threads; ++worker) {
      others.emplace_back(run, worker);
    }
    run(0);
  }
  return first_error;
}

void EagerMutex::lock() {
  constexpr int kTries = 400;  // Some tenths of a millisecond.
  for (int i = 0; i < kTries; ++i) {
    if (mutex_.try_lock()) return;
    std::this_thread::yield();
  }
  mutex_.lock();
}

bool Sleep(double seconds, const std::stop_token& finished) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, finished,
                                         std::chrono::duration<double>(seconds),
                                         [] { return false; });
  return !finished.stop_requested();
}

}  // namespace pareto
