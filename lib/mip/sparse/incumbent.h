#ifndef PARETO_MIP_SPARSE_INCUMBENT_H_
#define PARETO_MIP_SPARSE_INCUMBENT_H_

#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "pareto/mip/assignment.h"
#include "pareto/mip/box_solver.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/sparse/node_lp.h"
#include "pareto/mip/sparse/vertex_grid.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The best solution in a box so far, and the cutoff that it sets.
//
// An exact LP for the continuous variables is dear, and most solutions are soon
// beaten. So a proposal lowers the cutoff on the simplex's word, and is only
// made exact by Settle(). If that word was wrong, was_misled() says so, and all
// that was discarded on the cutoff must be searched again.
class Incumbent {
 public:
  // Both must outlive this object.
  Incumbent(const Model& problem, ExactBoxLp& exact);

  void Start(const ObjectiveBox& box, const std::vector<double>& weights);

  // Nearly these positive weights, such that in a box without limits, doubles
  // can tell whether two solutions cost the same.
  std::vector<double> DecisiveWeights(std::vector<double> weights);

  // Integer values, with the result of an LP that allows them and ends at them.
  absl::Status Propose(const Assignment& assignment, const NodeLp::Result& lp,
                       const std::vector<double>& values,
                       const StopSignal& stop);
  // An exactly feasible solution in the box.
  void Offer(ExactVector solution);
  // Makes best() at least as good as every feasible proposal.
  absl::Status Settle(const StopSignal& stop);

  bool was_misled() const { return was_misled_; }
  // Takes back the cutoff, and from now on settles each proposal at once.
  void StopTrusting();

  // No better solution costs more than this.
  double cutoff() const { return cutoff_; }
  bool RulesOut(double bound) const {
    return bound > cutoff_ || bound == kInfinity;
  }
  bool RulesOutExactly(const Rational& bound) const;
  // Whether an LP's cost is too near the best for doubles to tell them apart.
  bool TiesWith(const NodeLp::Result& lp) const;

  // Whether the box lets such a tie go unexamined.
  bool MayOverlook(const NodeLp::Result& lp) const;

  // The cheapest proposal, or null.
  const Assignment* leader() const;
  std::optional<ExactVector>& best() { return best_; }

 private:
  struct Proposal {
    Assignment assignment;
    double bound = 0;  // Proven.
    double cost = 0;
    bool is_settled = false;
  };

  const VertexGrid* grid();
  double CutoffFor(const Rational& cost) const;
  double TrustedCutoff(const NodeLp::Result& lp) const;

  const Model& problem_;
  ExactBoxLp& exact_;
  const bool all_integer_;
  std::vector<ExactBound> spacings_;  // Of each objective.

  bool has_sought_grid_ = false;
  std::optional<VertexGrid> grid_;
  std::vector<double> sizes_;  // Of the objectives, at the latest solution.

  bool is_on_integers_ = false;  // Whether the cost is.
  // No solution is better than another by less, once each is at its best.
  Rational spacing_;
  std::vector<double> unrounded_;  // A proposal's values, to put on the grid.
  std::vector<Proposal> proposals_;
  std::optional<ExactVector> best_;
  Rational best_cost_;
  double proven_cutoff_ = kInfinity;
  double cutoff_ = kInfinity;
  bool allows_near_best_ = false;
  bool is_trusting_ = true;
  bool was_misled_ = false;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_INCUMBENT_H_
