// Minimises a criterion over the efficient set of a continuous model.
//
// That set is the union of the faces on which a sum of the objectives with
// positive weights is least, and one LP finds the best solution on each. The
// weights come from the facets of the front. For two objectives, dan_muu.h has
// a quicker way.

#ifndef PARETO_DECIDE_EFFICIENT_FACES_H_
#define PARETO_DECIDE_EFFICIENT_FACES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"

namespace pareto::decide {

absl::StatusOr<ExactVector> MinimizeOverEfficientFaces(
    const std::vector<Term>& criterion, Inquiry& inquiry);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_EFFICIENT_FACES_H_
