#include "pareto/model/rational.h"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace pareto {

Rational DecimalValue(double value) {
  if (std::abs(value) < 0x1p53 && value == std::trunc(value)) {
    return {static_cast<int64_t>(value)};
  }
  // The text is d.ddde±xx with at most 17 digits, which fit in 64 bits.
  char text[32];
  const char* const end =
      std::to_chars(text, text + sizeof text, std::abs(value),
                    std::chars_format::scientific)
          .ptr;
  int64_t digits = 0;
  int decimals = -1;
  const char* at = text;
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = digits * 10 + (*at - '0');
    ++decimals;
  }
  int exponent = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
  exponent -= decimals;

  Rational result(value < 0 ? -digits : digits);
  mpz_ui_pow_ui(result.get_den_mpz_t(), 10, std::abs(exponent));
  if (exponent > 0) {
    result.get_num() *= result.get_den();
    result.get_den() = 1;
  }
  result.canonicalize();
  return result;
}

ExactBound DecimalBound(double value) {
  if (std::isinf(value)) return std::nullopt;
  return DecimalValue(value);
}

ExactVector DecimalTerms(const std::vector<Term>& terms) {
  ExactVector result;
  result.reserve(terms.size());
  for (const Term& term : terms) {
    result.push_back({term.variable, DecimalValue(term.coefficient)});
  }
  return result;
}

double NearestDouble(const Rational& value) {
  // Division is correctly rounded when both operands are exact.
  if (mpz_sizeinbase(value.get_num_mpz_t(), 2) <= 53 &&
      mpz_sizeinbase(value.get_den_mpz_t(), 2) <= 53) {
    return value.get_num().get_d() / value.get_den().get_d();
  }
  const double inner = value.get_d();
  const double outer = std::nextafter(inner, sgn(value) * kInfinity);
  if (std::isinf(outer)) return inner;
  const Rational middle = (Rational(inner) + Rational(outer)) / 2;
  const int side = cmp(abs(value), abs(middle));
  if (side != 0) return side < 0 ? inner : outer;
  return std::bit_cast<uint64_t>(inner) % 2 == 0 ? inner : outer;
}

Integer Floor(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Integer Ceil(const Rational& value) {
  Integer result;
  mpz_cdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

}  // namespace pareto
