// The points of an integer problem that are dominated, but that no other point
// beats in every objective at once.

#ifndef PARETO_FRONT_DISCRETE_WEAK_POINTS_H_
#define PARETO_FRONT_DISCRETE_WEAK_POINTS_H_

#include <vector>

#include "absl/status/status.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/mip/solution_enumerator.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Visits one solution of each. `front` has every nondominated point, and
// `problem` must not be presolved. Fails if there are infinitely many.
// `tie_widths` is empty, or as in TieFilter.
absl::Status ForEachWeakPoint(Model problem,
                              const std::vector<std::vector<Rational>>& front,
                              const std::vector<Rational>& tie_widths,
                              Engine engine, FrontStream& stream,
                              const SolutionVisitor& visit);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_WEAK_POINTS_H_
