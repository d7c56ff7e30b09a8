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
  // Most zones are split or taken before their turn comes.
  if (free_.size() > 2 * zones_.size()) {
    std::erase_if(free_, [this](const std::pair<int, int64_t>& entry) {
      return zones_[entry.first].ticket != entry.second;
    });
  }
}

// Opens the part of each split zone that lies below the shadow on one axis.
void SearchRegion::AddChildren(GridView shadow, int axis,
                               std::vector<Split>& splits) {
  if (shadow[axis] <= least_[axis]) return;
  const size_t size = shadow.size();
  GridPoint children = split_corners_;
  const auto child = [&](int i) { return GridView(&children[i * size], size); };
  for (int i = 0; i < splits.size(); ++i) {
    children[i * size + axis] = shadow[axis] - 1;
  }
  // In falling lexicographic order, a zone comes after any that contains it.
  std::vector<int> order(splits.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](int a, int b) { return child(b) < child(a); });

  std::vector<GridView> containers;
  GridPoint below(shadow.begin(), shadow.end());
  --below[axis];
  for (size_t first = 0; first < neighbours_.size(); first += size) {
    const GridView neighbour(&neighbours_[first], size);
    if (IsAtMost(below, neighbour)) containers.push_back(neighbour);
  }
  for (const int i : order) {
    // The latest are the most alike.
    if (std::none_of(
            containers.rbegin(), containers.rend(),
            [&](GridView other) { return IsAtMost(child(i), other); })) {
      splits[i].children.push_back(Open(child(i)));
      containers.push_back(child(i));
    }
  }
}

std::vector<SearchRegion::Split> SearchRegion::Remove(GridView shadow) {
  const auto append = [](GridView corner, GridPoint& list) {
    list.insert(list.end(), corner.begin(), corner.end());
  };
  // Any zone that holds a child holds this point too.
  GridPoint below(shadow.begin(), shadow.end());
  for (Coordinate& coordinate : below) --coordinate;
  std::vector<Split> splits;
  split_corners_.clear();
  neighbours_.clear();
  for (const int zone : open_.FindAllAbove(below)) {
    if (!IsAtMost(shadow, corner(zone))) {
      append(corner(zone), neighbours_);
      continue;
    }
    splits.push_back({.zone = zone, .owner = owner(zone)});
    append(corner(zone), split_corners_);
    open_.Erase(zone);
    zones_[zone] = {};
  }
  if (splits.empty()) return splits;
  for (const int zone : closed_.FindAllAbove(below)) {
    append(closed_.corner(zone), neighbours_);
  }
  for (int axis = 0; axis < shadow.size(); ++axis) {
    AddChildren(shadow, axis, splits);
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
