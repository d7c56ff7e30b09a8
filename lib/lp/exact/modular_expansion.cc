#include "pareto/lp/exact/modular_expansion.h"

#include "pareto/lp/algebra/big_float.h"

namespace pareto {
namespace {

// The denominator of the first fraction that equals `value` modulo `modulus`
// and has at most `bits` bits in all, or 0 if there is none.
Integer ShortDenominator(Integer value, Integer modulus, int bits) {
  Integer previous = 0;
  Integer current = 1;
  Integer whole;
  while (sgn(value) != 0) {
    if (BitLength(value) + BitLength(current) <= bits) return current;
    mpz_tdiv_qr(whole.get_mpz_t(), modulus.get_mpz_t(), modulus.get_mpz_t(),
                value.get_mpz_t());
    mpz_addmul(previous.get_mpz_t(), whole.get_mpz_t(), current.get_mpz_t());
    previous.swap(current);
    value.swap(modulus);
  }
  return 0;
}

}  // namespace

void ModularExpansion::Clear(int size) {
  sums_.resize(size);
  for (Integer& sum : sums_) sum = 0;
  modulus_ = 1;
}

void ModularExpansion::Append(const std::vector<Modular>& digits) {
  for (int i = 0; i < sums_.size(); ++i) {
    mpz_addmul_ui(sums_[i].get_mpz_t(), modulus_.get_mpz_t(),
                  digits[i].value());
  }
  modulus_ *= Modular::kPrime;
}

bool ModularExpansion::Reconstruct(Fractions& fractions) {
  // The margin grows, so that no wrong fraction can pass for ever.
  const int bits = BitLength(modulus_) * 15 / 16 - 16;
  const Integer half = modulus_ / 2;
  Integer& denominator = fractions.denominator;
  for (int i = 0; i < sums_.size(); ++i) {
    Integer& numerator = fractions.numerators[i];
    const auto is_short = [&] {
      numerator = sums_[i] * denominator;
      numerator %= modulus_;
      if (numerator > half) numerator -= modulus_;
      return BitLength(numerator) <= bits;
    };
    if (is_short()) continue;
    const Integer factor = ShortDenominator(abs(numerator), modulus_, bits);
    denominator *= factor;
    if (sgn(factor) == 0 || !is_short()) return false;
    for (int known = 0; known < i; ++known) {
      fractions.numerators[known] *= factor;
    }
  }
  return true;
}

}  // namespace pareto
