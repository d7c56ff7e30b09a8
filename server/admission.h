#ifndef PARETO_SERVER_ADMISSION_H_
#define PARETO_SERVER_ADMISSION_H_

#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>

#include "absl/status/statusor.h"
#include "pareto/server/options.h"

namespace pareto::server {

// Shares a budget of threads among calls, first come first served. A call
// starts as soon as one thread is free, so none idles while a call waits.
// Thread-safe.
class Admission {
 public:
  // The threads that a running call holds.
  class Ticket {
   public:
    explicit Ticket(Admission& admission) : admission_(admission) {}
    Ticket(const Ticket&) = delete;
    ~Ticket() { Release(); }

    // Takes free threads until it has `wanted`, and returns how many it has.
    // For 0 it takes half of what it could, which leaves room for later calls.
    int Widen(int wanted);
    // Gives all back. Later calls do nothing.
    void Release();

   private:
    Admission& admission_;
    int threads_ = 1;
  };

  struct Load {
    int running_calls = 0;
    int queued_calls = 0;
    int busy_threads = 0;
    int budget = 0;
  };

  explicit Admission(const AdmissionOptions& options) : options_(options) {}

  // Waits for one thread. Fails with ResourceExhausted if the queue is full,
  // Unavailable once closed, or Cancelled when `has_gone` turns true.
  absl::StatusOr<std::unique_ptr<Ticket>> Enter(
      const std::function<bool()>& has_gone);

  // Refuses those who wait and all who come later.
  void Close();

  Load load() const;

 private:
  struct Waiter {
    std::condition_variable wake;
    bool is_admitted = false;
  };

  // These two need the mutex.
  bool HasFreeThread() const;
  void AdmitWaiters();

  const AdmissionOptions options_;
  mutable std::mutex mutex_;
  std::list<Waiter*> queue_;
  int running_calls_ = 0;
  int busy_threads_ = 0;
  bool is_closed_ = false;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_ADMISSION_H_
