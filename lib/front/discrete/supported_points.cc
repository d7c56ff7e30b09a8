#include "pareto/front/discrete/supported_points.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/separation.h"

namespace pareto {
namespace {

// So that the work for each zone does not grow with the front.
constexpr int kMaxRemembered = 1000;
constexpr double kSameWeight = 2e-4;  // As a relative difference.
constexpr int kBitsInZoneWeight = 4;
constexpr int kMaxCredit = 4;
constexpr int kRequestsForRetry = 8;  // Without credit.

template <typename Item>
void Remember(std::vector<Item>& items, Item item) {
  if (items.size() == kMaxRemembered) items.pop_back();
  items.insert(items.begin(), std::move(item));
}

double Dot(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (int k = 0; k < a.size(); ++k) sum += a[k] * b[k];
  return sum;
}

}  // namespace

SupportedPoints::SupportedPoints(const ObjectiveGrid& grid)
    : grid_(grid), ranges_(grid.size(), {kInfinity, -kInfinity}) {
  for (const Coordinate shadow : grid.Shadow(GridPoint(grid.size()))) {
    step_lengths_.push_back(static_cast<double>(1 - shadow));
  }
}

SupportedPoints::Vector SupportedPoints::InSteps(GridView location) const {
  Vector point(location.size());
  for (int k = 0; k < point.size(); ++k) {
    point[k] = static_cast<double>(location[k]) / step_lengths_[k];
  }
  return point;
}

void SupportedPoints::AddPoint(GridView shadow) {
  Vector point = InSteps(shadow);
  for (int k = 0; k < point.size(); ++k) point[k] += 1 - 1 / step_lengths_[k];
  const std::lock_guard lock(mutex_);
  for (int k = 0; k < point.size(); ++k) {
    ranges_[k] = {std::min(ranges_[k].lower, point[k]),
                  std::max(ranges_[k].upper, point[k])};
  }
  Remember(points_, std::move(point));
}

void SupportedPoints::AddLeastSum(const std::vector<double>& weights,
                                  const std::vector<Rational>& point) {
  LeastSum sum{.weights = weights};
  for (int k = 0; k < point.size(); ++k) {
    sum.value += Rational(weights[k]) * point[k];
  }
  sum.rough_value = sum.value.get_d();
  const std::lock_guard lock(mutex_);
  Remember(sums_, std::move(sum));
}

bool SupportedPoints::RulesOut(GridView corner) const {
  std::vector<Rational> limits;
  Vector rough_limits;
  for (int k = 0; k < corner.size(); ++k) {
    const ExactBound limit = grid_.Value(k, corner[k]);
    if (!limit) return false;
    rough_limits.push_back(limits.emplace_back(*limit).get_d());
  }
  const std::lock_guard lock(mutex_);
  return std::ranges::any_of(sums_, [&](const LeastSum& sum) {
    if (Dot(sum.weights, rough_limits) > sum.rough_value) return false;
    Rational most = 0;
    for (int k = 0; k < limits.size(); ++k) {
      most += Rational(sum.weights[k]) * limits[k];
    }
    return most < sum.value;
  });
}

// Small enough that over its whole range, the objective is worth under a step
// of another. A smaller weight would only make a harder problem.
double SupportedPoints::LeastWeight(int k) const {
  double weight = 1.0 / 16;
  while (weight * (ranges_[k].upper - ranges_[k].lower) > 1 && weight > 1e-6)
    weight /= 8;
  return weight;
}

std::vector<double> SupportedPoints::WeightsFor(GridView corner) const {
  Vector least_weights;
  for (int k = 0; k < corner.size(); ++k)
    least_weights.push_back(LeastWeight(k));
  Vector weights = Separate(points_, InSteps(corner), least_weights).weights;
  for (int k = 0; k < weights.size(); ++k) {
    const double step = step_lengths_[k] * grid_.unit(k).get_d();
    weights[k] /= std::clamp(step, 1e-100, 1e100);
  }
  return weights;
}

std::optional<std::vector<double>> SupportedPoints::NewWeightsFor(
    GridView corner) {
  const std::lock_guard lock(mutex_);
  if (credit_ == 0 && ++requests_ % kRequestsForRetry != 0) return std::nullopt;
  std::vector<double> weights = WeightsFor(corner);
  const auto is_same = [&](const Vector& earlier) {
    return std::ranges::equal(earlier, weights, [](double a, double b) {
      return std::abs(a - b) <= kSameWeight * a;
    });
  };
  if (std::ranges::any_of(tried_, is_same)) return std::nullopt;
  Remember(tried_, weights);
  return weights;
}

void SupportedPoints::NoteUse(bool was_of_use) {
  const std::lock_guard lock(mutex_);
  credit_ = std::clamp(credit_ + (was_of_use ? 1 : -1), 0, kMaxCredit);
}

std::vector<double> SupportedPoints::WeightsWithin(GridView corner) const {
  const std::lock_guard lock(mutex_);
  if (sums_.empty()) return grid_.Weights();
  std::vector<double> weights = WeightsFor(corner);
  for (double& weight : weights) {
    const double unit =
        std::ldexp(1.0, std::ilogb(weight) + 1 - kBitsInZoneWeight);
    weight = std::round(weight / unit) * unit;
  }
  return weights;
}

}  // namespace pareto
