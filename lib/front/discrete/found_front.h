#ifndef PARETO_FRONT_DISCRETE_FOUND_FRONT_H_
#define PARETO_FRONT_DISCRETE_FOUND_FRONT_H_

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/front/front_stream.h"
#include "pareto/geometry/grid_point.h"
#include "pareto/model/exact_evaluator.h"

namespace pareto {

// The points streamed so far, so that one method can take over from another and
// none is sent twice. Safe to share between threads.
class FoundFront {
 public:
  // The references must outlive this object. Only the points in `slab` are
  // streamed. Checkpoints are sent if there is a fingerprint to seal them with.
  FoundFront(const Model& problem, const ObjectiveGrid& grid,
             FrontStream& stream, const Slab& slab = {},
             std::string fingerprint = "");

  const ObjectiveGrid& grid() const { return grid_; }
  FrontStream& stream() const { return stream_; }

  std::vector<Rational> PointOf(const ExactVector& solution) const {
    return evaluator_.ObjectiveSums(solution);
  }

  // Streams a nondominated solution, unless an earlier one covers it. Returns
  // the shadow of the one that now does.
  absl::StatusOr<GridPoint> Add(const ExactVector& solution);
  // The same, for a caller that knows its location.
  absl::StatusOr<GridPoint> Add(const ExactVector& solution, GridView location);

  // Records a nondominated solution that has been streamed already.
  absl::Status AddStreamed(const ExactVector& solution);

  // The shadow of a streamed point that covers this location, if any does.
  std::optional<GridPoint> FindCover(GridView location) const;

  // The box that a method must search: the slab, and enough below it to prove
  // the slab's points. Its lower limits are not limits on what is feasible.
  GridPoint SearchLeast() const;
  GridPoint SearchMost() const;

  // By how many units two values of each objective may differ and still tie.
  void SetTies(GridPoint widths) { ties_ = std::move(widths); }
  const GridPoint& ties() const { return ties_; }

  // Zones that an earlier run proved empty. They must outlive this object.
  void StartFrom(absl::Span<const GridPoint> zones) { earlier_zones_ = zones; }
  absl::Span<const GridPoint> earlier_zones() const { return earlier_zones_; }

  // Notes for the next checkpoint that a zone is empty, or that nothing
  // dominates a solution.
  void NoteEmpty(GridView corner);
  void NoteNondominated(const ExactVector& solution);

  // Sends what has been noted. That also happens by itself now and then.
  void SendCheckpoint();

  // Extends a list of the locations that the stream has taken, end to end, to
  // all of them.
  void AppendStreamed(GridPoint& locations) const;

  std::vector<GridPoint> Shadows() const;
  // Counts the points outside the slab too.
  int size() const;

 private:
  std::optional<GridPoint> FindCoverLocked(GridView location) const;

  const ObjectiveGrid& grid_;
  const ExactEvaluator evaluator_;
  FrontStream& stream_;
  const Slab slab_;
  const std::string fingerprint_;
  GridPoint ties_;
  absl::Span<const GridPoint> earlier_zones_;

  mutable std::mutex mutex_;  // Guards the rest.
  std::vector<GridPoint> unsent_zones_;
  std::chrono::steady_clock::time_point next_checkpoint_;
  GridPointSet negated_shadows_;
  GridPoint streamed_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_FOUND_FRONT_H_
