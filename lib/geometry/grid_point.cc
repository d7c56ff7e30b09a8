#include "pareto/geometry/grid_point.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace pareto {
namespace {

using Doubles = absl::InlinedVector<double, 8>;

Coordinate Whole(double value) {
  return std::abs(value) < 0x1p62
             ? static_cast<int64_t>(value)  // Converts faster.
             : static_cast<Coordinate>(value);
}

// The index misses nothing for the rounding, and exact tests follow it.
struct RoundedPoint {
  explicit RoundedPoint(GridView point) : values(point.size()) {
    for (size_t k = 0; k < point.size(); ++k) {
      values[k] = Rounded(point[k]);
      is_exact = is_exact && Whole(values[k]) == point[k];
    }
  }

  Doubles values;
  bool is_exact = true;
};

}  // namespace

GridPointSet::GridPointSet(const std::vector<double>& scales)
    : dimension_(scales.size()), index_(scales) {}

int GridPointSet::Insert(GridView point) {
  if (unused_ids_.empty()) unused_ids_.push_back(size());
  const int id = unused_ids_.back();
  unused_ids_.pop_back();
  const RoundedPoint rounded(point);
  if (!rounded.is_exact) {
    if (id >= wide_points_.size()) wide_points_.resize(id + 1);
    wide_points_[id].assign(point.begin(), point.end());
  }
  index_.Insert(id, rounded.values);
  return id;
}

void GridPointSet::Erase(int id) {
  index_.Erase(id);
  if (id < wide_points_.size()) wide_points_[id].clear();
  unused_ids_.push_back(id);
}

GridPoint GridPointSet::corner(int id) const {
  if (id < wide_points_.size() && !wide_points_[id].empty())
    return wide_points_[id];
  Doubles values(dimension_);
  index_.GetCorner(id, absl::MakeSpan(values));
  GridPoint point(dimension_);
  std::ranges::transform(values, point.begin(), Whole);
  return point;
}

int GridPointSet::FindAbove(GridView point) const {
  return FindAbove(point, Scope::kActive, [](int) { return true; });
}

int GridPointSet::FindAbove(GridView point, Scope scope,
                            absl::FunctionRef<bool(int)> accept) const {
  const RoundedPoint rounded(point);
  if (rounded.is_exact && wide_points_.empty()) {
    return index_.FindAbove(rounded.values, scope, accept);
  }
  return index_.FindAbove(rounded.values, scope, [&](int id) {
    return IsAtMost(point, corner(id)) && accept(id);
  });
}

std::vector<int> GridPointSet::Nearest(
    GridView point, int count, absl::FunctionRef<bool(int)> accept) const {
  return index_.Nearest(RoundedPoint(point).values, count, accept);
}

}  // namespace pareto
