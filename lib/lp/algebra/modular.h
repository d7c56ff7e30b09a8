#ifndef PARETO_LP_ALGEBRA_MODULAR_H_
#define PARETO_LP_ALGEBRA_MODULAR_H_

#include <cstdint>
#include <utility>

#include "pareto/model/rational.h"

namespace pareto {

// A whole number modulo the prime 2^61 - 1.
class Modular {
 public:
  static constexpr uint64_t kPrime = (uint64_t{1} << 61) - 1;

  // NOLINTNEXTLINE(google-explicit-constructor): SparseLu writes 0 and 1.
  Modular(uint64_t below_prime = 0) : value_(below_prime) {}
  explicit Modular(const Integer& value)
      : value_(mpz_fdiv_ui(value.get_mpz_t(), kPrime)) {}

  uint64_t value() const { return value_; }

  friend Modular operator+(Modular a, Modular b) {
    const uint64_t sum = a.value_ + b.value_;
    return sum >= kPrime ? sum - kPrime : sum;
  }
  friend Modular operator-(Modular a) {
    return a.value_ == 0 ? 0 : kPrime - a.value_;
  }
  friend Modular operator-(Modular a, Modular b) {
    return a.value_ - b.value_ + (a.value_ < b.value_ ? kPrime : 0);
  }
  friend Modular operator*(Modular a, Modular b) {
    const auto product = static_cast<unsigned __int128>(a.value_) * b.value_;
    return Modular(static_cast<uint64_t>(product) & kPrime) +
           Modular(static_cast<uint64_t>(product >> 61));
  }
  // By Euclid's algorithm. `b` must not be 0.
  friend Modular operator/(Modular a, Modular b) {
    int64_t rests[] = {kPrime, static_cast<int64_t>(b.value_)};
    int64_t factors[] = {0, 1};
    while (rests[1] > 1) {
      const int64_t whole = rests[0] / rests[1];
      rests[0] = std::exchange(rests[1], rests[0] - whole * rests[1]);
      factors[0] = std::exchange(factors[1], factors[0] - whole * factors[1]);
    }
    return a * Modular(factors[1] < 0 ? factors[1] + kPrime : factors[1]);
  }
  Modular& operator+=(Modular other) { return *this = *this + other; }
  Modular& operator-=(Modular other) { return *this = *this - other; }
  Modular& operator*=(Modular other) { return *this = *this * other; }

 private:
  uint64_t value_;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_MODULAR_H_
