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
  std::vector<Rational> least = problem_evaluator_.ObjectiveSums(solution);
  std::vector<Rational> most = least;
  for (int k = 0; k < widths_.size(); ++k) {
    least[k] -= widths_[k];
    most[k] += widths_[k];
  }
  return enumerator_->ForEachBetween(
      least, most, stream_.stop(), [&](const ExactVector& equal) {
        if (!widths_.empty() &&
            !listed_.insert(KeyOf(problem_, equal)).second) {
          return absl::OkStatus();
        }
        return stream_.AddLabelled(equal, efficiency);
      });
}

bool PointRelay::IsTied(const std::vector<Rational>& point) const {
  const auto is_near = [&](const std::vector<Rational>& other) {
    for (int k = 0; k < point.size(); ++k) {
      if (abs(other[k] - point[k]) > widths_[k]) return false;
    }
    return true;
  };
  for (auto other = front_.lower_bound({Rational(point[0] - widths_[0])});
       other != front_.end() && (*other)[0] <= point[0] + widths_[0]; ++other) {
    if (is_near(*other)) return true;
  }
  return false;
}

absl::Status PointRelay::AddWeakPoints(Engine engine) {
  const std::lock_guard lock(mutex_);
  const auto add = [&](const ExactVector& solution) {
    if (!widths_.empty()) {
      std::vector<Rational> point = problem_evaluator_.ObjectiveSums(solution);
      if (IsTied(point)) return absl::OkStatus();
      front_.insert(std::move(point));
    }
    return Forward(solution, Efficiency::kWeaklyEfficient,
                   options_.all_solutions);
  };
  return ForEachWeakPoint(problem_, {front_.begin(), front_.end()}, widths_,
                          engine, stream_, add);
}

}  // namespace pareto
