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

constexpr int kFanOut = kBoxFanOut;
constexpr double kFar = std::numeric_limits<double>::infinity();

using Column = BoxColumn;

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

  BoxColumns boxes() const {
    return {least().data(), most.data(), static_cast<int>(most.size())};
  }

  // The entries that should go to a new sibling: of all the ways to cut along
  // an axis, the one that leaves the two boxes with the shortest edges.
  unsigned ChooseLeaving(const double* scales) const {
    constexpr int kFewest = kFanOut / 3;
    unsigned best = 0;
    double best_edges = kFar;
    for (int axis = 0; axis < most.size(); ++axis) {
      std::array<int, kFanOut> order;
      std::iota(order.begin(), order.end(), 0);
      std::ranges::sort(order, {}, [&](int i) { return most[axis][i]; });
      const Column before = GrowingEdges(order, scales);
      std::ranges::reverse(order);
      const Column after = GrowingEdges(order, scales);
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
  Column GrowingEdges(const std::array<int, kFanOut>& order,
                      const double* scales) const {
    Column edges = {};
    for (int k = 0; k < most.size(); ++k) {
      const Column& lows = least()[k];
      double low = kFar;
      double high = -kFar;
      for (int i = 0; i < kFanOut; ++i) {
        low = std::min(low, lows[order[i]]);
        high = std::max(high, most[k][order[i]]);
        edges[i] += scales[k] * (high - low);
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

  bool IsActive(int entry) const { return (active >> entry & 1) != 0; }
  void SetActive(int entry, bool is_active) {
    active = (active & ~(1U << entry)) | static_cast<unsigned>(is_active)
                                             << entry;
  }

  // Tells its ancestors whether it still has an active entry.
  void ReportActivity() const {
    for (const Node* node = this; node->parent != nullptr;
         node = node->parent) {
      node->parent->SetActive(node->slot, node->active != 0);
      if (node->active != 0) return;
    }
  }

  int EntryOf(int id) const { return std::ranges::find(ids, id) - ids.begin(); }

  void Adopt(int entry, std::unique_ptr<Node> child) {
    SetActive(entry, child->active != 0);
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
    SetActive(entry, IsActive(size));
    SetActive(size, false);
    if (is_leaf()) return;
    std::unique_ptr<Node> last = std::move(children[size]);
    if (entry < size) Adopt(entry, std::move(last));
  }

  std::vector<Column> most;  // By axis.
  int size = 0;
  int slot = 0;  // In the parent.
  unsigned active =
      0;  // A bit for each entry that is or holds an active corner.
  std::vector<std::unique_ptr<Node>> children;
  std::array<int, kFanOut> ids = {};
  std::vector<Column> inner_least;
  Node* parent = nullptr;
};

BoxIndex::BoxIndex(std::vector<double> scales)
    : scales_(std::move(scales)),
      dimension_(scales_.size()),
      root_(std::make_unique<Node>(dimension_, true)) {}

BoxIndex::~BoxIndex() = default;

// The entry whose box must grow least to hold the point, or else the smallest.
int BoxIndex::BestHost(const Node& node, const double* point) const {
  Column costs;
  kernel_.measure(node.boxes(), point, scales_.data(), /*edge_weight=*/1e-6,
                  costs);
  int best = 0;
  double least_cost = kFar;
  for (int i = 0; i < node.size; ++i) {
    best = costs[i] < least_cost ? i : best;
    least_cost = std::min(least_cost, costs[i]);
  }
  return best;
}

void BoxIndex::MoveEntry(Node& from, int slot, Node& to) {
  const int entry = to.size++;
  for (int k = 0; k < dimension_; ++k) {
    to.most[k][entry] = from.most[k][slot];
    if (!to.is_leaf()) to.inner_least[k][entry] = from.inner_least[k][slot];
  }
  if (to.is_leaf()) {
    to.ids[entry] = from.ids[slot];
    to.SetActive(entry, from.IsActive(slot));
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
  const unsigned leaving = node.ChooseLeaving(scales_.data());
  auto sibling = std::make_unique<Node>(dimension_, node.is_leaf());
  // From the last, so that filling the holes moves none that is yet to go.
  for (int slot = kFanOut - 1; slot >= 0; --slot) {
    if ((leaving >> slot & 1) != 0) MoveEntry(node, slot, *sibling);
  }
  Node& parent = *node.parent;
  parent.Adopt(parent.size, std::move(sibling));
  parent.children[parent.size++]->Refit();
  node.Refit();
  parent.SetActive(node.slot, node.active != 0);
  if (parent.size == kFanOut) Split(parent);
}

void BoxIndex::Insert(int id, absl::Span<const double> corner) {
  Node* node = root_.get();
  while (!node->is_leaf()) {
    const int host = BestHost(*node, corner.data());
    node->SetActive(host, true);
    for (int k = 0; k < dimension_; ++k) {
      double& least = node->inner_least[k][host];
      double& most = node->most[k][host];
      least = std::min(least, corner[k]);
      most = std::max(most, corner[k]);
    }
    node = node->children[host].get();
  }
  for (int k = 0; k < dimension_; ++k) node->most[k][node->size] = corner[k];
  node->SetActive(node->size, true);
  node->ids[node->size++] = id;
  if (id >= leaf_of_id_.size()) leaf_of_id_.resize(id + 1);
  leaf_of_id_[id] = node;
  ++size_;
  if (node->size == kFanOut) Split(*node);
}

void BoxIndex::Erase(int id) {
  Node* node = leaf_of_id_[id];
  node->RemoveEntry(node->EntryOf(id));
  if (--size_ == 0) {
    root_ = std::make_unique<Node>(dimension_, true);
    return;
  }
  while (node->size == 0) {
    Node* const parent = node->parent;
    parent->RemoveEntry(node->slot);
    node = parent;
  }
  node->ReportActivity();
  while (node->parent != nullptr && node->Refit()) node = node->parent;
}

void BoxIndex::Retire(int id) {
  Node& leaf = *leaf_of_id_[id];
  leaf.SetActive(leaf.EntryOf(id), false);
  leaf.ReportActivity();
}

void BoxIndex::GetCorner(int id, absl::Span<double> corner) const {
  const Node& leaf = *leaf_of_id_[id];
  const int entry = leaf.EntryOf(id);
  for (int k = 0; k < dimension_; ++k) corner[k] = leaf.most[k][entry];
}

int BoxIndex::FindAbove(const Node& node, const double* point, Scope scope,
                        absl::FunctionRef<bool(int)> accept) const {
  unsigned rest =
      kernel_.find_above(node.boxes(), point) &
      (scope == Scope::kActive ? node.active : (1U << node.size) - 1);
  for (; rest != 0; rest &= rest - 1) {
    const int i = std::countr_zero(rest);
    const int id = !node.is_leaf()
                       ? FindAbove(*node.children[i], point, scope, accept)
                   : accept(node.ids[i]) ? node.ids[i]
                                         : -1;
    if (id >= 0) return id;
  }
  return -1;
}

int BoxIndex::FindAbove(absl::Span<const double> point, Scope scope,
                        absl::FunctionRef<bool(int)> accept) const {
  return FindAbove(*root_, point.data(), scope, accept);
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
    Column distances;
    kernel_.measure(node.boxes(), point.data(), scales_.data(),
                    /*edge_weight=*/0, distances);
    for (unsigned rest = node.active; rest != 0; rest &= rest - 1) {
      const int i = std::countr_zero(rest);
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
