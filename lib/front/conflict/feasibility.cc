#include "pareto/front/conflict/feasibility.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "pareto/front/conflict/alternatives.h"
#include "pareto/front/front_stream.h"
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
constexpr int kPivotsInTreeStep = 20;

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

class Tester {
 public:
  Tester(bool has_computed_numbers, WorkBudget& budget)
      : has_computed_numbers_(has_computed_numbers), budget_(budget) {}

  // Branches on the choices, depth first.
  Feasibility Test(const Model& model, Choices choices) {
    const int64_t work = PivotWork(model) + choices.open.size();
    if (!budget_.Spend(kPivotsInSetUp * work)) return Feasibility::kUnknown;
    const BoxAnswer answer = FindSolution(AsRead(model), budget_);
    if (!answer.ok()) return Feasibility::kUnknown;
    const std::optional<ExactVector>& solution = *answer;
    if (!solution) return Feasibility::kInfeasible;

    std::vector<Rational> values(model.variables.size());
    for (const auto& [j, value] : *solution) values[j] = value;
    const Alternatives alternatives = TakeUnmetChoice(values, choices);
    if (alternatives.empty()) return Feasibility::kFeasible;
    for (const std::vector<Constraint>& rows : alternatives) {
      Model branch = model;
      branch.constraints.insert(branch.constraints.end(), rows.begin(),
                                rows.end());
      const Feasibility found = Test(branch, choices);
      if (found != Feasibility::kInfeasible) return found;
    }
    return Feasibility::kInfeasible;
  }

 private:
  Model AsRead(Model model) const {
    if (has_computed_numbers_ && ReadNumbers(model).noise.rows > 0) {
      return Widened(std::move(model));
    }
    return model;
  }

  const bool has_computed_numbers_;
  WorkBudget& budget_;
};

}  // namespace

Feasibility TestFeasibility(const PartedModel& whole, const Parts& parts,
                            WorkBudget& budget, double margin) {
  Model model = whole.Extract(parts, margin).model;
  Choices choices = TakeConstructs(model);
  return Tester(whole.has_computed_numbers(), budget)
      .Test(model, std::move(choices));
}

}  // namespace pareto
