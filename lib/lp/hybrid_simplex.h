#ifndef PARETO_LP_HYBRID_SIMPLEX_H_
#define PARETO_LP_HYBRID_SIMPLEX_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/lp/exact/rational_simplex.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/lp/floating/float_simplex.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Whether to go on with exact solves, after `work` multiplications in them.
bool IsProofAffordable(Basis& basis, double work);

// The engine behind ExactLp, in the terms of StandardForm, with what searches
// over many costs need besides: lexicographic solves, and a way to forgo proof.
class HybridSimplex {
 public:
  // When an optimum is proven.
  enum class Proof {
    kAlways,
    // Until a fixed allowance of work has gone into very long fractions, as it
    // does on large dense programs; from then on, as kIfSuspect.
    kIfAffordable,
    // Only if its floating-point residuals are too large.
    kIfSuspect,
  };

  // Unproven optima have residuals within this in the scaled form.
  static constexpr double kResidualTolerance = 1e-9;

  explicit HybridSimplex(const Model& model);
  HybridSimplex(const HybridSimplex&) = delete;
  HybridSimplex& operator=(const HybridSimplex&) = delete;

  const StandardForm& form() const { return form_; }
  const Basis& basis() const { return basis_; }

  // As in ExactLp. Not to be called while restricted to a face.
  int AddRow(const ExactVector& terms) { return form_.AddRow(terms); }
  void SetRowBounds(int row, const ExactBound& lower, const ExactBound& upper);
  void SetVariableBounds(int variable, const ExactBound& lower,
                         const ExactBound& upper);

  // Infeasibility and unboundedness are always proven.
  absl::StatusOr<LpStatus> Minimize(const WholeTerms& cost,
                                    const StopSignal& stop,
                                    Proof proof = Proof::kAlways);
  bool proven() const { return proven_; }

  // After an optimum: moves the cost towards `cost`, at once or else one change
  // of basis at a time, until the optimum puts `cost` below `level`. Returns
  // the cost reached, in few digits, or no terms if that did not happen. This
  // is only a suggestion from floating point: Minimize() must follow.
  WholeTerms Approach(const WholeTerms& cost, const Integer& level,
                      bool gradually, const StopSignal& stop) {
    return float_.Approach(cost, level, gradually, stop);
  }

  // After an optimum: swaps fixed variables out of the basis where it can,
  // which keeps the solution. Returns whether it did; if so, Minimize() must
  // follow.
  bool EjectFixed() { return float_.EjectFixed(); }

  // After an optimum: confines later solves to the optimal solutions, until
  // ReleaseFace(). Returns false, and does nothing, if there is only the one.
  bool RestrictToOptimalFace();
  void ReleaseFace() { basis_.Release(); }

  // The greatest t for which the basis is optimal for cost + t * shift, if
  // there is one. The basis must be proven optimal for `cost`.
  absl::StatusOr<ExactBound> LongestShift(const WholeTerms& cost,
                                          const WholeTerms& shift,
                                          const StopSignal& stop) {
    return exact_.LongestShift(cost, shift, stop);
  }

  // Unless infeasible: the solution, in the model's variables and in order.
  const ExactVector& Solution();
  // If unbounded.
  ExactVector Ray() const { return exact_.Ray(); }

  // The same for the logical variables of the rows from `first_row` on, which
  // must never have had bounds.
  Fractions LastRowsOfSolution(int first_row) const;
  Fractions LastRowsOfRay(int first_row) const;

 private:
  bool WantsProof(Proof proof);
  void GetBasicValue(int position, Rational& value) const;

  StandardForm form_;
  Basis basis_;
  FloatSimplex float_;
  RationalSimplex exact_;
  bool proven_ = true;
  // For Solution(): a bit for each nonzero, and its position or -1.
  std::vector<uint64_t> nonzeros_;
  std::vector<int> positions_;
  ExactVector solution_;
};

}  // namespace pareto

#endif  // PARETO_LP_HYBRID_SIMPLEX_H_
