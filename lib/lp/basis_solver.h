#ifndef PARETO_LP_BASIS_SOLVER_H_
#define PARETO_LP_BASIS_SOLVER_H_

#include <cstdint>
#include <vector>

#include "pareto/lp/basis.h"
#include "pareto/lp/sparse_lu.h"
#include "pareto/lp/standard_form.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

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

// Solves linear systems with a basis matrix exactly, in the first of three ways
// that works:
//  1. guess small fractions from the floating-point solution;
//  2. refine that solution against exact residuals until its continued
//     fractions reveal the answer (Wan's numeric-symbolic method);
//  3. factorise in rationals.
// The first two check their answer by substituting it.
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
  int Approximate(System system, const std::vector<Integer>& right);
  bool Guess(System system, const std::vector<Integer>& right,
             Fractions& solution);
  void AddProducts(System system);
  bool Refine(System system, const std::vector<Integer>& right,
              const StopSignal& stop, Fractions& solution);
  bool ReduceResidual(System system, const StopSignal& stop);
  void ApplyCorrection(System system, int shift);
  bool Reconstruct(int precision, Fractions& solution) const;
  bool Satisfies(System system, const std::vector<Integer>& right,
                 const Fractions& solution);
  bool Eliminate(System system, const std::vector<Integer>& right,
                 const StopSignal& stop, Fractions& solution);
  // Calls visit(equation, unknown, entry) for each entry of the system.
  template <typename Number, typename Visit>
  void ForEachEntry(System system, const SparseMatrix<Number>& columns,
                    Visit visit) const;

  const StandardForm& form_;
  Basis& basis_;
  SparseLu<Rational> rational_factors_;
  int64_t rational_version_ = -1;
  double work_ = 0;
  int steps_ = 0;  // Of refinement, in this solve.

  // Scratch space.
  std::vector<double> estimate_;
  std::vector<int64_t> digits_;
  std::vector<__int128> products_;
  std::vector<Integer> residual_;
  std::vector<Integer> expansion_;  // The solution times a power of two.
  std::vector<Integer> sums_;
  Integer term_;
};

}  // namespace pareto

#endif  // PARETO_LP_BASIS_SOLVER_H_
