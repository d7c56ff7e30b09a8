#include "pareto/decide/scalarization.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "pareto/front/method_choice.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

constexpr double kLargestWhole = 0x1p53;
// Enough for the difference between two decimals of ordinary sizes.
constexpr int kMostParts = 4;

int AddVariable(double lower, double upper, Model& problem) {
  problem.variables.push_back({.lower = lower, .upper = upper});
  return problem.variables.size() - 1;
}

// Adds a variable that equals the sum of the terms less `offset`. One that no
// number of a model can hold is a quotient, or the sum of several.
int AddEqualVariable(std::vector<Term> terms, Rational offset, Model& problem) {
  const auto fits = [](const Rational& value) {
    return DecimalValue(NearestDouble(value)) == value;
  };
  if (!fits(offset) && abs(offset.get_num()) < kLargestWhole &&
      offset.get_den() < kLargestWhole) {
    const int quotient = AddVariable(-kInfinity, kInfinity, problem);
    const double numerator = offset.get_num().get_d();
    problem.constraints.push_back(
        {.terms = {{quotient, offset.get_den().get_d()}},
         .lower = numerator,
         .upper = numerator});
    terms.push_back({quotient, -1});
    offset = 0;
  }
  for (int parts = 1; parts < kMostParts && !fits(offset); ++parts) {
    const double part = NearestDouble(offset);
    terms.push_back({AddVariable(1, 1, problem), -part});
    offset -= DecimalValue(part);
  }
  const int variable = AddVariable(-kInfinity, kInfinity, problem);
  const double side = NearestDouble(offset);
  terms.push_back({variable, -1});
  problem.constraints.push_back(
      {.terms = std::move(terms), .lower = side, .upper = side});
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
    const std::vector<Rational>& target) {
  Model problem = inquiry_.problem();
  const int largest = AddVariable(-kInfinity, kInfinity, problem);
  for (int k = 0; k < weights_.size(); ++k) {
    if (weights_[k] == 0) continue;
    const int shortfall =
        AddEqualVariable(problem.objectives[k].terms, target[k], problem);
    problem.constraints.push_back(
        {.terms = {{shortfall, weights_[k]}, {largest, -1}}, .upper = 0});
  }
  problem.objectives.push_back({.terms = {{largest, 1}}});
  const int goal = weights_.size();
  Subproblems shortfalls(std::move(problem), inquiry_);
  PARETO_ASSIGN_OR_RETURN(const Found best,
                          OrInfeasible(shortfalls.Minimize(goal, {})));
  ExactBound least;
  Rational slack = 0;
  std::vector<Tie> ties(weights_.size());
  if (HasDiscreteObjectives(inquiry_.problem()))
    ties = shortfalls.TiesAt(best.solution);
  for (int k = 0; k < weights_.size(); ++k) {
    if (weights_[k] == 0) continue;
    const Rational weight = DecimalValue(weights_[k]);
    const Rational shortfall = weight * (best.point[k] - target[k]);
    if (!least || shortfall > *least) least = shortfall;
    slack = std::max<Rational>(slack, weight * ties[k].slack);
  }
  return Rational(least.value_or(0) + slack);
}

absl::StatusOr<Found> Projector::Project(const std::vector<double>& reference) {
  std::vector<Rational> target(weights_.size());
  for (int k = 0; k < target.size(); ++k) {
    target[k] = inquiry_.ToMinimized(k, reference[k]);
  }
  PARETO_ASSIGN_OR_RETURN(const Rational shortfall, FindLeastShortfall(target));
  Limits limits(weights_.size());
  for (int k = 0; k < weights_.size(); ++k) {
    if (weights_[k] == 0) continue;
    limits[k] = target[k] + shortfall / DecimalValue(weights_[k]);
  }
  PARETO_ASSIGN_OR_RETURN(
      const Found best, Expect(subproblems_.Minimize(weights_.size(), limits)));
  return subproblems_.ImproveUnlessWithinGap(best);
}

}  // namespace pareto::decide
