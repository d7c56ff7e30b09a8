#ifndef PARETO_SERVER_SERVE_H_
#define PARETO_SERVER_SERVE_H_

#include "pareto/server/options.h"

namespace pareto::server {

// Serves until SIGINT or SIGTERM, and returns the program's exit code. Call it
// before starting any thread.
int Serve(const ServerOptions& options);

}  // namespace pareto::server

#endif  // PARETO_SERVER_SERVE_H_
