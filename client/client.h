// A thin client of pareto.v1. Public header.

#ifndef PARETO_CLIENT_CLIENT_H_
#define PARETO_CLIENT_CLIENT_H_

#include <functional>
#include <memory>
#include <stop_token>
#include <string>

#include "absl/status/statusor.h"
#include "pareto/v1/service.pb.h"

namespace pareto {

// Thread-safe and cheap to copy; copies share a connection.
class Client {
 public:
  using ResponseHandler = std::function<void(const v1::SolveResponse&)>;

  struct Credentials {
    // Any of the next four turns TLS on as well.
    bool tls = false;
    // In PEM. If empty, the system's.
    std::string root_certificates;
    // In PEM, for mutual TLS: both or neither.
    std::string certificate;
    std::string private_key;
    // The name to expect in the server's certificate, if not the address's.
    std::string server_name;

    // A bearer token. Without TLS it is only sent to this machine, unless the
    // switch says that something else protects the network.
    std::string token;
    bool allow_plaintext_token = false;
  };

  // For a server at HOST:PORT, unix:PATH or another gRPC target. The first call
  // makes the connection.
  static Client Connect(const std::string& address);
  static absl::StatusOr<Client> Connect(const std::string& address,
                                        const Credentials& credentials);

  // Starts a server that only this client can reach. It ends with the client's
  // last copy, or with this process however that ends. `program` is the path of
  // paretod; if empty, the one in the running program's folder.
  static absl::StatusOr<Client> StartPrivateServer(
      const std::string& program = "");

  // Gives `on_response` each response before the summary, and returns the
  // summary. The solve waits for a slow handler. Every record that it gets fits
  // the header, so indices need no checking. `stop` cancels the call.
  //
  // A call that is cancelled or broken off has a summary too, written here. An
  // error means that the server refused the request or was never reached, and
  // that `on_response` was not called.
  absl::StatusOr<v1::Summary> Solve(const v1::SolveRequest& request,
                                    const ResponseHandler& on_response,
                                    const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Solve", request, on_response, stop);
  }

  // The questions, whose calls go as that of Solve does.
  absl::StatusOr<v1::Summary> Check(const v1::CheckRequest& request,
                                    const ResponseHandler& on_response,
                                    const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Check", request, on_response, stop);
  }
  absl::StatusOr<v1::Summary> Rank(const v1::RankRequest& request,
                                   const ResponseHandler& on_response,
                                   const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Rank", request, on_response, stop);
  }
  absl::StatusOr<v1::Summary> Optimize(const v1::OptimizeRequest& request,
                                       const ResponseHandler& on_response,
                                       const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Optimize", request, on_response,
                stop);
  }
  absl::StatusOr<v1::Summary> Pick(const v1::PickRequest& request,
                                   const ResponseHandler& on_response,
                                   const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Pick", request, on_response, stop);
  }
  absl::StatusOr<v1::Summary> Sketch(const v1::SketchRequest& request,
                                     const ResponseHandler& on_response,
                                     const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Sketch", request, on_response, stop);
  }

  // The file comes in the responses' chunks, and is whole only if the summary
  // says OUTCOME_COMPLETE.
  absl::StatusOr<v1::Summary> Convert(const v1::ConvertRequest& request,
                                      const ResponseHandler& on_response,
                                      const std::stop_token& stop = {}) const {
    return Call("/pareto.v1.ParetoService/Convert", request, on_response, stop);
  }

  // OK if the server's standard health service says, within five seconds, that
  // it is serving.
  absl::Status CheckHealth() const;

 private:
  struct Connection;

  explicit Client(std::shared_ptr<Connection> connection);

  absl::StatusOr<v1::Summary> Call(const char* method,
                                   const google::protobuf::Message& request,
                                   const ResponseHandler& on_response,
                                   const std::stop_token& stop) const;

  std::shared_ptr<Connection> connection_;
};

}  // namespace pareto

#endif  // PARETO_CLIENT_CLIENT_H_
