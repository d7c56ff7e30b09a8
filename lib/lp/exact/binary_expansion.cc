#include "pareto/lp/exact/binary_expansion.h"

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/standard_form.h"

namespace pareto {
namespace {

// The last denominator of at most `bits` bits in the continued fraction of
// numerator / 2^precision, which lies in [0, 1).
Integer BestDenominator(Integer numerator, int precision, int bits) {
  Integer divisor = Integer(1) << precision;
  Integer previous = 0;
  Integer current = 1;
  Integer whole;
  while (sgn(numerator) != 0) {
    mpz_tdiv_qr(whole.get_mpz_t(), divisor.get_mpz_t(), divisor.get_mpz_t(),
                numerator.get_mpz_t());
    mpz_addmul(previous.get_mpz_t(), whole.get_mpz_t(), current.get_mpz_t());
    if (BitLength(previous) > bits) break;
    previous.swap(current);
    numerator.swap(divisor);
  }
  return current;
}

}  // namespace

Fractions OverOneDenominator(const std::vector<Rational>& values) {
  Fractions result;
  result.numerators.resize(values.size());
  for (const Rational& value : values) {
    ExtendMultiple(result.denominator, value.get_den());
  }
  for (int i = 0; i < values.size(); ++i) {
    Integer& numerator = result.numerators[i];
    mpz_divexact(numerator.get_mpz_t(), result.denominator.get_mpz_t(),
                 values[i].get_den_mpz_t());
    numerator *= values[i].get_num();
  }
  return result;
}

// In units of the last digit, adding from there upwards in two's complement.
void BinaryExpansion::Sum(int index, int size, Integer& sum) const {
  static_assert(GMP_NUMB_BITS == 64);
  const int length = (exponents_.front() - exponents_.back()) / 64 + 2;
  mp_limb_t* const limbs = mpz_limbs_write(sum.get_mpz_t(), length);
  int written = 0;
  __int128 carry = 0;
  const auto write_up_to = [&](int limb) {
    for (; written < limb; carry >>= 64) {
      limbs[written++] = static_cast<mp_limb_t>(carry);
    }
  };
  for (int step = exponents_.size() - 1; step >= 0; --step) {
    const unsigned offset = exponents_[step] - exponents_.back();
    write_up_to(offset / 64);
    carry += __int128{digits_[int64_t{step} * size + index]} << offset % 64;
  }
  write_up_to(length);
  if (carry < 0) mpn_neg(limbs, limbs, length);
  mpz_limbs_finish(sum.get_mpz_t(), carry < 0 ? -length : length);
}

bool BinaryExpansion::Reconstruct(Fractions& fractions) {
  const int size = fractions.numerators.size();
  const int precision = -exponents_.back();
  const Integer half = Integer(1) << (precision - 1);
  Integer& denominator = fractions.denominator;
  int rounded_from = 0;  // Earlier entries had a smaller denominator.
  const auto round = [&](int i) {
    Integer& numerator = fractions.numerators[i];
    Sum(i, size, sum_);
    if (sgn(sum_) == 0) {
      numerator = 0;
      return true;
    }
    numerator = sum_ * denominator;
    numerator += half;
    mpz_fdiv_r_2exp(rest_.get_mpz_t(), numerator.get_mpz_t(), precision);
    numerator >>= precision;
    rest_ -= half;
    return BitLength(rest_) <= BitLength(denominator) + kGuardBits;
  };
  for (int i = 0; i < size; ++i) {
    if (round(i)) continue;
    const int bits = (precision - BitLength(denominator)) / 2 - kGuardBits;
    denominator *= BestDenominator(abs(rest_), precision, bits + 1);
    if (!round(i)) return false;
    rounded_from = i;
  }
  for (int i = 0; i < rounded_from; ++i) round(i);
  return true;
}

}  // namespace pareto
