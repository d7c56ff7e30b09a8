// Streams candidates, with their gap, while a search for proven points is slow.
//
// The outline has threads of its own, and takes turns with the search, so the
// solve uses no more cores than before, but for moments in which HiGHS cannot
// pause. The search never hears of it, and
// streams the same points as without it. So the clock may share out the time.

#ifndef PARETO_FRONT_OUTLINE_SIDE_OUTLINE_H_
#define PARETO_FRONT_OUTLINE_SIDE_OUTLINE_H_

#include <thread>
#include <vector>

#include "pareto/front/front_stream.h"
#include "pareto/front/outline/outliner.h"
#include "pareto/model/model.h"

namespace pareto::outline {

// The outline ends when the result is destroyed. The references must outlive
// it.
std::jthread StartSideOutline(const Model& problem, int threads,
                              FrontStream& stream);

struct Pass {
  double share;  // The gap at which it ends, as a share of the ranges.
  Outliner::Means means;
};

// The calls to Outliner::Refine() that make an outline, in order.
std::vector<Pass> OutlinePasses(int num_objectives);

// The problem as Outliner takes it: with each row of one continuous variable as
// bounds, and without the objectives' terms in fixed variables.
Model ForOutline(const Model& problem, const Noise& noise);

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_SIDE_OUTLINE_H_
