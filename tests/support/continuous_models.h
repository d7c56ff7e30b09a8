// Seeded random models without integer variables. All objectives are minimised.

#ifndef PARETO_TESTS_SUPPORT_CONTINUOUS_MODELS_H_
#define PARETO_TESTS_SUPPORT_CONTINUOUS_MODELS_H_

#include "pareto/model/model.h"

namespace pareto::testing {

enum class Numbers {
  kTied,         // -2 to 2, so that ties and degeneracy abound.
  kDecimal,      // Two decimal places.
  kLarge,        // Whole, up to 1e9.
  kNearlyEqual,  // Within 3 of a multiple of 1e9.
  kBadlyScaled,  // Any magnitude from 1e-9 to 1e9.
  kExtreme,      // Any magnitude from 1e-300 to 1e18.
};

inline constexpr Numbers kAllNumbers[] = {
    Numbers::kTied,        Numbers::kDecimal,     Numbers::kLarge,
    Numbers::kNearlyEqual, Numbers::kBadlyScaled, Numbers::kExtreme};

// Up to 5 variables and 5 rows, with every kind of bound. Some such models are
// infeasible and some unbounded.
Model SmallContinuousModel(int seed, Numbers numbers, int objectives);

// Dense rows that limit variables in [0, 1], and objectives that want them all.
Model FractionalPacking(int seed, int rows, int variables, int objectives);

// Doubly stochastic matrices, whose vertices are permutations: very degenerate.
Model FractionalAssignment(int seed, int size, int objectives);

// A program of one objective with a known optimum: `optimum` is feasible, and
// the cost is a combination of the rows and bounds that it meets.
struct PlantedProgram {
  Model model;
  double optimum = 0;
};
PlantedProgram PlantProgram(int seed, int rows, int variables, int row_length);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_CONTINUOUS_MODELS_H_
