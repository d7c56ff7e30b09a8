// Judges a solution by Benson's test: it is efficient unless the best point
// among those that are no worse than it is better. It is weakly efficient
// unless some point is better in every objective.

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/decide/nearby_solution.h"
#include "pareto/decide/questions.h"
#include "pareto/decide/subproblems.h"
#include "pareto/front/restate/construct_values.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

constexpr double kLeastTolerance = 1e-15;
constexpr double kGreatestTolerance = 0.01;

struct Judgement {
  Standing standing = Standing::kEfficient;
  // If beaten: an efficient solution that beats it, or Unbounded().
  absl::StatusOr<Found> rival = Found();
};

class Judge {
 public:
  Judge(const std::vector<double>& values, const ExactVector& solution,
        double tolerance, Inquiry& inquiry)
      : subproblems_(inquiry.problem(), inquiry),
        ties_(subproblems_.TiesAt(solution)) {
    const Model& problem = inquiry.problem();
    for (const Objective& objective : problem.objectives) {
      spacings_.push_back(ValueSpacing(problem, objective.terms));
      double largest = 0;
      double total = 0;
      for (const auto& [j, coefficient] : objective.terms) {
        if (problem.variables[j].is_integer) continue;
        largest = std::max(largest, std::abs(coefficient));
        total += std::abs(coefficient * values[j]);
      }
      margins_.emplace_back(DecimalValue(tolerance) *
                            DecimalValue(std::max(largest, total)));
    }
  }

  // The point need not be feasible.
  absl::StatusOr<Judgement> Examine(const std::vector<Rational>& point) {
    const Limits better = Better(point);
    MaybeFound best =
        subproblems_.FindNondominated(subproblems_.NoWorseThan(point));
    if (IsUnbounded(best.status())) {
      PARETO_ASSIGN_OR_RETURN(const auto any, subproblems_.FindAny(better));
      return Judgement{any ? Standing::kDominated : Standing::kWeaklyEfficient,
                       best.status()};
    }
    PARETO_ASSIGN_OR_RETURN(std::optional<Found> rival, std::move(best));
    const auto count_gains = [&] {
      int gains = 0;
      for (int k = 0; rival && k < point.size(); ++k) {
        gains += rival->point[k] <= better[k];
      }
      return gains;
    };
    if (count_gains() == 0) {
      PARETO_ASSIGN_OR_RETURN(rival,
                              subproblems_.FindBeatingByTies(point, ties_));
    }
    const int gains = count_gains();
    if (!rival || gains == 0) return Judgement{};
    if (gains == point.size()) return Judgement{Standing::kDominated, *rival};
    PARETO_ASSIGN_OR_RETURN(const auto strict,
                            subproblems_.FindNondominated(better));
    if (strict) return Judgement{Standing::kDominated, *strict};
    return Judgement{Standing::kWeaklyEfficient, *rival};
  }

  absl::StatusOr<Found> Improve(const Found& rival) {
    return subproblems_.Improve(rival);
  }

 private:
  // The worst value of each objective that counts as better than the point's.
  Limits Better(const std::vector<Rational>& point) const {
    Limits limits;
    for (int k = 0; k < point.size(); ++k) {
      const ExactBound& spacing = spacings_[k];
      limits.emplace_back(spacing
                              ? JustBelow(point[k] - ties_[k].gain, *spacing)
                              : Rational(point[k] - margins_[k] -
                                         kDustInNoise * ties_[k].slack));
    }
    return limits;
  }

  Subproblems subproblems_;
  const std::vector<Tie> ties_;
  std::vector<ExactBound> spacings_;
  std::vector<Rational> margins_;
};

std::vector<double> ObjectivesAt(const Restatement& restatement,
                                 const ExactVector& solution) {
  const std::vector<Objective>& objectives = restatement.model().objectives;
  std::vector<double> values(objectives.size());
  for (int k = 0; k < values.size(); ++k) {
    values[k] = restatement.scale(k).ReportedAt(
        Evaluate(objectives[k].terms, solution));
  }
  return values;
}

// Prefers a fault that is beyond the tolerance on its own.
std::string DescribeViolation(const Restatement& restatement,
                              const std::vector<double>& values,
                              double tolerance) {
  const double noise = restatement.rounding().value_or(Rounding()).allowance;
  for (const double allowed :
       {std::max(tolerance, kDustInNoise * noise), noise, 0.0}) {
    if (auto part = FindBrokenPart(restatement.original(), values, allowed)) {
      return *std::move(part);
    }
  }
  return "no solution is within the tolerance of these values";
}

}  // namespace

absl::Status Validate(const CheckQuestion& question,
                      const Restatement& restatement) {
  const Model& model = restatement.original();
  std::vector<bool> is_given(model.variables.size());
  for (const auto& [j, value] : question.solution) {
    if (j < 0 || j >= is_given.size()) {
      return Invalid("solution names variable ", j, ", but the model has ",
                     is_given.size(), " variables, counted from 0");
    }
    if (is_given[j]) {
      return Invalid("solution gives ", VariableName(model, j), " twice");
    }
    is_given[j] = true;
    if (!(std::abs(value) < kHugeValue)) {
      return Invalid("solution gives ", VariableName(model, j), " the value ",
                     value, "; its magnitude must be below 1e20");
    }
  }
  if (!(question.tolerance >= kLeastTolerance &&
        question.tolerance <= kGreatestTolerance)) {
    return Invalid("tolerance is ", question.tolerance, "; it must be from ",
                   kLeastTolerance, " to ", kGreatestTolerance);
  }
  return ValidateList("epsilon", question.epsilon, ListOf::kMargins, model);
}

absl::Status Answer(const CheckQuestion& question, Inquiry& inquiry) {
  inquiry.stream().NoteMethod("efficiency-test");
  const Model& problem = inquiry.problem();
  std::vector<double> values(problem.variables.size());
  for (const auto& [j, value] : question.solution) values[j] = value;
  const double tolerance =
      std::max(question.tolerance, kDustInNoise * inquiry.noise().rows);
  inquiry.restatement().AddHelperValues(values, tolerance);
  ExactVector given;
  for (int j = 0; j < values.size(); ++j) {
    if (!std::isfinite(values[j])) {
      return absl::OutOfRangeError("the solution is too far past a breakpoint");
    }
    if (values[j] != 0) given.push_back({j, DecimalValue(values[j])});
  }
  Verdict verdict{.objectives = ObjectivesAt(inquiry.restatement(), given)};
  PARETO_ASSIGN_OR_RETURN(
      const std::optional<ExactVector> solution,
      FindNearbySolution(problem, values, tolerance, inquiry.stop()));
  if (!solution) {
    verdict.violation =
        DescribeViolation(inquiry.restatement(), values, tolerance);
    if (!question.epsilon.empty()) {
      verdict.epsilon_efficient = verdict.epsilon_weakly_efficient = false;
    }
    return inquiry.Send(verdict);
  }

  Judge judge(values, *solution, question.tolerance, inquiry);
  std::vector<Rational> point =
      ExactEvaluator(problem).ObjectiveSums(*solution);
  PARETO_ASSIGN_OR_RETURN(Judgement judgement, judge.Examine(point));
  verdict.standing = judgement.standing;
  if (!question.epsilon.empty()) {
    for (int k = 0; k < point.size(); ++k) {
      point[k] -= inquiry.restatement()
                      .scale(k)
                      .Change(MarginOf(question.epsilon, k, 0))
                      .Meant();
    }
    PARETO_ASSIGN_OR_RETURN(const Judgement shifted, judge.Examine(point));
    verdict.epsilon_efficient = shifted.standing == Standing::kEfficient;
    verdict.epsilon_weakly_efficient = shifted.standing != Standing::kDominated;
  }
  PARETO_RETURN_IF_ERROR(inquiry.Send(verdict));
  if (verdict.standing == Standing::kEfficient) return absl::OkStatus();
  PARETO_ASSIGN_OR_RETURN(Found rival, std::move(judgement.rival));
  if (inquiry.has_noise()) {
    PARETO_ASSIGN_OR_RETURN(rival, judge.Improve(rival));
  }
  return inquiry.Send(std::move(rival.solution));
}

}  // namespace pareto::decide
