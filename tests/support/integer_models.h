// Seeded random models with integer variables, and their fronts by enumeration.

#ifndef PARETO_TESTS_SUPPORT_INTEGER_MODELS_H_
#define PARETO_TESTS_SUPPORT_INTEGER_MODELS_H_

#include <functional>
#include <vector>

#include "pareto/model/model.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {

enum class Coefficients {
  kTied,         // -2 to 2, so that ties and degeneracy abound.
  kOrdinary,     // Whole, up to 100.
  kDecimal,      // Two decimal places.
  kAllDigits,    // Random doubles.
  kLarge,        // Whole, up to 1e9.
  kNearlyEqual,  // Within 3 of 1e9 or -1e9.
  kBadlyScaled,  // Any magnitude from 1e-9 to 1e9.
};

inline constexpr Coefficients kAllCoefficients[] = {
    Coefficients::kTied,       Coefficients::kOrdinary,
    Coefficients::kDecimal,    Coefficients::kAllDigits,
    Coefficients::kLarge,      Coefficients::kNearlyEqual,
    Coefficients::kBadlyScaled};

struct Shape {
  int objectives = 2;
  int max_assignments = 300;
  int continuous = 0;  // Variables, which come last.
  bool continuous_in_objectives = false;
};

// Mixed senses, constants, negative bounds, ranges and equalities. Every
// variable is bounded. Rows often pass exactly through a solution or just miss
// it, and some models are infeasible.
Model RandomModel(int seed, Coefficients coefficients, const Shape& shape);

// The same feasible set, but with the variables free and rows that bound them.
// Bounds on sums and differences keep that from being obvious.
Model WithBoundsAsRows(Model model);

Model Knapsack(int seed, int items, int objectives);

// Binary variables under rows of two or three terms each: at most one of them,
// or now and then at least one, exactly one, or one only with another.
Model ManyShortRows(int seed, int variables, int rows, int objectives);

// Sites with an opening cost serve customers by continuous flows, under big-M
// rows. The objectives are cost and distance.
Model FacilityLocation(int seed, int sites, int customers);

// Calls `visit` with the model for each assignment of its integer variables,
// which are then fixed by their bounds.
void ForEachAssignment(Model model,
                       const std::function<void(const Model&)>& visit);

struct Solution {
  Coordinates point;           // With constants, and every objective minimised.
  std::vector<double> values;  // Of every variable; 0 for a continuous one.
};

// One for each feasible assignment of the integer variables, which are all that
// the objectives may use.
std::vector<Solution> EnumerateSolutions(const Model& model);

// The nondominated points, sorted, as a solver reports them: in the model's
// senses and with constants. Objectives must use integer variables only.
std::vector<Coordinates> EnumerateFront(const Model& model);

// Turns a reported point into the values that are minimised, or back.
Coordinates FlipSenses(const Model& model, Coordinates point);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_INTEGER_MODELS_H_
