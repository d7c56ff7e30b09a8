#ifndef PARETO_SERVER_WORKER_POOL_H_
#define PARETO_SERVER_WORKER_POOL_H_

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "absl/status/statusor.h"
#include "pareto/common/child_process.h"

namespace pareto::server {

// Starts workers ahead of need, so that a call does not wait for one to load.
// A worker serves one call, so nothing carries over between callers.
//
// Each worker has the kernel kill it when the thread that started it ends. All
// are therefore started by the pool's own thread, and none outlives the pool.
class WorkerPool {
 public:
  using Worker = absl::StatusOr<std::unique_ptr<ChildProcess>>;

  // Starts one worker at once, and keeps `spares` ready.
  WorkerPool(std::string program, int spares);

  // Thread-safe.
  Worker Take();

 private:
  Worker TakeNext();
  void Replenish(const std::stop_token& stop);

  const std::string program_;
  const int spares_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Worker> ready_;
  int waiting_calls_ = 0;
  std::jthread starter_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_POOL_H_
