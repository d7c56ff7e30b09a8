#include "pareto/client/client.h"

#include <fcntl.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/create_channel_posix.h>
#include <grpcpp/support/channel_arguments.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <optional>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "pareto/common/child_process.h"
#include "pareto/common/stream_tally.h"
#include "pareto/v1/service.grpc.pb.h"

namespace pareto {
namespace {

// How long a private server has to end by itself.
constexpr std::chrono::seconds kExitPatience(2);

grpc::ChannelArguments CommonArguments() {
  grpc::ChannelArguments arguments;
  // A header holds every variable's name, so it can pass the usual 4 MiB.
  arguments.SetMaxReceiveMessageSize(-1);
  // Retrying would keep a copy of the model for the whole call.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  return arguments;
}

bool IsLoopback(absl::string_view address) {
  for (const char* scheme : {"dns:///", "dns:", "ipv4:", "ipv6:"}) {
    absl::ConsumePrefix(&address, scheme);
  }
  return std::ranges::any_of(
      std::initializer_list<const char*>{"localhost:", "127.", "[::1]"},
      [&](const char* host) { return absl::StartsWith(address, host); });
}

// Checks records against their header, so that a faulty server cannot make a
// handler read out of bounds.
class ShapeCheck {
 public:
  bool Accept(const v1::SolveResponse& response) {
    switch (response.record_case()) {
      case v1::SolveResponse::kHeader:
        objectives_ = response.header().objectives_size();
        variables_ = response.header().variable_names_size();
        return !std::exchange(has_header_, true);
      case v1::SolveResponse::kPoint:
        return Fits(response.point().objectives_size(),
                    response.point().variables());
      case v1::SolveResponse::kDirection:
        return Fits(response.direction().objectives_size(),
                    response.direction().variables());
      case v1::SolveResponse::kFacet:
        return Fits(response.facet().weights_size(), {});
      case v1::SolveResponse::kSummary:
        return !response.summary().has_unbounded_objective() ||
               IsBelow(response.summary().unbounded_objective(), objectives_);
      default:
        return true;
    }
  }

 private:
  static bool IsBelow(int index, int size) {
    return index >= 0 && index < size;
  }

  bool Fits(int objectives, const v1::SparseVector& variables) const {
    return has_header_ && objectives == objectives_ &&
           variables.indices_size() == variables.values_size() &&
           std::ranges::all_of(variables.indices(), [this](int index) {
             return IsBelow(index, variables_);
           });
  }

  bool has_header_ = false;
  int objectives_ = 0;
  int variables_ = 0;
};

}  // namespace

struct Client::Connection {
  ~Connection() {
    if (private_server == nullptr) return;
    // The server ends on seeing this, and ends its workers first.
    shutdown(private_server->socket(), SHUT_RDWR);
    private_server->HasEnded(kExitPatience);
  }

  std::unique_ptr<ChildProcess> private_server;
  std::unique_ptr<v1::ParetoService::Stub> stub;
};

Client::Client(std::shared_ptr<Connection> connection)
    : connection_(std::move(connection)) {}

Client Client::Connect(const std::string& address) {
  grpc::ChannelArguments arguments = CommonArguments();
  // gRPC would send even these through the environment's proxy.
  if (IsLoopback(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  auto connection = std::make_shared<Connection>();
  connection->stub = v1::ParetoService::NewStub(grpc::CreateCustomChannel(
      address, grpc::InsecureChannelCredentials(), arguments));
  return Client(std::move(connection));
}

absl::StatusOr<Client> Client::StartPrivateServer(const std::string& program) {
  auto server = ChildProcess::Start(
      {program.empty() ? SiblingProgram("paretod") : program, "--private",
       "--spare-workers=0", "--log-level=error"});
  if (!server.ok()) return server.status();
  // The channel closes its own copy of the socket.
  const int socket = fcntl((*server)->socket(), F_DUPFD_CLOEXEC, 0);
  if (socket < 0) return absl::ErrnoToStatus(errno, "cannot copy a socket");
  auto connection = std::make_shared<Connection>();
  connection->private_server = *std::move(server);
  connection->stub =
      v1::ParetoService::NewStub(grpc::CreateCustomInsecureChannelFromFd(
          "paretod", socket, CommonArguments()));
  return Client(std::move(connection));
}

absl::StatusOr<v1::Summary> Client::Solve(const v1::SolveRequest& request,
                                          const ResponseHandler& on_response,
                                          const std::stop_token& stop) const {
  grpc::ClientContext context;
  const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
  StreamTally tally;
  ShapeCheck shape;
  std::optional<v1::Summary> summary;
  bool has_begun = false;

  const auto stream = connection_->stub->Solve(&context, request);
  for (v1::SolveResponse response; stream->Read(&response);) {
    has_begun = true;
    if (summary) continue;
    if (!shape.Accept(response)) {
      summary = tally.EndEarly(
          v1::OUTCOME_CONNECTION_LOST,
          "the server sent a record that does not fit its header");
      context.TryCancel();
    } else if (response.has_summary()) {
      summary = response.summary();
    } else {
      tally.Count(response);
      on_response(response);
    }
  }
  const grpc::Status status = stream->Finish();

  if (summary) return *std::move(summary);
  if (stop.stop_requested()) return tally.EndEarly(v1::OUTCOME_CANCELLED, "");
  const bool was_taken_then_lost =
      status.error_code() == grpc::StatusCode::UNAVAILABLE &&
      context.GetServerInitialMetadata().contains(kSolveIdKey);
  if (has_begun || was_taken_then_lost || status.ok()) {
    return tally.EndEarly(v1::OUTCOME_CONNECTION_LOST, status.error_message());
  }
  return absl::Status(static_cast<absl::StatusCode>(status.error_code()),
                      status.error_message());
}

}  // namespace pareto
