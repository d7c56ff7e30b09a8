#include "pareto/model/linear_form.h"

#include <algorithm>
#include <cmath>

namespace pareto {
namespace {

// A lower bound on the sum of sign * terms.
double LeastValue(const Model& model, const std::vector<Term>& terms,
                  double sign) {
  double sum = 0;
  double magnitude = 0;
  for (const auto& [j, coefficient] : terms) {
    if (coefficient == 0) continue;
    const Variable& variable = model.variables[j];
    const double product =
        sign * coefficient *
        (sign * coefficient > 0 ? variable.lower : variable.upper);
    sum += product;
    magnitude += std::abs(product);
  }
  return sum - (terms.size() + 4) * 0x1p-52 * magnitude - 1e-290;
}

}  // namespace

double LargestCoefficient(const std::vector<Term>& terms) {
  double largest = 0;
  for (const Term& term : terms) {
    largest = std::max(largest, std::abs(term.coefficient));
  }
  return largest > 0 ? largest : 1;
}

Interval ValueRange(const Model& model, const std::vector<Term>& terms) {
  return {LeastValue(model, terms, 1), -LeastValue(model, terms, -1)};
}

std::optional<Rational> ValueSpacing(const Model& model,
                                     const std::vector<Term>& terms) {
  Integer numerator = 0;
  Integer denominator = 1;
  for (const auto& [j, coefficient] : terms) {
    if (coefficient == 0) continue;
    if (!model.variables[j].is_integer) return std::nullopt;
    if (numerator == 1 && coefficient == std::trunc(coefficient)) continue;
    const Rational value = DecimalValue(coefficient);
    numerator = gcd(numerator, value.get_num());
    denominator = lcm(denominator, value.get_den());
  }
  return numerator == 0 ? Rational(1) : Rational(numerator, denominator);
}

}  // namespace pareto
