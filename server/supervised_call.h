// Runs one call in a worker, and sees that it ends when it should.

#ifndef PARETO_SERVER_SUPERVISED_CALL_H_
#define PARETO_SERVER_SUPERVISED_CALL_H_

#include <functional>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "pareto/common/child_process.h"
#include "pareto/server/worker_channel.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

// The other end of a call.
class Caller {
 public:
  virtual ~Caller() = default;
  // Waits while the caller does not read, and returns false if it has gone.
  // With `more_follow`, the response may be held back to go with the next.
  virtual bool Send(const v1::SolveResponse& response, bool more_follow) = 0;
  // Whether it has cancelled, met its deadline or lost its connection. Called
  // from another thread than Send.
  virtual bool HasGone() const = 0;
};

struct Job {
  std::string request;  // Serialised.
  Allowance allowance;
  std::stop_token server_stop;
  // Called from another thread if the worker is killed. The call itself lasts
  // until its caller has read the rest.
  std::function<void()> on_kill;
};

struct Ending {
  v1::Summary summary;  // Written here if the worker gave none.
  bool worker_is_idle = false;
};

// Hands the job to `worker`, and sends every response but the summary to
// `caller`. Fails if the worker refuses the request.
//
// Only the worker parses the model, which may take any time and memory.
absl::StatusOr<Ending> Supervise(Job job, ChildProcess& worker, Caller& caller);

}  // namespace pareto::server

#endif  // PARETO_SERVER_SUPERVISED_CALL_H_
