#ifndef PARETO_FRONT_SOLUTION_MAKER_H_
#define PARETO_FRONT_SOLUTION_MAKER_H_

#include <algorithm>
#include <utility>

#include "absl/status/statusor.h"
#include "pareto/mip/assignment.h"
#include "pareto/mip/exact_relaxation.h"
#include "pareto/model/model.h"
#include "pareto/model/status_macros.h"

namespace pareto {

// Turns many assignments into exact solutions, one after another, in the same
// storage.
class SolutionMaker {
 public:
  // The problem must outlive it.
  explicit SolutionMaker(const Model& problem)
      : exact_(problem),
        is_all_integer_(
            std::ranges::all_of(problem.variables, &Variable::is_integer)) {}

  // Returns whether the assignment is feasible, and if so sets solution().
  absl::StatusOr<bool> Make(const Assignment& assignment,
                            const StopSignal& stop) {
    if (!is_all_integer_) {
      PARETO_ASSIGN_OR_RETURN(auto solution, exact_.Complete(assignment, stop));
      if (!solution) return false;
      solution_ = *std::move(solution);
      return true;
    }
    CopyToExact(assignment, solution_);
    return !exact_.evaluator().FindViolation(solution_);
  }

  const ExactVector& solution() const { return solution_; }

 private:
  ExactRelaxation exact_;
  const bool is_all_integer_;
  ExactVector solution_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_SOLUTION_MAKER_H_
