#ifndef PARETO_FRONT_DISCRETE_POINT_RELAY_H_
#define PARETO_FRONT_DISCRETE_POINT_RELAY_H_

#include <memory>
#include <mutex>
#include <set>
#include <vector>

#include "absl/status/status.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/solve.h"
#include "pareto/mip/box_solver.h"
#include "pareto/mip/solution_enumerator.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/model.h"

namespace pareto {

// Gives any method with Coverage::kAllPoints the options objective_bounds,
// all_solutions and weakly_efficient. While it lives, the points that the
// method adds to the stream pass through it.
class PointRelay {
 public:
  // `problem` must not be presolved. With `expand`, each point is replaced by
  // all its solutions. The references must outlive the relay.
  PointRelay(const Model& model, Model problem, const SolveOptions& options,
             bool expand, FrontStream& stream);
  ~PointRelay();

  // Call once the front is complete.
  absl::Status AddWeakPoints(Engine engine);

 private:
  absl::Status Forward(const ExactVector& solution, Efficiency efficiency,
                       bool expand);

  const Model problem_;
  const SolveOptions& options_;
  FrontStream& stream_;
  const ExactEvaluator model_evaluator_;
  const ExactEvaluator problem_evaluator_;
  const ObjectiveBox wanted_sums_;

  std::mutex mutex_;  // Guards the rest.
  std::unique_ptr<SolutionEnumerator> enumerator_;
  std::set<std::vector<Rational>> front_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_POINT_RELAY_H_
