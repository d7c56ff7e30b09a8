// Flow path cuts, after Van Roy and Wolsey. Take a sequence of demands
// (terms >= side) on variables that are not negative, such as those of a
// growing set of nodes or periods. Until the first of some switches is on, the
// other variables must meet the demands alone. This gives the (l, S)
// inequalities of lot sizing, and the cut-set inequalities of fixed-charge
// networks.

#ifndef PARETO_MIP_SPARSE_CUTS_PATH_CUTS_H_
#define PARETO_MIP_SPARSE_CUTS_PATH_CUTS_H_

#include <optional>
#include <vector>

#include "pareto/mip/sparse/cuts/cut_point.h"
#include "pareto/mip/sparse/cuts/row_sum.h"
#include "pareto/model/model.h"

namespace pareto {

class PathCuts {
 public:
  // The point must outlive this object, and may move between paths.
  explicit PathCuts(const CutPoint& point);

  void Clear();
  // Adds a demand: the negative of `sum`, whose terms are at most its side in
  // every solution. Returns false, and must be cleared, if it is of no use.
  bool Extend(const RowSum& sum);
  // A cut that the point violates, and that holds for every solution.
  std::optional<Constraint> Find();

 private:
  struct Supply {
    int variable = 0;
    double coefficient = 0;     // Its largest in any demand.
    double earlier_demand = 0;  // The largest before its first.
  };

  // The integer variable that must be positive if this one is.
  std::optional<VariableBound> SwitchOf(int variable) const;

  const CutPoint& point_;
  std::vector<Supply> supplies_;
  std::vector<int> supply_index_;  // By variable; -1 if it is none.
  double demand_ = 0;              // The largest so far.
  RowSum cut_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_CUTS_PATH_CUTS_H_
