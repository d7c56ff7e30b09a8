#include "pareto/model/rational.h"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>

namespace pareto {
namespace {

// The magnitude, if it is short and a double holds it.
std::optional<double> ExactDouble(mpz_srcptr value) {
  const size_t limbs = mpz_size(value);
  if (limbs == 0) return 0;
  if (limbs > 2 || (limbs == 2 && mpz_getlimbn(value, 0) != 0)) {
    return std::nullopt;
  }
  const uint64_t top = mpz_getlimbn(value, limbs - 1);
  if (top >> std::countr_zero(top) >> 53 != 0) return std::nullopt;
  return static_cast<double>(top) * (limbs == 2 ? 0x1p64 : 1);
}

// The nearest double to the magnitude, which has 61 or 62 bits before the point
// once multiplied by 2^shift.
double Divide(const Rational& value, int shift) {
  thread_local Integer quotient;
  thread_local Integer rest;
  rest = (shift >= 0 ? value.get_num() : value.get_den()) << std::abs(shift);
  mpz_tdiv_qr(quotient.get_mpz_t(), rest.get_mpz_t(),
              shift >= 0 ? rest.get_mpz_t() : value.get_num_mpz_t(),
              shift >= 0 ? value.get_den_mpz_t() : rest.get_mpz_t());
  // A remainder in the last bit keeps a near tie from looking like a tie.
  const uint64_t digits =
      mpz_getlimbn(quotient.get_mpz_t(), 0) | (sgn(rest) != 0 ? 1 : 0);
  return std::ldexp(static_cast<double>(digits), -shift);
}

}  // namespace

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
  const mpz_srcptr numerator = value.get_num_mpz_t();
  const mpz_srcptr denominator = value.get_den_mpz_t();
  // Division is correctly rounded when both operands are exact.
  if (const auto top = ExactDouble(numerator)) {
    if (const auto bottom = ExactDouble(denominator)) {
      return sgn(value) * *top / *bottom;
    }
  }
  const int64_t bits = static_cast<int64_t>(mpz_sizeinbase(numerator, 2)) -
                       static_cast<int64_t>(mpz_sizeinbase(denominator, 2));
  if (std::abs(bits) < 1000) return sgn(value) * Divide(value, 61 - bits);
  // It may overflow, or be too small to have all 53 bits.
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
