// The weights that best separate a corner c of objective space from known
// points y_i:
//
//   maximise min_i w . (y_i - c)  subject to  sum(w) = 1, w >= least weights.
//
// The duals are the shares of the convex combination of the points that reaches
// furthest below the corner. All is in floating point, and only a suggestion.

#ifndef PARETO_FRONT_SEPARATION_H_
#define PARETO_FRONT_SEPARATION_H_

#include <utility>
#include <vector>

namespace pareto {

struct Separation {
  std::vector<double> weights;
  // Points by index, with positive shares that add up to 1. May be empty.
  std::vector<std::pair<int, double>> shares;
};

// The coordinates should be in units that make their differences comparable.
// The corner's may be infinite.
Separation Separate(const std::vector<std::vector<double>>& points,
                    const std::vector<double>& corner,
                    const std::vector<double>& least_weights);

}  // namespace pareto

#endif  // PARETO_FRONT_SEPARATION_H_
