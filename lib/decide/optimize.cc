// The best efficient solution for a linear criterion.

#include <utility>

#include "pareto/decide/dan_muu.h"
#include "pareto/decide/efficient_faces.h"
#include "pareto/decide/questions.h"
#include "pareto/decide/ranked_points.h"
#include "pareto/front/method_choice.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {

absl::Status CheckEfficientSetIsClosed(const Model& model) {
  if (IsContinuous(model)) return absl::OkStatus();
  const Model problem = ToProblem(model);
  for (int k = 0; k < problem.objectives.size(); ++k) {
    if (ValueSpacing(problem, problem.objectives[k].terms)) continue;
    return Invalid("the model has integer variables and objective ",
                   ObjectiveName(model, k),
                   " has continuous ones, so the efficient solutions may come "
                   "ever closer to a best value without reaching it");
  }
  return absl::OkStatus();
}

absl::StatusOr<ExactVector> MinimizeOverEfficientSet(
    const std::vector<Term>& criterion, Inquiry& inquiry) {
  if (IsContinuous(inquiry.problem())) {
    return inquiry.num_objectives() == 2
               ? MinimizeByDanMuu(criterion, inquiry)
               : MinimizeOverEfficientFaces(criterion, inquiry);
  }
  PARETO_ASSIGN_OR_RETURN(const auto points,
                          RankedPoints::Make(criterion, inquiry));
  PARETO_ASSIGN_OR_RETURN(Found best, Expect(points->Next(1)));
  return std::move(best.solution);
}

absl::Status Validate(const OptimizeQuestion& /*question*/,
                      const Restatement& restatement) {
  const Model& model = restatement.model();
  const absl::Status closed = CheckEfficientSetIsClosed(model);
  if (closed.ok()) return absl::OkStatus();
  return Invalid(closed.message(), "; use pick, or solve with steps");
}

absl::Status Answer(const OptimizeQuestion& /*question*/, Inquiry& inquiry) {
  PARETO_ASSIGN_OR_RETURN(
      ExactVector best, MinimizeOverEfficientSet(inquiry.Criterion(), inquiry));
  return inquiry.Send(std::move(best));
}

}  // namespace pareto::decide
