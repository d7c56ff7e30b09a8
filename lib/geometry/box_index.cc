#include "pareto/geometry/box_index.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

namespace pareto {
namespace {

constexpr int kFanOut = 16;
constexpr double kFar = std::numeric_limits<double>::infinity();

// One number for each entry of a node.
using Column = std::array<double, kFanOut>;

}  // namespace

// Its entries are corners in a leaf, and otherwise the boxes around children.
struct BoxIndex::Node {
  Node(int dimension, bool is_leaf)
      : most(dimension), inner_least(is_leaf ? 0 : dimension) {
    if (!is_leaf) children.resize(kFanOut);
  }

  bool is_leaf() const { return children.empty(); }
  const std::vector<Column>& least() const {
    return is_leaf() ? most : inner_least;
  }

  // A bit for each entry that reaches up to the point.
  unsigned EntriesAbove(const double* point) const {
    Column margins;
    margins.fill(kFar);
    for (const Column& column : most) {
      const double coordinate = *point++;
#pragma GCC unroll 8
      for (int i = 0; i < kFanOut; ++i) {
        margins[i] = std::min(column[i] - coordinate, margins[i]);
      }
    }
    unsigned bits = 0;
#pragma GCC unroll 16
    for (int i = 0; i < kFanOut; ++i) {
      bits |= static_cast<unsigned>(margins[i] >= 0) << i;
    }
    return bits & ((1U << size) - 1);
  }

  Column Distances(const double* point) const {
    Column sums = {};
    for (int k = 0; k < most.size(); ++k) {
      const Column& low = least()[k];
      const Column& high = most[k];
      const double coordinate = point[k];
      for (int i = 0; i < kFanOut; ++i) {
        const double outside =
            std::max(low[i] - coordinate, coordinate - high[i]);
        sums[i] += std::max(outside, 0.0);
      }
    }
    return sums;
  }

  // The entry whose box must grow least to hold the point, or else the
  // smallest.
  int BestHost(const double* point) const {
    const Column distances = Distances(point);
    Column extents = {};
    for (int k = 0; k < most.size(); ++k) {
      for (int i = 0; i < kFanOut; ++i) {
        extents[i] += most[k][i] - inner_least[k][i];
      }
    }
    int best = 0;
    for (int i = 1; i < size; ++i) {
      if (std::tie(distances[i], extents[i]) <
          std::tie(distances[best], extents[best])) {
        best = i;
      }
    }
    return best;
  }

  // The entries that should go to a new sibling: of all the ways to cut along
  // an axis, the one that leaves the two boxes with the shortest edges.
  unsigned ChooseLeaving() const {
    constexpr int kFewest = kFanOut / 3;
    unsigned best = 0;
    double best_edges = kFar;
    for (int axis = 0; axis < most.size(); ++axis) {
      std::array<int, kFanOut> order;
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](int i) { return most[axis][i]; });
      const Column before = GrowingEdges(order);
      std::ranges::reverse(order);
      const Column after = GrowingEdges(order);
      unsigned leaving = 0;
      for (int count = 1; count <= kFanOut - kFewest; ++count) {
        leaving |= 1U << order[count - 1];
        const double edges = after[count - 1] + before[kFanOut - count - 1];
        if (count < kFewest || (best != 0 && edges >= best_edges)) continue;
        best = leaving;
        best_edges = edges;
      }
    }
    return best;
  }

  // The sum of the edges of the box around the first one, two, ... entries.
  Column GrowingEdges(const std::array<int, kFanOut>& order) const {
    Column edges = {};
    for (int k = 0; k < most.size(); ++k) {
      const Column& lows = least()[k];
      double low = kFar;
      double high = -kFar;
      for (int i = 0; i < kFanOut; ++i) {
        low = std::min(low, lows[order[i]]);
        high = std::max(high, most[k][order[i]]);
        edges[i] += high - low;
      }
    }
    return edges;
  }

  // Shrinks or grows its box in the parent. Returns whether that changed.
  bool Refit() const {
    bool changed = false;
    for (int k = 0; k < most.size(); ++k) {
      double low = kFar;
      double high = -kFar;
      for (int i = 0; i < size; ++i) {
        low = std::min(low, least()[k][i]);
        high = std::max(high, most[k][i]);
      }
      changed |= std::exchange(parent->inner_least[k][slot], low) != low;
      changed |= std::exchange(parent->most[k][slot], high) != high;
    }
    return changed;
  }

  void Adopt(int entry, std::unique_ptr<Node> child) {
    child->parent = this;
    child->slot = entry;
    children[entry] = std::move(child);
  }

  // Fills the hole with the last entry.
  void RemoveEntry(int entry) {
    --size;
    for (Column& column : most) column[entry] = column[size];
    for (Column& column : inner_least) column[entry] = column[size];
    ids[entry] = ids[size];
    if (is_leaf()) return;
    std::unique_ptr<Node> last = std::move(children[size]);
    if (entry < size) Adopt(entry, std::move(last));
  }

  std::vector<Column> most;  // By axis.
  int size = 0;
  int slot = 0;  // In the parent.
  std::vector<std::unique_ptr<Node>> children;
  std::array<int, kFanOut> ids = {};
  std::vector<Column> inner_least;
  Node* parent = nullptr;
};

BoxIndex::BoxIndex(int dimension)
    : dimension_(dimension), root_(std::make_unique<Node>(dimension, true)) {}

BoxIndex::~BoxIndex() = default;

void BoxIndex::MoveEntry(Node& from, int slot, Node& to) {
  const int entry = to.size++;
  for (int k = 0; k < dimension_; ++k) {
    to.most[k][entry] = from.most[k][slot];
    if (!to.is_leaf()) to.inner_least[k][entry] = from.inner_least[k][slot];
  }
  if (to.is_leaf()) {
    to.ids[entry] = from.ids[slot];
    leaf_of_id_[to.ids[entry]] = &to;
  } else {
    to.Adopt(entry, std::move(from.children[slot]));
  }
  from.RemoveEntry(slot);
}

// Gives some of a full node's entries to a new sibling.
void BoxIndex::Split(Node& node) {
  if (node.parent == nullptr) {
    auto root = std::make_unique<Node>(dimension_, false);
    root->Adopt(root->size++, std::move(root_));
    root_ = std::move(root);
  }
  const unsigned leaving = node.ChooseLeaving();
  auto sibling = std::make_unique<Node>(dimension_, node.is_leaf());
  // From the last, so that filling the holes moves none that is yet to go.
  for (int slot = kFanOut - 1; slot >= 0; --slot) {
    if ((leaving >> slot & 1) != 0) MoveEntry(node, slot, *sibling);
  }
  Node& parent = *node.parent;
  parent.Adopt(parent.size, std::move(sibling));
  parent.children[parent.size++]->Refit();
  node.Refit();
  if (parent.size == kFanOut) Split(parent);
}

void BoxIndex::Insert(int id, absl::Span<const double> corner) {
  Node* node = root_.get();
  while (!node->is_leaf()) {
    const int host = node->BestHost(corner.data());
    for (int k = 0; k < dimension_; ++k) {
      double& least = node->inner_least[k][host];
      double& most = node->most[k][host];
      least = std::min(least, corner[k]);
      most = std::max(most, corner[k]);
    }
    node = node->children[host].get();
  }
  for (int k = 0; k < dimension_; ++k) node->most[k][node->size] = corner[k];
  node->ids[node->size++] = id;
  if (id >= leaf_of_id_.size()) leaf_of_id_.resize(id + 1);
  leaf_of_id_[id] = node;
  ++size_;
  if (node->size == kFanOut) Split(*node);
}

void BoxIndex::Erase(int id) {
  Node* node = leaf_of_id_[id];
  node->RemoveEntry(std::ranges::find(node->ids, id) - node->ids.begin());
  if (--size_ == 0) {
    root_ = std::make_unique<Node>(dimension_, true);
    return;
  }
  while (node->size == 0) {
    Node* const parent = node->parent;
    parent->RemoveEntry(node->slot);
    node = parent;
  }
  while (node->parent != nullptr && node->Refit()) node = node->parent;
}

int BoxIndex::FindAbove(const Node& node, const double* point,
                        absl::FunctionRef<bool(int)> accept) const {
  for (unsigned rest = node.EntriesAbove(point); rest != 0; rest &= rest - 1) {
    const int i = std::countr_zero(rest);
    const int id = !node.is_leaf() ? FindAbove(*node.children[i], point, accept)
                   : accept(node.ids[i]) ? node.ids[i]
                                         : -1;
    if (id >= 0) return id;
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
    int id;
    const Node* node;
    bool operator<(const Candidate& other) const {
      return std::tie(other.distance, other.tick) < std::tie(distance, tick);
    }
  };
  std::priority_queue<Candidate> queue;
  int tick = 0;
  if (count > 0) queue.push({0, tick++, -1, root_.get()});
  std::vector<int> nearest;
  while (!queue.empty() && nearest.size() < count) {
    const Candidate top = queue.top();
    queue.pop();
    if (top.node == nullptr) {
      nearest.push_back(top.id);
      continue;
    }
    const Node& node = *top.node;
    const Column distances = node.Distances(point.data());
    for (int i = 0; i < node.size; ++i) {
      if (!node.is_leaf()) {
        queue.push({distances[i], tick++, -1, node.children[i].get()});
      } else if (accept(node.ids[i])) {
        queue.push({distances[i], tick++, node.ids[i], nullptr});
      }
    }
  }
  return nearest;
}

}  // namespace pareto
