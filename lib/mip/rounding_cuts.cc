#include "pareto/mip/rounding_cuts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <type_traits>
#include <utility>

#include "pareto/model/rational.h"

namespace pareto {
namespace {

constexpr int kMaxAddends = 7;
constexpr int kMaxTerms = 400;
constexpr int kMaxDivisors = 6;
constexpr double kLeastViolation = 1e-3;
constexpr double kWidestSpread = 1e6;

template <typename Number>
Number From(double value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value;
  } else {
    return DecimalValue(value);
  }
}

double RoundDown(double value) { return std::floor(value); }
Rational RoundDown(const Rational& value) { return Floor(value); }

// The coefficient of an integer variable in the cut, where the side of the
// divided row has the fractional part `excess`.
template <typename Number>
Number Rounded(const Number& coefficient, const Number& excess) {
  const Number whole = RoundDown(coefficient);
  const Number beyond = coefficient - whole - excess;
  return beyond > 0 ? Number(whole + beyond / (1 - excess)) : whole;
}

}  // namespace

// The sum of the terms is at most the side.
template <typename Number>
struct RoundingCuts::Inequality {
  std::map<int, Number> terms;
  Number side = 0;
};

// An inequality on the variables' distances from their anchors, which are never
// negative. Continuous ones with a positive coefficient are left out.
template <typename Number>
struct RoundingCuts::Shifted {
  std::vector<std::pair<int, Number>> integers;
  std::vector<std::pair<int, Number>> continuous;
  Number side = 0;
};

RoundingCuts::RoundingCuts(const Model& problem)
    : problem_(problem),
      switches_(problem.variables.size()),
      is_switch_row_(problem.constraints.size()),
      columns_(problem.variables.size()) {
  const auto is_integer = [&](const Term& term) {
    return problem.variables[term.variable].is_integer;
  };
  for (int i = 0; i < problem.constraints.size(); ++i) {
    const Constraint& row = problem.constraints[i];
    if (row.terms.size() == 2 &&
        is_integer(row.terms[0]) != is_integer(row.terms[1])) {
      const Term& x = row.terms[is_integer(row.terms[0])];
      const Term& y = row.terms[is_integer(row.terms[1])];
      if ((x.coefficient > 0 ? row.upper : row.lower) == 0) {
        switches_[x.variable] = {y.variable, y.coefficient, x.coefficient};
        is_switch_row_[i] = true;
      }
    }
    if (is_switch_row_[i] || row.terms.size() > kMaxTerms) continue;
    for (const auto& [j, coefficient] : row.terms)
      columns_[j].push_back({i, coefficient});
  }
}

void RoundingCuts::ChooseAnchors() {
  anchors_.assign(values_.size(), Anchor::kNone);
  distances_.assign(values_.size(), kInfinity);
  for (int j = 0; j < values_.size(); ++j) {
    const auto consider = [&](Anchor anchor, double distance) {
      if (!(distance < distances_[j] - 1e-9)) return;
      anchors_[j] = anchor;
      distances_[j] = distance;
    };
    if (const Switch& on = switches_[j]; on.variable >= 0) {
      consider(Anchor::kSwitch,
               -on.factor / on.own_factor * values_[on.variable] - values_[j]);
    }
    consider(Anchor::kLower, values_[j] - problem_.variables[j].lower);
    consider(Anchor::kUpper, problem_.variables[j].upper - values_[j]);
  }
}

template <typename Number>
void RoundingCuts::Add(const Addend& addend, Inequality<Number>& sum) const {
  const Constraint& row = problem_.constraints[addend.row];
  Number multiplier = addend.sign;
  if (addend.cancels >= 0) {
    const auto term =
        std::ranges::find(row.terms, addend.cancels, &Term::variable);
    multiplier = -sum.terms[addend.cancels] / From<Number>(term->coefficient);
  }
  // Exact arithmetic may find the sign other than doubles did.
  if (!(multiplier * addend.sign > 0)) return;
  for (const auto& [j, coefficient] : row.terms) {
    sum.terms[j] += multiplier * From<Number>(coefficient);
  }
  sum.terms.erase(addend.cancels);
  sum.side +=
      multiplier * From<Number>(addend.sign > 0 ? row.upper : row.lower);
}

template <typename Number>
std::optional<RoundingCuts::Shifted<Number>> RoundingCuts::Shift(
    Inequality<Number> sum) const {
  Shifted<Number> shifted{.side = sum.side};
  for (const auto& [j, coefficient] : sum.terms) {
    if (anchors_[j] != Anchor::kSwitch) continue;
    const Switch& on = switches_[j];
    sum.terms[on.variable] -=
        coefficient * From<Number>(on.factor) / From<Number>(on.own_factor);
  }
  for (const auto& [j, coefficient] : sum.terms) {
    if (coefficient == 0) continue;
    const Variable& variable = problem_.variables[j];
    const Anchor anchor = anchors_[j];
    if (anchor == Anchor::kNone) return std::nullopt;
    if (anchor != Anchor::kSwitch) {
      shifted.side -=
          coefficient * From<Number>(anchor == Anchor::kLower ? variable.lower
                                                              : variable.upper);
    }
    const Number factor =
        anchor == Anchor::kLower ? coefficient : Number(-coefficient);
    if (variable.is_integer) {
      shifted.integers.emplace_back(j, factor);
    } else if (factor < 0) {
      shifted.continuous.emplace_back(j, factor);
    }
  }
  return shifted;
}

double RoundingCuts::Violation(const Shifted<double>& shifted,
                               double divisor) const {
  const double side = RoundDown(shifted.side / divisor);
  const double excess = shifted.side / divisor - side;
  if (excess < 0.01 || excess > 0.99) return 0;
  double sum = -side;
  for (const auto& [j, coefficient] : shifted.integers) {
    sum += Rounded(coefficient / divisor, excess) * distances_[j];
  }
  for (const auto& [j, coefficient] : shifted.continuous) {
    sum += coefficient / (divisor * (1 - excess)) * distances_[j];
  }
  return sum;
}

std::optional<double> RoundingCuts::ChooseDivisor(
    const Shifted<double>& shifted) const {
  std::vector<double> divisors;
  for (const auto& [j, coefficient] : shifted.integers) {
    const double size = std::abs(coefficient);
    if (distances_[j] > 1e-6 && size > 1e-6 && divisors.size() < kMaxDivisors &&
        std::ranges::count(divisors, size) == 0) {
      divisors.push_back(size);
    }
  }
  std::optional<double> best;
  double best_violation = kLeastViolation;
  for (const double divisor : divisors) {
    const double violation = Violation(shifted, divisor);
    if (violation <= best_violation) continue;
    best = divisor;
    best_violation = violation;
  }
  return best;
}

bool RoundingCuts::IsTight(int row, double sign) const {
  const Constraint& constraint = problem_.constraints[row];
  const double side = sign > 0 ? constraint.upper : constraint.lower;
  return std::isfinite(side) &&
         std::abs(activities_[row] - side) <= 1e-6 * (1 + std::abs(side));
}

// Cancels the continuous variable that is furthest from its anchor.
std::optional<RoundingCuts::Addend> RoundingCuts::ChooseAddend(
    const Inequality<double>& sum, const std::vector<Addend>& used) const {
  std::optional<Addend> best;
  double best_distance = 1e-6;
  for (const auto& [j, coefficient] : sum.terms) {
    if (problem_.variables[j].is_integer || distances_[j] <= best_distance ||
        std::abs(coefficient) < 1e-9) {
      continue;
    }
    for (const auto& [row, entry] : columns_[j]) {
      const double sign = coefficient * entry < 0 ? 1 : -1;
      if (!IsTight(row, sign) ||
          std::ranges::count(used, row, &Addend::row) > 0)
        continue;
      best = {row, sign, j};
      best_distance = distances_[j];
      break;
    }
  }
  return best;
}

std::optional<Constraint> RoundingCuts::Derive(
    const std::vector<Addend>& addends, double divisor) const {
  Inequality<Rational> sum;
  for (const Addend& addend : addends) Add(addend, sum);
  const auto shifted = Shift(std::move(sum));
  if (!shifted) return std::nullopt;
  const Rational exact_divisor = DecimalValue(divisor);
  Inequality<Rational> cut{.side = RoundDown(shifted->side / exact_divisor)};
  const Rational excess = shifted->side / exact_divisor - cut.side;
  const auto add_distance = [&](int j, const Rational& factor) {
    const Variable& variable = problem_.variables[j];
    cut.terms[j] += anchors_[j] == Anchor::kLower ? factor : Rational(-factor);
    if (anchors_[j] == Anchor::kLower)
      cut.side += factor * DecimalValue(variable.lower);
    if (anchors_[j] == Anchor::kUpper)
      cut.side -= factor * DecimalValue(variable.upper);
    if (const Switch& on = switches_[j]; anchors_[j] == Anchor::kSwitch) {
      cut.terms[on.variable] -=
          factor * DecimalValue(on.factor) / DecimalValue(on.own_factor);
    }
  };
  for (const auto& [j, coefficient] : shifted->integers) {
    add_distance(j, Rounded<Rational>(coefficient / exact_divisor, excess));
  }
  for (const auto& [j, coefficient] : shifted->continuous) {
    add_distance(j, coefficient / (exact_divisor * (1 - excess)));
  }
  Constraint row{.upper = NearestDouble(cut.side)};
  for (const auto& [j, coefficient] : cut.terms) {
    if (coefficient == 0) continue;
    row.terms.push_back({j, NearestDouble(coefficient)});
    const double size = std::abs(row.terms.back().coefficient);
    if (size > kWidestSpread || size < 1 / kWidestSpread) return std::nullopt;
  }
  if (row.terms.empty() || std::abs(row.upper) > 1000 * kWidestSpread)
    return std::nullopt;
  return row;
}

std::optional<Constraint> RoundingCuts::FindFrom(int row, double sign) const {
  std::vector<Addend> addends = {{row, sign}};
  Inequality<double> sum;
  while (true) {
    Add(addends.back(), sum);
    if (sum.terms.size() > kMaxTerms) return std::nullopt;
    const auto shifted = Shift(sum);
    if (const auto divisor = shifted ? ChooseDivisor(*shifted) : std::nullopt) {
      return Derive(addends, *divisor);
    }
    const auto next = ChooseAddend(sum, addends);
    if (!next || addends.size() == kMaxAddends) return std::nullopt;
    addends.push_back(*next);
  }
}

std::vector<Constraint> RoundingCuts::Find(absl::Span<const double> values,
                                           const StopSignal& stop) {
  values_ = values;
  ChooseAnchors();
  activities_.clear();
  for (const Constraint& row : problem_.constraints) {
    double& activity = activities_.emplace_back(0);
    for (const auto& [j, coefficient] : row.terms)
      activity += coefficient * values[j];
  }
  std::vector<Constraint> cuts;
  for (int i = 0; i < activities_.size() && !stop(); ++i) {
    if (is_switch_row_[i] || problem_.constraints[i].terms.size() > kMaxTerms)
      continue;
    for (const double sign : {1.0, -1.0}) {
      if (!IsTight(i, sign)) continue;
      if (auto cut = FindFrom(i, sign)) cuts.push_back(*std::move(cut));
    }
  }
  return cuts;
}

}  // namespace pareto
