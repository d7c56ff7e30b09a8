#include "pareto/server/supervised_call.h"

#include <chrono>
#include <cstdint>
#include <optional>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/common/stream_tally.h"
#include "pareto/server/watch.h"

namespace pareto::server {
namespace {

// How long past its time limit a worker has to write its own, fuller summary.
constexpr double kTimeLimitGraceSeconds = 0.5;

// Waking up for each record of a long stream would cost more than finding some
// points does. A pause lets them gather, and is too short to notice.
constexpr int kBurstsBeforePausing = 64;
constexpr std::chrono::milliseconds kPause(2);
// With this much waiting, a pause would fill the socket and stall the worker.
constexpr size_t kFullBurstBytes = 40 << 10;

// Kills a worker that should no longer run.
class Watchdog {
 public:
  Watchdog(const Job& job, const ChildProcess& worker, const Caller& caller)
      : job_(job), worker_(worker), caller_(caller) {}

  // Ends the watch. Returns why the worker was killed, if it was.
  std::optional<v1::Outcome> Dismiss() {
    thread_ = {};
    return verdict_;
  }

 private:
  std::optional<v1::Outcome> ReasonToKill() const {
    if (caller_.HasGone()) return v1::OUTCOME_CANCELLED;
    if (job_.server_stop.stop_requested()) return v1::OUTCOME_SERVER_STOPPED;
    if (clock_.seconds() > job_.allowance.seconds + kTimeLimitGraceSeconds) {
      return v1::OUTCOME_TIME_LIMIT;
    }
    // A limit on address space would count memory that is never touched, and
    // would show as a crash in whichever library asked last.
    if (worker_.ResidentBytes() > job_.allowance.memory_bytes) {
      return v1::OUTCOME_MEMORY_LIMIT;
    }
    return std::nullopt;
  }

  bool KillIfDue() {
    verdict_ = ReasonToKill();
    if (!verdict_) return false;
    worker_.Kill();
    job_.on_kill();
    return true;
  }

  const Job& job_;
  const ChildProcess& worker_;
  const Caller& caller_;
  const Stopwatch clock_;
  std::optional<v1::Outcome> verdict_;
  std::jthread thread_ = Watch([this] { return KillIfDue(); });
};

// If this fails the worker is gone, as reading will show.
void HandOver(Job& job, const ChildProcess& worker) {
  const absl::string_view allowance(
      reinterpret_cast<const char*>(&job.allowance), sizeof job.allowance);
  WriteFrame(worker.socket(), {FrameKind::kAllowance, allowance});
  WriteFrame(worker.socket(), {FrameKind::kRequest, job.request});
  std::string().swap(job.request);
}

std::string Explain(v1::Outcome verdict, const Allowance& allowance) {
  if (verdict != v1::OUTCOME_MEMORY_LIMIT) return "";
  return absl::StrCat("the work needs more than its ",
                      allowance.memory_bytes / double{1 << 20}, " MiB");
}

}  // namespace

absl::StatusOr<Ending> Supervise(Job job, ChildProcess& worker,
                                 Caller& caller) {
  StreamTally tally;
  Watchdog watchdog(job, worker, caller);
  HandOver(job, worker);

  // What a worker wrote before it was killed can still be read, and stands.
  FrameReader reader(worker.socket());
  v1::SolveResponse response;
  int64_t bursts = 0;
  size_t burst_bytes = 0;
  while (const std::optional<Frame> frame = reader.Next()) {
    const absl::string_view payload = frame->payload;
    if (frame->kind == FrameKind::kMalformed) {
      return absl::InvalidArgumentError(payload);
    }
    if (frame->kind == FrameKind::kTooLarge) {
      return absl::ResourceExhaustedError(payload);
    }
    if (!response.ParseFromArray(payload.data(), payload.size())) {
      return Ending{
          tally.EndEarly(v1::OUTCOME_WORKER_LOST,
                         "the worker process sent an unreadable record")};
    }
    if (response.has_summary()) {
      const bool was_killed = watchdog.Dismiss().has_value();
      return Ending{response.summary(),
                    !was_killed && frame->kind != FrameKind::kLastResponse};
    }
    if (!caller.Send(response, reader.HasFrame())) {
      return Ending{tally.EndEarly(v1::OUTCOME_CANCELLED, "")};
    }
    tally.Count(response);
    burst_bytes += payload.size();
    if (reader.HasFrame()) continue;
    if (std::exchange(burst_bytes, 0) < kFullBurstBytes &&
        ++bursts > kBurstsBeforePausing) {
      std::this_thread::sleep_for(kPause);
    }
  }
  if (const auto verdict = watchdog.Dismiss()) {
    return Ending{tally.EndEarly(*verdict, Explain(*verdict, job.allowance))};
  }
  return Ending{tally.EndEarly(v1::OUTCOME_WORKER_LOST,
                               "the worker process " + worker.End())};
}

}  // namespace pareto::server
