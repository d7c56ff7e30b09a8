#include "pareto/server/supervised_solve.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "pareto/common/stream_tally.h"
#include "pareto/server/worker_channel.h"

namespace pareto::server {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// gRPC does not tell a handler that its caller has gone; it must be asked.
constexpr std::chrono::milliseconds kWatchInterval(20);
// How long past its time limit a worker has to write its own, fuller summary.
constexpr Seconds kTimeLimitGrace(0.5);

// Reads just the limits of a request. What is wrong with them, or with the
// encoding, is for the worker to say.
v1::Limits PeekLimits(const std::string& request) {
  using Wire = google::protobuf::internal::WireFormatLite;
  const uint32_t limits_tag = Wire::MakeTag(
      v1::SolveRequest::kLimitsFieldNumber, Wire::WIRETYPE_LENGTH_DELIMITED);
  google::protobuf::io::CodedInputStream input(
      reinterpret_cast<const uint8_t*>(request.data()), request.size());
  v1::Limits limits;
  while (const uint32_t tag = input.ReadTag()) {
    const bool is_sound = tag == limits_tag ? Wire::ReadMessage(&input, &limits)
                                            : Wire::SkipField(&input, tag);
    if (!is_sound) break;
  }
  return limits;
}

// Kills a worker that should no longer run. It has a thread of its own, since
// the call's may be waiting for a stuck worker or for a slow reader.
class Watchdog {
 public:
  Watchdog(const ChildProcess& worker, const v1::Limits& limits,
           const Caller& caller, const std::stop_token& server_stop)
      : worker_(worker),
        limits_(limits),
        caller_(caller),
        server_stop_(server_stop),
        thread_([this](const std::stop_token& done) { Watch(done); }) {}

  // Ends the watch. Returns why the worker was killed, if it was.
  std::optional<v1::Outcome> Dismiss() {
    thread_ = {};
    return verdict_;
  }

 private:
  std::optional<v1::Outcome> ReasonToKill() const {
    if (caller_.HasGone()) return v1::OUTCOME_CANCELLED;
    if (server_stop_.stop_requested()) return v1::OUTCOME_SERVER_STOPPED;
    const Seconds limit(limits_.time_limit_seconds());
    if (limits_.has_time_limit_seconds() && limit.count() >= 0 &&
        Clock::now() - start_ > limit + kTimeLimitGrace) {
      return v1::OUTCOME_TIME_LIMIT;
    }
    return std::nullopt;
  }

  void Watch(const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any pause;
    while (!verdict_) {
      pause.wait_for(lock, done, kWatchInterval, [] { return false; });
      if (done.stop_requested()) return;
      verdict_ = ReasonToKill();
    }
    worker_.Kill();
  }

  const ChildProcess& worker_;
  const v1::Limits limits_;
  const Caller& caller_;
  const std::stop_token server_stop_;
  const Clock::time_point start_ = Clock::now();
  std::optional<v1::Outcome> verdict_;
  std::jthread thread_;
};

}  // namespace

absl::StatusOr<v1::Summary> SuperviseSolve(std::string request,
                                           ChildProcess& worker, Caller& caller,
                                           const std::stop_token& server_stop) {
  StreamTally tally;
  Watchdog watchdog(worker, PeekLimits(request), caller, server_stop);
  // If this fails the worker is gone, as reading will show.
  WriteFrame(worker.socket(), {FrameKind::kSolveRequest, request});
  std::string().swap(request);

  // What a worker wrote before it was killed can still be read, and stands.
  FrameReader reader(worker.socket());
  v1::SolveResponse response;
  while (const std::optional<Frame> frame = reader.Next()) {
    const absl::string_view payload = frame->payload;
    if (frame->kind == FrameKind::kRefusal) {
      return absl::InvalidArgumentError(payload);
    }
    if (!response.ParseFromArray(payload.data(), payload.size())) {
      return tally.EndEarly(v1::OUTCOME_WORKER_LOST,
                            "the worker process sent an unreadable record");
    }
    if (response.has_summary()) return response.summary();
    if (!caller.Send(response, reader.HasFrame())) {
      return tally.EndEarly(v1::OUTCOME_CANCELLED, "");
    }
    tally.Count(response);
  }
  if (const auto verdict = watchdog.Dismiss()) {
    return tally.EndEarly(*verdict, "");
  }
  return tally.EndEarly(v1::OUTCOME_WORKER_LOST,
                        "the worker process " + worker.End());
}

}  // namespace pareto::server
