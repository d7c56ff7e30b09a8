#include "pareto/lp/simplex.h"

#include <algorithm>
#include <utility>

namespace pareto {

Simplex::Simplex(const Model& model)
    : form_(model),
      basis_(form_),
      float_(form_, basis_),
      exact_(form_, basis_) {}

void Simplex::SetRowBounds(int row, const ExactBound& lower,
                           const ExactBound& upper) {
  form_.SetRowBounds(row, lower, upper);
  basis_.Reseat(form_.logical(row));
}

void Simplex::SetVariableBounds(int variable, const ExactBound& lower,
                                const ExactBound& upper) {
  form_.SetBounds(variable, lower, upper);
  basis_.Reseat(variable);
}

absl::StatusOr<LpStatus> Simplex::Minimize(const WholeTerms& cost,
                                           const StopSignal& stop,
                                           const ProofPolicy& policy) {
  using Result = FloatSimplex::Result;
  proven_ = true;
  if (stop()) return absl::CancelledError();
  if (form_.bounds_cross()) return LpStatus::kInfeasible;
  form_.Prepare();
  basis_.Extend();
  const Result result = float_.Minimize(cost, stop);
  if (result == Result::kOptimal && policy && !policy(exact_.EstimateWork()) &&
      float_.CheckResiduals(kResidualTolerance)) {
    proven_ = false;
    return LpStatus::kOptimal;
  }
  const bool has_culprit =
      result == Result::kInfeasible || result == Result::kUnbounded;
  return exact_.Minimize(cost, has_culprit ? float_.culprit() : -1, stop);
}

bool Simplex::RestrictToOptimalFace() {
  const std::vector<int> ties = proven_ ? exact_.ties() : float_.Ties();
  if (!ties.empty()) basis_.Hold(ties);
  return !ties.empty();
}

Rational Simplex::BasicValue(int position) const {
  return proven_ ? exact_.BasicValue(position)
                 : Rational(float_.BasicValue(position));
}

ExactVector Simplex::Solution() const {
  std::vector<int> positions(form_.num_variables(), -1);
  for (int i = 0; i < form_.num_rows(); ++i) positions[basis_.basic(i)] = i;
  ExactVector solution;
  solution.reserve(std::min(form_.num_structurals(), 2 * form_.num_rows()));
  for (int j = 0; j < form_.num_structurals(); ++j) {
    if (positions[j] >= 0) {
      solution.emplace_back(j, BasicValue(positions[j]));
      if (sgn(solution.back().value) == 0) solution.pop_back();
    } else if (basis_.resting_value(j) != 0) {
      solution.emplace_back(j, RestingBound(form_, basis_, j));
    }
  }
  return solution;
}

}  // namespace pareto
