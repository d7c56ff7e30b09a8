// Conversions from numbers that may lie outside the range of a double.

#ifndef PARETO_LP_ALGEBRA_BIG_FLOAT_H_
#define PARETO_LP_ALGEBRA_BIG_FLOAT_H_

#include <bit>
#include <cmath>
#include <cstdint>

#include "pareto/model/rational.h"

namespace pareto {

// As std::ldexp, but inline for ordinary exponents.
inline double TimesPowerOfTwo(double value, int exponent) {
  if (exponent < -1022 || exponent > 1023) return std::ldexp(value, exponent);
  return value *
         std::bit_cast<double>(static_cast<uint64_t>(exponent + 1023) << 52);
}

// For magnitudes below 2^51.
inline double RoundToWhole(double value) {
  return (value + 0x1.8p52) - 0x1.8p52;
}

// To within 2^-51 of it, below 2^127. The compiler's own is a slow call.
inline double ToDouble(__int128 value) {
  const auto low = static_cast<int64_t>(value);
  return 0x1p64 * static_cast<int64_t>((value - low) >> 64) + low;
}

// For a positive number. Unlike == 1, this makes no call.
inline bool IsOne(const Integer& value) {
  return mpz_size(value.get_mpz_t()) == 1 &&
         mpz_getlimbn(value.get_mpz_t(), 0) == 1;
}

// The number of bits in the magnitude; 0 for 0.
inline int BitLength(const Integer& value) {
  const int limbs = mpz_size(value.get_mpz_t());
  if (limbs == 0) return 0;
  return GMP_NUMB_BITS * (limbs - 1) +
         std::bit_width(mpz_getlimbn(value.get_mpz_t(), limbs - 1));
}

// value * 2^exponent, to within 2^-52 of it unless that over- or underflows.
inline double ScaledDouble(const Integer& value, int exponent = 0) {
  if (mpz_size(value.get_mpz_t()) <= 1) {
    const double size = mpz_getlimbn(value.get_mpz_t(), 0);
    return TimesPowerOfTwo(sgn(value) * size, exponent);
  }
  long bits = 0;
  const double fraction = mpz_get_d_2exp(&bits, value.get_mpz_t());
  return TimesPowerOfTwo(fraction, static_cast<int>(bits) + exponent);
}

// numerator / denominator * 2^exponent, to within 2^-50 of it likewise.
inline double ScaledRatio(const Integer& numerator, const Integer& denominator,
                          int exponent = 0) {
  const int bits = BitLength(denominator);
  return ScaledDouble(numerator, exponent - bits) /
         ScaledDouble(denominator, -bits);
}

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_BIG_FLOAT_H_
