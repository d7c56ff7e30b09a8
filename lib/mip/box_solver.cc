#include "pareto/mip/box_solver.h"

#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {

bool ObjectiveBox::Contains(const std::vector<Rational>& point) const {
  for (size_t k = 0; k < point.size(); ++k) {
    const ExactBound& low = lower[k];
    const ExactBound& high = upper[k];
    if ((low && point[k] < *low) || (high && point[k] > *high)) return false;
  }
  return true;
}

absl::StatusOr<ExactVector> ImproveToNondominated(
    BoxSolver& solver, const std::vector<Rational>& point,
    const std::vector<double>& weights, const StopSignal& stop) {
  ObjectiveBox box(point.size());
  box.upper.assign(point.begin(), point.end());
  PARETO_ASSIGN_OR_RETURN(auto solution, solver.Solve(box, weights, stop));
  if (!solution) {
    return absl::InternalError("an engine called a feasible point infeasible");
  }
  return *std::move(solution);
}

}  // namespace pareto
