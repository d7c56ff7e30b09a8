// Bounds that every solution of a model with indicators keeps.
//
// Rows narrow them one by one. So do the cases of a choice or of a binary: a
// bound holds if it does in each case. Exact LPs find those that remain open.

#ifndef PARETO_FRONT_RESTATE_SOLUTION_BOUNDS_H_
#define PARETO_FRONT_RESTATE_SOLUTION_BOUNDS_H_

#include <map>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/restate/lowering.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/linear_form.h"

namespace pareto {

// A variable, and 1 for its upper bound or -1 for its lower one.
using BoundOf = std::pair<int, int>;

class SolutionBounds {
 public:
  // With `has_noise`, computed numbers may move by their errors. The references
  // must outlive this object.
  SolutionBounds(const Model& model, bool has_noise, const Helpers& helpers,
                 const StopSignal& stop);

  bool IsOpen(BoundOf bound) const;
  // Whether the model is proven to have no solution.
  bool is_empty() const { return is_empty_; }

  // At least the greatest value of sign * terms; nullopt if that is not known.
  ExactBound Greatest(const std::vector<Term>& terms, int sign) const;

  // Tries an LP for each open one of these. Returns whether any was closed.
  absl::StatusOr<bool> CloseByLp(const std::set<BoundOf>& wanted);

  // As Greatest(), by an LP, for the row of an indicator that is switched off.
  absl::StatusOr<ExactBound> GreatestWhileOff(const Indicator& indicator,
                                              int sign);

 private:
  using Case = std::pair<int, bool>;  // A binary and its value.

  void Propagate();
  bool NarrowByCases(const std::vector<Case>& cases);
  bool NarrowOverhang(const Overhang& overhang);
  bool NarrowByRow(const Constraint& row);
  int CountOpen() const;
  ExactLp& Lp();
  absl::StatusOr<ExactLpResult> Maximize(const std::vector<Term>& terms,
                                         int sign);

  Model model_;
  const Helpers& helpers_;
  const StopSignal& stop_;
  std::map<Case, std::vector<Constraint>> rows_of_case_;
  std::vector<std::vector<Case>> alternatives_;  // One of each holds.
  std::vector<Interval> bounds_;
  bool is_empty_ = false;
  std::unique_ptr<ExactLp> lp_;  // Made when first needed.
};

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_SOLUTION_BOUNDS_H_
