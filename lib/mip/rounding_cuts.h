// Mixed-integer rounding cuts, after Marchand and Wolsey: add up a few rows,
// put each continuous variable in terms of its nearest bound, and round. They
// repair much of what makes the LP of a big-M model weak.
//
// Floating point only picks the rows and the divisor. The cut is then derived
// in exact arithmetic, so it holds for every solution of the problem.

#ifndef PARETO_MIP_ROUNDING_CUTS_H_
#define PARETO_MIP_ROUNDING_CUTS_H_

#include <optional>
#include <vector>

#include "absl/types/span.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class RoundingCuts {
 public:
  // The problem must outlive this object.
  explicit RoundingCuts(const Model& problem);

  // Cuts with an upper side that `values` violates. Each of their numbers is
  // the double nearest to that of a valid cut.
  std::vector<Constraint> Find(absl::Span<const double> values,
                               const StopSignal& stop);

 private:
  // x <= -(factor / own_factor) * y, for an integer variable y.
  struct Switch {
    int variable = -1;
    double factor = 0;
    double own_factor = 1;
  };

  // A row to add, and the variable that it cancels. The first has none.
  struct Addend {
    int row = 0;
    double sign = 1;  // 1 to use its upper side, -1 its lower.
    int cancels = -1;
  };

  enum class Anchor { kNone, kLower, kUpper, kSwitch };

  template <typename Number>
  struct Inequality;
  template <typename Number>
  struct Shifted;

  void ChooseAnchors();
  template <typename Number>
  void Add(const Addend& addend, Inequality<Number>& sum) const;
  template <typename Number>
  std::optional<Shifted<Number>> Shift(Inequality<Number> sum) const;
  double Violation(const Shifted<double>& shifted, double divisor) const;
  std::optional<double> ChooseDivisor(const Shifted<double>& shifted) const;
  std::optional<Addend> ChooseAddend(const Inequality<double>& sum,
                                     const std::vector<Addend>& used) const;
  std::optional<Constraint> Derive(const std::vector<Addend>& addends,
                                   double divisor) const;
  std::optional<Constraint> FindFrom(int row, double sign) const;
  bool IsTight(int row, double sign) const;

  const Model& problem_;
  std::vector<Switch> switches_;
  std::vector<bool> is_switch_row_;
  std::vector<std::vector<Term>> columns_;  // Term::variable is a row here.

  // For the values at hand.
  absl::Span<const double> values_;
  std::vector<double> activities_;
  std::vector<Anchor> anchors_;
  std::vector<double> distances_;  // From the anchors.
};

}  // namespace pareto

#endif  // PARETO_MIP_ROUNDING_CUTS_H_
