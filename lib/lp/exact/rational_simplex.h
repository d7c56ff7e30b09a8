#ifndef PARETO_LP_EXACT_RATIONAL_SIMPLEX_H_
#define PARETO_LP_EXACT_RATIONAL_SIMPLEX_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/lp/exact/basis_solver.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The primal simplex method in exact arithmetic. It starts from the basis that
// FloatSimplex left, so it seldom does more than confirm it. Bland's rule takes
// over when it stalls, so it always ends.
class RationalSimplex {
 public:
  RationalSimplex(const StandardForm& form, Basis& basis)
      : form_(form), basis_(basis), solver_(form, basis) {}

  // Tries `culprit` first, if it is a variable (see FloatSimplex). The form's
  // bounds must not cross.
  absl::StatusOr<LpStatus> Minimize(const WholeTerms& cost, int culprit,
                                    const StopSignal& stop);

  // Unless infeasible: the values of the basic variables, by position.
  const Fractions& values() const { return values_; }
  // If optimal: the movable variables whose reduced cost is zero.
  const std::vector<int>& ties() const { return ties_; }
  // If unbounded: a ray, in the model's variables.
  ExactVector Ray() const;
  Rational RayRate(int position) const;

  // See HybridSimplex::LongestShift.
  absl::StatusOr<ExactBound> LongestShift(const WholeTerms& cost,
                                          const WholeTerms& shift,
                                          const StopSignal& stop);

  // These judge the basis as it is. They return false if it is singular, or if
  // `stop` fires.
  bool ComputeValues(const StopSignal& stop);
  bool SolveDuals(const WholeTerms& cost, const StopSignal& stop,
                  Fractions& duals);
  bool SolveColumn(int variable, const StopSignal& stop);
  const Fractions& column() const { return column_; }
  // Also false unless no bound ever blocks the variable's move.
  bool IsEndless(int variable, int direction, const StopSignal& stop);
  bool has_values() const { return values_version_ == basis_.version(); }
  bool is_feasible(int position) const { return sides_[position] == 0; }
  bool IsAt(int position, const ExactBound& bound) {
    return bound && Compare(position, *bound) == 0;
  }

  double work() const { return solver_.work(); }

 private:
  struct Move {
    int variable = -1;
    int direction = 0;
  };
  // A basic variable outside its bounds: above if `side` is 1, below if -1.
  struct Breach {
    int position = -1;
    int side = 0;
  };
  enum class Progress { kPivoted, kOptimal, kInfeasible, kUnbounded, kNoSolve };

  Progress Iterate(const WholeTerms& cost, const StopSignal& stop);
  int Compare(int position, const Rational& bound);
  int Side(int position);
  Breach FindBreach() const;
  void UseCost(const WholeTerms& cost);
  bool ComputeDuals(const WholeTerms& cost, const StopSignal& stop);
  void EstimateReducedCosts(const WholeTerms& cost);
  const Integer& ReducedCostNumerator(int variable);
  int ReducedCostSign(int variable);
  std::vector<int> FirstToEnter(const std::vector<double>& rooms,
                                double room_error);
  Move ChooseEntering();
  bool Advance(const Breach& breach);

  const StandardForm& form_;
  Basis& basis_;
  BasisSolver solver_;
  int culprit_ = -1;
  int stalls_ = 0;
  Move entering_;
  std::vector<int> ties_;

  Fractions values_;
  std::vector<int8_t> sides_;  // As in Breach, or 0, for each position.
  int64_t values_version_ = -1;
  Fractions column_;

  // The cost in use, by variable; null for zero.
  std::vector<const Integer*> costs_;
  std::vector<int> costed_;
  Fractions duals_;
  // Positive multiples of the reduced costs, each to within error_.
  std::vector<double> estimates_;
  double error_ = 0;

  std::vector<Integer> right_;
  std::vector<double> multipliers_;
  std::vector<int> doubtful_;
  Integer sum_;
};

// The exact value of a nonbasic variable that rests at a bound.
inline const Rational& RestingBound(const StandardForm& form,
                                    const Basis& basis, int variable) {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the basis ensures it.
  return *(basis.place(variable) == Place::kLower ? form.lower(variable)
                                                  : form.upper(variable));
}

}  // namespace pareto

#endif  // PARETO_LP_EXACT_RATIONAL_SIMPLEX_H_
