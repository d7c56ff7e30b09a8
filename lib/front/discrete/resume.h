#ifndef PARETO_FRONT_DISCRETE_RESUME_H_
#define PARETO_FRONT_DISCRETE_RESUME_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/discrete/checkpoint.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/solve.h"
#include "pareto/mip/assignment.h"
#include "pareto/model/model.h"

namespace pareto {

// What an earlier run left.
struct EarlierWork {
  std::vector<Assignment> solutions;
  Checkpoint checkpoint;            // All that are trusted, joined.
  std::vector<std::string> tokens;  // The same, as they came.
};

// Checks the known points against `model` and the checkpoints against
// `problem`, as FindDiscreteFront() gets it. Returns InvalidArgument if they do
// not belong.
absl::StatusOr<EarlierWork> CheckEarlierWork(const Model& model,
                                             const Model& problem,
                                             const SolveOptions& options);

// Gives `found` the empty zones, and streams again the checkpoints and each
// solution that is feasible and that those zones prove nondominated. The search
// will find any others anew.
absl::Status Resume(const Model& problem, const EarlierWork& work,
                    FoundFront& found);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_RESUME_H_
