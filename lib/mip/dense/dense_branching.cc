#include "pareto/mip/dense/dense_branching.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace pareto {
namespace {

constexpr double kIntegerTolerance = 1e-6;

double RoundDown(double value) {
  // Values are far below 2^63, and std::floor is a library call without SSE4.
  const auto whole = static_cast<double>(static_cast<int64_t>(value));
  return whole - (whole > value);
}

// The nearest whole number within the bounds, even for a NaN.
double NearestWithin(double value, double lower, double upper) {
  return value > lower ? RoundDown(std::min(value, upper) + 0.5) : lower;
}

// A rise far past the gap is worth little more than one that just closes it,
// but must count for something, or all the good branches would tie.
double Worth(double rise, double gap) {
  return rise / (rise + 3 * gap + 1e-100) + 1e-6;
}

}  // namespace

std::optional<DenseBranch> ChooseFractional(const Tableau& tableau,
                                            const PseudoCosts& pseudo_costs,
                                            double gap) {
  const TableauArrays& a = tableau.arrays();
  DenseBranch best;
  double best_score = -1;
  for (int i = 1; i < a.rows; ++i) {
    const int variable = a.row_variable[i];
    const double value = a.value[i];
    if (!tableau.IsInteger(variable) ||
        !(value > a.row_lower[i] && value < a.row_upper[i])) {
      continue;
    }
    const double split = RoundDown(value);
    const double fraction = value - split;
    if (std::min(fraction, 1 - fraction) < kIntegerTolerance) continue;
    const int source = tableau.rows().columns[variable].variable;
    const Penalties rates = pseudo_costs.IsReliable(source)
                                ? Penalties{pseudo_costs.Rate(source, false),
                                            pseudo_costs.Rate(source, true)}
                                : tableau.FindPenalties(i);
    const double down = rates.down * fraction;
    const double up = rates.up * (1 - fraction);
    const double score = Worth(down, gap) * Worth(up, gap);
    if (score > best_score) {
      best_score = score;
      best = {variable, i, split, value, up < down};
    }
  }
  if (best_score < 0) return std::nullopt;
  return best;
}

std::optional<DenseBranch> ChooseAnyFree(const Tableau& tableau,
                                         const std::vector<double>* values) {
  const TableauArrays& a = tableau.arrays();
  std::optional<DenseBranch> best;
  double best_score = 0;
  for (int j = 0; j < tableau.num_variables(); ++j) {
    const double lower = a.lower[j];
    const double upper = a.upper[j];
    if (!tableau.IsInteger(j) || lower == upper) continue;
    const double middle = RoundDown((lower + upper) / 2);
    const double value = values != nullptr ? (*values)[j] : middle;
    const double nearest = NearestWithin(value, lower, upper);
    // A value that is whole only within the tolerance is the likely culprit.
    const double leak =
        value > lower && value < upper ? std::abs(value - nearest) : 0;
    const double score = leak > 1e-12 ? 1e30 * leak : upper - lower;
    if (score <= best_score) continue;
    best_score = score;
    // Halving is what ends the search when a whole range looks alike to the LP.
    const double split = leak > 1e-12 ? RoundDown(value) : middle;
    best = DenseBranch{j, -1, split, value, nearest > split};
  }
  return best;
}

void RoundToAssignment(const Tableau& tableau,
                       const std::vector<double>& values,
                       Assignment& assignment) {
  const TableauArrays& a = tableau.arrays();
  assignment.clear();
  for (const auto& [variable, value] : tableau.rows().removed) {
    assignment.push_back({variable, static_cast<int64_t>(value)});
  }
  for (int j = 0; j < tableau.num_variables(); ++j) {
    if (!tableau.IsInteger(j)) continue;
    const double value = NearestWithin(values[j], a.lower[j], a.upper[j]);
    if (value == 0) continue;
    assignment.push_back(
        {tableau.rows().columns[j].variable, static_cast<int64_t>(value)});
  }
  if (!tableau.rows().removed.empty()) {
    std::ranges::sort(assignment, {}, &IntegerValue::variable);
  }
}

}  // namespace pareto
