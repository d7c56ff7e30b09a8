#ifndef PARETO_MIP_SPARSE_BRANCHER_H_
#define PARETO_MIP_SPARSE_BRANCHER_H_

#include <cstdint>
#include <vector>

#include "pareto/mip/presolve/domain.h"
#include "pareto/mip/pseudo_costs.h"
#include "pareto/mip/sparse/node_lp.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Splits a variable into x <= split and x >= split + 1.
struct Branch {
  Interval Side(bool up) const {
    return up ? Interval{.lower = split + 1} : Interval{.upper = split};
  }
  double Distance(bool up) const { return up ? 1 - fraction : fraction; }

  int variable = 0;
  double split = 0;
  double fraction = 0;
  // By side, down first: whether it is proven to be past the cutoff.
  bool is_closed[2] = {false, false};
};

// Reliability branching (Achterberg, Koch and Martin): a variable is judged by
// how branching on it has raised the bound before, in this box or any other,
// and is tried out while there is little of that to go on.
class Brancher {
 public:
  explicit Brancher(int num_variables) : pseudo_costs_(num_variables) {}

  void Record(const PendingBranch& branch, double cost) {
    pseudo_costs_.Record(branch, cost);
  }
  // How much the bound is likely to rise on one side.
  double Gain(const Branch& branch, bool up) const {
    return pseudo_costs_.Rate(branch.variable, up) * branch.Distance(up);
  }

  // From history alone. There must be an option.
  Branch Choose(const std::vector<Branch>& options) const;
  // `lp` has just been solved within `domain`, to this `cost`.
  Branch ChooseByTrials(std::vector<Branch> options, double cost, double cutoff,
                        Domain& domain, NodeLp& lp, const StopSignal& stop);

 private:
  double Score(const Branch& branch) const;
  NodeLp::Result Try(const Branch& branch, bool up, double cutoff,
                     Domain& domain, NodeLp& lp, const StopSignal& stop);

  PseudoCosts pseudo_costs_;
  int64_t trial_pivots_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_BRANCHER_H_
