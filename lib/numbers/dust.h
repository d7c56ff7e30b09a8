// Clears solutions of the traces that rounding errors leave in them.

#ifndef PARETO_NUMBERS_DUST_H_
#define PARETO_NUMBERS_DUST_H_

#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Moves each continuous value that only errors keep from 0, from a bound or
// from a short decimal. `noise` is the share by which the model's numbers may
// be off. There is one value for each variable.
void RemoveDust(const Model& model, double noise, std::vector<double>& values);

// The same, for a solution of Widened(model).
ExactVector WithoutDust(const Model& model, double noise,
                        const ExactVector& solution);

}  // namespace pareto

#endif  // PARETO_NUMBERS_DUST_H_
