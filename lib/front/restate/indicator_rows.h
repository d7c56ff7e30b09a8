// Restates indicators as rows that give way by M while they are switched off.
// Each M comes from bounds that the model implies, so no solution is lost.

#ifndef PARETO_FRONT_RESTATE_INDICATOR_ROWS_H_
#define PARETO_FRONT_RESTATE_INDICATOR_ROWS_H_

#include "absl/status/status.h"
#include "pareto/front/restate/lowering.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The model and the helpers come from LowerToIndicators(). Returns
// InvalidArgument, naming the variable and the construct, if a bound is
// missing. `has_noise` says whether the rows are to be widened.
absl::Status ReplaceIndicators(bool has_noise, const StopSignal& stop,
                               Model& model, Helpers& helpers);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_INDICATOR_ROWS_H_
