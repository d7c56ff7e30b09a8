#ifndef PARETO_MODEL_INVALID_H_
#define PARETO_MODEL_INVALID_H_

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"

namespace pareto {

// An InvalidArgument whose message is these parts, joined.
template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

}  // namespace pareto

#endif  // PARETO_MODEL_INVALID_H_
