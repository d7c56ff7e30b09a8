#ifndef PARETO_FRONT_DISCRETE_POINT_RELAY_H_
#define PARETO_FRONT_DISCRETE_POINT_RELAY_H_

#include <memory>
#include <mutex>
#include <set>
#include <utility>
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

  // Values that differ by at most these widths then count as equal. Call it
  // before the first point.
  void SetTies(std::vector<Rational> widths) { widths_ = std::move(widths); }

  // Call once the front is complete.
  absl::Status AddWeakPoints(Engine engine);

 private:
  absl::Status Forward(const ExactVector& solution, Efficiency efficiency,
                       bool expand);
  bool IsTied(const std::vector<Rational>& point) const;

  const Model problem_;
  const SolveOptions& options_;
  FrontStream& stream_;
  const ExactEvaluator model_evaluator_;
  const ExactEvaluator problem_evaluator_;
  const ObjectiveBox wanted_sums_;
  std::vector<Rational> widths_;  // Empty if there are no ties.

  std::mutex mutex_;  // Guards the rest.
  std::unique_ptr<SolutionEnumerator> enumerator_;
  std::set<std::vector<Rational>> front_;  // And then the weak points.
  std::set<SolutionKey> listed_;           // Only with ties, which can overlap.
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_POINT_RELAY_H_
