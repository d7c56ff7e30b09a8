// Mixed-integer rounding cuts, after Marchand and Wolsey: add up a few rows,
// put each variable in terms of its nearest bound, divide, and round. From a
// row of the simplex tableau, that gives Gomory's mixed-integer cut.

#ifndef PARETO_MIP_SPARSE_CUTS_ROUNDING_CUTS_H_
#define PARETO_MIP_SPARSE_CUTS_ROUNDING_CUTS_H_

#include <optional>
#include <span>
#include <vector>

#include "pareto/mip/sparse/cuts/cut_point.h"
#include "pareto/mip/sparse/cuts/row_sum.h"
#include "pareto/model/model.h"

namespace pareto {

class RoundingCuts {
 public:
  // The point must outlive this object, and may move between calls.
  explicit RoundingCuts(const CutPoint& point);

  // A cut that the point violates, and that holds for every solution of the
  // problem if the addends' rows do. `sum` is their sum.
  std::optional<Constraint> Find(std::span<const Addend> addends,
                                 const RowSum& sum);

 private:
  // A term in a quantity that is never negative: how far a variable is from a
  // bound, or a row from its side.
  struct Gap {
    int variable = -1;  // If negative, it is the gap of `addend`.
    const Addend* addend = nullptr;
    double sign = 1;      // 1 above a lower bound, -1 below an upper one.
    VariableBound bound;  // A constant, if it has no variable.
    double coefficient = 0;
    double size = 0;  // At the point.
  };

  std::optional<Gap> NearestBound(int variable, double coefficient) const;
  bool Shift(std::span<const Addend> addends, const RowSum& sum);
  void Complement(Gap& gap);
  double Score(double divisor) const;
  std::optional<double> ChooseDivisor();
  void AddToCut(const Gap& gap, double coefficient);
  std::optional<Constraint> Round(double divisor);

  const CutPoint& point_;
  // The inequality at hand: the gaps' terms add up to at most the side.
  std::vector<Gap> integers_;
  std::vector<Gap> continuous_;  // Only those with a negative coefficient.
  Inexact side_;
  // Of continuous_, at the point.
  double continuous_sum_ = 0;
  double continuous_norm_ = 0;
  RowSum work_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_CUTS_ROUNDING_CUTS_H_
