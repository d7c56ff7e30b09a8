#ifndef PARETO_DECIDE_NEARBY_SOLUTION_H_
#define PARETO_DECIDE_NEARBY_SOLUTION_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto::decide {

// The exactly feasible solution that `values`, one for each variable, stand
// for; nullopt if none is within the tolerance (see CheckQuestion).
//
// It is sought within rounding error first, and it lies on the rows and bounds
// that the values miss by no more than that, where it can. A rounded vertex so
// becomes that vertex again, and not a point just inside it, which the vertex
// would dominate.
absl::StatusOr<std::optional<ExactVector>> FindNearbySolution(
    const Model& problem, const std::vector<double>& values, double tolerance,
    const StopSignal& stop);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_NEARBY_SOLUTION_H_
