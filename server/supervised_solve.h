// Runs one solve in a worker, and sees that it ends when it should.

#ifndef PARETO_SERVER_SUPERVISED_SOLVE_H_
#define PARETO_SERVER_SUPERVISED_SOLVE_H_

#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "pareto/common/child_process.h"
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

// Hands `request`, a serialised v1::SolveRequest, to `worker`, and sends every
// response but the summary to `caller`. Returns the summary, written here if
// the worker gave none, or InvalidArgument for a malformed request.
//
// Only the worker parses the model, which may take any time and memory.
absl::StatusOr<v1::Summary> SuperviseSolve(std::string request,
                                           ChildProcess& worker, Caller& caller,
                                           const std::stop_token& server_stop);

}  // namespace pareto::server

#endif  // PARETO_SERVER_SUPERVISED_SOLVE_H_
