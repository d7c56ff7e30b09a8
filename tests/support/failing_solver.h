#ifndef PARETO_TESTS_SUPPORT_FAILING_SOLVER_H_
#define PARETO_TESTS_SUPPORT_FAILING_SOLVER_H_

#include <memory>
#include <utility>
#include <vector>

#include "pareto/mip/box_solver.h"

namespace pareto::testing {

// Fails the call that finds `calls_left` at 0, and counts each call off it.
class OnceFailingSolver : public BoxSolver {
 public:
  OnceFailingSolver(std::unique_ptr<BoxSolver> solver, int& calls_left)
      : solver_(std::move(solver)), calls_left_(calls_left) {}

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    if (calls_left_-- == 0) return absl::InternalError("on demand");
    return solver_->Solve(box, weights, stop);
  }

 private:
  const std::unique_ptr<BoxSolver> solver_;
  int& calls_left_;
};

}  // namespace pareto::testing

#endif  // PARETO_TESTS_SUPPORT_FAILING_SOLVER_H_
