#include "pareto/mip/outside/proposal.h"

#include <algorithm>
#include <cmath>

#include "pareto/numbers/dust.h"

namespace pareto {
namespace {

// Of the values that a simplex computes, before dust.h amplifies it.
constexpr double kSolverNoise = 1e-14;
// A little is kept back, so that an exact check agrees.
constexpr double kAllowedExcess = 0.99 * kFeasibilityTolerance;
// More than a sum of products loses, as a share of their magnitudes.
constexpr double kSumError = 1e-15;

bool HoldsExactly(const Constraint& row, const std::vector<double>& values) {
  Rational sum = 0;
  for (const auto& [j, coefficient] : row.terms) {
    if (values[j] != 0) sum += DecimalValue(coefficient) * Rational(values[j]);
  }
  return (std::isinf(row.lower) || sum >= DecimalValue(row.lower)) &&
         (std::isinf(row.upper) || sum <= DecimalValue(row.upper));
}

bool Holds(const Model& problem, const Constraint& row,
           const std::vector<double>& values) {
  long double sum = 0;
  double magnitude = 0;
  double largest_coefficient = 0;  // These two are of continuous variables.
  double largest_term = 0;
  bool is_whole = true;
  for (const auto& [j, coefficient] : row.terms) {
    const double term = std::abs(coefficient * values[j]);
    sum += static_cast<long double>(coefficient) * values[j];
    magnitude += term;
    if (problem.variables[j].is_integer) {
      is_whole &= coefficient == std::trunc(coefficient);
    } else {
      largest_coefficient =
          std::max(largest_coefficient, std::abs(coefficient));
      largest_term = std::max(largest_term, term);
    }
  }
  const auto excess =
      static_cast<double>(std::max(row.lower - sum, sum - row.upper));
  if (largest_coefficient > 0) {
    return excess <=
           kAllowedExcess *
               std::max(std::min(largest_coefficient, 1.0), largest_term);
  }
  if (std::abs(excess) > kSumError * magnitude ||
      (is_whole && magnitude < 0x1p53)) {
    return excess <= 0;
  }
  return HoldsExactly(row, values);
}

}  // namespace

bool AcceptProposal(const Model& problem, std::vector<double>& values) {
  if (values.size() != problem.variables.size()) return false;
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = problem.variables[j];
    if (!(std::abs(values[j]) < kHugeValue) ||
        variable.lower > variable.upper) {
      return false;
    }
    if (!variable.is_integer) continue;
    values[j] =
        std::clamp(std::round(values[j]), variable.lower, variable.upper);
  }
  RemoveDust(problem, kSolverNoise, values);
  return HoldsWithinTolerance(problem, values);
}

bool HoldsWithinTolerance(const Model& problem,
                          const std::vector<double>& values) {
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = problem.variables[j];
    const double excess =
        std::max(variable.lower - values[j], values[j] - variable.upper);
    if (excess > kAllowedExcess * std::max(1.0, std::abs(values[j])))
      return false;
  }
  return std::ranges::all_of(problem.constraints, [&](const Constraint& row) {
    return Holds(problem, row, values);
  });
}

ExactVector DecimalSolution(const std::vector<double>& values) {
  ExactVector solution;
  solution.reserve(values.size() - std::ranges::count(values, 0));
  for (int j = 0; j < values.size(); ++j) {
    if (values[j] != 0) solution.push_back({j, DecimalValue(values[j])});
  }
  return solution;
}

std::vector<double> PointOf(const Model& problem,
                            const std::vector<double>& values) {
  std::vector<double> point;
  point.reserve(problem.objectives.size());
  for (const Objective& objective : problem.objectives) {
    long double sum = 0;
    for (const auto& [j, coefficient] : objective.terms) {
      sum += static_cast<long double>(coefficient) * values[j];
    }
    point.push_back(static_cast<double>(sum));
  }
  return point;
}

std::vector<Interval> WithIntegersFixed(const Model& problem,
                                        const std::vector<double>& values) {
  std::vector<Interval> bounds;
  bounds.reserve(values.size());
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = problem.variables[j];
    bounds.push_back(
        variable.is_integer
            ? Interval{std::round(values[j]), std::round(values[j])}
            : Interval{variable.lower, variable.upper});
  }
  return bounds;
}

}  // namespace pareto
