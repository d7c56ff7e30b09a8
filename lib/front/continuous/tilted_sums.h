// Weighted sums for models whose last digits mean nothing.
//
// Rounding errors split a vertex of the front into a cluster, and raise slivers
// in the middle of its faces. Each of those is optimal only for weights very
// near a facet's. So ties are broken by tilting the weights, by far more than
// the errors and far less than anything visible, and the answer says how far it
// may be off. The search then takes it only if it is clearly new.

#ifndef PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_
#define PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_

#include <memory>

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

// As MakeWeightedSumLp(problem) if there is no noise. Otherwise `problem` must
// have been widened, and must outlive the result.
std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 const Noise& noise);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_TILTED_SUMS_H_
