#ifndef PARETO_FRONT_DISCRETE_DEFAULT_STEPS_H_
#define PARETO_FRONT_DISCRETE_DEFAULT_STEPS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

// For each objective, a nondominated solution at which it is best.
struct PayoffTable {
  std::vector<ExactVector> solutions;  // Empty if the problem is infeasible.
  // How much each objective varies among them. With more than two objectives
  // this can be less than on the whole front.
  std::vector<double> ranges;
  std::vector<double> best_values;
};

// Streams each distinct point as it is found.
absl::StatusOr<PayoffTable> FindPayoffTable(const Model& problem,
                                            BoxSolver& solver,
                                            FrontStream& stream);

// Round steps, as a share of each range, that give a cover of about a hundred
// to a few hundred points.
std::vector<double> DefaultSteps(const PayoffTable& table);

// The largest of 1, 2 and 5 times a power of ten that is at most `value`.
double RoundNumberBelow(double value);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_DEFAULT_STEPS_H_
