// Decides which rows and objectives are restored to simple numbers.
//
// Simple numbers near a line are not always the ones meant. Sums of money and
// long whole numbers may be exact, and beside a big-M the last digits of a side
// may be all that the row says.

#ifndef PARETO_NUMBERS_SIMPLIFIER_H_
#define PARETO_NUMBERS_SIMPLIFIER_H_

#include <optional>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/numbers/rounding_errors.h"
#include "pareto/numbers/simple_numbers.h"

namespace pareto {

// Limits an error in a row with an integer variable, as a share of the row's
// smallest coefficient. It matters where a big-M cancels against the side.
inline constexpr double kMostErrorBesideInteger = 1e-4;

// The coefficients of a row or an objective, and then any sides.
using Line = std::vector<double>;

Line LineOf(const std::vector<Term>& terms);
Line LineOf(const Constraint& row);

struct Simplification : Multiples {
  // Those that it took as computed, though by their digits they may be exact.
  std::vector<RoughNumber> suspects;
};

class Simplifier {
 public:
  // The arguments must outlive this object.
  Simplifier(const Model& model, const RoundingErrors& errors);

  // False if the line is plainly exact.
  bool MayBeComputed(const Line& line) const;

  // If the line is a row, `terms` are its terms.
  std::optional<Simplification> Simplify(
      const Line& line, double smallest,
      const std::vector<Term>& terms = {}) const;

 private:
  void Survey(const Line& line);
  bool HasLongFraction(const Line& line) const;
  bool HasComputedNumber(const Line& line) const;
  bool MayBeFloats(const Line& line) const;
  double RoundingOf(double number) const;
  std::vector<RoughNumber> AsSuspects(const Line& line) const;
  std::optional<Simplification> Find(std::vector<RoughNumber> numbers,
                                     const std::vector<Term>& terms) const;
  bool MergesTypedNumbers(const std::vector<RoughNumber>& numbers,
                          const Multiples& simple) const;
  bool MovesBigM(const std::vector<RoughNumber>& numbers,
                 const Multiples& simple, const std::vector<Term>& terms) const;

  const Model& model_;
  const RoundingErrors& errors_;
  const RoundingErrors doubles_{Model()};  // Takes no number for a float.
  bool shows_rounding_ = false;
  bool shows_floats_ = false;
};

}  // namespace pareto

#endif  // PARETO_NUMBERS_SIMPLIFIER_H_
