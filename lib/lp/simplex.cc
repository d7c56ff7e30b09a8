#include "pareto/lp/simplex.h"

#include <algorithm>
#include <utility>

namespace pareto {
namespace {

// In multiplications. The first takes about a tenth of a second.
constexpr double kProofAllowance = 5e7;
constexpr double kProofWorkPerPivotWork = 3;

}  // namespace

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
                                           Proof proof) {
  using Result = FloatSimplex::Result;
  proven_ = true;
  if (stop()) return absl::CancelledError();
  if (form_.bounds_cross()) return LpStatus::kInfeasible;
  form_.Prepare();
  basis_.Extend();
  const Result result = float_.Minimize(cost, stop);
  if (result == Result::kOptimal && !WantsProof(proof) &&
      float_.CheckResiduals(kResidualTolerance)) {
    proven_ = false;
    return LpStatus::kOptimal;
  }
  const bool has_culprit =
      result == Result::kInfeasible || result == Result::kUnbounded;
  return exact_.Minimize(cost, has_culprit ? float_.culprit() : -1, stop);
}

bool Simplex::WantsProof(Proof proof) {
  if (proof != Proof::kIfAffordable) return proof == Proof::kAlways;
  over_budget_ |=
      exact_.work() > kProofAllowance + kProofWorkPerPivotWork * float_.work();
  return !over_budget_;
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

// A variable without bounds never leaves the basis, so each of these logicals
// is still at its row's position.
Fractions Simplex::LastRowsOfSolution(int first_row) const {
  if (proven_) {
    const auto& [numerators, denominator] = exact_.values();
    return {{numerators.begin() + first_row, numerators.end()}, denominator};
  }
  std::vector<Rational> values;
  for (int row = first_row; row < form_.num_rows(); ++row) {
    values.push_back(BasicValue(row));
  }
  return OverOneDenominator(values);
}

Fractions Simplex::LastRowsOfRay(int first_row) const {
  std::vector<Rational> rates;
  for (int row = first_row; row < form_.num_rows(); ++row) {
    rates.push_back(exact_.RayRate(row));
  }
  return OverOneDenominator(rates);
}

}  // namespace pareto
