#include "pareto/client/client.h"

#include <fcntl.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/create_channel_posix.h>
#include <grpcpp/impl/client_unary_call.h>
#include <grpcpp/support/channel_arguments.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <limits>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/common/address.h"
#include "pareto/common/child_process.h"
#include "pareto/common/metadata.h"
#include "pareto/common/stream_tally.h"
#include "pareto/v1/service.grpc.pb.h"

namespace pareto {
namespace {

// How long a private server has to end by itself.
constexpr std::chrono::seconds kExitPatience(2);
constexpr std::chrono::seconds kHealthPatience(5);
constexpr int kKeepaliveMilliseconds = 60'000;

grpc::ChannelArguments CommonArguments() {
  grpc::ChannelArguments arguments;
  // A header holds every variable's name, so it can pass the usual 4 MiB.
  arguments.SetMaxReceiveMessageSize(-1);
  // Retrying would keep a copy of the model for the whole call.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  return arguments;
}

grpc::ChannelArguments RemoteArguments(const std::string& address) {
  grpc::ChannelArguments arguments = CommonArguments();
  // gRPC would send even these through the environment's proxy.
  if (IsLocalAddress(address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  // Pings keep a quiet call open through NAT, and find a server that is gone.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMilliseconds);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, kKeepaliveMilliseconds);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  // By default, every call would go to the name's first address.
  if (absl::StartsWith(address, "dns:")) {
    arguments.SetLoadBalancingPolicyName("round_robin");
  }
  return arguments;
}

bool UsesTls(const Client::Credentials& credentials) {
  return credentials.tls || !credentials.root_certificates.empty() ||
         !credentials.certificate.empty() || !credentials.server_name.empty();
}

absl::Status CheckCredentials(const std::string& address,
                              const Client::Credentials& credentials) {
  if (credentials.certificate.empty() != credentials.private_key.empty()) {
    return absl::InvalidArgumentError(
        "a client certificate and its key must be given together");
  }
  if (!std::ranges::all_of(credentials.token, absl::ascii_isgraph)) {
    return absl::InvalidArgumentError(
        "a token must be printable ASCII without spaces");
  }
  if (!credentials.token.empty() && !UsesTls(credentials) &&
      !IsLocalAddress(address) && !credentials.allow_plaintext_token) {
    return absl::InvalidArgumentError(
        "the token would cross the network unencrypted; use TLS, or allow a "
        "plaintext token");
  }
  return absl::OkStatus();
}

absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()),
          status.error_message()};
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
      case v1::SolveResponse::kCandidate:
        return Fits(response.candidate().objectives_size(),
                    response.candidate().variables());
      case v1::SolveResponse::kDirection:
        return Fits(response.direction().objectives_size(),
                    response.direction().variables());
      case v1::SolveResponse::kFacet:
        return Fits(response.facet().weights_size(), {});
      case v1::SolveResponse::kVerdict:
        return Fits(response.verdict().objectives_size(), {});
      case v1::SolveResponse::kSketch:
        return Fits(response.sketch());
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

  bool Fits(const v1::FrontSketch& sketch) const {
    return Fits(sketch.ideal_size(), {}) && Fits(sketch.nadir_size(), {}) &&
           Fits(sketch.center_size(), {}) &&
           std::ranges::all_of(sketch.surface(), [this](const auto& estimate) {
             return Fits(estimate.objectives_size(), {});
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

  void AddMetadata(size_t request_bytes, grpc::ClientContext& context) const {
    context.AddMetadata(kRequestBytesKey, std::to_string(request_bytes));
    if (token.empty()) return;
    context.AddMetadata(kAuthorizationKey, kBearerPrefix + token);
  }

  std::string token;
  std::unique_ptr<ChildProcess> private_server;
  std::shared_ptr<grpc::Channel> channel;
};

Client::Client(std::shared_ptr<Connection> connection)
    : connection_(std::move(connection)) {}

Client Client::Connect(const std::string& address) {
  return *Connect(address, {});
}

absl::StatusOr<Client> Client::Connect(const std::string& address,
                                       const Credentials& credentials) {
  absl::Status status = CheckCredentials(address, credentials);
  if (!status.ok()) return status;
  grpc::ChannelArguments arguments = RemoteArguments(address);
  if (!credentials.server_name.empty()) {
    arguments.SetSslTargetNameOverride(credentials.server_name);
  }
  const auto security =
      UsesTls(credentials)
          ? grpc::SslCredentials({credentials.root_certificates,
                                  credentials.private_key,
                                  credentials.certificate})
          : grpc::InsecureChannelCredentials();
  auto connection = std::make_shared<Connection>();
  connection->token = credentials.token;
  connection->channel = grpc::CreateCustomChannel(address, security, arguments);
  return Client(std::move(connection));
}

absl::StatusOr<Client> Client::StartPrivateServer(const std::string& program) {
  auto server = ChildProcess::Start(
      {program.empty() ? SiblingProgram("paretod") : program, "--private"});
  if (!server.ok()) return server.status();
  // The channel closes its own copy of the socket.
  const int socket = fcntl((*server)->socket(), F_DUPFD_CLOEXEC, 0);
  if (socket < 0) return absl::ErrnoToStatus(errno, "cannot copy a socket");
  auto connection = std::make_shared<Connection>();
  connection->private_server = *std::move(server);
  connection->channel = grpc::CreateCustomInsecureChannelFromFd(
      "paretod", socket, CommonArguments());
  return Client(std::move(connection));
}

absl::StatusOr<v1::Summary> Client::Call(
    const char* method, const google::protobuf::Message& request,
    const ResponseHandler& on_response, const std::stop_token& stop) const {
  const size_t request_bytes = request.ByteSizeLong();
  // gRPC would abort.
  if (request_bytes > std::numeric_limits<int>::max()) {
    return absl::ResourceExhaustedError("the request is over 2 GiB");
  }
  grpc::ClientContext context;
  connection_->AddMetadata(request_bytes, context);
  const std::stop_callback cancel(stop, [&] { context.TryCancel(); });
  StreamTally tally;
  ShapeCheck shape;
  std::optional<v1::Summary> summary;
  bool has_begun = false;

  // What a generated stub does, for any of the methods.
  const std::unique_ptr<grpc::ClientReader<v1::SolveResponse>> stream(
      grpc::internal::ClientReaderFactory<v1::SolveResponse>::Create(
          connection_->channel.get(),
          {method, grpc::internal::RpcMethod::SERVER_STREAMING}, &context,
          request));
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
  return FromGrpc(status);
}

absl::Status Client::CheckHealth() const {
  // These have the encodings of grpc.health.v1's request and response, for
  // which Debian ships no code.
  const google::protobuf::StringValue whole_server;
  google::protobuf::Int32Value answer;
  constexpr int kServing = 1;
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kHealthPatience);
  const grpc::Status status = grpc::internal::BlockingUnaryCall(
      connection_->channel.get(),
      {"/grpc.health.v1.Health/Check", grpc::internal::RpcMethod::NORMAL_RPC},
      &context, whole_server, &answer);
  if (!status.ok() || answer.value() == kServing) return FromGrpc(status);
  return absl::UnavailableError("it is not serving");
}

}  // namespace pareto
