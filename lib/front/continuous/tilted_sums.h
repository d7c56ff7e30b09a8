// Weighted sums for models whose last digits mean nothing.
//
// Rounding errors split a vertex of the front into a cluster, and raise slivers
// in the middle of its faces. Each of those is optimal only for weights very
// near a facet's. So ties are broken by tilting the weights, by far more than
// the errors and far less than anything visible, and the answer says how far it
// may be off. The search then takes it only if it is clearly new.
//
// Errors and tilts are shares of the solution at hand, as a penalty can make
// one end of a front a million times the size of the other.

#ifndef PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_
#define PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_

#include <functional>
#include <memory>
#include <vector>

#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/model/model.h"
#include "pareto/numbers/reading.h"

namespace pareto {

// The largest share by which a number of the model may be off.
double LargestNoise(const Noise& noise);

// As shares of an objective's magnitude: how far it may be off, and the weight
// that it gains in the tilt. The weights are uneven, so as to tie with nothing.
double ErrorFor(double noise);
double TiltFor(double noise, int objective);

// Measures what the errors of a solution's objectives are shares of.
class TermMagnitudes {
 public:
  // `problem` must outlive this object.
  TermMagnitudes(const Model& problem, double noise);

  // For each objective, the total magnitude of its terms, which is never 0. A
  // variable at its bound nearest to 0 does not count: a fixed cost is off by
  // the same in every solution.
  std::vector<double> At(const std::vector<double>& values) const;

 private:
  const Model& problem_;
  const double noise_;
  std::vector<double> resting_values_;
};

struct MeasuredAnswer {
  WeightedSumLp::Answer answer;
  std::vector<double> magnitudes;  // Empty unless the answer is optimal.
};

// Follows the `optimum` of `weights` with an optimum of weights that are tilted
// `towards` others, first as for `noise`, and then less until the untilted sum
// loses no more than its errors. Returns the last answer of `minimize`.
absl::StatusOr<MeasuredAnswer> BreakTiesByTilt(
    const Homogeneous& weights, const MeasuredAnswer& optimum,
    const std::vector<Homogeneous>& towards, double noise,
    const std::function<absl::StatusOr<MeasuredAnswer>(const Homogeneous&)>&
        minimize);

// As MakeWeightedSumLp(problem) if there is no noise. Otherwise `problem` must
// have been widened, and must outlive the result.
std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 const Noise& noise);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_
