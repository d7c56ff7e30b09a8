// What can be said of a sum of terms from the variables' bounds and types.

#ifndef PARETO_MODEL_LINEAR_FORM_H_
#define PARETO_MODEL_LINEAR_FORM_H_

#include <optional>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

struct Interval {
  double lower = -kInfinity;
  double upper = kInfinity;
};

// The largest magnitude of a coefficient; 1 if all are zero.
double LargestCoefficient(const std::vector<Term>& terms);

// Holds every value of the sum within the bounds, despite rounding.
Interval ValueRange(const Model& model, const std::vector<Term>& terms);

// The largest number of which every value of the sum is a whole multiple (1 for
// an empty sum), or nullopt if it has a continuous variable.
std::optional<Rational> ValueSpacing(const Model& model,
                                     const std::vector<Term>& terms);

}  // namespace pareto

#endif  // PARETO_MODEL_LINEAR_FORM_H_
