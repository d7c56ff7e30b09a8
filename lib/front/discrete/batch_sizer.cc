#include "pareto/front/discrete/batch_sizer.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pareto {
namespace {

constexpr double kTrialShare = 0.1;
// A size is judged only on this many zones.
constexpr double kEvidence = 10;

}  // namespace

BatchSizer::BatchSizer(const DenseTree& tree)
    : first_(tree.can_sift() ? 0 : kFirstWithoutSieve),
      best_(tree.sieve_limit() > 0 ? 0 : kFirstWithoutSieve),
      current_(best_) {}

double BatchSizer::Cost(int level) const {
  return tallies_[level].work / (tallies_[level].closed_zones + 0.1);
}

double BatchSizer::Budget() const {
  if (size() == 1) return std::numeric_limits<double>::infinity();
  const double expected = size() * Cost(best_);
  return current_ == best_ ? 20 * expected : 3 * expected;
}

void BatchSizer::RecordGivenUp(int64_t work) {
  // A trial of another size is not repeated anyway.
  if (current_ == best_)
    work_for_singles_ = 1.5 * work;  // Less this batch's own.
  Record(work, 0);
}

void BatchSizer::Record(int64_t work, int closed_zones) {
  const double decay = std::pow(total_work_ / (total_work_ + work), 2);
  total_work_ += work;
  for (Tally& tally : tallies_) {
    tally.work *= decay;
    tally.closed_zones *= decay;
  }
  tallies_[current_].work += work;
  tallies_[current_].closed_zones += closed_zones;
  if (current_ != best_) {
    trial_work_ += work;
    if (tallies_[current_].closed_zones >= kEvidence &&
        Cost(current_) < Cost(best_)) {
      best_ = current_;
      trial_work_ /= 2;  // Success earns the next trial sooner.
    }
  }
  current_ = best_;
  work_for_singles_ -= work;
  if (work_for_singles_ > 0) {
    current_ = std::min(best_, kFirstWithoutSieve);
    return;
  }
  if (trial_work_ > kTrialShare * total_work_ ||
      tallies_[best_].closed_zones <
          (kSettings[best_].size == 1 ? kEvidence : 0)) {
    return;
  }
  // The neighbour that has had less work, with a bias to the promising one.
  const auto claim = [&](int level) {
    return tallies_[level].work * std::pow(Cost(level), 2);
  };
  const int smaller = best_ - 1;
  const int larger = best_ + 1;
  current_ = smaller < first_ || (larger < kSettings.size() &&
                                  claim(larger) <= claim(smaller))
                 ? larger
                 : smaller;
}

}  // namespace pareto
