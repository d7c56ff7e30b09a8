#ifndef PARETO_LP_EXACT_MODULAR_EXPANSION_H_
#define PARETO_LP_EXACT_MODULAR_EXPANSION_H_

#include <vector>

#include "pareto/lp/algebra/modular.h"
#include "pareto/lp/exact/binary_expansion.h"
#include "pareto/model/rational.h"

namespace pareto {

// A vector of fractions, known modulo an ever higher power of a prime.
class ModularExpansion {
 public:
  void Clear(int size);
  // Adds digits times the modulus, and multiplies that by the prime.
  void Append(const std::vector<Modular>& digits);

  // Looks for fractions that are much shorter than the modulus. They are only
  // likely to be the right ones.
  bool Reconstruct(Fractions& fractions);

 private:
  std::vector<Integer> sums_;
  Integer modulus_;
};

}  // namespace pareto

#endif  // PARETO_LP_EXACT_MODULAR_EXPANSION_H_
