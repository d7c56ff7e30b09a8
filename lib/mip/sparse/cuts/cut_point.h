#ifndef PARETO_MIP_SPARSE_CUTS_CUT_POINT_H_
#define PARETO_MIP_SPARSE_CUTS_CUT_POINT_H_

#include <vector>

#include "pareto/model/model.h"

namespace pareto {

// A bound of x that an integer variable y sets: the product of y and a factor.
struct VariableBound {
  int variable = -1;  // None, if negative.
  double factor = 0;
};

// A solution of the LP that is to be cut off, and how it lies in the problem,
// which must outlive this object.
class CutPoint {
 public:
  // `units` has the typical size of each variable.
  CutPoint(const Model& problem, std::vector<double> units);

  void MoveTo(const std::vector<double>& values);

  const Model& problem() const { return problem_; }
  const std::vector<double>& units() const { return units_; }
  double value(int variable) const { return values_[variable]; }
  // Whether the row only states a VariableBound.
  bool is_variable_bound(int row) const { return is_variable_bound_[row]; }

  // Those that are nearest at this point.
  VariableBound ceiling(int variable) const { return ceilings_[variable]; }
  VariableBound floor(int variable) const { return floors_[variable]; }
  // From the nearest bound of either kind, in units.
  double distance(int variable) const { return distances_[variable]; }

  // How far the point is beyond a cut, in units.
  double Depth(const Constraint& cut) const;

 private:
  struct Link {
    int variable;
    bool is_ceiling;
    VariableBound bound;
  };

  const Model& problem_;
  const std::vector<double> units_;
  std::vector<Link> links_;
  std::vector<bool> is_variable_bound_;

  std::vector<double> values_;
  std::vector<VariableBound> ceilings_;
  std::vector<VariableBound> floors_;
  std::vector<double> distances_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_CUTS_CUT_POINT_H_
