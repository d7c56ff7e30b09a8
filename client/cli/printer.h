// Shows how a command went, and gives its exit code.

#ifndef PARETO_CLIENT_CLI_PRINTER_H_
#define PARETO_CLIENT_CLI_PRINTER_H_

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/receiver.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// Shows a stream in one of FormatNames().
class Printer : public Receiver {
 public:
  explicit Printer(const std::string& format);

  bool Take(const v1::SolveResponse& response) override;
  int Finish(const v1::Summary& summary, int signal) override;

 private:
  const std::unique_ptr<ResultWriter> writer_;
  Output output_;
  bool has_started_ = false;
};

int ExitCodeOf(v1::Outcome outcome, int signal);

// These return the exit code. `server` is empty for a private one.
int ReportNothingWritten(const v1::Summary& summary, int signal);
int ReportRefusal(const absl::Status& status, const std::string& server = "");
int ReportWriteError(int error);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_PRINTER_H_
