// A problem as CLP and CBC take it.

#ifndef PARETO_MIP_OUTSIDE_COIN_MODEL_H_
#define PARETO_MIP_OUTSIDE_COIN_MODEL_H_

#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

class ClpSimplex;

namespace pareto {

// Loads the constraints, then one free row for each objective, and silences
// `lp`. Its solves end early once `stop` says so; `stop` must outlive it.
void LoadClp(const Model& problem, const StopSignal& stop, ClpSimplex& lp);

// Infinity as CLP writes it.
double CoinBound(double bound);

// The cost of each variable in the weighted sum of the objectives.
std::vector<double> WeightedCosts(const Model& problem,
                                  const std::vector<double>& weights);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_COIN_MODEL_H_
