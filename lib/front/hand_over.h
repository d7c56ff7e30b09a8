// When the exact engines hand a front over to HiGHS.
//
// They go first, with an allowance of counted work that grows with each point
// that they stream. A model that suits them thus keeps its exact proof, one
// that does not loses little time, and every run decides alike.

#ifndef PARETO_FRONT_HAND_OVER_H_
#define PARETO_FRONT_HAND_OVER_H_

#include <functional>

#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/outline/highs_front.h"
#include "pareto/model/model.h"

namespace pareto {

// In seconds of counted work. If the first is infinite, HiGHS gets no turn.
struct Allowance {
  double at_first = kInfinity;
  double per_point = 0;
};

// For a problem without integer variables.
Allowance AllowanceForVertices(const Model& problem, const Noise& noise,
                               Engine engine);
Allowance AllowanceForCover(const Model& problem, Engine engine,
                            double mip_gap);

// Whether the exact engines solve the problem quickly, whatever it is like.
bool IsTiny(const Model& problem);

using FrontMethod = std::function<outline::MaybeEnding()>;

// Runs `exact` within the allowance, and `with_highs` if that runs out. Returns
// nullopt if the one that has the last word does. A point is never sent twice.
outline::MaybeEnding HandOver(const Allowance& allowance,
                              const FrontMethod& exact,
                              const FrontMethod& with_highs,
                              FrontStream& stream);

}  // namespace pareto

#endif  // PARETO_FRONT_HAND_OVER_H_
