// A checkpoint lists zones that hold no feasible point. That stays true
// whatever else the run found or lost, so any subset of a run's checkpoints is
// safe to resume from, and they are all that a later run takes on trust.

#ifndef PARETO_FRONT_DISCRETE_CHECKPOINT_H_
#define PARETO_FRONT_DISCRETE_CHECKPOINT_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/front/solve.h"
#include "pareto/geometry/grid_point.h"

namespace pareto {

struct Checkpoint {
  Proof proof = Proof::kExact;
  std::vector<GridPoint> empty_zones;  // Corners on a grid without steps.
};

// The text is "1:PROOF:CORNER;CORNER:HASH", with commas between coordinates.
// The hash covers the rest and the problem's fingerprint.
std::string WriteCheckpoint(const Checkpoint& checkpoint,
                            absl::string_view fingerprint);

absl::StatusOr<Checkpoint> ReadCheckpoint(absl::string_view text,
                                          absl::string_view fingerprint,
                                          int num_objectives);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_CHECKPOINT_H_
