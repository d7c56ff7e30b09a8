// The method of Sylva and Crema, as in section 2-1 of Gheidari (2018): minimise
// the sum of the objectives, require later solutions to beat that point by a
// step in some objective, and repeat until none is left.

#ifndef PARETO_FRONT_PAPERS_SYLVA_CREMA_H_
#define PARETO_FRONT_PAPERS_SYLVA_CREMA_H_

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/engines.h"
#include "pareto/model/model.h"

namespace pareto {

// Points come in order of their sum. The objectives must be bounded below, and
// use integer variables only.
absl::Status FindBySylvaCrema(const Model& problem, FoundFront& found,
                              const SolverWrapper& wrap);
inline absl::Status FindBySylvaCrema(const Model& problem, FoundFront& found) {
  return FindBySylvaCrema(problem, found, nullptr);
}

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_SYLVA_CREMA_H_
