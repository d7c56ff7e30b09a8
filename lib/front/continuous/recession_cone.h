#ifndef PARETO_FRONT_CONTINUOUS_RECESSION_CONE_H_
#define PARETO_FRONT_CONTINUOUS_RECESSION_CONE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/front/front_stream.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// The directions in which the upper image of a continuous model is unbounded.
struct RecessionCone {
  struct Ray {
    Homogeneous image;
    ExactVector preimage;
  };

  // Unless kComplete, the model has no vertex and the rest is empty. A model
  // may be infeasible even if this does not say so.
  Ending ending;
  // The extreme rays, but for the orthant's own.
  std::vector<Ray> rays;
  // As many independent weightings as objectives, each with a bounded sum.
  std::vector<Homogeneous> bounded_weights;
  bool proven = true;
};

// Grows the orthant by improving rays until every facet's sum is bounded.
absl::StatusOr<RecessionCone> FindRecessionCone(const Model& problem,
                                                WeightedSumLp& lp,
                                                const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_RECESSION_CONE_H_
