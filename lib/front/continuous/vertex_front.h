// The front of a model without integer variables, by inner approximation of its
// upper image: the feasible objective vectors plus all that are worse.
//
// The hull of the vertices found so far lies inside the upper image. For each
// facet of that hull, an LP minimises the sum of objectives weighted by its
// normal. Either that proves the facet, or it gives a new vertex beyond it.
// If only the vertices are wanted, a BasisWalk is tried first, as it is faster.
// docs/internals/continuous.md has the details.

#ifndef PARETO_FRONT_CONTINUOUS_VERTEX_FRONT_H_
#define PARETO_FRONT_CONTINUOUS_VERTEX_FRONT_H_

#include <functional>
#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/model.h"

namespace pareto {

class UpperHull;
class WeightedSumLp;

struct VertexOptions {
  // Empty, or one for each objective. Then only enough vertices are found that
  // their convex combinations, plus directions, come within less than a step of
  // every feasible point. A step of 0 allows no loss in its objective.
  std::vector<double> steps;
  // With steps, only facets of the whole front are reported, so perhaps none.
  bool facets = false;
  int threads = 1;
  // If given, for each objective: the facets are examined where the front is
  // least certain, in shares of these, and not where the next LP is cheapest.
  std::vector<double> ranges;
  // If set, no vertex or direction is streamed, and this gets the whole hull.
  std::function<absl::Status(const UpperHull&)> take_hull;
};

// Streams the extreme directions other than the orthant's own, and then each
// vertex once, as it is proven. `problem` comes from ToMinimization. The ending
// is kUnbounded only if the upper image has no vertex.
absl::StatusOr<Ending> FindVertices(const Model& problem,
                                    const VertexOptions& options,
                                    FrontStream& stream);

// The same with another LP back end. `make_lp` is called once by each thread.
using WeightedSumLpFactory = std::function<std::unique_ptr<WeightedSumLp>()>;
absl::StatusOr<Ending> FindVertices(const Model& problem,
                                    const VertexOptions& options,
                                    const WeightedSumLpFactory& make_lp,
                                    FrontStream& stream);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_VERTEX_FRONT_H_
