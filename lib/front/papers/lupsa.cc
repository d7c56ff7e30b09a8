#include "pareto/front/papers/lupsa.h"

#include <set>
#include <vector>

#include "pareto/front/discrete/objective_grid.h"
#include "pareto/front/papers/disjunctive_program.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/constructs.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Some variable, helpers aside, must differ from `solution`.
Constraint CutOff(const ExactVector& solution, const Model& problem) {
  std::vector<bool> is_one(problem.variables.size());
  for (const auto& [j, value] : solution) is_one[j] = value == 1;
  Constraint cut{.lower = 1};
  for (int j = 0; j < is_one.size(); ++j) {
    const Variable& variable = problem.variables[j];
    if (variable.lower == variable.upper || IsHelper(variable)) continue;
    cut.terms.push_back({j, is_one[j] ? -1.0 : 1.0});
    if (is_one[j]) --cut.lower;
  }
  return cut;
}

}  // namespace

absl::StatusOr<Ending> FindByLupsa(Model problem, bool all_solutions,
                                   FrontStream& stream,
                                   const SolverWrapper& wrap) {
  if (!all_solutions && !Presolve(problem)) return Ending{Outcome::kInfeasible};
  const ObjectiveGrid grid(problem, {});
  const ExactEvaluator evaluator(problem);
  PARETO_ASSIGN_OR_RETURN(
      DisjunctiveProgram program,
      DisjunctiveProgram::Make(problem, grid, stream, wrap));
  std::set<GridPoint> locations;
  while (!stream.stop()()) {
    PARETO_ASSIGN_OR_RETURN(const auto solution, program.MinimizeSum());
    if (!solution) {
      return Ending{locations.empty() ? Outcome::kInfeasible
                                      : Outcome::kComplete};
    }
    PARETO_ASSIGN_OR_RETURN(const GridPoint location,
                            grid.Locate(evaluator.ObjectiveSums(*solution)));
    const bool is_new = locations.insert(location).second;
    if (is_new || all_solutions) {
      PARETO_RETURN_IF_ERROR(stream.AddPoint(*solution));
    }
    program.AddRow(CutOff(*solution, problem));
    if (!is_new) continue;
    // A solution that is not dominated is better somewhere, or nowhere worse.
    std::vector<GridPoint> corners = CornersBeating(location, grid.size());
    corners.push_back(location);
    program.RequireOneOf(corners);
  }
  return absl::CancelledError();
}

}  // namespace pareto
