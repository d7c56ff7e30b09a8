#ifndef PARETO_SERVER_METRICS_H_
#define PARETO_SERVER_METRICS_H_

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "pareto/server/admission.h"

namespace pareto::server {

// How a call went. None of it is a caller's text.
struct CallRecord {
  std::string method;
  std::string result;  // An outcome or a gRPC status, such as "time_limit".
  double queue_seconds = 0;
  double seconds = 0;  // The wait in the queue included.
  int64_t points = 0;
};

// Prometheus metrics. Thread-safe once exposed.
class Metrics {
 public:
  explicit Metrics(const Admission& admission);
  ~Metrics();

  // Serves /metrics at HOST:PORT, and returns the port.
  absl::StatusOr<int> Expose(const std::string& address);

  void Count(const CallRecord& call);

 private:
  struct State;

  const std::unique_ptr<State> state_;
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_METRICS_H_
