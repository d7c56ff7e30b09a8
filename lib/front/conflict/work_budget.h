// A limit on work that is counted and not timed, so that runs repeat.

#ifndef PARETO_FRONT_CONFLICT_WORK_BUDGET_H_
#define PARETO_FRONT_CONFLICT_WORK_BUDGET_H_

#include <cstdint>
#include <utility>

#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The unit of work is one visit to a row, a variable or a coefficient in a
// simplex pivot. This is the work of one such pivot on the model.
inline int64_t PivotWork(const Model& model) {
  constexpr int kOverhead = 300;
  int64_t work = kOverhead + model.variables.size();
  for (const Constraint& row : model.constraints) work += 1 + row.terms.size();
  for (const Indicator& indicator : model.constructs.indicators) {
    work += 1 + indicator.constraint.terms.size();
  }
  return work;
}

// Reading a model's numbers and setting up an exact solver cost as much as this
// many pivots.
inline constexpr int kPivotsInSetUp = 300;

class WorkBudget {
 public:
  WorkBudget(int64_t work, StopSignal stop)
      : left_(work), stop_(std::move(stop)) {}

  // A part of another budget, which pays for all that this one spends.
  WorkBudget(WorkBudget& whole, double share)
      : left_(whole.left_ * share), whole_(&whole) {}

  // Returns false once nothing is left, or the caller's signal has fired.
  bool Spend(int64_t work) {
    left_ -= work;
    return (whole_ != nullptr ? whole_->Spend(work) : !stop_()) && left_ > 0;
  }
  int64_t left() const { return left_; }

  // For a solver on this thread that looks at its signal once for each step.
  StopSignal Meter(int64_t step_work) {
    return [this, step_work] { return !Spend(step_work); };
  }

 private:
  int64_t left_;
  StopSignal stop_;
  WorkBudget* whole_ = nullptr;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_WORK_BUDGET_H_
