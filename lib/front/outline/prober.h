// The solves from which an outline is made, each a weighted sum on HiGHS.

#ifndef PARETO_FRONT_OUTLINE_PROBER_H_
#define PARETO_FRONT_OUTLINE_PROBER_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/outline/picture.h"
#include "pareto/front/outline/solution_pool.h"
#include "pareto/mip/box_solver.h"
#include "pareto/mip/outside/highs.h"

namespace pareto::outline {

// What a solve has shown. A solution has passed AcceptProposal().
struct Finding {
  Highs::Status status = Highs::Status::kUnfinished;
  std::optional<Floor> floor;
  std::optional<Solution> solution;
  // The optimum of the relaxation, if that was solved and has integers.
  Vector relaxed_point;
};

// Use one object for each thread.
class Prober {
 public:
  // The problem must outlive this object.
  explicit Prober(const Model& problem);

  // Solves the LP relaxation. There is a solution only if its optimum is one.
  absl::StatusOr<Finding> Relax(Highs::Task task, const StopSignal& stop);

  // The same, and then a brief search with the integer variables that are whole
  // at that optimum fixed (RENS; Berthold, 2014). The status is the LP's.
  absl::StatusOr<Finding> RelaxAndRound(const Highs::Task& task,
                                        const StopSignal& stop);

  // Branch and cut, which reports better solutions as it finds them. With
  // `task.bounds`, it shows no floor.
  absl::StatusOr<Finding> Search(Highs::Task task,
                                 const std::function<void(Finding)>& report,
                                 const StopSignal& stop);

  // Within the task's limits, by the exact engine. The weights must be
  // positive.
  absl::StatusOr<Finding> SolveExactly(const Highs::Task& task,
                                       const StopSignal& stop);

 private:
  absl::StatusOr<std::optional<Solution>> Repair(std::vector<double> values,
                                                 const Highs::Task& task,
                                                 const StopSignal& stop);
  absl::StatusOr<std::optional<Solution>> RoundAll(Highs::Task task,
                                                   double shift,
                                                   const StopSignal& stop);
  std::optional<Solution> Accept(std::vector<double> values) const;

  const Model& problem_;
  const bool has_integers_;
  const bool has_continuous_;
  Highs relaxation_;
  Highs integer_;
  std::unique_ptr<BoxSolver> exact_;
  std::vector<double> relaxed_values_;
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_PROBER_H_
