#include "pareto/front/outline/picture.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace pareto::outline {
namespace {

// Added to a gap for the tolerances behind the floors, as shares of an
// objective's range and of its magnitude.
constexpr double kRangeMargin = 1e-6;
constexpr double kMagnitudeMargin = 1e-9;

// Whole numbers in the order of the doubles, so that SearchRegion can hold
// them.
Coordinate Encode(double value) {
  const auto bits = std::bit_cast<int64_t>(std::abs(value));
  return value < 0 ? -bits : bits;
}

double Decode(Coordinate coordinate) {
  const auto bits = static_cast<int64_t>(coordinate);
  return std::copysign(std::bit_cast<double>(std::abs(bits)), bits);
}

bool IsAtMost(const Vector& a, const Vector& b) {
  return std::ranges::equal(a, b, std::less_equal());
}

// The weighted sum at corner - t * units is `level` - t * `rate`. An infinite
// coordinate stays at the most that it can be.
struct Descent {
  Descent(const Vector& weights, const Vector& corner, const Vector& units,
          const Vector& most) {
    for (int k = 0; k < corner.size(); ++k) {
      if (weights[k] == 0) continue;
      level += weights[k] * (std::isinf(corner[k]) ? most[k] : corner[k]);
      if (std::isfinite(corner[k])) rate += weights[k] * units[k];
    }
  }

  double level = 0;
  double rate = 0;
};

}  // namespace

double Dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

bool Floor::RulesOut(const Vector& point) const {
  return Dot(weights, point) < bound &&
         (limits.empty() || IsAtMost(point, limits));
}

bool Floors::RuleOut(const Vector& point) const {
  return std::ranges::any_of(
      floors_, [&](const Floor& floor) { return floor.RulesOut(point); });
}

bool Floors::Bound(int objective) const {
  return std::ranges::any_of(floors_, [&](const Floor& floor) {
    return floor.limits.empty() && floor.weights[objective] > 0 &&
           std::ranges::count(floor.weights, 0) + 1 == floor.weights.size();
  });
}

double Floors::Depth(const Vector& corner, const Vector& units,
                     size_t first) const {
  double least = kInfinity;
  for (size_t i = first; i < floors_.size(); ++i) {
    const auto& [weights, bound, limits] = floors_[i];
    double depth = -kInfinity;
    if (bound < kInfinity) {
      const auto [level, rate] = Descent(weights, corner, units, most_);
      if (rate == 0 || std::isinf(level)) continue;
      depth = (level - bound) / rate;
    }
    for (int k = 0; k < limits.size(); ++k) {
      if (std::isinf(limits[k])) continue;
      depth = std::max(depth, (corner[k] - limits[k]) / units[k]);
    }
    least = std::min(least, depth);
  }
  return least;
}

double Floors::BoundFor(const Vector& weights, const Vector& corner,
                        const Vector& units, double depth) const {
  const auto [level, rate] = Descent(weights, corner, units, most_);
  return rate > 0 ? level - depth * rate : kInfinity;
}

bool Floors::Support(const Vector& point, const Vector& margins) const {
  Vector below = point;
  for (int k = 0; k < below.size(); ++k) below[k] -= margins[k];
  return std::ranges::any_of(floors_, [&](const Floor& floor) {
    return std::ranges::min(floor.weights) > 0 &&
           Dot(floor.weights, below) <= floor.bound &&
           (floor.limits.empty() || IsAtMost(below, floor.limits));
  });
}

Zones::Zones(int num_objectives)
    : region_(GridPoint(num_objectives, Encode(-kInfinity)),
              GridPoint(num_objectives, Encode(kInfinity) - 1),
              Vector(num_objectives, 1)) {
  numbers_[region_.OldestFree()] = next_number_;
  zones_[next_number_++].corner.assign(num_objectives, kInfinity);
}

void Zones::Add(const Vector& point) {
  GridPoint location;
  for (const double value : point) location.push_back(Encode(value));
  const std::vector<SearchRegion::Split> splits = region_.Remove(location);
  if (splits.empty()) return;
  for (const auto& split : splits) {
    zones_.erase(numbers_.extract(split.zone).mapped());
  }
  for (const auto& split : splits) {
    for (const int child : split.children) {
      numbers_[child] = next_number_;
      Vector& corner = zones_[next_number_++].corner;
      for (const Coordinate coordinate : region_.corner(child)) {
        corner.push_back(Decode(coordinate + 1));
      }
    }
  }
  std::erase_if(points_, [&](const Vector& y) { return IsAtMost(point, y); });
  points_.push_back(point);
}

double Zones::Gain(const Vector& point, const Vector& units) const {
  double gain = -kInfinity;
  for (const auto& [number, zone] : zones_) {
    double least = kInfinity;
    for (int k = 0; k < point.size(); ++k) {
      least = std::min(least, (zone.corner[k] - point[k]) / units[k]);
    }
    gain = std::max(gain, least);
  }
  return gain;
}

void Zones::Measure(const Floors& floors, const Vector& units) {
  const bool has_new_units = units != units_;
  units_ = units;
  for (auto& [number, zone] : zones_) {
    if (has_new_units) {
      zone.depth = kInfinity;
      zone.floors_seen = 0;
    }
    zone.depth = std::min(zone.depth,
                          floors.Depth(zone.corner, units, zone.floors_seen));
    zone.floors_seen = floors.size();
  }
}

Vector Zones::Ranges() const {
  Vector ranges(zones_.begin()->second.corner.size());
  for (int k = 0; k < ranges.size() && !points_.empty(); ++k) {
    const auto [least, most] = std::ranges::minmax_element(
        points_, {}, [k](const Vector& point) { return point[k]; });
    ranges[k] = (*most)[k] - (*least)[k];
  }
  return ranges;
}

std::optional<Gap> Zones::FindGap() const {
  double depth = 0;
  for (const auto& [number, zone] : zones_) depth = std::max(depth, zone.depth);
  const Vector ranges = Ranges();
  if (std::isinf(depth) || std::ranges::min(ranges) <= 0) return std::nullopt;
  Gap gap;
  for (int k = 0; k < ranges.size(); ++k) {
    gap.objectives.push_back(depth * units_[k] + kRangeMargin * ranges[k] +
                             kMagnitudeMargin * std::abs(points_[0][k]));
    gap.relative = std::max(gap.relative, gap.objectives[k] / ranges[k]);
  }
  return gap;
}

}  // namespace pareto::outline
