#ifndef PARETO_MIP_SPARSE_SPARSE_TREE_H_
#define PARETO_MIP_SPARSE_SPARSE_TREE_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "pareto/mip/assignment.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/presolve/domain.h"
#include "pareto/mip/sparse/backoff.h"
#include "pareto/mip/sparse/basis_memory.h"
#include "pareto/mip/sparse/brancher.h"
#include "pareto/mip/sparse/incumbent.h"
#include "pareto/mip/sparse/node_lp.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// What the trees of one solver share, from box to box.
struct TreeContext {
  const Model& problem;
  const std::vector<int>& integers;
  Domain& domain;
  NodeLp* lp = nullptr;          // Null if doubles are of no use.
  BasisMemory* bases = nullptr;  // Null with lp.
  ExactBoxLp& exact;
  Incumbent& incumbent;
  Brancher& brancher;
  const StopSignal& stop;
  // Hears of each proposal, while the LP still has its values.
  std::function<void(const Assignment&)> on_proposal;
  // Narrows the domain to what the cutoff leaves.
  std::function<void()> apply_cutoff;
  Backoff exact_ties;
};

// Branch and bound below the bounds that the domain has at first: dives, each
// from the open node with the least cost. A node is closed by a certified
// bound, or where that falls short, by an LP in exact arithmetic.
class SparseTree {
 public:
  // A tree that is not `thorough` skips what would take exact arithmetic.
  SparseTree(TreeContext& context, bool thorough, BasisMemory::Path root);

  // Returns whether the tree is finished, or the incumbent has been misled. It
  // ends with the dive that passes the limit, and can go on after that or a
  // stop. The domain is left with the root's bounds.
  absl::StatusOr<bool> Explore(int64_t max_nodes);

  int64_t nodes() const { return nodes_; }

 private:
  // The changes made at one node, which all the nodes below it share.
  struct Trail {
    std::vector<BoundChange> changes;
    std::shared_ptr<const Trail> earlier;
  };

  struct Node {
    Trail trail;
    double bound = -kInfinity;  // Proven.
    double estimate = 0;
    int depth = 0;
    bool is_urgent =
        false;  // Such nodes come first, the deepest of them first.
    BasisMemory::Path path = BasisMemory::kRoot;
    PendingBranch branch;
    std::shared_ptr<const RowPool::Basis> basis;  // The parent's, if kept.
  };

  struct ComesLater {
    bool operator()(const Node& a, const Node& b) const;
  };

  using MaybeBranch = absl::StatusOr<std::optional<Branch>>;

  absl::Status Dive(Node& node);
  bool MoveTo(const Node& node);
  bool TightenRoot();
  bool TightenByReducedCosts(double bound, Node& node);
  std::optional<std::vector<Branch>> FractionalVariables() const;
  absl::Status Propose(const NodeLp::Result& result);
  bool FixesOnlyTo(const std::vector<double>& values) const;
  void RecordBranch(Node& node, double cost);
  void KeepOpenBranches(std::vector<Branch>& options) const;
  MaybeBranch ChooseBranch(std::vector<Branch> options, double cost,
                           Node& node);
  absl::StatusOr<bool> Closes(const NodeLp::Result& result,
                              const std::vector<Branch>& options, Node& node);
  NodeLp::Result SolveLp(const Node& node);
  MaybeBranch Examine(Node& node);
  MaybeBranch BreakTie(const NodeLp::Result& first, std::vector<Branch> options,
                       Node& node);
  std::vector<Branch> MovedVariables(const std::vector<double>& earlier) const;
  MaybeBranch ExamineExactly(Node& node);
  Trail ShortTrail() const;
  bool HasStrayed(const Node& node) const;
  bool BreaksDivisibility(int variable);
  absl::StatusOr<bool> Split(Node& node, Branch branch);

  TreeContext& context_;
  Domain& domain_;
  Incumbent& incumbent_;
  const bool thorough_;
  std::priority_queue<Node, std::vector<Node>, ComesLater> open_;
  int root_mark_;
  double root_cutoff_;  // The last that was applied to the root.
  int64_t nodes_ = 0;
  int runaway_branches_ = 0;
  Backoff divisibility_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_SPARSE_TREE_H_
