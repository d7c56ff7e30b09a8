#ifndef PARETO_GEOMETRY_BOX_INDEX_H_
#define PARETO_GEOMETRY_BOX_INDEX_H_

#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"

namespace pareto {

// A changing set of corners, each with an id, in a k-d tree that rebuilds its
// parts as they wear. Ids should be small, since they index an array.
class BoxIndex {
 public:
  explicit BoxIndex(int dimension);
  ~BoxIndex();

  void Insert(int id, absl::Span<const double> corner);
  void Erase(int id);
  int size() const;

  // Calls `accept` on the corners that are at least `point` in every
  // coordinate, until it returns true. Returns that id, or -1.
  int FindAbove(absl::Span<const double> point,
                absl::FunctionRef<bool(int)> accept) const;

  // Up to `count` ids that `accept` lets through, nearest first by the sum of
  // the distances in each coordinate.
  std::vector<int> Nearest(absl::Span<const double> point, int count,
                           absl::FunctionRef<bool(int)> accept) const;

 private:
  struct Node;
  struct Entry;

  void FitBounds(Node& node) const;
  void Collect(const Node& node, std::vector<int>& ids,
               std::vector<double>& corners) const;
  void Build(Node& node, absl::Span<Entry> entries);
  void Refresh(Node& leaf, int size_change);
  int FindAbove(const Node& node, const double* point,
                absl::FunctionRef<bool(int)> accept) const;

  const int dimension_;
  std::unique_ptr<Node> root_;
  std::vector<Node*> leaf_of_id_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_BOX_INDEX_H_
