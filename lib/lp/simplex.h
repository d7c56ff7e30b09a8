#ifndef PARETO_LP_SIMPLEX_H_
#define PARETO_LP_SIMPLEX_H_

#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/lp/basis.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/lp/exact_simplex.h"
#include "pareto/lp/float_simplex.h"
#include "pareto/lp/standard_form.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The engine behind ExactLp, in the terms of StandardForm, with what searches
// over many costs need besides: lexicographic solves, and a way to forgo proof.
class Simplex {
 public:
  // Is told the work that proving an optimum would take, in multiplications,
  // and says whether to do it.
  using ProofPolicy = std::function<bool(double work)>;

  // Unproven optima have residuals within this in the scaled form.
  static constexpr double kResidualTolerance = 1e-9;

  explicit Simplex(const Model& model);
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;

  const StandardForm& form() const { return form_; }

  // As in ExactLp. Not to be called while restricted to a face.
  int AddRow(const ExactVector& terms) { return form_.AddRow(terms); }
  void SetRowBounds(int row, const ExactBound& lower, const ExactBound& upper);
  void SetVariableBounds(int variable, const ExactBound& lower,
                         const ExactBound& upper);

  // Without a policy, every answer is proven. With one, all but optima are.
  absl::StatusOr<LpStatus> Minimize(const WholeTerms& cost,
                                    const StopSignal& stop,
                                    const ProofPolicy& policy = nullptr);
  bool proven() const { return proven_; }

  // After an optimum: confines later solves to the optimal solutions, until
  // ReleaseFace(). Returns false, and does nothing, if there is only the one.
  bool RestrictToOptimalFace();
  void ReleaseFace() { basis_.Release(); }

  // Unless infeasible: the solution, in the model's variables and in order.
  ExactVector Solution() const;
  // If unbounded.
  ExactVector Ray() const { return exact_.Ray(); }

 private:
  Rational BasicValue(int position) const;

  StandardForm form_;
  Basis basis_;
  FloatSimplex float_;
  ExactSimplex exact_;
  bool proven_ = true;
};

}  // namespace pareto

#endif  // PARETO_LP_SIMPLEX_H_
