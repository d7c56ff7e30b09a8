#include "pareto/server/worker_pool.h"

#include <unistd.h>

#include <utility>

namespace pareto::server {

WorkerPool::WorkerPool(std::string program, int spares)
    : program_(std::move(program)),
      spares_(spares),
      starter_([this](const std::stop_token& stop) { Replenish(stop); }) {}

WorkerPool::Worker WorkerPool::Take() {
  // A spare may have been killed as it waited, or have failed to start for a
  // reason that has passed. Once past them all, the trouble is the caller's.
  for (int passed = 0; passed <= spares_; ++passed) {
    Worker worker = TakeNext();
    if (worker.ok() && !(*worker)->HasEnded()) return worker;
  }
  return TakeNext();
}

WorkerPool::Worker WorkerPool::TakeNext() {
  std::unique_lock lock(mutex_);
  ++waiting_calls_;
  changed_.notify_all();
  changed_.wait(lock, [this] { return !ready_.empty(); });
  --waiting_calls_;
  Worker worker = std::move(ready_.front());
  ready_.pop_front();
  return worker;
}

void WorkerPool::Replenish(const std::stop_token& stop) {
  const auto is_short = [this] {
    return ready_.size() < waiting_calls_ + spares_;
  };
  while (!stop.stop_requested()) {
    Worker worker = ChildProcess::Start({program_, std::to_string(getpid())});
    std::unique_lock lock(mutex_);
    ready_.push_back(std::move(worker));
    changed_.notify_all();
    changed_.wait(lock, stop, is_short);
  }
}

}  // namespace pareto::server
