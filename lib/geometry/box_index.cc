#include "pareto/geometry/box_index.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <tuple>

#include "absl/container/inlined_vector.h"

namespace pareto {
namespace {

constexpr int kLeafSize = 12;
constexpr double kFar = std::numeric_limits<double>::infinity();

bool IsAbove(const double* corner, const double* point, int dimension) {
  bool above = true;
  for (int k = 0; k < dimension; ++k) above &= corner[k] >= point[k];
  return above;
}

}  // namespace

struct BoxIndex::Node {
  bool is_leaf() const { return low == nullptr; }

  // The smallest box around the corners below this node.
  absl::InlinedVector<double, 5> most;
  std::unique_ptr<Node> low;
  std::unique_ptr<Node> high;
  std::vector<int> ids;         // In a leaf.
  std::vector<double> corners;  // In a leaf, end to end.
  absl::InlinedVector<double, 5> least;
  Node* parent = nullptr;
  int axis = 0;
  double split = 0;
  int size = 0;
  int changes_left = kLeafSize;  // Until it is rebuilt.
};

struct BoxIndex::Entry {
  int id;
  const double* corner;
};

BoxIndex::BoxIndex(int dimension)
    : dimension_(dimension), root_(std::make_unique<Node>()) {
  FitBounds(*root_);
}

BoxIndex::~BoxIndex() = default;

int BoxIndex::size() const { return root_->size; }

void BoxIndex::FitBounds(Node& node) const {
  node.least.resize(dimension_);
  node.most.resize(dimension_);
  for (int k = 0; k < dimension_; ++k) {
    double least = kFar;
    double most = -kFar;
    for (int at = k; at < node.corners.size(); at += dimension_) {
      least = std::min(least, node.corners[at]);
      most = std::max(most, node.corners[at]);
    }
    if (!node.is_leaf()) {
      least = std::min(node.low->least[k], node.high->least[k]);
      most = std::max(node.low->most[k], node.high->most[k]);
    }
    node.least[k] = least;
    node.most[k] = most;
  }
}

void BoxIndex::Collect(const Node& node, std::vector<int>& ids,
                       std::vector<double>& corners) const {
  ids.insert(ids.end(), node.ids.begin(), node.ids.end());
  corners.insert(corners.end(), node.corners.begin(), node.corners.end());
  if (node.is_leaf()) return;
  Collect(*node.low, ids, corners);
  Collect(*node.high, ids, corners);
}

void BoxIndex::Build(Node& node, absl::Span<Entry> entries) {
  node.low = nullptr;
  node.high = nullptr;
  node.ids.clear();
  node.corners.clear();
  node.size = entries.size();
  node.changes_left = node.size + kLeafSize;
  if (entries.size() <= kLeafSize) {
    for (const auto& [id, corner] : entries) {
      node.ids.push_back(id);
      node.corners.insert(node.corners.end(), corner, corner + dimension_);
      leaf_of_id_[id] = &node;
    }
    return FitBounds(node);
  }
  // Axes take turns: their spread is no guide, as some corners are at infinity.
  node.axis = node.parent == nullptr ? 0 : (node.parent->axis + 1) % dimension_;
  const size_t half = entries.size() / 2;
  std::ranges::nth_element(entries, entries.begin() + half, {},
                           [&](const Entry& e) { return e.corner[node.axis]; });
  node.split = entries[half].corner[node.axis];
  node.corners.shrink_to_fit();
  node.low = std::make_unique<Node>();
  node.high = std::make_unique<Node>();
  node.low->parent = node.high->parent = &node;
  Build(*node.low, entries.first(half));
  Build(*node.high, entries.subspan(half));
  FitBounds(node);
}

// Updates the path above a changed leaf, and rebuilds the largest worn part.
void BoxIndex::Refresh(Node& leaf, int size_change) {
  Node* worn = leaf.ids.size() > 2 * kLeafSize ? &leaf : nullptr;
  for (Node* node = &leaf; node != nullptr; node = node->parent) {
    FitBounds(*node);
    node->size += size_change;
    if (--node->changes_left <= 0) worn = node;
  }
  if (worn == nullptr) return;
  std::vector<int> ids;
  std::vector<double> corners;
  Collect(*worn, ids, corners);
  std::vector<Entry> entries;
  entries.reserve(ids.size());
  for (size_t i = 0; i < ids.size(); ++i) {
    entries.push_back({ids[i], &corners[i * dimension_]});
  }
  Build(*worn, absl::MakeSpan(entries));
}

void BoxIndex::Insert(int id, absl::Span<const double> corner) {
  Node* node = root_.get();
  while (!node->is_leaf()) {
    node =
        corner[node->axis] < node->split ? node->low.get() : node->high.get();
  }
  node->ids.push_back(id);
  node->corners.insert(node->corners.end(), corner.begin(), corner.end());
  if (id >= leaf_of_id_.size()) leaf_of_id_.resize(id + 1);
  leaf_of_id_[id] = node;
  Refresh(*node, 1);
}

void BoxIndex::Erase(int id) {
  Node& leaf = *leaf_of_id_[id];
  const auto position = std::ranges::find(leaf.ids, id);
  const auto corner =
      leaf.corners.begin() + (position - leaf.ids.begin()) * dimension_;
  leaf.corners.erase(corner, corner + dimension_);
  leaf.ids.erase(position);
  Refresh(leaf, -1);
}

int BoxIndex::FindAbove(const Node& node, const double* point,
                        absl::FunctionRef<bool(int)> accept) const {
  if (!IsAbove(node.most.data(), point, dimension_)) return -1;
  if (!node.is_leaf()) {
    const int id = FindAbove(*node.high, point, accept);
    return id >= 0 ? id : FindAbove(*node.low, point, accept);
  }
  const double* corner = node.corners.data();
  for (const int id : node.ids) {
    if (IsAbove(corner, point, dimension_) && accept(id)) return id;
    corner += dimension_;
  }
  return -1;
}

int BoxIndex::FindAbove(absl::Span<const double> point,
                        absl::FunctionRef<bool(int)> accept) const {
  return FindAbove(*root_, point.data(), accept);
}

std::vector<int> BoxIndex::Nearest(absl::Span<const double> point, int count,
                                   absl::FunctionRef<bool(int)> accept) const {
  // Holds subtrees and single corners; the tick keeps ties reproducible.
  struct Candidate {
    double distance;
    int tick;
    const Node* node;
    int id;
    bool operator<(const Candidate& other) const {
      return std::tie(other.distance, other.tick) < std::tie(distance, tick);
    }
  };
  std::priority_queue<Candidate> queue;
  int tick = 0;
  const auto push = [&](const double* least, const double* most,
                        const Node* node, int id) {
    double distance = 0;
    for (int k = 0; k < dimension_; ++k) {
      distance += std::max({0.0, least[k] - point[k], point[k] - most[k]});
    }
    queue.push({distance, tick++, node, id});
  };
  queue.push({0, tick++, root_.get(), -1});
  std::vector<int> nearest;
  while (!queue.empty() && nearest.size() < count) {
    const Candidate top = queue.top();
    queue.pop();
    if (top.node == nullptr) {
      nearest.push_back(top.id);
    } else if (top.node->is_leaf()) {
      const double* corner = top.node->corners.data();
      for (const int id : top.node->ids) {
        if (accept(id)) push(corner, corner, nullptr, id);
        corner += dimension_;
      }
    } else {
      for (const Node* child : {top.node->low.get(), top.node->high.get()}) {
        push(child->least.data(), child->most.data(), child, -1);
      }
    }
  }
  return nearest;
}

}  // namespace pareto
