#ifndef PARETO_LP_EXACT_LP_H_
#define PARETO_LP_EXACT_LP_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class HybridSimplex;

enum class LpStatus { kOptimal, kInfeasible, kUnbounded };

struct ExactLpResult {
  LpStatus status = LpStatus::kInfeasible;
  // An optimal basic solution, or a feasible one if unbounded; by index.
  ExactVector solution;
  // The cost of `solution`.
  Rational value;
  // If unbounded, a feasible direction along which the cost falls.
  ExactVector ray;
};

// A linear program whose every answer is exact. Floating-point simplex proposes
// a basis; rational arithmetic checks it and pivots on if it is wrong. Each
// solve starts from the last one's basis. Use one object for each thread.
class ExactLp {
 public:
  // Takes the model's rows and bounds; ignores integrality and objectives.
  explicit ExactLp(const Model& model);
  ~ExactLp();

  // Appends a row with no bounds yet, and returns its index.
  int AddRow(const ExactVector& terms);

  // Bounds that cross make the program infeasible.
  void SetRowBounds(int row, const ExactBound& lower, const ExactBound& upper);
  void SetVariableBounds(int variable, const ExactBound& lower,
                         const ExactBound& upper);

  absl::StatusOr<ExactLpResult> Minimize(const ExactVector& cost,
                                         const StopSignal& stop);

 private:
  std::unique_ptr<HybridSimplex> simplex_;
};

}  // namespace pareto

#endif  // PARETO_LP_EXACT_LP_H_
