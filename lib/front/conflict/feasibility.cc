#include "pareto/front/conflict/feasibility.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "pareto/front/front_stream.h"
#include "pareto/front/restate/indicator_rows.h"
#include "pareto/front/restate/lowering.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/box_solver.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/mip/sparse/sparse_solver.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/reading.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// The work between two looks at the signal in branch and bound.
constexpr int kPivotsInTreeStep = 5;

BoxAnswer FindSolution(Model problem, WorkBudget& budget) {
  const int64_t pivot = PivotWork(problem);
  if (std::ranges::none_of(problem.variables, &Variable::is_integer)) {
    PARETO_ASSIGN_OR_RETURN(ExactLpResult result,
                            ExactLp(problem).Minimize({}, budget.Meter(pivot)));
    if (result.status == LpStatus::kInfeasible) return std::nullopt;
    return std::move(result.solution);
  }
  // The test of divisibility sees that a variable is fixed only if it is whole.
  for (auto& [name, lower, upper, is_integer] : problem.variables) {
    is_integer |= lower == upper && lower == std::trunc(lower);
  }
  problem = ToMinimization(problem);
  if (!Presolve(problem)) return std::nullopt;
  return MakeSparseSolver(problem)->Solve(
      ObjectiveBox(1), {0}, budget.Meter(kPivotsInTreeStep * pivot));
}

bool Holds(const Constraint& row, const std::vector<Rational>& values) {
  Rational sum = 0;
  for (const auto& [j, coefficient] : row.terms) {
    sum += DecimalValue(coefficient) * values[j];
  }
  const ExactBound lower = DecimalBound(row.lower);
  const ExactBound upper = DecimalBound(row.upper);
  return (!lower || sum >= *lower) && (!upper || sum <= *upper);
}

// The binary of an indicator that the solution breaks.
std::optional<int> FindBrokenSwitch(const Model& model,
                                    const ExactVector& solution) {
  std::vector<Rational> values(model.variables.size());
  for (const auto& [j, value] : solution) values[j] = value;
  for (const auto& [j, value, row] : model.constructs.indicators) {
    const Variable& binary = model.variables[j];
    if (binary.lower != binary.upper && values[j] == int{value} &&
        !Holds(row, values)) {
      return j;
    }
  }
  return std::nullopt;
}

// Keeps only the indicators that are fixed to be on, as rows.
void RelaxIndicators(Model& model) {
  for (auto& [j, value, row] : std::exchange(model.constructs.indicators, {})) {
    const Variable& binary = model.variables[j];
    if (binary.lower == value && binary.upper == value) {
      model.constraints.push_back(std::move(row));
    }
  }
}

// For a model whose only constructs are indicators. They become rows, as in a
// solve, if it has the bounds for that. But to tell whether a conflict needs a
// bound takes a way without it, which is to branch on them.
class IndicatorTree {
 public:
  IndicatorTree(Model model, Helpers helpers, bool has_noise,
                WorkBudget& budget)
      : model_(std::move(model)),
        helpers_(std::move(helpers)),
        has_noise_(has_noise),
        pivot_(PivotWork(model_)),
        budget_(budget) {}

  Feasibility Search() {
    std::optional<int> broken;
    Feasibility found = SolveNode(broken);
    if (!broken) return found;
    Variable& binary = model_.variables[*broken];
    for (const double value : {0.0, 1.0}) {
      binary.lower = binary.upper = value;
      found = Search();
      if (found != Feasibility::kInfeasible) break;
    }
    binary.lower = 0;
    binary.upper = 1;
    return found;
  }

 private:
  // Sets `broken` to a binary to branch on, if the answer takes that.
  Feasibility SolveNode(std::optional<int>& broken) {
    if (!budget_.Spend(kPivotsInSetUp * pivot_)) return Feasibility::kUnknown;
    Model linear = model_;
    Helpers helpers = helpers_;
    const bool is_relaxed =
        !ReplaceIndicators(has_noise_, budget_.Meter(pivot_), linear, helpers)
             .ok();
    if (is_relaxed) {
      linear = model_;
      RelaxIndicators(linear);
    }
    if (has_noise_) linear = Widened(std::move(linear));
    const BoxAnswer answer = FindSolution(std::move(linear), budget_);
    if (!answer.ok()) return Feasibility::kUnknown;
    const std::optional<ExactVector>& solution = *answer;
    if (!solution) return Feasibility::kInfeasible;
    if (is_relaxed) broken = FindBrokenSwitch(model_, *solution);
    return broken ? Feasibility::kUnknown : Feasibility::kFeasible;
  }

  Model model_;
  const Helpers helpers_;
  const bool has_noise_;
  const int64_t pivot_;
  WorkBudget& budget_;
};

}  // namespace

Feasibility TestFeasibility(const PartedModel& whole, const Parts& parts,
                            WorkBudget& budget, double margin) {
  Model model = whole.Extract(parts, margin).model;
  Helpers helpers = LowerToIndicators(model);
  const bool has_noise =
      whole.has_computed_numbers() && ReadNumbers(model).noise.rows > 0;
  return IndicatorTree(std::move(model), std::move(helpers), has_noise, budget)
      .Search();
}

}  // namespace pareto
