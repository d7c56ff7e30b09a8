#ifndef PARETO_FRONT_CONTINUOUS_COVER_SIZE_H_
#define PARETO_FRONT_CONTINUOUS_COVER_SIZE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Past this many points, a continuous front is covered by blends instead.
inline constexpr double kLargestPointCover = 5000;

// About how many points cover a front with these ranges.
double CoverSize(const std::vector<double>& ranges,
                 const std::vector<double>& steps);

// Roughly how many points it takes to come within the steps of all of a
// continuous front, judging by the optima of the single objectives. Infinite if
// a step is 0 or an objective has no optimum.
absl::StatusOr<double> EstimateCoverSize(const Model& problem,
                                         const std::vector<double>& steps,
                                         const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_COVER_SIZE_H_
