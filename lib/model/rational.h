// Exact numbers, and the way between them and doubles.

#ifndef PARETO_MODEL_RATIONAL_H_
#define PARETO_MODEL_RATIONAL_H_

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "pareto/model/model.h"

namespace pareto {

using Integer = mpz_class;
using Rational = mpq_class;

// One side of an interval; nullopt if that side is open.
using ExactBound = std::optional<Rational>;

struct ExactEntry {
  int index = 0;
  Rational value;
};

// The nonzeros of a vector, each index at most once.
using ExactVector = std::vector<ExactEntry>;

// The shortest decimal that rounds to `value`, which must be finite.
Rational DecimalValue(double value);

// As DecimalValue, but an infinite value gives nullopt.
ExactBound DecimalBound(double value);

ExactVector DecimalTerms(const std::vector<Term>& terms);

// Correctly rounded, unlike mpq_class::get_d(), which truncates.
double NearestDouble(const Rational& value);

Integer Floor(const Rational& value);
Integer Ceil(const Rational& value);

}  // namespace pareto

#endif  // PARETO_MODEL_RATIONAL_H_
