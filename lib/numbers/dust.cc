#include "pareto/numbers/dust.h"

#include <algorithm>
#include <cmath>

#include "pareto/numbers/simple_numbers.h"

namespace pareto {
namespace {

// How much larger than those of the numbers a solution's errors may be.
constexpr double kAmplification = 16;
// And larger still, in a value that is the difference of others.
constexpr double kCancellation = 8;
// Each round follows real but tiny values through one more row, at least.
constexpr int kMaxRounds = 20;

// A value that is tiny beside the largest may still be real, in other units.
// It is if it matters to a row that holds real values. Returns whether any did.
bool SpareRealValues(const std::vector<Term>& terms, double side, double share,
                     const std::vector<double>& values,
                     std::vector<bool>& is_dust) {
  double real = side;
  double dust = 0;
  for (const auto& [j, coefficient] : terms) {
    (is_dust[j] ? dust : real) += std::abs(coefficient * values[j]);
  }
  if (real == 0 || dust <= share * real) return false;
  for (const Term& term : terms) is_dust[term.variable] = false;
  return true;
}

double NearestSide(const Constraint& row) {
  const double side = std::min(std::abs(row.lower), std::abs(row.upper));
  return side < kHugeValue ? side : 0;
}

void RemoveTinyValues(const Model& model, double share,
                      std::vector<double>& values) {
  double largest = 1;  // All values may be dust.
  for (const double value : values)
    largest = std::max(largest, std::abs(value));
  std::vector<bool> is_dust(values.size());
  bool may_change = false;
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = model.variables[j];
    is_dust[j] = values[j] != 0 && std::abs(values[j]) <= share * largest &&
                 !variable.is_integer && values[j] > variable.lower &&
                 values[j] < variable.upper && variable.lower <= 0 &&
                 variable.upper >= 0;
    may_change |= is_dust[j];
  }
  for (int round = 0; may_change; ++round) {
    if (round == kMaxRounds) return;
    may_change = false;
    for (const Constraint& row : model.constraints) {
      may_change |=
          SpareRealValues(row.terms, NearestSide(row), share, values, is_dust);
    }
    for (const Objective& objective : model.objectives) {
      may_change |= SpareRealValues(objective.terms, 0, share, values, is_dust);
    }
  }
  for (int j = 0; j < values.size(); ++j) {
    if (is_dust[j]) values[j] = 0;
  }
}

}  // namespace

void RemoveDust(const Model& model, double noise, std::vector<double>& values) {
  const double share = kAmplification * noise;
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = model.variables[j];
    double& value = values[j];
    if (variable.is_integer) continue;
    const double error = share * std::abs(value);
    if (value <= variable.lower + error) {
      value = variable.lower;
    } else if (value >= variable.upper - error) {
      value = variable.upper;
    } else {
      value = ShortDecimalNear({value, error}).value_or(value);
    }
  }
  RemoveTinyValues(model, kCancellation * share, values);
}

ExactVector WithoutDust(const Model& model, double noise,
                        const ExactVector& solution) {
  std::vector<double> values(model.variables.size());
  for (const auto& [j, value] : solution) values[j] = NearestDouble(value);
  RemoveDust(model, noise, values);
  ExactVector result;
  for (int j = 0; j < values.size(); ++j) {
    if (values[j] != 0) result.push_back({j, DecimalValue(values[j])});
  }
  return result;
}

}  // namespace pareto
