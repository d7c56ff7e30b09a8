#ifndef PARETO_COMMON_ADDRESS_H_
#define PARETO_COMMON_ADDRESS_H_

#include "absl/strings/string_view.h"

namespace pareto {

// Whether a gRPC address is on loopback or a Unix socket. Of host names, only
// "localhost" counts.
bool IsLocalAddress(absl::string_view address);

}  // namespace pareto

#endif  // PARETO_COMMON_ADDRESS_H_
