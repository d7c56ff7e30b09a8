#ifndef PARETO_FRONT_DUAL_CONE_H_
#define PARETO_FRONT_DUAL_CONE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Whole vectors w such that the cone is the vectors d with w . d >= 0 for each.
// `cone` is that of a valid model, and has generators. Returns InvalidArgument
// if it holds a line, holds only 0, or needs more than kMaxObjectives vectors.
absl::StatusOr<std::vector<std::vector<Integer>>> DualGenerators(
    const OrderingCone& cone);

}  // namespace pareto

#endif  // PARETO_FRONT_DUAL_CONE_H_
