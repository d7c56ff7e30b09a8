#ifndef PARETO_FRONT_CONTINUOUS_CONE_AXES_H_
#define PARETO_FRONT_CONTINUOUS_CONE_AXES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Coordinates in which an ordering cone is the orthant, widened by some rays.
struct ConeAxes {
  // A coordinate of a vector is its product with one of these. Together they
  // tell any two vectors apart.
  std::vector<std::vector<Integer>> axes;
  // In those coordinates, with a further 0 as in upper_hull.h.
  std::vector<std::vector<Integer>> rays;

  // The sum of the axes, each times the weight in its position.
  std::vector<Integer> Combine(const std::vector<Integer>& weights) const;
};

// `cone` is that of a valid model, and has generators. Returns InvalidArgument
// if it holds a line, or only 0.
absl::StatusOr<ConeAxes> FindConeAxes(const OrderingCone& cone);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_CONE_AXES_H_
