#ifndef PARETO_MIP_EXACT_BOX_LP_H_
#define PARETO_MIP_EXACT_BOX_LP_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/assignment.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The LP relaxation of a problem in exact arithmetic, within a box of objective
// space. The problem must outlive it. Use one object for each thread.
class ExactBoxLp {
 public:
  explicit ExactBoxLp(const Model& problem);

  // Until this is called there is no box, and the cost is 0.
  void SetGoal(const ObjectiveBox& box, const std::vector<double>& weights);

  // Minimises the weighted sum with the integer variables held to `bounds`.
  absl::StatusOr<ExactLpResult> Minimize(const std::vector<Interval>& bounds,
                                         const StopSignal& stop);

  // The best solution with these integer values, or nullopt if there is none.
  absl::StatusOr<std::optional<ExactVector>> Complete(
      const Assignment& assignment, const StopSignal& stop);
  // The same for many assignments, whose solutions can share their storage.
  // Returns whether there is one.
  absl::StatusOr<bool> Complete(const Assignment& assignment,
                                const StopSignal& stop, ExactVector& solution);

  Rational Cost(const ExactVector& solution) const;
  const ExactEvaluator& evaluator() const { return evaluator_; }

 private:
  // An exact LP, made when first needed, and what it was last told.
  struct Program {
    std::unique_ptr<ExactLp> lp;
    int first_objective_row = 0;
    bool has_goal = false;
    std::vector<Interval> bounds;  // Of the integer variables.
  };

  void Create(const Model& model, Program& program) const;
  void CreateCompletion();
  std::vector<int> SetBounds(const std::vector<Interval>& bounds,
                             Program& program) const;
  void BoundByRows(int variable, const std::vector<Interval>& bounds);
  absl::StatusOr<ExactLpResult> Solve(Program& program, const StopSignal& stop);

  const Model& problem_;
  const ExactEvaluator evaluator_;
  const bool all_integer_;
  ObjectiveBox box_;
  std::vector<double> weights_;
  std::optional<ExactVector> cost_;
  Program whole_;
  // With the integer variables fixed, a row with one continuous variable is
  // only a bound. Most rows of a big-M model are such, and this LP lacks them.
  Program completion_;
  // By variable: those of the rows that it is in.
  std::vector<std::vector<int>> bound_rows_;
};

}  // namespace pareto

#endif  // PARETO_MIP_EXACT_BOX_LP_H_
