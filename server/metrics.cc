#include "pareto/server/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <exception>
#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"

namespace pareto::server {
namespace {

// Reads the gauges at each scrape, so that they cannot drift from the truth.
class LoadGauges : public prometheus::Collectable {
 public:
  explicit LoadGauges(const Admission& admission) : admission_(admission) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    const Admission::Load load = admission_.load();
    return {Gauge("pareto_running_calls", "Calls at work", load.running_calls),
            Gauge("pareto_queued_calls", "Calls that wait", load.queued_calls),
            Gauge("pareto_busy_threads", "Threads held", load.busy_threads),
            Gauge("pareto_thread_budget", "Threads in all", load.budget)};
  }

 private:
  static prometheus::MetricFamily Gauge(const char* name, const char* help,
                                        int value) {
    prometheus::ClientMetric metric;
    metric.gauge.value = value;
    return {name, help, prometheus::MetricType::Gauge, {metric}};
  }

  const Admission& admission_;
};

}  // namespace

struct Metrics::State {
  template <template <typename> class Builder, typename Kind>
  prometheus::Family<Kind>& Register(Builder<Kind> builder, const char* name,
                                     const char* help) {
    return builder.Name(name).Help(help).Register(*registry);
  }

  const std::shared_ptr<LoadGauges> gauges;
  const std::shared_ptr<prometheus::Registry> registry =
      std::make_shared<prometheus::Registry>();
  prometheus::Family<prometheus::Counter>& calls = Register(
      prometheus::BuildCounter(), "pareto_calls_total", "Calls that ended");
  prometheus::Family<prometheus::Counter>& points = Register(
      prometheus::BuildCounter(), "pareto_points_total", "Their points");
  prometheus::Family<prometheus::Histogram>& seconds = Register(
      prometheus::BuildHistogram(), "pareto_call_seconds", "Their whole time");
  prometheus::Family<prometheus::Histogram>& queue_seconds = Register(
      prometheus::BuildHistogram(), "pareto_queue_seconds", "Their wait");
  std::optional<prometheus::Exposer> exposer;
};

Metrics::Metrics(const Admission& admission)
    : state_(new State{.gauges = std::make_shared<LoadGauges>(admission)}) {}

Metrics::~Metrics() = default;

absl::StatusOr<int> Metrics::Expose(const std::string& address) {
  try {
    prometheus::Exposer& exposer = state_->exposer.emplace(address);
    exposer.RegisterCollectable(state_->registry);
    exposer.RegisterCollectable(state_->gauges);
    return exposer.GetListeningPorts().at(0);
  } catch (const std::exception&) {
    return absl::UnavailableError(
        absl::StrCat("cannot serve metrics on ", address,
                     ": it is in use, or no address of this machine"));
  }
}

void Metrics::Count(const CallRecord& call) {
  if (!state_->exposer) return;
  const prometheus::Histogram::BucketBoundaries buckets = {
      0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000, 10000};
  const prometheus::Labels method = {{"method", call.method}};
  state_->calls.Add({{"method", call.method}, {"result", call.result}})
      .Increment();
  state_->points.Add(method).Increment(call.points);
  state_->seconds.Add(method, buckets).Observe(call.seconds);
  state_->queue_seconds.Add(method, buckets).Observe(call.queue_seconds);
}

}  // namespace pareto::server
