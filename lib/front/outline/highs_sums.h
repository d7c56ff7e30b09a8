#ifndef PARETO_FRONT_OUTLINE_HIGHS_SUMS_H_
#define PARETO_FRONT_OUTLINE_HIGHS_SUMS_H_

#include <memory>

#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/outline/outliner.h"

namespace pareto::outline {

// If not, HiGHS may miss vertices.
bool CanTellCostsApart(const Model& problem);

// Weighted sums on the HiGHS of one of the outliner's threads, after its
// survey. Ties are broken as in tilted_sums.h, and each floor narrows the gaps.
// `problem` is the outliner's.
std::unique_ptr<WeightedSumLp> MakeHighsSumLp(const Model& problem,
                                              Outliner& outliner, int thread,
                                              FrontStream& stream);

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_HIGHS_SUMS_H_
