// Lists efficient solutions in order of a criterion, after Lupşa (1980).
// RankedPoints gives the best solution of each point; this file adds the others
// that share a point with it, one value of the criterion at a time.

#include <algorithm>
#include <limits>
#include <memory>
#include <set>
#include <utility>

#include "pareto/decide/questions.h"
#include "pareto/decide/ranked_points.h"
#include "pareto/front/method_choice.h"
#include "pareto/mip/solution_enumerator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

// Each search goes over all the zones again, so batches grow quickly.
constexpr int64_t kFirstBatch = 16;
constexpr int64_t kBatchGrowth = 8;

// The problem with the criterion as a goal, and then its opposite, by which a
// limit can keep the criterion above a value.
Model WithBothDirections(Model problem, std::vector<Term> criterion) {
  problem.objectives.push_back({.terms = criterion});
  for (Term& term : criterion) term.coefficient = -term.coefficient;
  problem.objectives.push_back({.terms = std::move(criterion)});
  return problem;
}

class Ranking {
 public:
  Ranking(const RankQuestion& question, const std::vector<Term>& criterion,
          Inquiry& inquiry)
      : inquiry_(inquiry),
        goal_(inquiry.num_objectives()),
        spacing_(ValueSpacing(inquiry.problem(), criterion).value_or(1)),
        limit_(question.limit > 0 ? question.limit
                                  : std::numeric_limits<int64_t>::max()),
        later_(WithBothDirections(inquiry.problem(), criterion), inquiry) {
    Model problem = inquiry.problem();
    problem.objectives.push_back({.terms = criterion});
    enumerator_ = MakeSolutionEnumerator(std::move(problem));
  }

  absl::Status Run(RankedPoints& points) {
    while (sent_ < limit_) {
      const int64_t batch = std::max(kFirstBatch, kBatchGrowth * sent_);
      PARETO_ASSIGN_OR_RETURN(const std::optional<Found> best,
                              points.Next(std::min(batch, limit_ - sent_)));
      if (!best) break;
      PARETO_RETURN_IF_ERROR(Send(best->solution));
      if (sent_ == limit_) break;
      const absl::Status status = SendEquals(*best);
      if (sent_ == limit_ && absl::IsAborted(status)) break;
      PARETO_RETURN_IF_ERROR(status);
      PARETO_ASSIGN_OR_RETURN(std::optional<Found> next, FindNextValue(*best));
      if (next) points.Add(*std::move(next));
    }
    return absl::OkStatus();
  }

 private:
  // Ties within noise need not be transitive, so a solution may come twice.
  absl::Status Send(const ExactVector& solution) {
    if (inquiry_.has_noise() &&
        !seen_.insert(KeyOf(inquiry_.problem(), solution)).second) {
      return absl::OkStatus();
    }
    ++sent_;
    return inquiry_.Send(solution);
  }

  // Sends the other solutions with the same point and value. Returns Aborted
  // on reaching the limit.
  absl::Status SendEquals(const Found& sent) {
    const auto known = KeyOf(inquiry_.problem(), sent.solution);
    return enumerator_->ForEachBetween(
        later_.TiedWith(sent, -1), later_.TiedWith(sent, 1), inquiry_.stop(),
        [&](const ExactVector& solution) {
          if (KeyOf(inquiry_.problem(), solution) == known)
            return absl::OkStatus();
          PARETO_RETURN_IF_ERROR(Send(solution));
          return sent_ < limit_ ? absl::OkStatus()
                                : absl::AbortedError("the limit is reached");
        });
  }

  // The best solution with the same point and a worse value.
  MaybeFound FindNextValue(const Found& sent) {
    Limits limits = later_.NoWorseThan(later_.TiedWith(sent, 1));
    limits.resize(goal_ + 2);
    limits.back() = -sent.point[goal_] - spacing_;
    PARETO_ASSIGN_OR_RETURN(auto next, later_.Minimize(goal_, limits));
    if (next) next->point.pop_back();
    return next;
  }

  Inquiry& inquiry_;
  const int goal_;
  const Rational spacing_;
  const int64_t limit_;
  Subproblems later_;
  std::unique_ptr<SolutionEnumerator> enumerator_;
  int64_t sent_ = 0;
  std::set<SolutionKey> seen_;
};

}  // namespace

absl::Status Validate(const RankQuestion& question,
                      const Restatement& restatement) {
  const Model& model = restatement.model();
  if (question.limit < 0) {
    return Invalid("limit is ", question.limit, "; it must be 0 or more");
  }
  Model problem = ToProblem(model);
  if (IsContinuous(problem)) {
    return Invalid(
        "the model has no integer variables, so its efficient solutions "
        "cannot be listed; use optimize for the best");
  }
  for (int k = 0; k < problem.objectives.size(); ++k) {
    if (ValueSpacing(problem, problem.objectives[k].terms)) continue;
    return Invalid("objective ", ObjectiveName(model, k),
                   " has continuous variables, so the efficient solutions "
                   "cannot be listed; use pick, or solve with steps");
  }
  if (!ValueSpacing(
          problem, CriterionTerms(
                       model, restatement.criterion().value_or(Objective())))) {
    return Invalid(
        "the criterion has continuous variables, so no solution is the second "
        "best; use optimize for the best");
  }
  return absl::OkStatus();
}

absl::Status Answer(const RankQuestion& question, Inquiry& inquiry) {
  const std::vector<Term> criterion = inquiry.Criterion();
  PARETO_ASSIGN_OR_RETURN(const auto points,
                          RankedPoints::Make(criterion, inquiry));
  return Ranking(question, criterion, inquiry).Run(*points);
}

}  // namespace pareto::decide
