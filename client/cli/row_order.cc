#include "pareto/client/cli/row_order.h"

#include <algorithm>

#include "absl/strings/strip.h"
#include "pareto/client/cli/suggestion.h"

namespace pareto::cli {

RowOrder RowOrder::Usual(const v1::Header& header) {
  if (header.objectives().empty() || header.coverage() == v1::COVERAGE_ANSWER) {
    return {};
  }
  return {.objective = 0};
}

absl::StatusOr<RowOrder> RowOrder::Of(const std::string& flag,
                                      const v1::Header& header) {
  if (flag.empty() || header.objectives().empty()) return Usual(header);
  if (flag == "none") return RowOrder();
  absl::string_view name = flag;
  const bool is_descending = !absl::ConsumeSuffix(&name, ":asc") &&
                             absl::ConsumeSuffix(&name, ":desc");
  const absl::StatusOr<int> objective =
      FindObjective("--sort", std::string(name), header);
  if (!objective.ok()) return objective.status();
  return RowOrder{*objective, is_descending};
}

bool RowOrder::ComesBefore(const v1::Point& a, const v1::Point& b) const {
  const int k = objective.value_or(0);
  if (a.objectives(k) != b.objectives(k)) {
    return (a.objectives(k) < b.objectives(k)) != is_descending;
  }
  return std::ranges::lexicographical_compare(a.objectives(), b.objectives());
}

}  // namespace pareto::cli
