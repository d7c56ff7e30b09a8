// Tells real differences in an objective from those that noise can cause.

#ifndef PARETO_DECIDE_TIES_H_
#define PARETO_DECIDE_TIES_H_

#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/numbers/reading.h"

namespace pareto::decide {

// For one objective or goal, near one solution. Both are 0 without noise.
struct Tie {
  // A value that is worse by at most this is as good.
  Rational slack;
  // What the objective must gain for slack in others to be worth using.
  Rational gain;
};

// One for each of the problem's objectives and goals. Goals, which start at
// `num_objectives`, are taken to have the noise of the noisiest objective. The
// solution may have further variables.
std::vector<Tie> FindTies(const Model& problem, int num_objectives,
                          const Noise& noise, const ExactVector& solution);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_TIES_H_
