// The adaptive method for linear programs with bounded variables, as in section
// 6.2 of Delhoum, Radjef and Boudaoud (2018). Where the simplex method moves
// one nonbasic variable, this moves all of them towards their better bounds at
// once. Costs are minimised, so our rates are the paper's reduced costs E.
//
// The paper assumes finite bounds and no degeneracy. Where a better bound is
// infinite, or the method stalls, we take simplex steps under Bland's rule.

#ifndef PARETO_FRONT_PAPERS_ADAPTIVE_METHOD_H_
#define PARETO_FRONT_PAPERS_ADAPTIVE_METHOD_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/papers/support_solution.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The estimate beta: no solution costs more than this less. Nullopt if
// infinite.
std::optional<Rational> Suboptimality(const SupportSolution& support,
                                      const std::vector<Rational>& rates);

// One iteration, for which beta must be finite: a move, and unless that reaches
// an optimum, a change of support. Returns the move's length theta, from 0
// to 1.
Rational AdaptiveStep(SupportSolution& support,
                      const std::vector<Rational>& rates);

// Improves a feasible solution until beta is at most `epsilon`. Returns
// kOptimal or kUnbounded. Fixed variables never enter the support.
absl::StatusOr<LpStatus> MinimizeAdaptively(SupportSolution& support,
                                            const ExactVector& cost,
                                            const StopSignal& stop,
                                            const Rational& epsilon = 0);

// Brings every variable within its bounds. Returns false if that is impossible,
// and the support is then of no further use.
absl::StatusOr<bool> MakeFeasible(SupportSolution& support,
                                  const StopSignal& stop);

// Turns an optimal solution into an optimal basis: each nonbasic variable is at
// a bound, and a fixed one is basic only if no other can affect it. A variable
// along which the feasible set holds a whole line gets fixed where it is.
absl::Status MoveToOptimalVertex(SupportSolution& support,
                                 const ExactVector& cost,
                                 const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_ADAPTIVE_METHOD_H_
