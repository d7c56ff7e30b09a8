#ifndef PARETO_LP_EXACT_BINARY_EXPANSION_H_
#define PARETO_LP_EXACT_BINARY_EXPANSION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "pareto/model/rational.h"

namespace pareto {

// Fractions with one positive denominator, not always in lowest terms.
struct Fractions {
  std::vector<Integer> numerators;
  Integer denominator = 1;

  void Get(int index, Rational& value) const {
    value.get_num() = numerators[index];
    value.get_den() = denominator;
    if (denominator != 1) value.canonicalize();
  }
};

Fractions OverOneDenominator(const std::vector<Rational>& values);

// A vector of real numbers, known as a sum of ever smaller corrections.
class BinaryExpansion {
 public:
  // The sum is taken to be right but for this many last bits.
  static constexpr int kGuardBits = 8;

  void Clear() {
    digits_.clear();
    exponents_.clear();
  }
  // Adds digits * 2^exponent. Digits are at most 2^52 in magnitude, and the
  // exponent is at most those before it.
  void Append(std::span<const int64_t> digits, int exponent) {
    digits_.insert(digits_.end(), digits.begin(), digits.end());
    exponents_.push_back(exponent);
  }

  // Looks for close fractions whose denominator is a multiple of the one that
  // `fractions` has. The last exponent must be negative.
  bool Reconstruct(Fractions& fractions);

 private:
  void Sum(int index, int size, Integer& sum) const;

  std::vector<int64_t> digits_;
  std::vector<int> exponents_;
  Integer sum_;
  Integer rest_;
};

}  // namespace pareto

#endif  // PARETO_LP_EXACT_BINARY_EXPANSION_H_
