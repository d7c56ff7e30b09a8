// Tells from the digits of a number how far it may be from the one meant.

#ifndef PARETO_NUMBERS_ROUNDING_ERRORS_H_
#define PARETO_NUMBERS_ROUNDING_ERRORS_H_

#include "pareto/model/model.h"

namespace pareto {

// What a sum of a thousand doubles, or a mild cancellation, may lose.
inline constexpr double kAccumulatedError = 1e-13;

class RoundingErrors {
 public:
  // Judges each number by itself, as for those of a request.
  RoundingErrors() = default;
  // Some numbers look computed only beside the others of their model.
  explicit RoundingErrors(const Model& model);

  // Whether no number of the model is long enough to have an error.
  bool are_none() const { return !has_long_numbers_; }

  // The error of printing and of a few operations, or 0 if a person could have
  // typed the number.
  double Of(double number) const;

  // Likewise, but also for long whole numbers and sums of money. Those count as
  // computed only where that reveals simple numbers.
  double OfSuspect(double number) const;

 private:
  bool has_long_numbers_ = false;
  bool has_computed_numbers_ = false;
  bool has_floats_ = true;
};

// How far a number of a request, such as a bound on an objective, may be off.
double ErrorOf(double number);

}  // namespace pareto

#endif  // PARETO_NUMBERS_ROUNDING_ERRORS_H_
