// What a terminal shows below the output while a run goes on: the progress, and
// while there are candidates, the outline of the front so far.

#ifndef PARETO_CLIENT_CLI_LIVE_STATUS_H_
#define PARETO_CLIENT_CLI_LIVE_STATUS_H_

#include <string>
#include <vector>

#include "pareto/client/cli/kept_points.h"
#include "pareto/client/cli/output.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

class LiveStatus {
 public:
  explicit LiveStatus(Output& output) : output_(output) {}

  void Take(const v1::SolveResponse& response);
  void Erase() { output_.SetStatus(""); }

 private:
  std::string Outline() const;

  Output& output_;
  std::vector<std::string> titles_;
  KeptPoints kept_;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_LIVE_STATUS_H_
