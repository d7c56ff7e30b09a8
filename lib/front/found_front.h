#ifndef PARETO_FRONT_FOUND_FRONT_H_
#define PARETO_FRONT_FOUND_FRONT_H_

#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/objective_grid.h"
#include "pareto/geometry/grid_point.h"
#include "pareto/model/exact_evaluator.h"

namespace pareto {

// The points streamed so far, so that one method can take over from another and
// none is sent twice. Safe to share between threads.
class FoundFront {
 public:
  // The arguments must outlive this object.
  FoundFront(const Model& problem, const ObjectiveGrid& grid,
             FrontStream& stream);

  const ObjectiveGrid& grid() const { return grid_; }
  FrontStream& stream() const { return stream_; }

  std::vector<Rational> PointOf(const ExactVector& solution) const {
    return evaluator_.ObjectiveSums(solution);
  }

  // Streams a nondominated solution, unless an earlier one covers it. Returns
  // the shadow of the one that now does.
  absl::StatusOr<GridPoint> Add(const ExactVector& solution);

  // The shadow of a streamed point that covers this location, if any does.
  std::optional<GridPoint> FindCover(GridView location) const;

  std::vector<GridPoint> Shadows() const;
  int size() const;

 private:
  std::optional<GridPoint> FindCoverLocked(GridView location) const;

  const ObjectiveGrid& grid_;
  const ExactEvaluator evaluator_;
  FrontStream& stream_;
  mutable std::mutex mutex_;
  GridPointSet negated_shadows_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_FOUND_FRONT_H_
