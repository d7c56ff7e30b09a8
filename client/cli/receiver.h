#ifndef PARETO_CLIENT_CLI_RECEIVER_H_
#define PARETO_CLIENT_CLI_RECEIVER_H_

#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// Where a stream goes, whether it comes from a server or from a stored result.
class Receiver {
 public:
  virtual ~Receiver() = default;
  // Returns false once there is no use in more.
  virtual bool Take(const v1::SolveResponse& response) = 0;
  // Returns the exit code. `signal` is the one that cancelled the work, or 0.
  virtual int Finish(const v1::Summary& summary, int signal) = 0;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_RECEIVER_H_
