// What the commands that ask a server have in common.

#ifndef PARETO_CLIENT_CLI_REMOTE_H_
#define PARETO_CLIENT_CLI_REMOTE_H_

#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/receiver.h"
#include "pareto/client/client.h"
#include "pareto/common/text.h"

namespace pareto::cli {

// All but the file's content.
void FillInFlags(const CommonFlags& flags, v1::ModelFile& file,
                 v1::Limits& limits);

absl::Status FillIn(const CommonFlags& flags, v1::ModelFile& file,
                    v1::Limits& limits);

v1::Options OptionsOf(const CommonFlags& flags);

// The fields that a solve and every question have.
template <typename Request>
absl::Status FillIn(const CommonFlags& flags, Request& request) {
  request.set_method(ValidUtf8(flags.method));
  *request.mutable_options() = OptionsOf(flags);
  return FillIn(flags, *request.mutable_file(), *request.mutable_limits());
}

void CopyList(const std::vector<double>& values,
              google::protobuf::RepeatedField<double>* proto);
void CopyNamed(const NamedValues& values,
               google::protobuf::Map<std::string, double>* proto);

using StreamingCall = std::function<absl::StatusOr<v1::Summary>(
    const Client&, const Client::ResponseHandler&, const std::stop_token&)>;

// `method` is one of Client's. The request must outlive the result.
template <typename Method, typename Request>
StreamingCall Bind(Method method, const Request& request) {
  return [method, &request](const Client& client, const auto& on_response,
                            const auto& stop) {
    return (client.*method)(request, on_response, stop);
  };
}

// A server from before v1::Options refuses that field. Unless a flag needs it,
// this then calls `drop_options`, and makes the call again.
StreamingCall AllowOlderServer(StreamingCall call, const CommonFlags& flags,
                               int options_field,
                               std::function<void()> drop_options);

// As Bind, for a request that has options.
template <typename Method, typename Request>
StreamingCall BindWithOptions(Method method, Request& request,
                              const CommonFlags& flags) {
  return AllowOlderServer(Bind(method, request), flags,
                          Request::kOptionsFieldNumber,
                          [&request] { request.clear_options(); });
}

// The paths that the flags name, which no output may replace.
std::vector<std::string> InputsOf(const CommonFlags& flags);

// These make the call, and return the exit code.
int CallServer(const ServerFlags& flags, const StreamingCall& call,
               Receiver& receiver, const std::string& output_path);
// `result_read` is the path of an earlier result that went into the request.
int CallAndPrint(const CommonFlags& flags, const StreamingCall& call,
                 const std::string& result_read);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_REMOTE_H_
