// The order in which people read a result: what --sort means.

#ifndef PARETO_CLIENT_CLI_ROW_ORDER_H_
#define PARETO_CLIENT_CLI_ROW_ORDER_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "pareto/v1/front.pb.h"

namespace pareto::cli {

struct RowOrder {
  // By the first objective, but an answer as it came: that order has a meaning.
  static RowOrder Usual(const v1::Header& header);
  // `flag` is NAME, NAME:asc, NAME:desc, "none", or empty for the usual order.
  static absl::StatusOr<RowOrder> Of(const std::string& flag,
                                     const v1::Header& header);

  // Needs `objective`. Ties go by the objectives in turn.
  bool ComesBefore(const v1::Point& a, const v1::Point& b) const;

  std::optional<int> objective;  // None for the order of arrival.
  bool is_descending = false;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_ROW_ORDER_H_
