#include "pareto/geometry/search_region.h"

#include <algorithm>
#include <numeric>

namespace pareto {

SearchRegion::SearchRegion(GridPoint least, const GridPoint& most,
                           std::vector<double> scales)
    : least_(std::move(least)), open_(scales), closed_(std::move(scales)) {
  Open(most);
}

int SearchRegion::Open(GridView corner) {
  const int zone = open_.Insert(corner);
  if (zone >= zones_.size()) zones_.resize(zone + 1);
  SetOwner(zone, kNobody);
  return zone;
}

void SearchRegion::SetOwner(int zone, int owner) {
  zones_[zone] = {.owner = owner};
  if (owner != kNobody) return;
  zones_[zone].ticket = next_ticket_;
  free_.emplace_back(zone, next_ticket_++);
}

// Opens the part of each split zone that lies below the shadow on one axis.
void SearchRegion::AddChildren(GridView shadow, int axis,
                               const std::vector<GridPoint>& corners,
                               std::vector<Split>& splits) {
  if (shadow[axis] <= least_[axis]) return;
  std::vector<GridPoint> children = corners;
  for (GridPoint& child : children) child[axis] = shadow[axis] - 1;
  // In falling lexicographic order, a zone comes after any that contains it.
  std::vector<int> order(children.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, [&](int a, int b) { return children[b] < children[a]; });
  for (const int i : order) {
    if (FindOpen(children[i]) < 0 && !IsKnownEmpty(children[i])) {
      splits[i].children.push_back(Open(children[i]));
    }
  }
}

std::vector<SearchRegion::Split> SearchRegion::Remove(GridView shadow) {
  std::vector<Split> splits;
  std::vector<GridPoint> corners;
  for (const int zone : open_.FindAllAbove(shadow)) {
    splits.push_back({.zone = zone, .owner = owner(zone)});
    corners.emplace_back(corner(zone).begin(), corner(zone).end());
    open_.Erase(zone);
    zones_[zone] = {};
  }
  for (int axis = 0; axis < shadow.size(); ++axis) {
    AddChildren(shadow, axis, corners, splits);
  }
  return splits;
}

void SearchRegion::Close(int zone) {
  closed_.Insert(corner(zone));
  open_.Erase(zone);
  zones_[zone] = {};
}

int SearchRegion::FindOpen(GridView point) const {
  return open_.FindAbove(point);
}

bool SearchRegion::IsKnownEmpty(GridView point) const {
  return !IsAtMost(least_, point) || closed_.FindAbove(point) >= 0;
}

int SearchRegion::OldestFree() {
  for (; !free_.empty(); free_.pop_front()) {
    const auto [zone, ticket] = free_.front();
    if (zones_[zone].ticket == ticket) return zone;
  }
  return -1;
}

std::vector<int> SearchRegion::NearestFree(int zone, int count) const {
  return open_.Nearest(corner(zone), count,
                       [this](int other) { return owner(other) == kNobody; });
}

}  // namespace pareto
