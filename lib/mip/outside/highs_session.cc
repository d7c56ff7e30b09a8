#include "pareto/mip/outside/highs_session.h"

#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

namespace pareto {
namespace {

constexpr std::chrono::milliseconds kPollInterval(20);

std::atomic<int> running_threads = 0;

// HiGHS's globals must outlast its threads. It is loaded before this is
// registered, so they are destroyed after this has run.
void AwaitThreadsAtExit() {
  [[maybe_unused]] static const int registered = std::atexit([] {
    while (running_threads > 0) std::this_thread::sleep_for(kPollInterval);
  });
}

}  // namespace

struct HighsSession::Shared {
  explicit Shared(const HighsApi& functions)
      : api(functions), handle(api.create()) {}
  ~Shared() { api.destroy(handle); }

  static void OnEvent(int type, const char* /*message*/,
                      const HighsCallbackDataOut* out, HighsCallbackDataIn* in,
                      void* self) {
    static_cast<Shared*>(self)->Handle(type, out, in);
  }

  void Handle(int type, const HighsCallbackDataOut* out,
              HighsCallbackDataIn* in) {
    const auto item = [&](const char* name) {
      return static_cast<const double*>(api.getCallbackDataOutItem(out, name));
    };
    const auto bound = [&] {
      return *item(kHighsCallbackDataOutMipDualBoundName);
    };
    const std::lock_guard lock(mutex);
    if (type != kHighsCallbackMipImprovingSolution) {
      in->user_interrupt =
          is_abandoned ||
          (type == kHighsCallbackMipInterrupt && std::isfinite(bound()) &&
           bound() >= sufficient_bound);
    } else if (num_columns > 0) {
      const double* const values = item(kHighsCallbackDataOutMipSolutionName);
      solutions.emplace_back(std::vector(values, values + num_columns),
                             bound());
      changed.notify_one();
    }
  }

  const HighsApi& api;
  void* const handle;

  // Guards the rest. The caller holds it while it works, so that HiGHS pauses
  // and the two never take more than one core for long.
  std::mutex mutex;
  std::condition_variable changed;
  int num_columns = 0;  // 0 if no solutions are wanted.
  double sufficient_bound = kInfinity;
  std::deque<std::pair<std::vector<double>, double>> solutions;
  bool is_finished = false;
  bool is_abandoned = false;
};

HighsSession::HighsSession(const HighsApi& api)
    : shared_(std::make_shared<Shared>(api)) {
  AwaitThreadsAtExit();
  api.setBoolOptionValue(handle(), "output_flag", false);
  api.setIntOptionValue(handle(), "threads", 1);
  api.setCallback(handle(), Shared::OnEvent, shared_.get());
  for (const HighsInt event :
       {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt,
        kHighsCallbackMipInterrupt, kHighsCallbackMipImprovingSolution}) {
    api.startCallback(handle(), event);
  }
}

void* HighsSession::handle() const {
  return shared_ ? shared_->handle : nullptr;
}

absl::Status HighsSession::Run(const Watch& watch, const StopSignal& stop) {
  const std::shared_ptr<Shared> shared = shared_;
  std::unique_lock lock(shared->mutex);
  shared->num_columns = watch.on_solution ? watch.num_columns : 0;
  shared->sufficient_bound = watch.sufficient_bound;
  shared->is_finished = false;
  ++running_threads;
  std::thread thread([own = shared]() mutable {
    own->api.run(own->handle);
    {
      const std::lock_guard finishing(own->mutex);
      own->is_finished = true;
      own->changed.notify_one();
    }
    own.reset();
    --running_threads;
  });
  while (!shared->is_finished || !shared->solutions.empty()) {
    if (stop()) {
      shared->is_abandoned = true;
      thread.detach();
      shared_.reset();
      return absl::CancelledError();
    }
    if (shared->solutions.empty()) {
      shared->changed.wait_for(lock, kPollInterval);
      continue;
    }
    auto [values, bound] = std::move(shared->solutions.front());
    shared->solutions.pop_front();
    watch.on_solution(std::move(values), bound);
  }
  lock.unlock();
  thread.join();
  return absl::OkStatus();
}

}  // namespace pareto
