// The two algorithms of Lokman and Koksalan, as in section 2-2 of Gheidari
// (2018). Both find the points in order of the last objective, so each new
// point must beat every earlier one in one of the others. The objectives must
// be bounded below, and use integer variables only.

#ifndef PARETO_FRONT_PAPERS_LOKMAN_KOKSALAN_H_
#define PARETO_FRONT_PAPERS_LOKMAN_KOKSALAN_H_

#include "absl/status/status.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/engines.h"
#include "pareto/model/model.h"

namespace pareto {

// Says so in one growing program, with binary variables.
absl::Status FindByLokmanKoksalan1(const Model& problem, FoundFront& found,
                                   const SolverWrapper& wrap);
inline absl::Status FindByLokmanKoksalan1(const Model& problem,
                                          FoundFront& found) {
  return FindByLokmanKoksalan1(problem, found, nullptr);
}

// Splits that program into many with plain bounds on the other objectives, and
// answers most of them from earlier results.
absl::Status FindByLokmanKoksalan2(const Model& problem, FoundFront& found,
                                   const SolverWrapper& wrap);
inline absl::Status FindByLokmanKoksalan2(const Model& problem,
                                          FoundFront& found) {
  return FindByLokmanKoksalan2(problem, found, nullptr);
}

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_LOKMAN_KOKSALAN_H_
