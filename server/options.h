// What an operator can set. docs/reference/operations.md explains each.

#ifndef PARETO_SERVER_OPTIONS_H_
#define PARETO_SERVER_OPTIONS_H_

#include <cstdint>
#include <string>

#include "pareto/server/worker_channel.h"

namespace pareto::server {

// Paths; each may be empty.
struct AccessOptions {
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
};

struct AdmissionOptions {
  // Shared by the running calls. With 0, each starts at once with what it asks.
  int threads = 0;
  int max_threads_per_call = 64;
  int max_queued_calls = 100;
};

struct CallLimits {
  double seconds = 24 * 60 * 60;
  int64_t memory_bytes = int64_t{4} << 30;
  int request_bytes = 512 << 20;
  ModelLimits model;
};

struct ServerOptions {
  // HOST:PORT or unix:PATH. Port 0 means any free one.
  std::string listen = "127.0.0.1:50051";
  // HOST:PORT, or empty for no metrics.
  std::string metrics_listen;
  // Listen nowhere, serve only the process that started this one as a
  // ChildProcess, and end when it does.
  bool is_private = false;

  AccessOptions access;
  AdmissionOptions admission;
  CallLimits limits;

  int spare_workers = 2;
  int calls_per_worker = 1000;

  double drain_seconds = 0;
  double grace_seconds = 10;
  double keepalive_seconds = 60;
  double max_connection_age_seconds = 0;  // 0 means no limit.

  // The name of an spdlog level.
  std::string log_level = "info";
};

}  // namespace pareto::server

#endif  // PARETO_SERVER_OPTIONS_H_
