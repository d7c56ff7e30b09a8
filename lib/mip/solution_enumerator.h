// Lists the solutions that share a point of objective space, exactly.

#ifndef PARETO_MIP_SOLUTION_ENUMERATOR_H_
#define PARETO_MIP_SOLUTION_ENUMERATOR_H_

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// An error ends the enumeration, which then returns it.
using SolutionVisitor = std::function<absl::Status(const ExactVector&)>;

// Use one object for each thread.
class SolutionEnumerator {
 public:
  virtual ~SolutionEnumerator() = default;

  // Visits each solution whose objectives are within the limits, once.
  // Solutions count as different only if their integer variables differ,
  // helpers aside. Some solution must be within them, and it is quickest if
  // none lies below. Returns FailedPrecondition, before any visit, if there are
  // infinitely many.
  virtual absl::Status ForEachBetween(const std::vector<Rational>& least,
                                      const std::vector<Rational>& most,
                                      const StopSignal& stop,
                                      const SolutionVisitor& visit) = 0;

  absl::Status ForEachAt(const std::vector<Rational>& point,
                         const StopSignal& stop, const SolutionVisitor& visit) {
    return ForEachBetween(point, point, stop, visit);
  }
};

// What tells a solution from others: its nonzero integer variables, helpers
// aside.
using SolutionKey = std::vector<std::pair<int, Rational>>;
SolutionKey KeyOf(const Model& problem, const ExactVector& solution);

// `problem` comes from ToMinimization(), and not from Presolve(), which drops
// solutions.
std::unique_ptr<SolutionEnumerator> MakeSolutionEnumerator(Model problem);

}  // namespace pareto

#endif  // PARETO_MIP_SOLUTION_ENUMERATOR_H_
