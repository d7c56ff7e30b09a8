#ifndef PARETO_MIP_CERTIFIED_LP_H_
#define PARETO_MIP_CERTIFIED_LP_H_

#include <memory>
#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

class ClpSimplex;

namespace pareto {

// The LP relaxation of a problem, solved by CLP. Whatever CLP claims, the bound
// is recomputed from its duals with an allowance for every rounding error
// (Neumaier and Shcherbina, 2004). The problem must outlive this object.
class CertifiedLp {
 public:
  struct Result {
    // Proven: no solution costs less. Infinite if there is no solution.
    double bound = -kInfinity;
    // The rest is only CLP's word.
    bool is_optimal = false;
    double cost = 0;
    const double* values = nullptr;  // Valid until the next Solve().
  };

  explicit CertifiedLp(const Model& problem);
  ~CertifiedLp();

  // Limits each objective, and makes the weighted sum the cost.
  void SetGoal(const std::vector<Interval>& limits,
               const std::vector<double>& weights);

  Result Solve(const std::vector<Interval>& bounds, const StopSignal& stop);

  // Adds rows that hold for every solution of the problem, up to the rounding
  // of each of their numbers.
  void AddCuts(std::vector<Constraint> cuts);
  // Removes all the cuts, or only those that the last solution does not rest
  // on.
  void DropCuts(bool keep_binding);

  // Proven: the last optimal Result::bound rises at least this much for each
  // unit that the variable is above its lower bound, or if negative, below its
  // upper one.
  double reduced_cost(int variable) const { return reduced_costs_[variable]; }

 private:
  double BoundFrom(const double* duals, double dual_factor, double cost_factor,
                   const std::vector<Interval>& bounds);
  bool IsProvenInfeasible(const std::vector<Interval>& bounds);

  const Model& problem_;
  StopSignal stop_;
  std::unique_ptr<ClpSimplex> lp_;
  std::vector<Constraint> cuts_;  // CLP has them after the objectives.
  std::vector<Interval> limits_;
  std::vector<double> weights_;
  double cost_scale_ = 1;  // CLP's costs are the true ones divided by this.
  std::vector<double> reduced_costs_;
  std::vector<double> magnitudes_;
  std::vector<int> column_sizes_;
};

}  // namespace pareto

#endif  // PARETO_MIP_CERTIFIED_LP_H_
