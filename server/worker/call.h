// One call as a worker sees it, whatever its method.

#ifndef PARETO_SERVER_WORKER_CALL_H_
#define PARETO_SERVER_WORKER_CALL_H_

#include <optional>

#include "absl/status/status.h"
#include "pareto/server/watch.h"
#include "pareto/server/worker_channel.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

class Call {
 public:
  // Waits for the server's next call. Returns false once the server is gone.
  bool Receive();

  // Parses the request, once, and frees its bytes. Refuses unknown fields,
  // malformed Limits, and a Model with too many variables or constraints.
  absl::Status Parse(google::protobuf::Message& request);

  const Allowance& allowance() const { return allowance_; }
  double elapsed_seconds() const { return clock_.seconds(); }
  double remaining_seconds() const;

 private:
  std::optional<FrameReader> reader_;
  absl::string_view request_;
  Allowance allowance_;
  Stopwatch clock_;
};

// The methods. Each writes responses that end in a summary, or else fails
// before the first: with ResourceExhausted for input past a limit.
absl::Status ServeSolve(Call& call);
absl::Status ServeCheck(Call& call);
absl::Status ServeRank(Call& call);
absl::Status ServeOptimize(Call& call);
absl::Status ServePick(Call& call);
absl::Status ServeSketch(Call& call);
absl::Status ServeConvert(Call& call);

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_CALL_H_
