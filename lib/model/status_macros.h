// Early returns for absl::Status, which Abseil itself does not offer.

#ifndef PARETO_MODEL_STATUS_MACROS_H_
#define PARETO_MODEL_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"

#define PARETO_RETURN_IF_ERROR(expression)                              \
  do {                                                                  \
    if (absl::Status macro_status = (expression); !macro_status.ok()) { \
      return macro_status;                                              \
    }                                                                   \
  } while (false)

// PARETO_ASSIGN_OR_RETURN(const int count, ParseCount(text));
#define PARETO_ASSIGN_OR_RETURN(target, expression)                   \
  PARETO_ASSIGN_THROUGH(PARETO_JOIN(macro_result_, __LINE__), target, \
                        expression)

// NOLINTBEGIN(bugprone-macro-parentheses): these arguments are declarations.
#define PARETO_ASSIGN_THROUGH(result, target, expression) \
  auto result = (expression);                             \
  if (!result.ok()) return result.status();               \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)

#define PARETO_JOIN(a, b) PARETO_JOIN_EXPANDED(a, b)
#define PARETO_JOIN_EXPANDED(a, b) a##b

#endif  // PARETO_MODEL_STATUS_MACROS_H_
