#include "pareto/front/papers/sylva_crema.h"

#include "pareto/front/papers/disjunctive_program.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::Status FindBySylvaCrema(const Model& problem, FoundFront& found,
                              const SolverWrapper& wrap) {
  PARETO_ASSIGN_OR_RETURN(
      DisjunctiveProgram program,
      DisjunctiveProgram::Make(problem, found.grid(), found.stream(), wrap));
  while (true) {
    PARETO_ASSIGN_OR_RETURN(const auto solution, program.MinimizeSum());
    if (!solution) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const GridPoint shadow, found.Add(*solution));
    program.RequireOneOf(CornersBeating(shadow, shadow.size()));
  }
}

}  // namespace pareto
