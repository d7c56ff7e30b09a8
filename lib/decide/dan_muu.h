// Minimises a criterion over the efficient set of a continuous model with two
// objectives, by the parametric simplex method of Dan and Muu (1995). It meets
// each face on which a sum of the two with positive weights is least.

#ifndef PARETO_DECIDE_DAN_MUU_H_
#define PARETO_DECIDE_DAN_MUU_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"

namespace pareto::decide {

absl::StatusOr<ExactVector> MinimizeByDanMuu(const std::vector<Term>& criterion,
                                             Inquiry& inquiry);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_DAN_MUU_H_
