#include "pareto/geometry/grid_point.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace pareto {

GridPointSet::GridPointSet(std::vector<double> scales)
    : scales_(std::move(scales)), index_(scales_.size()) {}

// Rounding keeps order, so the index misses nothing; exact tests follow it.
absl::InlinedVector<double, 8> GridPointSet::Approximate(GridView point) const {
  absl::InlinedVector<double, 8> result(point.size());
  for (size_t k = 0; k < point.size(); ++k) {
    const auto narrow = static_cast<int64_t>(point[k]);  // Converts faster.
    result[k] =
        scales_[k] * (narrow == point[k] ? static_cast<double>(narrow)
                                         : static_cast<double>(point[k]));
  }
  return result;
}

int GridPointSet::Insert(GridView point) {
  if (unused_ids_.empty()) {
    unused_ids_.push_back(coordinates_.size() / scales_.size());
    coordinates_.resize(coordinates_.size() + scales_.size());
  }
  const int id = unused_ids_.back();
  unused_ids_.pop_back();
  std::ranges::copy(point, &coordinates_[id * scales_.size()]);
  index_.Insert(id, Approximate(point));
  return id;
}

void GridPointSet::Erase(int id) {
  index_.Erase(id);
  unused_ids_.push_back(id);
}

int GridPointSet::FindAbove(GridView point) const {
  return index_.FindAbove(Approximate(point),
                          [&](int id) { return IsAtMost(point, corner(id)); });
}

std::vector<int> GridPointSet::FindAllAbove(GridView point) const {
  std::vector<int> ids;
  index_.FindAbove(Approximate(point), [&](int id) {
    if (IsAtMost(point, corner(id))) ids.push_back(id);
    return false;
  });
  return ids;
}

std::vector<int> GridPointSet::Nearest(
    GridView point, int count, absl::FunctionRef<bool(int)> accept) const {
  return index_.Nearest(Approximate(point), count, accept);
}

}  // namespace pareto
