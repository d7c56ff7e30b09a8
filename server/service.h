#ifndef PARETO_SERVER_SERVICE_H_
#define PARETO_SERVER_SERVICE_H_

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "pareto/server/admission.h"
#include "pareto/server/metrics.h"
#include "pareto/server/options.h"
#include "pareto/server/worker_pool.h"

namespace grpc {
class Service;
}

namespace pareto::server {

struct ServiceParts {
  std::vector<std::string> tokens;  // If empty, a call needs none.
  CallLimits limits;
  Admission& admission;
  WorkerPool& workers;
  Metrics& metrics;
  std::stop_token stop;  // Ends every call with a summary.
};

// Serves every method of pareto.v1.ParetoService alike: it checks the token,
// waits for admission, relays between the caller and a worker, then logs and
// counts the call. Only the worker tells methods apart. Each must stream
// SolveResponses that end in a summary, and its request may have a Limits.
std::unique_ptr<grpc::Service> MakeService(ServiceParts parts);

}  // namespace pareto::server

#endif  // PARETO_SERVER_SERVICE_H_
