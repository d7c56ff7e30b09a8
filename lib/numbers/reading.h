// Reads a model's numbers as its author meant them.
//
// A number with many digits was computed, and is off by a little. Most such
// rows are simple numbers times a unit, as 0.666666666667 x + 0.166666666667 y
// <= 2 is 4 x + y <= 12, and are restored to those. In any other row, each
// computed number may move by its error in whichever way helps the row to hold.
// docs/reference/guarantees.md states the rule.

#ifndef PARETO_NUMBERS_READING_H_
#define PARETO_NUMBERS_READING_H_

#include <cstdint>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// The rounding errors that remain where no simple numbers explain them. Each is
// a share of a number's magnitude.
struct Noise {
  double of_objective(int k) const {
    return k < objectives.size() ? objectives[k] : 0;
  }

  // The largest in a row or a bound with a continuous variable. If it is not 0,
  // exact arithmetic needs the model from Widened(), in widening.h.
  double rows = 0;
  // The largest in each objective's coefficients. May be empty if all are 0.
  std::vector<double> objectives;
};

struct Reading {
  // How many numbers were taken as computed, and the largest error allowed for.
  int64_t computed_numbers = 0;
  double allowance = 0;
  // For each objective, a positive unit and a constant. The author's objective
  // is the unit times the model's, plus the constant. An objective whose unit
  // is not 1 has no constant of its own; otherwise this constant is 0.
  std::vector<Rational> units;
  std::vector<Rational> constants;
  Noise noise;
};

// Rewrites the rows, bounds and objectives of a valid model, and the rows of
// its indicators. Variables and rows keep their places and names, and further
// rows may follow. Changes nothing in a model without computed numbers.
Reading ReadNumbers(Model& model);

// The reading in which every number is exact.
Reading LiteralReading(const Model& model);

}  // namespace pareto

#endif  // PARETO_NUMBERS_READING_H_
