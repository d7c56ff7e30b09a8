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
namespace {

constexpr char kMendedWarning[] =
    "rounding errors decided which solutions are efficient; the answer is "
    "efficient, but the best only among those near the exact optimum";

// The faces of a continuous front are found as if no values tied. Moves to a
// point that really dominates, and then to a tied one with a better criterion.
absl::StatusOr<ExactVector> MendByTies(ExactVector solution,
                                       const std::vector<Term>& criterion,
                                       Inquiry& inquiry) {
  const int goal = inquiry.num_objectives();
  Model problem = inquiry.problem();
  problem.objectives.push_back({.terms = criterion});
  Found best{.point = ExactEvaluator(problem).ObjectiveSums(solution)};
  best.solution = std::move(solution);
  Subproblems subproblems(std::move(problem), inquiry);
  PARETO_ASSIGN_OR_RETURN(const std::optional<Found> better,
                          subproblems.FindBeatingByTies(
                              best.point, subproblems.TiesAt(best.solution)));
  if (better) best = *better;
  PARETO_ASSIGN_OR_RETURN(
      Found tied,
      Expect(subproblems.Minimize(
          goal, subproblems.NoWorseThan(subproblems.TiedWith(best, 1)))));
  const bool gains =
      tied.point[goal] <
      best.point[goal] - subproblems.TiesAt(best.solution)[goal].gain;
  if (better || gains) inquiry.stream().NoteTolerance(kMendedWarning);
  return std::move(gains ? tied.solution : best.solution);
}

}  // namespace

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
    PARETO_ASSIGN_OR_RETURN(
        ExactVector best, inquiry.num_objectives() == 2
                              ? MinimizeByDanMuu(criterion, inquiry)
                              : MinimizeOverEfficientFaces(criterion, inquiry));
    if (!inquiry.has_noise()) return best;
    return MendByTies(std::move(best), criterion, inquiry);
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
