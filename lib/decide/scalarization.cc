#include "pareto/decide/scalarization.h"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

int AddVariable(double lower, double upper, Model& problem) {
  problem.variables.push_back({.lower = lower, .upper = upper});
  return problem.variables.size() - 1;
}

// Adds a variable that equals the sum of the terms less `offset`.
int AddEqualVariable(std::vector<Term> terms, double offset, Model& problem) {
  const int variable = AddVariable(-kInfinity, kInfinity, problem);
  terms.push_back({variable, -1});
  problem.constraints.push_back(
      {.terms = std::move(terms), .lower = offset, .upper = offset});
  return variable;
}

// Nullopt if a coefficient has more digits than a model can hold.
std::optional<std::vector<Term>> MultiplyOut(const std::vector<double>& weights,
                                             const Model& problem) {
  std::map<int, Rational> sums;
  for (int k = 0; k < weights.size(); ++k) {
    const Rational weight = DecimalValue(weights[k]);
    for (const auto& [j, coefficient] : problem.objectives[k].terms) {
      sums[j] += weight * DecimalValue(coefficient);
    }
  }
  std::vector<Term> terms;
  for (const auto& [j, sum] : sums) {
    const double rounded = NearestDouble(sum);
    if (!(std::abs(rounded) < kHugeValue) || DecimalValue(rounded) != sum) {
      return std::nullopt;
    }
    if (rounded != 0) terms.push_back({j, rounded});
  }
  return terms;
}

Model WithWeightedSum(const std::vector<double>& weights, Model problem) {
  AddWeightedSum(weights, problem);
  return problem;
}

}  // namespace

int AddWeightedSum(const std::vector<double>& weights, Model& problem) {
  std::optional<std::vector<Term>> terms = MultiplyOut(weights, problem);
  if (!terms) {
    terms.emplace();
    for (int k = 0; k < weights.size(); ++k) {
      if (weights[k] == 0) continue;
      terms->push_back(
          {AddEqualVariable(problem.objectives[k].terms, 0, problem),
           weights[k]});
    }
  }
  problem.objectives.push_back({.terms = *std::move(terms)});
  return problem.objectives.size() - 1;
}

Projector::Projector(std::vector<double> weights, Inquiry& inquiry)
    : weights_(std::move(weights)),
      inquiry_(inquiry),
      subproblems_(WithWeightedSum(weights_, inquiry.problem()), inquiry) {}

// Minimises t subject to weight * (objective - reference) <= t for each.
absl::StatusOr<Rational> Projector::FindLeastShortfall(
    const std::vector<double>& reference) {
  Model problem = ToMinimization(inquiry_.model());
  const int one = AddVariable(1, 1, problem);
  const int largest = AddVariable(-kInfinity, kInfinity, problem);
  for (int k = 0; k < weights_.size(); ++k) {
    if (weights_[k] == 0) continue;
    const Objective& stated = inquiry_.model().objectives[k];
    const double sign = stated.sense == Sense::kMaximize ? -1 : 1;
    std::vector<Term> terms = problem.objectives[k].terms;
    if (stated.constant != 0) terms.push_back({one, sign * stated.constant});
    const int shortfall =
        AddEqualVariable(std::move(terms), sign * reference[k], problem);
    problem.constraints.push_back(
        {.terms = {{shortfall, weights_[k]}, {largest, -1}}, .upper = 0});
  }
  problem.objectives.push_back({.terms = {{largest, 1}}});
  const int goal = weights_.size();
  PARETO_ASSIGN_OR_RETURN(
      const Found best,
      OrInfeasible(
          Subproblems(std::move(problem), inquiry_).Minimize(goal, {})));
  return best.point[goal];
}

absl::StatusOr<Found> Projector::Project(const std::vector<double>& reference) {
  PARETO_ASSIGN_OR_RETURN(const Rational shortfall,
                          FindLeastShortfall(reference));
  Limits limits(weights_.size());
  for (int k = 0; k < weights_.size(); ++k) {
    if (weights_[k] == 0) continue;
    limits[k] = inquiry_.ToMinimized(k, reference[k]) +
                shortfall / DecimalValue(weights_[k]);
  }
  PARETO_ASSIGN_OR_RETURN(
      const Found best, Expect(subproblems_.Minimize(weights_.size(), limits)));
  return subproblems_.Improve(best);
}

}  // namespace pareto::decide
