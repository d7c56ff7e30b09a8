#ifndef PARETO_MIP_SPARSE_NODE_LP_H_
#define PARETO_MIP_SPARSE_NODE_LP_H_

#include <cstdint>
#include <span>
#include <vector>

#include "pareto/lp/floating/node_simplex.h"
#include "pareto/mip/presolve/domain.h"
#include "pareto/mip/sparse/cuts/row_sum.h"
#include "pareto/mip/sparse/row_pool.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The LP relaxation of a problem, solved in doubles. Whatever the simplex
// claims, the bound is recomputed from its duals with an allowance for every
// rounding error (Neumaier and Shcherbina, 2004). The problem must outlive this
// object.
class NodeLp {
 public:
  struct Result {
    // Proven: no solution costs less. Infinite if there is no solution.
    double bound = -kInfinity;
    // The rest is only the simplex's word.
    bool is_optimal = false;
    double cost = -kInfinity;  // Infinite if it seems to have no solution.
    double magnitude = 0;      // If optimal: the sum of the cost terms' sizes.
  };

  explicit NodeLp(const Model& problem);

  // Limits each objective, and makes the weighted sum the cost.
  void SetGoal(const std::vector<Interval>& limits,
               const std::vector<double>& weights);

  // May end, short of the optimum, with a bound above `cutoff`.
  Result Solve(const std::vector<Interval>& bounds, double cutoff,
               const StopSignal& stop);

  // The rest applies after an optimal solve.

  // Solves again with each integer variable drawn away from the bound it is at
  // by a cost of `pull`. One that stays there gets that much reduced cost. A
  // fine solve proves about four more digits, but is likelier to prove nothing.
  Result SolveWithPull(const std::vector<Interval>& bounds, double pull,
                       bool is_fine, const StopSignal& stop);

  // A few pivots with the domain's changes since `mark`, then taken back. The
  // bound is only proven if it passes `cutoff`.
  Result Try(const Domain& domain, int mark, double cutoff, int max_pivots,
             const StopSignal& stop);

  const std::vector<double>& values() const { return values_; }
  // Proven: the last solve's bound rises at least this much for each unit that
  // the variable is above its lower bound, or if negative, below its upper one.
  // Try() overwrites it.
  double reduced_cost(int variable) const;

  // Rows that add up to the tableau row of a basic variable, but for the limits
  // on objectives; none if it is not basic. Valid until the pool changes.
  std::vector<Addend> TableauRow(int variable);

  RowPool& pool() { return pool_; }
  int64_t pivots() const { return simplex_.pivots(); }

 private:
  std::vector<double> PerturbedCosts(double size) const;
  void SetSimplexBounds(int variable, Interval bounds);
  double SimplexCutoff(double cutoff) const;
  double BoundFrom(const std::vector<double>& duals, bool with_cost,
                   const std::vector<Interval>& bounds);
  Result Certify(NodeSimplex::Status status,
                 const std::vector<Interval>& bounds);
  Result Optimum(double bound) const;

  const Model& problem_;
  NodeSimplex simplex_;
  RowPool pool_;
  std::vector<double> weights_;
  std::vector<double> costs_;
  std::vector<double> cost_magnitudes_;
  double cost_unit_ = 1;  // The simplex counts costs in this.
  std::vector<double> simplex_costs_;
  std::vector<Interval> loaded_bounds_;
  std::vector<double> values_;

  // Of the last bound. A reduced cost is right to within the relative error
  // times its magnitude, which adds up its terms and its partial sums.
  std::vector<double> reduced_costs_;
  std::vector<double> magnitudes_;
  double relative_error_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_NODE_LP_H_
