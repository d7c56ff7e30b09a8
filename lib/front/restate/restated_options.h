// The options of a solve, in the terms of the restated model.

#ifndef PARETO_FRONT_RESTATE_RESTATED_OPTIONS_H_
#define PARETO_FRONT_RESTATE_RESTATED_OPTIONS_H_

#include <optional>

#include "absl/strings/string_view.h"
#include "pareto/front/restate/restatement.h"
#include "pareto/front/solve.h"

namespace pareto {

// Begins each checkpoint of a run that took some numbers as
// computed. What is empty under one reading need not be under the other.
inline constexpr absl::string_view kComputedMark = "computed:";

// Nullopt if the options can stay as they are. A malformed one always stays, so
// that its error shows the caller's numbers.
std::optional<SolveOptions> RestateOptionsOfSolve(const SolveOptions& options,
                                                  Restatement& restatement);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_RESTATED_OPTIONS_H_
