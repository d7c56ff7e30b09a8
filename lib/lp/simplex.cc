#include "pareto/lp/simplex.h"

#include <algorithm>
#include <utility>

namespace pareto {
namespace {

// In multiplications: about a tenth of a second.
constexpr double kProofAllowance = 1e7;
// Beyond this, a single proof would overrun the allowance many times.
constexpr int kLargestDenseNucleus = 300;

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
  const int nucleus = basis_.Factors()->nucleus_size();
  const bool huge = nucleus > kLargestDenseNucleus &&
                    basis_.Factors()->num_entries() / nucleus > nucleus / 2;
  return !huge && exact_.work() < kProofAllowance;
}

bool Simplex::RestrictToOptimalFace() {
  const std::vector<int> ties = proven_ ? exact_.ties() : float_.Ties();
  if (!ties.empty()) basis_.Hold(ties);
  return !ties.empty();
}

void Simplex::GetBasicValue(int position, Rational& value) const {
  if (proven_) {
    exact_.values().Get(position, value);
  } else {
    value = float_.BasicValue(position);
  }
}

const ExactVector& Simplex::Solution() {
  nonzeros_.clear();
  for (const int j : basis_.displaced()) {
    if (j < form_.num_structurals()) nonzeros_.push_back({j, -1});
  }
  for (int i = 0; i < form_.num_rows(); ++i) {
    if (basis_.basic(i) < form_.num_structurals() &&
        (proven_ ? sgn(exact_.values().numerators[i]) != 0
                 : float_.BasicValue(i) != 0)) {
      nonzeros_.push_back({basis_.basic(i), i});
    }
  }
  std::ranges::sort(nonzeros_, {}, &SparseEntry<int>::index);
  // Assigning in place spares two allocations for each value.
  solution_.resize(nonzeros_.size());
  for (int e = 0; e < solution_.size(); ++e) {
    const auto [j, position] = nonzeros_[e];
    solution_[e].index = j;
    if (position < 0) {
      solution_[e].value = RestingBound(form_, basis_, j);
    } else {
      GetBasicValue(position, solution_[e].value);
    }
  }
  return solution_;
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
    GetBasicValue(row, values.emplace_back());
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
