// Finds the simple numbers behind computed ones.
//
// Some fraction is near any number, so a finding counts only if random numbers
// would seldom give one as simple.

#ifndef PARETO_NUMBERS_SIMPLE_NUMBERS_H_
#define PARETO_NUMBERS_SIMPLE_NUMBERS_H_

#include <optional>
#include <vector>

#include "pareto/model/rational.h"

namespace pareto {

struct RoughNumber {
  double value = 0;
  double error = 0;  // 0 if it is exact.
};

// Each number is `unit` times its multiple, to within its error.
struct Multiples {
  Rational unit = 1;  // Positive.
  std::vector<double> multiples;
};

// A much shorter decimal within the error, if there is one.
std::optional<double> ShortDecimalNear(RoughNumber number);

// A much simpler fraction within the error, if there is one.
std::optional<Rational> SimpleFractionNear(RoughNumber number);

// The unit is 1 if the numbers stand for short decimals. Otherwise the
// multiples are whole. Zeros and infinities stay as they are.
std::optional<Multiples> FindSimpleNumbers(
    const std::vector<RoughNumber>& numbers);

// The simple fraction that a computed number stands for, or else its decimal.
Rational MeantValue(double number);

}  // namespace pareto

#endif  // PARETO_NUMBERS_SIMPLE_NUMBERS_H_
