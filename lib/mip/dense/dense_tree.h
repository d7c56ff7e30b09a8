// Branch and bound for several zones of objective space at once.
//
// A zone is the set of points y <= v for a corner v. Each node solves the LP of
// tableau.h for one zone. Its duals give a hyperplane under all the solutions
// of the node, which rules out that zone or its neighbours. The node is closed
// when no zone is left.
//
// The tree works in floating point and only ever discards what a certified
// bound excludes. Whatever might be a solution goes to the listener, which
// decides in exact arithmetic. If the LP misleads or fails, the tree branches
// all the same, down to single solutions if it must.

#ifndef PARETO_MIP_DENSE_DENSE_TREE_H_
#define PARETO_MIP_DENSE_DENSE_TREE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "pareto/mip/assignment.h"
#include "pareto/mip/dense/dense_branching.h"
#include "pareto/mip/dense/sieve.h"
#include "pareto/mip/dense/sieve_plan.h"
#include "pareto/mip/dense/tableau.h"
#include "pareto/mip/pseudo_costs.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Whether DenseTree applies: objectives on integer variables only, bounds that
// are finite and moderate, and a tableau that is small.
bool SuitsDenseTree(const Model& problem);

class DenseTree {
 public:
  static constexpr int kMaxZones = 64;
  // Useful values for SetSieveLimit.
  static constexpr double kSmallSieve = 16;
  static constexpr double kLargeSieve = 26;

  // Its calls may add and remove zones. An error ends the search.
  class Listener {
   public:
    virtual ~Listener() = default;
    // If the assignment is feasible, the listener must replace each zone that
    // holds its point. It need not be feasible, nor in any zone.
    virtual absl::Status OnAssignment(const Assignment& assignment) = 0;
    // The assignments that come next are the search's last. From here on it
    // needs no replacements, and speaks for every part of its present zones.
    virtual void OnLastAssignments() {}
    // Called every few nodes or pivots.
    virtual absl::Status OnPoll() = 0;
  };

  // The problem must suit the tree, and no bounds may cross.
  // Nodes beyond `stack_bytes` are kept in a form that is small but slow.
  explicit DenseTree(const Model& problem, size_t stack_bytes = 40 << 20);

  // Adds a zone and returns its slot; free_slots() must be positive. During a
  // search, the zone must lie inside the one in slot `parent`, which may just
  // have been removed.
  int AddZone(absl::Span<const double> corner, int parent = -1);
  void RemoveZone(int slot);
  void RemoveAllZones() { removed_ |= std::exchange(active_, 0); }
  int free_slots() const;

  // Nodes whose SievePlan::EstimateSize is below the limit go to the sieve, if
  // the problem allows that at all.
  void SetSieveLimit(double limit);
  double sieve_limit() const { return sieve_limit_; }
  bool can_sift() const { return can_sift_; }

  // See Tableau::SetConstraintLower. Only between searches.
  void SetConstraintLower(int constraint, double lower);

  // Returns true if the zones that remain are proven empty, and removes them
  // all either way. If the first zone reaches much further past the root's
  // bound than empty ones do, the search is only a probe near that bound, and
  // returns false. A probe is quick and finds the best points first. Probes
  // that find nothing grow, so repeated searches end in a proof.
  absl::StatusOr<bool> Search(Listener& listener);

  // Of the present or the last search.
  bool was_probe() const { return required_ > 0; }

  // Effort so far, in units that are roughly nanoseconds but need no clock.
  int64_t work() const { return work_; }
  int64_t nodes() const { return nodes_; }
  // What the objectives are divided by, to make them comparable.
  const std::vector<double>& scales() const { return scales_; }

 private:
  struct Node {
    explicit Node(Tableau::Workspace& workspace) : tableau(workspace) {}
    Tableau tableau;
    uint64_t live = 0;  // The slots of the zones not ruled out.
    int aim = -1;       // The slot that the LP is solved for.
    PendingBranch branch;
    int branched = 0;  // The branch's variable, as the tableau counts them.
    // If parked: what turns its bounds into those of the node before it.
    std::vector<std::pair<int, Interval>> undo;
  };

  enum class Verdict { kClosed, kSolved, kUnsolved };

  const double* Corner(int slot) const {
    return &corners_[slot * num_objectives_];
  }
  Node& NodeAt(int depth);
  void Aim(Node& node, int slot);
  SimplexResult SolveLp(Tableau& tableau, double cutoff);
  SimplexResult PivotAWhile(Tableau& tableau, double cutoff, int max_pivots);
  SimplexResult SolveRoot();
  void Poll();
  void StartAtRoot();
  void LearnGap(uint64_t first_zone);
  int FilterZones(const Tableau& tableau, Node& node);
  void RecordBranch(Node& node, SimplexStatus status);
  Verdict Bound(Node& node);
  bool Sift(Node& node);
  std::optional<DenseBranch> Examine(Node& node);
  void Report(const Tableau& tableau);
  void Apply(const DenseBranch& branch, bool up, Node& node);
  void Descend(DenseBranch branch);
  void KeepWithinMemory();
  void Park(Node& node);
  void Unpark(Node& node);

  const int num_objectives_;
  const size_t stack_bytes_;
  std::vector<double> scales_;
  std::vector<Interval> ranges_;  // Of the objectives.
  Tableau::Workspace workspace_;
  Tableau root_;  // Stays warm from one search to the next.
  int64_t root_pivots_ = 0;
  int working_columns_ = 0;  // If not 0, root_ keeps only about so many.
  PseudoCosts pseudo_costs_;
  bool propagates_ = false;
  bool can_sift_ = false;
  double sieve_limit_ = 0;
  SievePlan sieve_plan_;
  Sieve sieve_;
  std::vector<double> sieve_corners_;
  // How far past the root's bound a zone can reach and still be empty.
  double typical_gap_ = 0.01;
  int gap_samples_ = 0;
  double widening_ = 1;  // Of the next probe.

  std::vector<double> corners_;  // Scaled.
  uint64_t active_ = 0;
  uint64_t removed_ = 0;  // During this search.

  // The state of a search.
  Listener* listener_ = nullptr;
  absl::Status status_;
  std::vector<std::unique_ptr<Node>> stack_;
  int depth_ = -1;
  int num_parked_ = 0;  // The first nodes of the stack, which have no tableau.
  std::vector<Interval> parked_bounds_;  // Of the last of them.
  Hyperplane plane_;
  double gap_ = 0;       // How far the best live zone reaches past plane_.
  double required_ = 0;  // Zones that reach less far than this are passed over.
  std::vector<double> values_;
  Assignment assignment_;
  Assignment last_reported_;
  bool has_reported_ = false;

  int64_t work_ = 0;
  int64_t next_poll_ = 0;
  int64_t nodes_ = 0;
  int64_t pivots_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_DENSE_TREE_H_
