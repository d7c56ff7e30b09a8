// Shows how a command went, and gives its exit code.

#ifndef PARETO_CLIENT_CLI_PRINTER_H_
#define PARETO_CLIENT_CLI_PRINTER_H_

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/live_status.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/receiver.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// Shows a stream in one of FormatNames().
class Printer : public Receiver {
 public:
  // Lets `print` send a stream, and returns its exit code. Refuses a path that
  // names no format, cannot be written, or is among `inputs`.
  static int Run(const PrintFlags& flags,
                 const std::vector<std::string>& inputs,
                 const std::function<int(Receiver&)>& print);

  bool Take(const v1::SolveResponse& response) override;
  int Finish(const v1::Summary& summary, int signal) override;

 private:
  Printer(const PrintFlags& flags, std::unique_ptr<ResultWriter> writer);

  int WriteEnding(const v1::Summary& summary);

  const std::string path_;
  const std::string sort_;
  const std::unique_ptr<ResultWriter> writer_;
  Output output_;
  LiveStatus status_{output_};
  std::optional<v1::Header> header_;
  absl::Status refusal_;  // Of --sort, which only the header can settle.
};

int ExitCodeOf(v1::Outcome outcome, int signal);

// These return the exit code. `server` is empty for a private one.
int ReportNothingWritten(const v1::Summary& summary, int signal);
int ReportRefusal(const absl::Status& status, const std::string& server = "");

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_PRINTER_H_
