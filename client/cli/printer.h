// Shows how a command went, and gives its exit code.

#ifndef PARETO_CLIENT_CLI_PRINTER_H_
#define PARETO_CLIENT_CLI_PRINTER_H_

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/v1/service.pb.h"

namespace pareto::cli {

// Shows a stream in one of FormatNames().
class Printer {
 public:
  explicit Printer(const std::string& format);

  void Print(const v1::SolveResponse& response);
  // Returns the exit code. `signal` is the one that cancelled the work, or 0.
  int Finish(const v1::Summary& summary, int signal = 0);

  bool has_failed() const { return output_.error() != 0; }

 private:
  const std::unique_ptr<ResultWriter> writer_;
  Output output_;
  bool has_started_ = false;
};

// These two return the exit code. `server` is empty for a private one.
int ReportRefusal(const absl::Status& status, const std::string& server = "");
int ReportWriteError(int error);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_PRINTER_H_
