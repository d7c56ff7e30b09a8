#ifndef PARETO_SERVER_SERVE_H_
#define PARETO_SERVER_SERVE_H_

#include <string>

namespace pareto::server {

struct ServerOptions {
  // HOST:PORT or unix:PATH. Port 0 means any free one.
  std::string listen = "127.0.0.1:50051";
  // Listen nowhere, serve only the process that started this one as a
  // ChildProcess, and end when it does.
  bool is_private = false;
  int spare_workers = 2;
  // The name of an spdlog level.
  std::string log_level = "info";
};

// Serves until SIGINT or SIGTERM, and returns the program's exit code. Call it
// before starting any thread.
int Serve(const ServerOptions& options);

}  // namespace pareto::server

#endif  // PARETO_SERVER_SERVE_H_
