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

struct Worker {
  std::unique_ptr<ChildProcess> process;
  int calls_served = 0;
};

// Starts workers ahead of need, so that a call does not wait for one to load.
//
// Each worker has the kernel kill it when the thread that started it ends. All
// are therefore started by the pool's own thread, and none outlives the pool.
class WorkerPool {
 public:
  // Starts one worker at once, and keeps at least `spares` ready.
  WorkerPool(std::string program, int spares, int calls_per_worker);

  // These two are thread-safe.
  absl::StatusOr<Worker> Take();
  // For an idle worker. Ends it if it has grown, or has served enough calls.
  void GiveBack(Worker worker);

 private:
  absl::StatusOr<Worker> TakeNext();
  absl::StatusOr<Worker> Start() const;
  void Replenish(const std::stop_token& stop);

  const std::string program_;
  const int spares_;
  const int calls_per_worker_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<absl::StatusOr<Worker>> ready_;
  int waiting_calls_ = 0;
  std::jthread starter_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_POOL_H_
