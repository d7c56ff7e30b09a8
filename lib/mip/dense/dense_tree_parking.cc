// Keeps a deep DenseTree within its memory. A parked node has only its bounds,
// and gets a tableau again from the root's.

#include <utility>
#include <vector>

#include "pareto/mip/dense/dense_tree.h"

namespace pareto {

void DenseTree::Park(Node& node) {
  std::vector<Interval> bounds(parked_bounds_.size());
  node.tableau.GetIntegerBounds(bounds);
  node.undo.clear();
  for (int j = 0; num_parked_ > 0 && j < bounds.size(); ++j) {
    const Interval before = parked_bounds_[j];
    if (bounds[j].lower != before.lower || bounds[j].upper != before.upper) {
      node.undo.emplace_back(j, before);
    }
  }
  parked_bounds_.swap(bounds);
  ++num_parked_;
  // Rows that the next node does not share, no later one does.
  const Tableau& heir = stack_[num_parked_]->tableau;
  for (int depth = 0; depth < num_parked_; ++depth)
    stack_[depth]->tableau.Release(heir);
}

void DenseTree::Unpark(Node& node) {
  Tableau& whole = NodeAt(depth_ + 1).tableau;
  whole.CompactFrom(root_);
  whole.SetIntegerBounds(parked_bounds_);
  node.tableau.CompactFrom(whole);
  node.aim = -1;
  node.branch = {};
  for (const auto& [j, before] : node.undo) parked_bounds_[j] = before;
  node.undo.clear();
  node.undo.shrink_to_fit();
  --num_parked_;
  KeepWithinMemory();
}

// Frees the unused tableaus first, then those nearest the root.
void DenseTree::KeepWithinMemory() {
  size_t bytes = 0;
  for (const auto& node : stack_) bytes += node->tableau.bytes();
  while (bytes > stack_bytes_ && stack_.size() > depth_ + 2) {
    bytes -= stack_.back()->tableau.bytes();
    stack_.pop_back();
  }
  while (bytes > stack_bytes_ && num_parked_ < depth_) {
    Node& node = *stack_[num_parked_];
    bytes -= node.tableau.bytes();
    Park(node);
    bytes += node.tableau.bytes();
  }
}

}  // namespace pareto
