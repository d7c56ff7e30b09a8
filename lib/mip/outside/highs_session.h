// One HiGHS object, whose runs can be stopped at any moment.
//
// HiGHS asks whether to stop only now and then, and never in presolve. So it
// runs on a thread of its own while the caller waits. After a stop, the caller
// leaves, and that thread frees the object once HiGHS has noticed. While the
// stop signal blocks, HiGHS waits at its next question.

#ifndef PARETO_MIP_OUTSIDE_HIGHS_SESSION_H_
#define PARETO_MIP_OUTSIDE_HIGHS_SESSION_H_

#include <functional>
#include <memory>
#include <vector>

#include "absl/status/status.h"
#include "pareto/mip/outside/highs_api.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class HighsSession {
 public:
  // For a run with integer variables. Costs are as HiGHS has them.
  struct Watch {
    int num_columns = 0;
    // The run is interrupted once its lower bound is this high.
    double sufficient_bound = kInfinity;
    // Gets each better solution with the bound at that time, in order, on the
    // caller's thread.
    std::function<void(std::vector<double> values, double bound)> on_solution;
  };

  explicit HighsSession(const HighsApi& api);

  // For the functions of the interface. Null after a stop.
  void* handle() const;

  // Fails only with Cancelled. The model's status tells how the run ended.
  absl::Status Run(const Watch& watch, const StopSignal& stop);

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
};

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_HIGHS_SESSION_H_
