#include "pareto/lp/exact_lp.h"

#include <algorithm>

#include "pareto/lp/hybrid_simplex.h"
#include "pareto/model/status_macros.h"

namespace pareto {

ExactLp::ExactLp(const Model& model)
    : simplex_(std::make_unique<HybridSimplex>(model)) {}

ExactLp::~ExactLp() = default;

int ExactLp::AddRow(const ExactVector& terms) {
  return simplex_->AddRow(terms);
}

void ExactLp::SetRowBounds(int row, const ExactBound& lower,
                           const ExactBound& upper) {
  simplex_->SetRowBounds(row, lower, upper);
}

void ExactLp::SetVariableBounds(int variable, const ExactBound& lower,
                                const ExactBound& upper) {
  simplex_->SetVariableBounds(variable, lower, upper);
}

absl::StatusOr<ExactLpResult> ExactLp::Minimize(const ExactVector& cost,
                                                const StopSignal& stop) {
  WholeTerms whole;
  ClearDenominators(cost, whole);
  ExactLpResult result;
  PARETO_ASSIGN_OR_RETURN(result.status, simplex_->Minimize(whole, stop));
  if (result.status == LpStatus::kInfeasible) return result;
  result.solution = simplex_->Solution();
  for (const auto& [j, value] : cost) {
    const auto entry =
        std::ranges::lower_bound(result.solution, j, {}, &ExactEntry::index);
    if (entry != result.solution.end() && entry->index == j) {
      result.value += value * entry->value;
    }
  }
  if (result.status == LpStatus::kUnbounded) result.ray = simplex_->Ray();
  return result;
}

}  // namespace pareto
