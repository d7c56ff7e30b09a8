#include "pareto/client/cli/remote.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <utility>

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
  limits.set_threads(flags.threads);
  limits.set_memory_limit_bytes(flags.memory_limit_bytes);
  if (const auto& seconds = flags.time_limit_seconds) {
    limits.set_time_limit_seconds(*seconds);
  }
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
