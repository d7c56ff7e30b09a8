#ifndef PARETO_MODEL_STOP_SIGNAL_H_
#define PARETO_MODEL_STOP_SIGNAL_H_

#include <functional>

namespace pareto {

// Returns true once the work should end, and from then on. It is cheap enough
// to call at every pivot, from any thread. Work that ends because of it returns
// absl::CancelledError, and proves nothing.
using StopSignal = std::function<bool()>;

}  // namespace pareto

#endif  // PARETO_MODEL_STOP_SIGNAL_H_
