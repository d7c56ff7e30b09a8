// Exact answers for small continuous models by enumeration, with no simplex
// method, no floating point and no code in common with the solver.

#ifndef PARETO_TESTS_SUPPORT_POLYHEDRA_H_
#define PARETO_TESTS_SUPPORT_POLYHEDRA_H_

#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto::testing {

using Coordinates = std::vector<Rational>;

// Convex combinations of the points, plus nonnegative multiples of the rays.
struct Generators {
  std::vector<Coordinates> points;  // None if the set is empty.
  std::vector<Coordinates> rays;    // A line appears as two rays.
};

// The feasible set, as if no variable were an integer.
Generators FeasibleSet(const Model& model);

// The objectives' values, taking all as minimised and without constants.
Generators Image(const Model& model);

// Each (w, b) stands for w . y >= b, and the weights add up to 1. They describe
// `set` plus the nonnegative orthant, with none to spare.
std::vector<Coordinates> UpperFacets(const Generators& set);

// The vertices and extreme rays under those facets; no points if there is no
// vertex. The largest coordinate of a ray has magnitude 1.
Generators Extremes(const std::vector<Coordinates>& facets, int dimension);

// Over the coordinates that both have.
Rational InnerProduct(const Coordinates& a, const Coordinates& b);

Coordinates Dense(const ExactVector& terms, int size);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_POLYHEDRA_H_
