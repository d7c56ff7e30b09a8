#include "pareto/lp/hybrid_simplex.h"

#include <bit>
#include <utility>

namespace pareto {
namespace {

// In multiplications: about a tenth of a second.
constexpr double kProofAllowance = 1e7;
// Beyond this, a single proof would overrun the allowance many times.
constexpr int kLargestDenseNucleus = 300;

}  // namespace

bool IsProofAffordable(Basis& basis, double work) {
  const SparseLu<double>* const factors = basis.Factors();
  if (factors == nullptr || work >= kProofAllowance) return false;
  const int nucleus = factors->nucleus_size();
  return nucleus <= kLargestDenseNucleus ||
         factors->num_entries() / nucleus <= nucleus / 2;
}

HybridSimplex::HybridSimplex(const Model& model)
    : form_(model),
      basis_(form_),
      float_(form_, basis_),
      exact_(form_, basis_) {}

void HybridSimplex::SetRowBounds(int row, const ExactBound& lower,
                                 const ExactBound& upper) {
  form_.SetRowBounds(row, lower, upper);
  basis_.Reseat(form_.logical(row));
}

void HybridSimplex::SetVariableBounds(int variable, const ExactBound& lower,
                                      const ExactBound& upper) {
  form_.SetBounds(variable, lower, upper);
  basis_.Reseat(variable);
}

absl::StatusOr<LpStatus> HybridSimplex::Minimize(const WholeTerms& cost,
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

bool HybridSimplex::WantsProof(Proof proof) {
  if (proof != Proof::kIfAffordable) return proof == Proof::kAlways;
  return IsProofAffordable(basis_, exact_.work());
}

bool HybridSimplex::RestrictToOptimalFace() {
  const std::vector<int> ties = proven_ ? exact_.ties() : float_.Ties();
  if (!ties.empty()) basis_.Hold(ties);
  return !ties.empty();
}

void HybridSimplex::GetBasicValue(int position, Rational& value) const {
  if (proven_) {
    exact_.values().Get(position, value);
  } else {
    value = float_.BasicValue(position);
  }
}

const ExactVector& HybridSimplex::Solution() {
  nonzeros_.assign(form_.num_structurals() / 64 + 1, 0);
  positions_.resize(form_.num_structurals());
  int count = 0;
  const auto note = [&](int j, int position) {
    if (j >= form_.num_structurals()) return;
    nonzeros_[j / 64] |= uint64_t{1} << j % 64;
    positions_[j] = position;
    ++count;
  };
  for (const int j : basis_.displaced()) note(j, -1);
  for (int i = 0; i < form_.num_rows(); ++i) {
    if (proven_ ? sgn(exact_.values().numerators[i]) != 0
                : float_.BasicValue(i) != 0) {
      note(basis_.basic(i), i);
    }
  }
  // Assigning in place spares two allocations for each value.
  solution_.resize(count);
  auto entry = solution_.begin();
  for (int word = 0; word < nonzeros_.size(); ++word) {
    for (uint64_t bits = nonzeros_[word]; bits != 0;
         bits &= bits - 1, ++entry) {
      const int j = entry->index = 64 * word + std::countr_zero(bits);
      if (positions_[j] < 0) {
        entry->value = RestingBound(form_, basis_, j);
      } else {
        GetBasicValue(positions_[j], entry->value);
      }
    }
  }
  return solution_;
}

// A variable without bounds never leaves the basis, so each of these logicals
// is still at its row's position.
Fractions HybridSimplex::LastRowsOfSolution(int first_row) const {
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

Fractions HybridSimplex::LastRowsOfRay(int first_row) const {
  std::vector<Rational> rates;
  for (int row = first_row; row < form_.num_rows(); ++row) {
    rates.push_back(exact_.RayRate(row));
  }
  return OverOneDenominator(rates);
}

}  // namespace pareto
