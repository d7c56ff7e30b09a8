#include "pareto/client/cli/page.h"

#include <cstdint>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "pareto/client/cli/ending_text.h"
#include "pareto/client/cli/output_file.h"
#include "pareto/client/cli/printer.h"
#include "pareto/client/cli/suggestion.h"
#include "pareto/client/cli/wording.h"
#include "plot_page.h"

namespace pareto::cli {
namespace {

// About 100 MB of text, which a browser still opens in seconds.
constexpr int64_t kMaxValues = 3'000'000;

}  // namespace

bool Page::Take(const v1::SolveResponse& response) {
  if (response.has_header()) refusal_ = Start(response.header());
  if (!refusal_.ok()) return false;
  if (response.has_point()) {
    kept_.AddPoint(response.point());
  } else if (response.has_candidate()) {
    kept_.AddCandidate(response.candidate());
  } else if (!response.has_checkpoint()) {
    records_ += writer_->Write(response);
  }
  status_.Take(response);
  return true;
}

int Page::Finish(const v1::Summary& summary, int signal) {
  status_.Erase();
  if (!refusal_.ok()) return ReportRefusal(refusal_);
  kept_.Finish(summary);
  if (kept_.points().empty() && kept_.candidates().empty() &&
      !IsFinal(summary.outcome())) {
    return ReportNothingWritten(summary, signal);
  }
  const std::string warnings = DescribeWarnings(header_.warnings());
  const std::string ending =
      DescribeEnding(header_, summary, kept_.candidates().size()) +
      AddSolutions();
  absl::StrAppend(&records_, writer_->Finish(summary),
                  Caption(ending + warnings));
  // In JSON, "<" can only be in a string. Without it, no name can end the
  // element that holds the records.
  absl::StrReplaceAll({{"<", "\\u003c"}}, &records_);
  const std::string page =
      absl::StrReplaceAll(kPlotPage, {{"{{records}}", records_}});
  if (const int code = SaveOutput(flags_.output, page)) return code;
  is_saved_ = true;
  ReportLines(warnings + ending);
  return ExitCodeOf(summary.outcome(), signal);
}

absl::Status Page::Start(const v1::Header& header) {
  header_ = header;
  kept_.Start(header);
  if (header.objectives().empty()) return absl::OkStatus();
  units_.assign(header.objectives_size(), JsonString(""));
  for (const auto& [name, unit] : flags_.units) {
    const absl::StatusOr<int> k = FindObjective("--unit", name, header);
    if (!k.ok()) return k.status();
    units_[*k] = JsonString(unit);
  }
  return absl::OkStatus();
}

std::string Page::AddSolutions() {
  const std::vector<const KeptPoint*> rows =
      kept_.InOrder(RowOrder::Usual(header_));
  int64_t values = 0;
  for (const KeptPoint* const row : rows) values += row->nonzeros;
  const int64_t stride = values / kMaxValues + 1;
  for (int i = 0; i < rows.size(); ++i) {
    v1::Point point = rows[i]->point;
    if (i % stride == 0 || i + 1 == rows.size()) {
      *point.mutable_variables() = kept_.VariablesOf(*rows[i]);
    } else {
      bare_rows_.push_back(i);
    }
    records_ += rows[i]->is_candidate ? writer_->Candidate(point)
                                      : writer_->Point(point);
  }
  if (bare_rows_.empty()) return "";
  return absl::StrCat(
      "Note: the page has room for the variables of only one point in ", stride,
      "; choose fewer with --variables.\n");
}

// The same words as under a table.
std::string Page::Caption(const std::string& ending) const {
  const std::string& file = flags_.common.file;
  const std::string title =
      !flags_.title.empty() ? flags_.title
      : file == "-"         ? "Pareto front"
                            : std::filesystem::path(file).filename().string();
  return absl::StrCat(R"({"type":"caption","title":)", JsonString(title),
                      R"(,"units":[)", absl::StrJoin(units_, ","),
                      R"(],"without_variables":[)",
                      absl::StrJoin(bare_rows_, ","), R"(],"model":)",
                      JsonString(DescribeModel(header_)), R"(,"ending":)",
                      JsonString(ending), "}");
}

}  // namespace pareto::cli
