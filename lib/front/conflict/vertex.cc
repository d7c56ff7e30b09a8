#include "pareto/front/conflict/vertex.h"

#include <cstdint>

#include "pareto/front/conflict/highs_guesses.h"
#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/lp/exact/rational_simplex.h"
#include "pareto/lp/floating/float_simplex.h"

namespace pareto {
namespace {

// Exact arithmetic looks at its signal as often as once for each row.
constexpr int kExactStepsInPivot = 30;

// The basis must be that of the rows' logical variables.
void MoveTo(const std::vector<bool>& is_basic, int columns, Basis& basis) {
  int position = 0;
  for (int j = 0; j < columns; ++j) {
    if (!is_basic[j]) continue;
    while (is_basic[columns + position]) ++position;
    basis.Exchange(position++, j, Place::kLower);
  }
}

}  // namespace

std::optional<std::vector<int>> FindVertexSupport(const Model& program,
                                                  WorkBudget& budget) {
  const int columns = program.variables.size();
  const int64_t pivot = PivotWork(program);
  if (!budget.Spend(kPivotsInSetUp * pivot)) return std::nullopt;
  std::vector<bool> is_basic;
  if (program.constraints.size() >= kLeastRowsForHighs) {
    is_basic = GuessOptimalBasis(program, budget);
    if (is_basic.empty()) return std::nullopt;
  }
  WholeTerms cost;
  if (is_basic.empty()) {
    ClearDenominators(DecimalTerms(program.objectives[0].terms), cost);
  }
  StandardForm form(program);
  form.Prepare();
  Basis basis(form);
  basis.Extend();
  if (!is_basic.empty()) MoveTo(is_basic, columns, basis);

  FloatSimplex floating(form, basis);
  const bool has_culprit = floating.Minimize(cost, budget.Meter(pivot)) ==
                           FloatSimplex::Result::kInfeasible;
  // Any vertex will do, so the cost is not worth exact pivots.
  RationalSimplex exact(form, basis);
  const absl::StatusOr<LpStatus> status =
      exact.Minimize({}, has_culprit ? floating.culprit() : -1,
                     budget.Meter(1 + pivot / kExactStepsInPivot));
  if (!status.ok() || *status != LpStatus::kOptimal) return std::nullopt;
  std::vector<int> support;
  for (int i = 0; i < form.num_rows(); ++i) {
    if (basis.basic(i) < columns && sgn(exact.values().numerators[i]) != 0) {
      support.push_back(basis.basic(i));
    }
  }
  return support;
}

}  // namespace pareto
