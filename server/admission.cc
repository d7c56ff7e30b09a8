#include "pareto/server/admission.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "absl/strings/str_cat.h"

namespace pareto::server {
namespace {

// How often a waiting call asks whether its caller has gone.
constexpr std::chrono::milliseconds kCheckInterval(100);

absl::Status Closed() {
  return absl::UnavailableError("the server is shutting down");
}

}  // namespace

int Admission::Ticket::Widen(int wanted) {
  const AdmissionOptions& options = admission_.options_;
  if (options.threads == 0) return wanted;
  const std::lock_guard lock(admission_.mutex_);
  const int available = threads_ + options.threads - admission_.busy_threads_;
  if (wanted <= 0) wanted = (available + 1) / 2;
  const int granted =
      std::min({wanted, available, options.max_threads_per_call});
  admission_.busy_threads_ += granted - std::exchange(threads_, granted);
  return granted;
}

void Admission::Ticket::Release() {
  const std::lock_guard lock(admission_.mutex_);
  if (threads_ == 0) return;
  admission_.busy_threads_ -= std::exchange(threads_, 0);
  --admission_.running_calls_;
  admission_.AdmitWaiters();
}

absl::StatusOr<std::unique_ptr<Admission::Ticket>> Admission::Enter(
    const std::function<bool()>& has_gone) {
  std::unique_lock lock(mutex_);
  if (is_closed_) return Closed();
  if (!HasFreeThread() && queue_.size() >= options_.max_queued_calls) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the server is busy, and its queue of ",
                     options_.max_queued_calls, " is full; try again later"));
  }
  Waiter waiter;
  queue_.push_back(&waiter);
  AdmitWaiters();
  const auto is_settled = [&] { return waiter.is_admitted || is_closed_; };
  while (!waiter.wake.wait_for(lock, kCheckInterval, is_settled)) {
    lock.unlock();
    const bool gives_up = has_gone();
    lock.lock();
    if (gives_up) break;
  }
  if (waiter.is_admitted) return std::make_unique<Ticket>(*this);
  queue_.remove(&waiter);
  return is_closed_ ? Closed()
                    : absl::CancelledError("the caller left the queue");
}

void Admission::Close() {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  for (Waiter* waiter : queue_) waiter->wake.notify_one();
}

Admission::Load Admission::load() const {
  const std::lock_guard lock(mutex_);
  return {.running_calls = running_calls_,
          .queued_calls = static_cast<int>(queue_.size()),
          .busy_threads = busy_threads_,
          .budget = options_.threads};
}

bool Admission::HasFreeThread() const {
  return options_.threads == 0 || busy_threads_ < options_.threads;
}

void Admission::AdmitWaiters() {
  for (; !is_closed_ && !queue_.empty() && HasFreeThread();
       queue_.pop_front()) {
    ++busy_threads_;
    ++running_calls_;
    queue_.front()->is_admitted = true;
    queue_.front()->wake.notify_one();
  }
}

}  // namespace pareto::server
