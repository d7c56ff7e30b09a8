#include "pareto/front/discrete/point_relay.h"

#include <utility>

#include "pareto/front/discrete/weak_points.h"
#include "pareto/front/objective_bounds.h"

namespace pareto {

PointRelay::PointRelay(const Model& model, Model problem,
                       const SolveOptions& options, bool expand,
                       FrontStream& stream)
    : problem_(std::move(problem)),
      options_(options),
      stream_(stream),
      model_evaluator_(model),
      problem_evaluator_(problem_),
      wanted_sums_(BoundsOnSums(model, options.objective_bounds)) {
  stream_.SetRelay([this, expand](const ExactVector& solution) {
    const std::lock_guard lock(mutex_);
    if (options_.weakly_efficient) {
      front_.insert(problem_evaluator_.ObjectiveSums(solution));
    }
    return Forward(solution, Efficiency::kEfficient, expand);
  });
}

PointRelay::~PointRelay() { stream_.SetRelay(nullptr); }

absl::Status PointRelay::Forward(const ExactVector& solution,
                                 Efficiency efficiency, bool expand) {
  if (!wanted_sums_.Contains(model_evaluator_.ObjectiveSums(solution))) {
    return absl::OkStatus();
  }
  if (!expand) return stream_.AddLabelled(solution, efficiency);
  if (enumerator_ == nullptr) enumerator_ = MakeSolutionEnumerator(problem_);
  return enumerator_->ForEachAt(problem_evaluator_.ObjectiveSums(solution),
                                stream_.stop(), [&](const ExactVector& equal) {
                                  return stream_.AddLabelled(equal, efficiency);
                                });
}

absl::Status PointRelay::AddWeakPoints(Engine engine) {
  const std::lock_guard lock(mutex_);
  return ForEachWeakPoint(problem_, {front_.begin(), front_.end()}, engine,
                          stream_, [&](const ExactVector& solution) {
                            return Forward(solution,
                                           Efficiency::kWeaklyEfficient,
                                           options_.all_solutions);
                          });
}

}  // namespace pareto
