#ifndef PARETO_GEOMETRY_BOX_INDEX_H_
#define PARETO_GEOMETRY_BOX_INDEX_H_

#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "pareto/geometry/box_kernel.h"

namespace pareto {

// A changing set of finite corners, each with an id, in an R-tree. A node keeps
// its entries side by side, so that they are all tested without a branch. Ids
// should be small, since they index an array.
//
// A corner is active until it is retired. Searches for active corners pass over
// the branches that have none.
class BoxIndex {
 public:
  enum class Scope { kActive, kAll };

  // Distances are measured after multiplying the coordinates by `scales`.
  explicit BoxIndex(std::vector<double> scales);
  ~BoxIndex();

  void Insert(int id, absl::Span<const double> corner);
  void Erase(int id);
  void Retire(int id);
  int size() const { return size_; }

  void GetCorner(int id, absl::Span<double> corner) const;

  // Calls `accept` on the corners that are at least `point` in every
  // coordinate, until it returns true. Returns that id, or -1.
  int FindAbove(absl::Span<const double> point, Scope scope,
                absl::FunctionRef<bool(int)> accept) const;

  // Up to `count` active ids that `accept` lets through, nearest first by the
  // sum of the distances in each coordinate.
  std::vector<int> Nearest(absl::Span<const double> point, int count,
                           absl::FunctionRef<bool(int)> accept) const;

 private:
  struct Node;

  int BestHost(const Node& node, const double* point) const;
  void MoveEntry(Node& from, int slot, Node& to);
  void Split(Node& node);
  int FindAbove(const Node& node, const double* point, Scope scope,
                absl::FunctionRef<bool(int)> accept) const;

  const BoxKernel kernel_ = CurrentBoxKernel();
  const std::vector<double> scales_;
  const int dimension_;
  std::unique_ptr<Node> root_;
  std::vector<Node*> leaf_of_id_;
  int size_ = 0;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_BOX_INDEX_H_
