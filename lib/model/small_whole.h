#ifndef PARETO_MODEL_SMALL_WHOLE_H_
#define PARETO_MODEL_SMALL_WHOLE_H_

#include <cstdint>
#include <optional>

#include "pareto/model/rational.h"

namespace pareto {

// The value, if it is whole and a double holds it. GMP inlines these calls.
inline std::optional<int64_t> SmallWhole(const Rational& value) {
  const mpz_srcptr top = value.get_num_mpz_t();
  const mpz_srcptr bottom = value.get_den_mpz_t();
  if (mpz_size(top) > 1 || mpz_getlimbn(top, 0) >> 53 != 0 ||
      mpz_size(bottom) != 1 || mpz_getlimbn(bottom, 0) != 1) {
    return std::nullopt;
  }
  return mpz_sgn(top) * static_cast<int64_t>(mpz_getlimbn(top, 0));
}

}  // namespace pareto

#endif  // PARETO_MODEL_SMALL_WHOLE_H_
