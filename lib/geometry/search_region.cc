#include "pareto/geometry/search_region.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "pareto/geometry/box_kernel.h"

namespace pareto {
namespace {

// The zones that reach up to a shadow or to just below it. Only they can hold
// a part of a zone that the shadow splits.
class Neighbourhood {
 public:
  using AxisFlags = absl::InlinedVector<bool, 8>;

  Neighbourhood(int dimension, int size)
      : dimension_(dimension),
        columns_(static_cast<size_t>(size / kBoxFanOut + 1) * dimension) {
    corners_.reserve(size);
  }

  const GridPoint& corner(int i) const { return corners_[i]; }

  void Add(GridPoint corner) {
    const int i = corners_.size();
    for (int k = 0; k < dimension_; ++k) {
      columns_[i / kBoxFanOut * dimension_ + k][i % kBoxFanOut] =
          Rounded(corner[k]);
    }
    corners_.push_back(std::move(corner));
  }

  // For each axis, whether the part of zone i that is below the shadow on that
  // axis lies in another zone. It does if zone i sticks out of that one on no
  // other axis.
  AxisFlags FindHeldParts(int i) const {
    absl::InlinedVector<double, 8> rounded(dimension_);
    std::ranges::transform(corners_[i], rounded.begin(), Rounded);
    AxisFlags is_held(dimension_);
    for (int first = 0; first < corners_.size(); first += kBoxFanOut) {
      const BoxColumns block{
          .most =
              &columns_[static_cast<size_t>(first / kBoxFanOut) * dimension_],
          .dimension = dimension_};
      // Rounding can only hide that a zone sticks out, so this misses none.
      for (unsigned rest = kernel_.find_nearly_above(block, rounded.data());
           rest != 0; rest &= rest - 1) {
        const int other = first + std::countr_zero(rest);
        if (other >= corners_.size()) break;
        if (other != i) Compare(corners_[i], corners_[other], is_held);
      }
    }
    return is_held;
  }

 private:
  static void Compare(GridView zone, GridView other, AxisFlags& is_held) {
    int excesses = 0;
    int axis = 0;
    for (int k = 0; k < zone.size(); ++k) {
      excesses += zone[k] > other[k];
      axis = zone[k] > other[k] ? k : axis;
    }
    if (excesses == 0) std::ranges::fill(is_held, true);
    is_held[axis] |= excesses == 1;
  }

  const BoxKernel kernel_ = CurrentBoxKernel();
  const int dimension_;
  std::vector<GridPoint> corners_;
  std::vector<BoxColumn> columns_;  // The same, by block of zones and by axis.
};

}  // namespace

SearchRegion::SearchRegion(GridPoint least, const GridPoint& most,
                           const std::vector<double>& scales)
    : least_(std::move(least)), corners_(scales) {
  Open(most);
}

int SearchRegion::Open(GridView corner) {
  const int zone = corners_.Insert(corner);
  if (zone >= zones_.size()) zones_.resize(zone + 1);
  SetOwner(zone, kNobody);
  return zone;
}

void SearchRegion::SetOwner(int zone, int owner) {
  if (const auto [last_owner, older, newer] = zones_[zone];
      last_owner == kNobody) {
    (older < 0 ? oldest_free_ : zones_[older].newer) = newer;
    (newer < 0 ? newest_free_ : zones_[newer].older) = older;
  }
  zones_[zone] = {.owner = owner};
  if (owner != kNobody) return;
  const int older = zones_[zone].older = std::exchange(newest_free_, zone);
  (older < 0 ? oldest_free_ : zones_[older].newer) = zone;
}

std::vector<SearchRegion::Split> SearchRegion::Remove(GridView shadow) {
  GridPoint below(shadow.begin(), shadow.end());
  for (Coordinate& coordinate : below) --coordinate;
  std::vector<int> zones;
  corners_.FindAbove(below, GridPointSet::Scope::kAll, [&](int zone) {
    zones.push_back(zone);
    return false;
  });
  Neighbourhood neighbourhood(shadow.size(), zones.size());
  std::vector<Split> splits;
  std::vector<int> positions;  // Of the split zones, in the neighbourhood.
  for (int i = 0; i < zones.size(); ++i) {
    const int zone = zones[i];
    neighbourhood.Add(corner(zone));
    if (IsClosed(zone) || !IsAtMost(shadow, neighbourhood.corner(i))) continue;
    splits.push_back({.zone = zone, .owner = owner(zone)});
    positions.push_back(i);
    corners_.Erase(zone);
    SetOwner(zone, kClosed);
  }
  for (int i = 0; i < splits.size(); ++i) {
    const auto is_held = neighbourhood.FindHeldParts(positions[i]);
    GridPoint part = neighbourhood.corner(positions[i]);
    for (int k = 0; k < shadow.size(); ++k) {
      if (is_held[k] || below[k] < least_[k]) continue;
      const Coordinate whole = std::exchange(part[k], below[k]);
      splits[i].children.push_back(Open(part));
      part[k] = whole;
    }
  }
  return splits;
}

void SearchRegion::Close(int zone) {
  corners_.Retire(zone);
  SetOwner(zone, kClosed);
  ++num_closed_;
}

int SearchRegion::Locate(GridView point) const {
  if (!IsAtMost(least_, point)) return kKnownEmpty;
  const int zone = corners_.FindAbove(point, GridPointSet::Scope::kAll,
                                      [](int) { return true; });
  return zone >= 0 && IsClosed(zone) ? kKnownEmpty : zone;
}

std::vector<int> SearchRegion::NearestFree(int zone, int count) const {
  if (count == 0) return {};
  return corners_.Nearest(corner(zone), count, [this](int other) {
    return owner(other) == kNobody;
  });
}

}  // namespace pareto
