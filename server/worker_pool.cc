#include "pareto/server/worker_pool.h"

#include <unistd.h>

#include <utility>

namespace pareto::server {
namespace {

// What a worker keeps would count against its next caller's limit.
constexpr int64_t kMaxIdleBytes = 64 << 20;

}  // namespace

WorkerPool::WorkerPool(std::string program, int spares, int calls_per_worker)
    : program_(std::move(program)),
      spares_(spares),
      calls_per_worker_(calls_per_worker),
      starter_([this](const std::stop_token& stop) { Replenish(stop); }) {}

absl::StatusOr<Worker> WorkerPool::Take() {
  // A worker may have been killed as it waited, or have failed to start for a
  // reason that has passed. Once past them all, the trouble is the caller's.
  std::unique_lock lock(mutex_);
  const int stale = ready_.size() + 1;
  lock.unlock();
  for (int passed = 0; passed < stale; ++passed) {
    absl::StatusOr<Worker> worker = TakeNext();
    if (worker.ok() && !worker->process->HasEnded()) return worker;
  }
  return TakeNext();
}

void WorkerPool::GiveBack(Worker worker) {
  if (++worker.calls_served >= calls_per_worker_ ||
      worker.process->ResidentBytes() > kMaxIdleBytes) {
    return;
  }
  const std::lock_guard lock(mutex_);
  ready_.emplace_front(std::move(worker));  // Its caches are the warmest.
  changed_.notify_all();
}

absl::StatusOr<Worker> WorkerPool::TakeNext() {
  std::unique_lock lock(mutex_);
  ++waiting_calls_;
  changed_.notify_all();
  changed_.wait(lock, [this] { return !ready_.empty(); });
  --waiting_calls_;
  absl::StatusOr<Worker> worker = std::move(ready_.front());
  ready_.pop_front();
  return worker;
}

absl::StatusOr<Worker> WorkerPool::Start() const {
  auto process = ChildProcess::Start({program_, std::to_string(getpid())});
  if (!process.ok()) return process.status();
  return Worker{*std::move(process)};
}

void WorkerPool::Replenish(const std::stop_token& stop) {
  const auto is_short = [this] {
    return ready_.size() < waiting_calls_ + spares_;
  };
  while (!stop.stop_requested()) {
    absl::StatusOr<Worker> worker = Start();
    std::unique_lock lock(mutex_);
    ready_.push_back(std::move(worker));
    changed_.notify_all();
    changed_.wait(lock, stop, is_short);
  }
}

}  // namespace pareto::server
