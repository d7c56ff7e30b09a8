// The gRPC side of the server.

#include "pareto/server/serve.h"

#include <fcntl.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/server_posix.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <memory>
#include <stop_token>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "pareto/common/child_process.h"
#include "pareto/common/stop_signals.h"
#include "pareto/common/stream_tally.h"
#include "pareto/common/text.h"
#include "pareto/server/supervised_solve.h"
#include "pareto/server/worker_pool.h"
#include "pareto/v1/service.grpc.pb.h"

namespace pareto::server {
namespace {

constexpr int kMaxRequestBytes = 1 << 30;
// Status text travels as metadata, of which clients take 8 KiB, and a byte that
// is not ASCII takes three there.
constexpr size_t kMaxStatusBytes = 2000;
// How long callers have to take their summaries when the server stops.
constexpr std::chrono::seconds kShutdownPatience(1);

// Requests arrive unparsed, because gRPC's own parsing would refuse a name that
// is not UTF-8 without saying why, and would build the model in this process.
using SolveStream =
    grpc::ServerSplitStreamer<grpc::ByteBuffer, v1::SolveResponse>;

grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()),
          ValidUtf8(status.message(), kMaxStatusBytes)};
}

absl::StatusOr<std::string> ReadRequest(SolveStream& stream) {
  grpc::ByteBuffer buffer;
  std::vector<grpc::Slice> slices;
  if (!stream.Read(&buffer) || !buffer.Dump(&slices).ok()) {
    return absl::InvalidArgumentError("no request arrived");
  }
  std::string request;
  request.reserve(buffer.Length());
  for (const grpc::Slice& slice : slices) {
    request.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  return request;
}

class GrpcCaller : public Caller {
 public:
  GrpcCaller(const grpc::ServerContext& context, SolveStream& stream)
      : context_(context), stream_(stream) {}

  bool Send(const v1::SolveResponse& response, bool more_follow) override {
    grpc::WriteOptions options;
    if (more_follow) options.set_buffer_hint();
    return stream_.Write(response, options);
  }

  bool HasGone() const override { return context_.IsCancelled(); }

 private:
  const grpc::ServerContext& context_;
  SolveStream& stream_;
};

class Service : public v1::ParetoService::Service {
 public:
  Service(WorkerPool& workers, std::stop_token stop)
      : workers_(workers), stop_(std::move(stop)) {
    constexpr int kSolveIndex = 0;  // Its place in the proto's service.
    MarkMethodStreamed(
        kSolveIndex,
        new grpc::internal::SplitServerStreamingHandler<grpc::ByteBuffer,
                                                        v1::SolveResponse>(
            [this](grpc::ServerContext* context, SolveStream* stream) {
              return HandleSolve(*context, *stream);
            }));
  }

 private:
  grpc::Status HandleSolve(grpc::ServerContext& context, SolveStream& stream) {
    const int64_t id = ++last_id_;
    context.AddInitialMetadata(kSolveIdKey, std::to_string(id));
    grpc::Status status = ToGrpc(RunSolve(id, context, stream));
    if (!status.ok()) {
      spdlog::info("solve={} refused: {}", id,
                   Printable(status.error_message()));
    }
    return status;
  }

  absl::Status RunSolve(int64_t id, const grpc::ServerContext& context,
                        SolveStream& stream) {
    absl::StatusOr<std::string> request = ReadRequest(stream);
    if (!request.ok()) return request.status();
    const WorkerPool::Worker worker = workers_.Take();
    if (!worker.ok()) return worker.status();
    spdlog::info("solve={} worker={} request_bytes={}", id, (*worker)->pid(),
                 request->size());
    stream.SendInitialMetadata();

    GrpcCaller caller(context, stream);
    absl::StatusOr<v1::Summary> summary =
        SuperviseSolve(*std::move(request), **worker, caller, stop_);
    if (!summary.ok()) return summary.status();
    spdlog::info("solve={} outcome={} points={} seconds={:.3f} {}", id,
                 v1::Outcome_Name(summary->outcome()), summary->point_count(),
                 summary->elapsed_seconds(), Printable(summary->detail()));
    // Sending may wait for a slow reader, and the worker must not run on.
    (*worker)->Kill();
    v1::SolveResponse last;
    *last.mutable_summary() = *std::move(summary);
    caller.Send(last, /*more_follow=*/false);
    return absl::OkStatus();
  }

  WorkerPool& workers_;
  const std::stop_token stop_;
  std::atomic<int64_t> last_id_ = 0;
};

std::unique_ptr<grpc::Server> ListenOn(const std::string& address,
                                       grpc::ServerBuilder& builder) {
  // Otherwise a second server would share the port without a word.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  int port = 0;
  builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &port);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) {
    spdlog::critical(
        "cannot listen on {}: it is in use, or no address of this machine",
        Printable(address));
  } else if (absl::EndsWith(address, ":0")) {
    spdlog::info("listening on {}{}", address.substr(0, address.size() - 1),
                 port);
  } else {
    spdlog::info("listening on {}", Printable(address));
  }
  return server;
}

std::unique_ptr<grpc::Server> AttachToParent(grpc::ServerBuilder& builder) {
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) return nullptr;
  fcntl(kParentSocket, F_SETFL, O_NONBLOCK);
  // gRPC closes its copy when it likes; the original stays, to be watched.
  grpc::AddInsecureChannelFromFd(server.get(),
                                 fcntl(kParentSocket, F_DUPFD_CLOEXEC, 0));
  return server;
}

std::unique_ptr<grpc::Server> StartServer(const ServerOptions& options,
                                          Service& service) {
  grpc::EnableDefaultHealthCheckService(!options.is_private);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  builder.RegisterService(&service);
  if (options.is_private) return AttachToParent(builder);
  std::unique_ptr<grpc::Server> server = ListenOn(options.listen, builder);
  if (server != nullptr) {
    server->GetHealthCheckService()->SetServingStatus(
        v1::ParetoService::service_full_name(), true);
  }
  return server;
}

bool CanServe(const ServerOptions& options, const std::string& worker_program) {
  struct stat parent;
  if (options.is_private &&
      (fstat(kParentSocket, &parent) != 0 || !S_ISSOCK(parent.st_mode))) {
    spdlog::critical("--private needs a connected socket as descriptor {}",
                     kParentSocket);
    return false;
  }
  if (access(worker_program.c_str(), X_OK) != 0) {
    spdlog::critical("cannot run {}: {}", Printable(worker_program),
                     std::strerror(errno));
    return false;
  }
  return true;
}

}  // namespace

int Serve(const ServerOptions& options) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt("paretod"));
  spdlog::set_level(spdlog::level::from_str(options.log_level));
  const std::string worker_program = SiblingProgram("paretod-worker");
  if (!CanServe(options, worker_program)) return EXIT_FAILURE;

  std::signal(SIGPIPE, SIG_IGN);  // A closed log is no reason to stop.
  std::signal(SIGCHLD, SIG_DFL);  // If ignored, workers leave no exit status.
  const StopSignals signals;
  // First, so that a worker loads while gRPC starts.
  WorkerPool workers(worker_program, options.spare_workers);
  std::stop_source stop;
  Service service(workers, stop.get_token());
  const std::unique_ptr<grpc::Server> server = StartServer(options, service);
  if (server == nullptr) return EXIT_FAILURE;

  signals.Wait({options.is_private ? kParentSocket : -1});
  spdlog::info("stopping");
  if (auto* health = server->GetHealthCheckService()) health->Shutdown();
  stop.request_stop();
  server->Shutdown(std::chrono::system_clock::now() + kShutdownPatience);
  return EXIT_SUCCESS;
}

}  // namespace pareto::server
