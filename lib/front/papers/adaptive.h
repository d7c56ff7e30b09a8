// The method of Delhoum, Radjef and Boudaoud (2018) for continuous problems: a
// first efficient vertex, then a walk to all the others, with every linear
// program solved by the adaptive method. docs/reference/papers.md lists our
// departures.

#ifndef PARETO_FRONT_PAPERS_ADAPTIVE_H_
#define PARETO_FRONT_PAPERS_ADAPTIVE_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/papers/support_solution.h"
#include "pareto/model/model.h"

namespace pareto {

struct AdaptiveOptions {
  // Every efficient vertex solution, not one for each vertex of the front.
  bool all_solutions = false;
  // Every weakly efficient vertex solution. This implies `all_solutions`.
  bool weakly_efficient = false;
  // Empty, or one for each objective. Then the nearly efficient solutions that
  // are met beside the walk are streamed too.
  std::vector<double> epsilon;
};

// `problem` comes from ToMinimization(). The ending is as for FindVertices().
absl::StatusOr<Ending> FindByAdaptiveMethod(const Model& problem,
                                            const AdaptiveOptions& options,
                                            FrontStream& stream);

// The paper's two ways to positive weights whose sum has an efficient optimum,
// as a cost on the variables of SupportSolution::Of(problem). Isermann's (5.1)
// gives nullopt unless some solution is no worse than the variables' lower
// bounds; that of Benson, Radjef and Bibi (5.10) only if no solution is
// efficient.
using FirstWeights = absl::StatusOr<std::optional<ExactVector>>;
FirstWeights IsermannWeights(const Model& problem, const StopSignal& stop);
FirstWeights BensonWeights(const SupportSolution& feasible, int num_objectives,
                           const StopSignal& stop);

// The objectives' variables, by the falling sum of the magnitudes of their
// reduced costs. The first is the paper's criterion k0.
std::vector<int> RankCriteria(const SupportSolution& support,
                              int num_objectives);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_ADAPTIVE_H_
