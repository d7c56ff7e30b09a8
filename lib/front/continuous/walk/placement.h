#ifndef PARETO_FRONT_CONTINUOUS_WALK_PLACEMENT_H_
#define PARETO_FRONT_CONTINUOUS_WALK_PLACEMENT_H_

#include <bit>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "pareto/lp/algebra/basis.h"

namespace pareto {

// The place of each variable, in two bits. It names a basis. It also names a
// vertex of the feasible set, if kBasic is kept for the variables that are
// strictly between their bounds. A fixed variable is never at kUpper.
class Placement {
 public:
  Placement() = default;
  // With every variable basic.
  explicit Placement(int size) : words_(size / kPerWord + 1) {}

  Place operator[](int variable) const {
    return static_cast<Place>(words_[variable / kPerWord] >> Shift(variable) &
                              3);
  }
  void Set(int variable, Place place) {
    uint64_t& word = words_[variable / kPerWord];
    word &= ~(uint64_t{3} << Shift(variable));
    word |= static_cast<uint64_t>(place) << Shift(variable);
  }

  // Calls `visit` with each variable that the two place differently, in order.
  template <typename Visit>
  void ForEachChange(const Placement& other, Visit visit) const {
    for (int w = 0; w < words_.size(); ++w) {
      const uint64_t bits = words_[w] ^ other.words_[w];
      for (uint64_t changed = (bits | bits >> 1) & 0x5555555555555555;
           changed != 0; changed &= changed - 1) {
        visit(kPerWord * w + std::countr_zero(changed) / 2);
      }
    }
  }

  bool operator==(const Placement&) const = default;

  struct Hash {
    size_t operator()(const Placement& placement) const {
      return std::hash<std::string_view>()(
          {reinterpret_cast<const char*>(placement.words_.data()),
           sizeof(uint64_t) * placement.words_.size()});
    }
  };

 private:
  static constexpr int kPerWord = 32;
  static int Shift(unsigned variable) { return 2 * (variable % kPerWord); }

  std::vector<uint64_t> words_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WALK_PLACEMENT_H_
