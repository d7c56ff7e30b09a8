// Chooses the variable on which DenseTree splits a node.

#ifndef PARETO_MIP_DENSE_DENSE_BRANCHING_H_
#define PARETO_MIP_DENSE_DENSE_BRANCHING_H_

#include <optional>
#include <vector>

#include "pareto/mip/assignment.h"
#include "pareto/mip/dense/tableau.h"
#include "pareto/mip/pseudo_costs.h"

namespace pareto {

// Splits a variable of a tableau into x <= split and x >= split + 1.
struct DenseBranch {
  int variable = 0;
  int row = -1;  // Where the variable is basic, if known.
  double split = 0;
  double value = 0;
  bool up_first = false;
};

// The fractional variable whose two sides promise most to use up `gap`.
std::optional<DenseBranch> ChooseFractional(const Tableau& tableau,
                                            const PseudoCosts& pseudo_costs,
                                            double gap);

// For when the LP offers no fractional variable. `values` is its solution, or
// null if it has none. Returns nullopt if every integer variable is fixed.
std::optional<DenseBranch> ChooseAnyFree(const Tableau& tableau,
                                         const std::vector<double>* values);

// Rounds `values`, one for each variable of the tableau, to within the bounds.
void RoundToAssignment(const Tableau& tableau,
                       const std::vector<double>& values,
                       Assignment& assignment);

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_DENSE_BRANCHING_H_
