// Checks solutions that a floating-point solver proposes.

#ifndef PARETO_MIP_OUTSIDE_PROPOSAL_H_
#define PARETO_MIP_OUTSIDE_PROPOSAL_H_

#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// By how much a solution in floating point may miss a row, as a share of the
// larger of 1 and the row's largest term.
inline constexpr double kFeasibilityTolerance = 1e-7;

// Makes the integer variables whole and clears the others of dust. Returns
// whether the solution is then feasible: exactly in its bounds and in rows on
// integer variables, and to the tolerance in the other rows. There, only
// continuous terms count towards the tolerance, so no big-M widens it.
bool AcceptProposal(const Model& problem, std::vector<double>& values);

// Whether the values meet the bounds and rows as they are, to the tolerance.
bool HoldsWithinTolerance(const Model& problem,
                          const std::vector<double>& values);

// The nonzeros, each as its shortest decimal.
ExactVector DecimalSolution(const std::vector<double>& values);

// The value of each objective's terms, summed with extra precision.
std::vector<double> PointOf(const Model& problem,
                            const std::vector<double>& values);

// The variables' bounds, with each integer variable fixed at its value.
std::vector<Interval> WithIntegersFixed(const Model& problem,
                                        const std::vector<double>& values);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_PROPOSAL_H_
