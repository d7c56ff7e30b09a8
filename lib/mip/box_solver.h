// The interface between the methods that cut objective space into boxes and the
// single-objective engines that search one box.

#ifndef PARETO_MIP_BOX_SOLVER_H_
#define PARETO_MIP_BOX_SOLVER_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Inclusive limits on each objective.
struct ObjectiveBox {
  explicit ObjectiveBox(int num_objectives)
      : lower(num_objectives), upper(num_objectives) {}

  bool Contains(const std::vector<Rational>& point) const;
  bool operator==(const ObjectiveBox&) const = default;

  std::vector<ExactBound> lower;
  std::vector<ExactBound> upper;
  // Lets a solver overlook points that are better only in the seventh digit.
  bool allows_near_best = false;
};

// An exactly feasible solution, or nullopt if the box is proven empty. A limit
// or a numerical failure is an error, never an empty box.
using BoxAnswer = absl::StatusOr<std::optional<ExactVector>>;

// No feasible solution has a smaller weighted sum than this one.
struct Support {
  std::vector<double> weights;  // Positive.
  ExactVector solution;
};
using SupportAnswer = absl::StatusOr<std::optional<Support>>;

// Every objective must be bounded below. Use one object for each thread.
class BoxSolver {
 public:
  virtual ~BoxSolver() = default;

  // Finds a point in the box that no other point in it dominates in the
  // objectives with a positive weight. So with positive weights and no lower
  // limits, nothing at all dominates it. Solvers that minimise a weighted sum
  // use these weights; they do best with weights of few binary digits.
  virtual BoxAnswer Solve(const ObjectiveBox& box,
                          const std::vector<double>& weights,
                          const StopSignal& stop) = 0;

  // Minimises a sum with about these positive weights, and no limits. Nothing
  // follows from nullopt: a solver may always decline.
  virtual SupportAnswer FindSupport(const std::vector<double>& /*weights*/,
                                    const StopSignal& /*stop*/) {
    return std::nullopt;
  }
};

using BoxSolverFactory = std::function<std::unique_ptr<BoxSolver>()>;

// A nondominated solution that is at least as good as a feasible `point`. The
// weights must be positive.
absl::StatusOr<ExactVector> ImproveToNondominated(
    BoxSolver& solver, const std::vector<Rational>& point,
    const std::vector<double>& weights, const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_MIP_BOX_SOLVER_H_
