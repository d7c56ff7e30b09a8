// Visits every efficient basis of a continuous problem.
//
// Efficient bases are connected by efficient edges, so it is enough to try each
// edge of each basis found. Degeneracy would break that argument. The walk
// therefore runs on a polyhedron whose bounds are widened by infinitesimals
// (the lexicographic rule), which has a basis at every efficient vertex of the
// true one, and may have several.

#ifndef PARETO_FRONT_PAPERS_EFFICIENT_WALK_H_
#define PARETO_FRONT_PAPERS_EFFICIENT_WALK_H_

#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/papers/support_solution.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// What the edges of a basis do to the objectives. Its tests are the paper's
// program 6.1 on the cone of those edges.
class EdgeCone {
 public:
  // The objectives are the last variables of `basis`.
  EdgeCone(const SupportSolution& basis, int num_objectives);

  // Whether the edge is optimal for some positive weights or, if `weakly`, for
  // some that are not negative and not all 0.
  absl::StatusOr<bool> IsEfficient(int column, bool weakly,
                                   const StopSignal& stop);

  // If true, the objectives are at a vertex of the front. At each such vertex
  // it is true for at least one basis of the walk.
  absl::StatusOr<bool> IsPointed(const StopSignal& stop);

 private:
  absl::StatusOr<bool> StaysAtZero(const ExactVector& cost,
                                   const StopSignal& stop);

  const int num_edges_;
  // By edge: whether it makes some objective better, and some worse.
  std::vector<bool> gains_;
  std::vector<bool> loses_;
  // Combinations of the edges that make every objective better by a margin.
  SupportSolution lp_;
};

using BasisVisitor =
    std::function<absl::Status(const SupportSolution&, EdgeCone&)>;

// `basis` comes from MoveToOptimalVertex() with positive weights.
absl::Status WalkEfficientBases(SupportSolution basis, int num_objectives,
                                bool weakly, const BasisVisitor& visit,
                                FrontStream& stream);

// 1 if the column's variable can only rise, -1 if only fall, 0 if it is fixed.
int EdgeDirection(const SupportSolution& basis, int column);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_EFFICIENT_WALK_H_
