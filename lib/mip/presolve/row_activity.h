#ifndef PARETO_MIP_PRESOLVE_ROW_ACTIVITY_H_
#define PARETO_MIP_PRESOLVE_ROW_ACTIVITY_H_

#include <cmath>
#include <cstdint>
#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Whole numbers up to here are exact, and so are sums of a few of them.
inline constexpr double kLargestWhole = 1e15;

inline bool IsWhole(double value) {
  return std::abs(value) < kLargestWhole &&
         value == static_cast<int64_t>(value);
}

// The least value of sign * terms, from which one term can be taken out again.
class LeastActivity {
 public:
  LeastActivity(const std::vector<Term>& terms, double sign, double side,
                const std::vector<Interval>& bounds)
      : sign_(sign), side_(sign * side) {
    double magnitude = std::abs(side);
    bool is_exact = IsWhole(side);
    for (const Term& term : terms) {
      const double bound = CheapestBound(term, bounds[term.variable]);
      if (bound == 0) continue;
      const double least = sign * term.coefficient * bound;
      if (std::isinf(least)) {
        ++num_infinite_;
      } else {
        sum_ += least;
        magnitude += std::abs(least);
        is_exact = is_exact && IsWhole(bound) && IsWhole(term.coefficient);
      }
    }
    rounding_ = (terms.size() + 8) * 0x1p-51 * magnitude + 1e-290;
    is_exact_ = is_exact && magnitude < kLargestWhole;
  }

  // sign * side minus the least value of the other terms; may be infinite.
  // `bounds` are those that the term's variable had at construction.
  double RoomFor(const Term& term, Interval bounds) const {
    const double least = sign_ * term.coefficient * CheapestBound(term, bounds);
    if (num_infinite_ > std::isinf(least)) return kInfinity;
    return side_ - sum_ + (std::isinf(least) ? 0 : least);
  }

  // At least the rounding error in RoomFor().
  double error() const { return is_exact_ ? 0 : rounding_; }

  // At least RoomFor() over the size of the term's coefficient.
  double LimitFor(const Term& term, Interval bounds) const {
    const double room = RoomFor(term, bounds);
    const double size = std::abs(term.coefficient);
    const double limit = room / size;
    const bool is_exact =
        is_exact_ && (room == 0 || (IsWhole(size) && IsWhole(limit)));
    return is_exact ? limit : (room + rounding_) / size;
  }

  // About how far the sum can rise. A term that can rise less is not limited.
  double slack() const { return side_ - sum_; }
  int num_infinite() const { return num_infinite_; }

 private:
  double CheapestBound(const Term& term, Interval bounds) const {
    return sign_ * term.coefficient > 0 ? bounds.lower : bounds.upper;
  }

  double sign_;
  double side_;
  double sum_ = 0;
  double rounding_ = 0;
  bool is_exact_ = false;
  int num_infinite_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_ROW_ACTIVITY_H_
