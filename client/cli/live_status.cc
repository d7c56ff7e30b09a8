#include "pareto/client/cli/live_status.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "pareto/client/cli/columns.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

// Half of a small terminal, with the titles and the progress.
constexpr size_t kOutlineRows = 9;
constexpr int kDigits = 7;
constexpr int kLeastWidth = kDigits + 5;

}  // namespace

void LiveStatus::Take(const v1::SolveResponse& response) {
  if (!output_.shows_status()) return;
  if (response.has_header()) {
    kept_.Start(response.header(), /*max_variables=*/0);
    for (const v1::ObjectiveLabel& label : response.header().objectives()) {
      titles_.push_back(AlignRight(Printable(TitleOf(label)), kLeastWidth));
    }
  } else if (response.has_point()) {
    kept_.AddPoint(response.point());
  } else if (response.has_candidate()) {
    kept_.AddCandidate(response.candidate());
  } else if (response.has_progress()) {
    output_.SetStatus(Outline() + DescribeProgress(response.progress()));
  }
}

std::string LiveStatus::Outline() const {
  if (kept_.candidates().empty() || titles_.empty()) return "";
  const std::vector<const KeptPoint*> rows = kept_.InOrder({.objective = 0});
  std::string text = "Outline so far:";
  const int label_width = text.size();
  for (const std::string& title : titles_) absl::StrAppend(&text, "  ", title);
  const size_t count = std::min(rows.size(), kOutlineRows);
  for (size_t i = 0; i < count; ++i) {
    const KeptPoint& row =
        *rows[i * (rows.size() - 1) / std::max<size_t>(count - 1, 1)];
    absl::StrAppend(
        &text, "\n",
        AlignRight(row.is_candidate ? "unproven" : "", label_width));
    for (int k = 0; k < titles_.size(); ++k) {
      absl::StrAppend(
          &text, "  ",
          AlignRight(RoundedNumber(row.point.objectives(k), kDigits),
                     Width(titles_[k])));
    }
  }
  return text + "\n";
}

}  // namespace pareto::cli
