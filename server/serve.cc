// Starts the gRPC server, and stops it.

#include "pareto/server/serve.h"

#include <fcntl.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_posix.h>
#include <sys/stat.h>

#include <chrono>
#include <csignal>
#include <cstring>
#include <memory>
#include <stop_token>

#include "absl/strings/match.h"
#include "pareto/common/address.h"
#include "pareto/common/child_process.h"
#include "pareto/common/files.h"
#include "pareto/common/stop_signals.h"
#include "pareto/server/log.h"
#include "pareto/server/oversize_messages.h"
#include "pareto/server/request_bytes.h"
#include "pareto/server/service.h"
#include "pareto/server/watch.h"

namespace pareto::server {
namespace {

using Server = absl::StatusOr<std::unique_ptr<grpc::Server>>;

// How long callers have to take their summaries when the server stops.
constexpr std::chrono::seconds kShutdownPatience(1);
// For gRPC's buffers, beyond the requests of running calls.
constexpr size_t kSpareBufferBytes = size_t{512} << 20;

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> Credentials(
    const AccessOptions& access) {
  if (access.tls_cert.empty()) return grpc::InsecureServerCredentials();
  const auto certificate = ReadPemFile(access.tls_cert);
  const auto key = ReadPemFile(access.tls_key);
  const auto client_ca = ReadPemFile(access.tls_client_ca);
  for (const auto* file : {&certificate, &key, &client_ca}) {
    if (!file->ok()) return file->status();
  }
  grpc::SslServerCredentialsOptions tls(
      client_ca->empty()
          ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
          : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  tls.pem_root_certs = *client_ca;
  tls.pem_key_cert_pairs.push_back({*key, *certificate});
  return grpc::SslServerCredentials(tls);
}

void TuneConnections(const ServerOptions& options,
                     grpc::ServerBuilder& builder) {
  const auto set_seconds = [&](const char* name, double seconds) {
    builder.AddChannelArgument(name, static_cast<int>(seconds * 1000));
  };
  // Otherwise a second server would share the port without a word.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  set_seconds(GRPC_ARG_KEEPALIVE_TIME_MS, options.keepalive_seconds);
  set_seconds(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, options.keepalive_seconds);
  // By default, either side's pings would stop or be punished on a quiet call.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, 0);
  if (options.max_connection_age_seconds > 0) {
    set_seconds(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                options.max_connection_age_seconds);
  }
}

// gRPC would unpack a message of any size, and buffer any number of them.
void BoundBuffers(const ServerOptions& options, grpc::ServerBuilder& builder) {
  for (const auto algorithm : {GRPC_COMPRESS_DEFLATE, GRPC_COMPRESS_GZIP}) {
    builder.SetCompressionAlgorithmSupportStatus(algorithm, false);
  }
  const size_t requests = options.admission.threads;
  builder.SetResourceQuota(grpc::ResourceQuota().Resize(
      requests * options.limits.request_bytes + kSpareBufferBytes));
}

std::string WithPort(const std::string& address, int port) {
  if (absl::StartsWith(address, "unix:")) return address;
  return absl::StrCat(address.substr(0, address.rfind(':') + 1), port);
}

Server Listen(const ServerOptions& options, grpc::ServerBuilder& builder) {
  const auto credentials = Credentials(options.access);
  if (!credentials.ok()) return credentials.status();
  TuneConnections(options, builder);
  BoundBuffers(options, builder);
  int port = 0;
  builder.AddListeningPort(options.listen, *credentials, &port);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  const bool has_tls = !options.access.tls_cert.empty();
  if (server == nullptr) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", options.listen,
        ": it is in use, or no address of this machine",
        has_tls ? ", or the TLS files are damaged or do not match" : ""));
  }
  server->GetHealthCheckService()->SetServingStatus(
      ServiceDescriptor().full_name(), true);
  if (!has_tls && !IsLocalAddress(options.listen)) {
    Log(Severity::kWarning, "no_tls",
        {{"detail", "models and tokens cross the network unencrypted"}});
  }
  Log(Severity::kInfo, "listening",
      {{"address", WithPort(options.listen, port)},
       {"threads", options.admission.threads}});
  return server;
}

Server AttachToParent(grpc::ServerBuilder& builder) {
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) return absl::InternalError("cannot start gRPC");
  fcntl(kParentSocket, F_SETFL, O_NONBLOCK);
  // gRPC closes its copy when it likes; the original stays, to be watched.
  grpc::AddInsecureChannelFromFd(server.get(),
                                 fcntl(kParentSocket, F_DUPFD_CLOEXEC, 0));
  return server;
}

Server StartServer(const ServerOptions& options, grpc::Service& service) {
  grpc::EnableDefaultHealthCheckService(!options.is_private);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  builder.SetMaxReceiveMessageSize(options.limits.request_bytes);
  RefuseUnreadMessagesOver(options.limits.request_bytes);
  builder.RegisterService(&service);
  return options.is_private ? AttachToParent(builder)
                            : Listen(options, builder);
}

absl::Status CheckSurroundings(const ServerOptions& options,
                               const std::string& worker_program) {
  struct stat parent;
  if (options.is_private &&
      (fstat(kParentSocket, &parent) != 0 || !S_ISSOCK(parent.st_mode))) {
    return absl::FailedPreconditionError(absl::StrCat(
        "--private needs a connected socket as descriptor ", kParentSocket));
  }
  if (access(worker_program.c_str(), X_OK) != 0) {
    return absl::FailedPreconditionError(absl::StrCat(
        "cannot run ", worker_program, ": ", std::strerror(errno)));
  }
  return absl::OkStatus();
}

absl::Status ExposeMetrics(const std::string& address, Metrics& metrics) {
  if (address.empty()) return absl::OkStatus();
  const absl::StatusOr<int> port = metrics.Expose(address);
  if (!port.ok()) return port.status();
  Log(Severity::kInfo, "metrics", {{"address", WithPort(address, *port)}});
  return absl::OkStatus();
}

// Takes calls for as long as balancers may still send them, then lets the
// running ones finish. Another signal cuts both short.
void Drain(const ServerOptions& options, const StopSignals& signals,
           Admission& admission) {
  const Stopwatch clock;
  do {
    if (clock.seconds() < options.drain_seconds) continue;
    admission.Close();
    if (admission.load().running_calls == 0 ||
        clock.seconds() >= options.drain_seconds + options.grace_seconds) {
      return;
    }
  } while (!signals.Arrive(std::chrono::milliseconds(20)));
  admission.Close();
}

absl::Status ServeUntilSignal(const ServerOptions& options) {
  const std::string worker_program = SiblingProgram("paretod-worker");
  absl::Status status = CheckSurroundings(options, worker_program);
  if (!status.ok()) return status;
  absl::StatusOr<std::vector<std::string>> tokens(absl::in_place);
  if (!options.access.token_file.empty()) {
    tokens = ReadTokenFile(options.access.token_file);
    if (!tokens.ok()) return tokens.status();
  }

  const StopSignals signals;
  // First, so that a worker loads while gRPC starts.
  WorkerPool workers(worker_program, options.spare_workers,
                     options.calls_per_worker);
  Admission admission(options.admission);
  Metrics metrics(admission);
  status = ExposeMetrics(options.metrics_listen, metrics);
  if (!status.ok()) return status;
  std::stop_source stop;
  const std::unique_ptr<grpc::Service> service = MakeService(
      {*tokens, options.limits, admission, workers, metrics, stop.get_token()});
  const Server server = StartServer(options, *service);
  if (!server.ok()) return server.status();

  signals.Wait({options.is_private ? kParentSocket : -1});
  if (auto* health = (*server)->GetHealthCheckService()) health->Shutdown();
  Log(Severity::kInfo, "stopping");
  Drain(options, signals, admission);
  stop.request_stop();
  (*server)->Shutdown(std::chrono::system_clock::now() + kShutdownPatience);
  return absl::OkStatus();
}

}  // namespace

int Serve(const ServerOptions& options) {
  StartLog(options.log_level);
  std::signal(SIGPIPE, SIG_IGN);  // A closed log is no reason to stop.
  std::signal(SIGCHLD, SIG_DFL);  // If ignored, workers leave no exit status.
  const absl::Status status = ServeUntilSignal(options);
  if (status.ok()) return EXIT_SUCCESS;
  Log(Severity::kError, "cannot_start", {{"detail", status.message()}});
  return EXIT_FAILURE;
}

}  // namespace pareto::server
