// Makes one HTML file of a stream. The page holds the result as JSON Lines, and
// the scripts in plot/ draw it.

#ifndef PARETO_CLIENT_CLI_PAGE_H_
#define PARETO_CLIENT_CLI_PAGE_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "pareto/client/cli/commands.h"
#include "pareto/client/cli/kept_points.h"
#include "pareto/client/cli/live_status.h"
#include "pareto/client/cli/output.h"
#include "pareto/client/cli/receiver.h"
#include "pareto/client/cli/result_writer.h"

namespace pareto::cli {

class Page : public Receiver {
 public:
  // The flags must outlive this.
  explicit Page(const PlotFlags& flags) : flags_(flags) {}

  bool Take(const v1::SolveResponse& response) override;
  int Finish(const v1::Summary& summary, int signal) override;

  bool is_saved() const { return is_saved_; }

 private:
  absl::Status Start(const v1::Header& header);
  // Returns a note if some of them had to go without their variables.
  std::string AddSolutions();
  std::string Caption(const std::string& ending) const;

  const PlotFlags& flags_;
  const std::unique_ptr<ResultWriter> writer_ = MakeJsonlWriter();
  Output terminal_;
  LiveStatus status_{terminal_};
  v1::Header header_;
  std::vector<std::string> units_;  // In JSON, for each objective.
  absl::Status refusal_;            // Of --unit.
  KeptPoints kept_;
  std::string records_;
  std::vector<int> bare_rows_;  // Solutions without their variables.
  bool is_saved_ = false;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_PAGE_H_
