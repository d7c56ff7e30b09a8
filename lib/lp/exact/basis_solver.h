#ifndef PARETO_LP_EXACT_BASIS_SOLVER_H_
#define PARETO_LP_EXACT_BASIS_SOLVER_H_

#include <cstdint>
#include <vector>

#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/sparse_lu.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/lp/exact/binary_expansion.h"
#include "pareto/lp/exact/modular_expansion.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Solves linear systems with a basis matrix exactly, in the first of four ways
// that works:
//  1. guess small fractions from the floating-point solution;
//  2. refine that solution against exact residuals until its continued
//     fractions reveal the answer (Wan's numeric-symbolic method);
//  3. expand the solution in powers of a prime (Dixon's method), which neither
//     long entries nor bad conditioning can spoil;
//  4. factorise in rationals, if that is mostly substitution or the basis is
//     singular modulo the prime.
// The first three check their answer by substituting it.
class BasisSolver {
 public:
  enum class System { kPlain, kTransposed };

  BasisSolver(const StandardForm& form, Basis& basis)
      : form_(form), basis_(basis) {}

  // Returns false if the basis is singular or `stop` fired.
  bool Solve(System system, const std::vector<Integer>& right,
             const StopSignal& stop, Fractions& solution);

  // About how many multiplications have gone into long answers so far.
  double work() const { return work_; }

 private:
  int DeterminantBits();
  void Approximate(System system);
  bool Guess(System system, const std::vector<Integer>& right,
             Fractions& solution);
  void SubtractProducts(System system);
  bool Refine(System system, const std::vector<Integer>& right,
              const StopSignal& stop, Fractions& solution);
  void StartExpansion(const std::vector<Integer>& right);
  bool Expand(System system, int precision, const StopSignal& stop);
  void ShiftResidual(int shift);
  bool Satisfies(System system, const std::vector<Integer>& right,
                 const Fractions& solution);
  template <typename Number>
  bool Factorize(SparseLu<Number>& factors, int64_t& version,
                 const StopSignal& stop);
  bool Lift(System system, const std::vector<Integer>& right,
            const StopSignal& stop, Fractions& solution);
  void LiftOnce(System system);
  bool Eliminate(System system, const std::vector<Integer>& right,
                 const StopSignal& stop, Fractions& solution);

  const StandardForm& form_;
  Basis& basis_;
  SparseLu<Modular> modular_factors_;
  int64_t modular_version_ = -1;
  SparseLu<Rational> rational_factors_;
  int64_t rational_version_ = -1;
  double work_ = 0;
  int steps_ = 0;  // Of refinement, in this solve.

  // Of the last answer by refinement or lifting.
  Integer denominator_ = 1;
  int64_t denominator_version_ = -1;
  // What turns a right side into the scaled form's, and a solution back.
  std::vector<double> row_scales_;
  std::vector<double> position_scales_;
  int64_t scales_version_ = -1;

  // In refinement, the residual of expansion_ is products_ * 2^exponent_, plus
  // what is left of the right side below that, in tails_ at the places tailed_.
  BinaryExpansion expansion_;
  std::vector<__int128> products_;
  int exponent_ = 0;
  std::vector<Integer> tails_;
  std::vector<int> tailed_;

  // In lifting, the residual of lifted_ is its modulus times residual_.
  ModularExpansion lifted_;
  std::vector<Integer> residual_;
  std::vector<Modular> residues_;

  // Scratch space.
  std::vector<double> estimate_;
  std::vector<int64_t> digits_;
  std::vector<Integer> sums_;
  Integer term_;
};

}  // namespace pareto

#endif  // PARETO_LP_EXACT_BASIS_SOLVER_H_
