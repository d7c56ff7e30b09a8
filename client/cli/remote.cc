#include "pareto/client/cli/remote.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/client/cli/exit_code.h"
#include "pareto/client/cli/interrupts.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/printer.h"
#include "pareto/common/files.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

absl::StatusOr<Client> Connect(const ServerFlags& flags) {
  if (flags.address.empty()) return Client::StartPrivateServer();
  Client::Credentials credentials = {
      .tls = flags.tls,
      .server_name = flags.tls_server_name,
      .allow_plaintext_token = flags.allow_plaintext_token};
  for (const auto& [path, text] :
       {std::pair(&flags.tls_ca, &credentials.root_certificates),
        std::pair(&flags.tls_cert, &credentials.certificate),
        std::pair(&flags.tls_key, &credentials.private_key)}) {
    absl::StatusOr<std::string> pem = ReadPemFile(*path);
    if (!pem.ok()) return pem.status();
    *text = *std::move(pem);
  }
  if (!flags.token_file.empty()) {
    const auto tokens = ReadTokenFile(flags.token_file);
    if (!tokens.ok()) return tokens.status();
    credentials.token = tokens->front();
  }
  return Client::Connect(flags.address, credentials);
}

// Null if a server without v1::Options does as the flags ask.
const char* FlagThatNeedsOptions(const CommonFlags& flags) {
  if (flags.mip_gap.value_or(0) > 0) return "--mip-gap";
  if (flags.variables) return "--variables";
  return flags.literal_numbers.value_or(true) ? nullptr : "--numbers=computed";
}

}  // namespace

absl::Status FillIn(const CommonFlags& flags, v1::ModelFile& file,
                    v1::Limits& limits) {
  absl::StatusOr<std::string> content = ReadFile(flags.file);
  if (!content.ok()) return content.status();
  file.set_content(*std::move(content));
  FillInFlags(flags, file, limits);
  return absl::OkStatus();
}

void FillInFlags(const CommonFlags& flags, v1::ModelFile& file,
                 v1::Limits& limits) {
  if (flags.file != "-") file.set_name(ValidUtf8(flags.file));
  for (const auto& [maximize, definition] : flags.extra_objectives) {
    v1::ExtraObjective& objective = *file.add_extra_objectives();
    objective.set_sense(maximize ? v1::SENSE_MAXIMIZE : v1::SENSE_MINIMIZE);
    objective.set_definition(ValidUtf8(definition));
  }
  if (const auto& choice = flags.last_row_objectives) {
    file.set_last_row_objectives(*choice);
  }
  for (const auto& [name, maximize] : flags.objectives) {
    v1::ObjectiveChoice& choice = *file.add_objectives();
    choice.set_name(ValidUtf8(name));
    if (maximize)
      choice.set_sense(*maximize ? v1::SENSE_MAXIMIZE : v1::SENSE_MINIMIZE);
  }
  limits.set_threads(flags.threads);
  limits.set_memory_limit_bytes(flags.memory_limit_bytes);
  if (const auto& seconds = flags.time_limit_seconds) {
    limits.set_time_limit_seconds(*seconds);
  }
}

v1::Options OptionsOf(const CommonFlags& flags) {
  v1::Options options;
  options.set_candidates(true);
  if (flags.literal_numbers.value_or(false))
    options.set_numbers(v1::NUMBER_READING_LITERAL);
  options.set_mip_gap(flags.mip_gap.value_or(0));
  if (flags.variables) {
    v1::VariableSelection& selection = *options.mutable_variables();
    for (const std::string& pattern : *flags.variables)
      selection.add_patterns(ValidUtf8(pattern));
  }
  return options;
}

StreamingCall AllowOlderServer(StreamingCall call, const CommonFlags& flags,
                               int options_field,
                               std::function<void()> drop_options) {
  return [call = std::move(call), drop_options = std::move(drop_options),
          options_field, &flags](
             const Client& client, const Client::ResponseHandler& on_response,
             const std::stop_token& stop) -> absl::StatusOr<v1::Summary> {
    absl::StatusOr<v1::Summary> summary = call(client, on_response, stop);
    const std::string refusal =
        absl::StrCat("the request has a field numbered ", options_field, ",");
    if (!absl::IsInvalidArgument(summary.status()) ||
        !absl::StartsWith(summary.status().message(), refusal)) {
      return summary;
    }
    if (const char* const flag = FlagThatNeedsOptions(flags)) {
      return absl::InvalidArgumentError(
          absl::StrCat("the server is too old for ", flag));
    }
    drop_options();
    const auto warn = [&](const v1::SolveResponse& response) {
      if (!response.has_header()) return on_response(response);
      v1::SolveResponse warned = response;
      warned.mutable_header()->add_warnings(
          "the server is an older one: it reads every number literally, and "
          "sends no candidates");
      on_response(warned);
    };
    return call(client, warn, stop);
  };
}

void CopyList(const std::vector<double>& values,
              google::protobuf::RepeatedField<double>* proto) {
  proto->Add(values.begin(), values.end());
}

void CopyNamed(const NamedValues& values,
               google::protobuf::Map<std::string, double>* proto) {
  for (const auto& [name, value] : values) (*proto)[ValidUtf8(name)] = value;
}

std::vector<std::string> InputsOf(const CommonFlags& flags) {
  const ServerFlags& server = flags.server;
  return {flags.file, server.token_file, server.tls_ca, server.tls_cert,
          server.tls_key};
}

int CallServer(const ServerFlags& flags, const StreamingCall& call,
               Receiver& receiver, const std::string& output_path) {
  // If it is closed, the next socket would take its place.
  if (fcntl(STDOUT_FILENO, F_GETFD) < 0) {
    if (output_path == "-") return ReportWriteError("-", errno);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
  }
  std::stop_source stop;
  const Interrupts interrupts(stop, StandardDescriptor(output_path));
  const absl::StatusOr<Client> client = Connect(flags);
  if (!client.ok()) return ReportRefusal(client.status(), flags.address);

  const auto take = [&](const v1::SolveResponse& response) {
    if (!receiver.Take(response)) stop.request_stop();
  };
  const absl::StatusOr<v1::Summary> summary =
      call(*client, take, stop.get_token());
  if (!summary.ok()) return ReportRefusal(summary.status(), flags.address);
  return receiver.Finish(*summary, interrupts.signal());
}

int CallAndPrint(const CommonFlags& flags, const StreamingCall& call,
                 const std::string& result_read) {
  std::vector<std::string> inputs = InputsOf(flags);
  inputs.push_back(result_read);
  return Printer::Run(flags.print, inputs, [&](Receiver& printer) {
    return CallServer(flags.server, call, printer, flags.print.path);
  });
}

int RunHealth(const ServerFlags& flags) {
  const absl::StatusOr<Client> client = Connect(flags);
  const absl::Status status =
      client.ok() ? client->CheckHealth() : client.status();
  if (!status.ok()) return ReportRefusal(status, flags.address);
  Output().Write("serving\n");
  return kExitComplete;
}

}  // namespace pareto::cli
