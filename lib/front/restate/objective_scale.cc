#include "pareto/front/restate/objective_scale.h"

#include <algorithm>
#include <cmath>

#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

constexpr int kLargestDenominator = 100'000;
constexpr double kLargestWhole = 0x1p53;
// Covers rounding to a double, and from there to its shortest decimal.
constexpr double kRoundingError = 0x1p-51;

RoughNumber AsDouble(const Estimate& number) {
  const double value = NearestDouble(number.value);
  const bool fits = std::isfinite(value) && DecimalValue(value) == number.value;
  return {value, number.error + (fits ? 0 : kRoundingError * std::abs(value))};
}

// Multiples that are decimals, for exact numbers too far apart for whole ones.
std::optional<Multiples> AsDecimalMultiples(
    const std::vector<Estimate>& numbers, Integer denominator) {
  for (const int factor : {2, 5}) {
    while (denominator % factor == 0) denominator /= factor;
  }
  Multiples decimals{.unit = 1 / Rational(denominator)};
  for (const Estimate& number : numbers) {
    const RoughNumber multiple = AsDouble({number.value * denominator});
    if (multiple.error > 0 || std::abs(multiple.value) >= kHugeValue) {
      return std::nullopt;
    }
    decimals.multiples.push_back(multiple.value);
  }
  return decimals;
}

}  // namespace

Rational Estimate::Meant() const {
  if (error == 0) return value;
  if (abs(value) <= error) return 0;
  const RoughNumber rough = AsDouble(*this);
  if (!(std::abs(rough.value) < kHugeValue)) return value;
  return SimpleFractionNear(rough).value_or(value);
}

bool ObjectiveScale::is_identity() const {
  return unit == 1 && constant == restated_constant;
}

double ObjectiveScale::ReportedAt(const Rational& sum) const {
  return NearestDouble(unit * sum + constant);
}

double ObjectiveScale::Reported(double value) const {
  if (is_identity() || !std::isfinite(value)) return value;
  if (!spacing) return ReportedAt(LikeliestValue(value) - restated_constant);
  const Rational count = (DecimalValue(value) - restated_constant) / *spacing;
  return ReportedAt(Floor(count + Rational(1, 2)) * *spacing);
}

double ObjectiveScale::ReportedChange(double change) const {
  if (unit == 1 || !std::isfinite(change)) return change;
  return NearestDouble(unit * DecimalValue(change));
}

double ObjectiveScale::ErrorIn(double number) const {
  return is_literal ? 0 : ErrorOf(number);
}

Estimate ObjectiveScale::SumAt(double value) const {
  const Rational rest = DecimalValue(value) - constant;
  const double error = ErrorIn(value) + ErrorIn(NearestDouble(constant)) +
                       noise * std::abs(rest.get_d());
  return {rest / unit, error / unit.get_d()};
}

Estimate ObjectiveScale::Change(double change) const {
  return {DecimalValue(change) / unit,
          (ErrorIn(change) + noise * std::abs(change)) / unit.get_d()};
}

Estimate ObjectiveScale::Weight(double weight) const {
  return {DecimalValue(weight) * unit,
          (ErrorIn(weight) + noise * std::abs(weight)) * unit.get_d()};
}

double ObjectiveScale::RestatedMargin(double margin) const {
  return RoundTowards(Change(margin).Meant(), -1);
}

std::optional<Multiples> AsMultiples(const std::vector<Estimate>& numbers) {
  std::vector<RoughNumber> rough(numbers.size());
  std::ranges::transform(numbers, rough.begin(), AsDouble);
  if (std::ranges::any_of(numbers, &Estimate::error) ||
      std::ranges::none_of(rough, &RoughNumber::error)) {
    return FindSimpleNumbers(rough);
  }
  Multiples whole{.unit = 0};
  for (const Estimate& number : numbers) {
    whole.unit = CommonUnit(whole.unit, number.value);
  }
  for (const Estimate& number : numbers) {
    const Rational multiple = number.value / whole.unit;
    if (abs(multiple) >= kLargestWhole) {
      return AsDecimalMultiples(numbers, whole.unit.get_den());
    }
    whole.multiples.push_back(multiple.get_d());
  }
  return whole;
}

Multiples Proportional(const std::vector<Estimate>& numbers) {
  Multiples nearest;
  for (const Estimate& number : numbers) {
    nearest.multiples.push_back(NearestDouble(number.value));
  }
  return AsMultiples(numbers).value_or(nearest);
}

Rational CommonUnit(const Rational& a, const Rational& b) {
  return Rational(gcd(a.get_num(), b.get_num())) /
         lcm(a.get_den(), b.get_den());
}

Rational LikeliestValue(double value) {
  Rational rest = value;
  Integer numerator = 1;
  Integer denominator = 0;
  Integer earlier_numerator = 0;
  Integer earlier_denominator = 1;
  while (true) {
    const Integer whole = Floor(rest);
    earlier_numerator += whole * numerator;
    earlier_denominator += whole * denominator;
    numerator.swap(earlier_numerator);
    denominator.swap(earlier_denominator);
    if (denominator > kLargestDenominator) return DecimalValue(value);
    Rational fraction(numerator, denominator);
    if (NearestDouble(fraction) == value) return fraction;
    rest = 1 / (rest - whole);
  }
}

double RoundTowards(const Rational& value, double direction) {
  const double nearest = NearestDouble(value);
  if (!std::isfinite(nearest)) return nearest;
  const bool falls_short = cmp(DecimalValue(nearest), value) * direction < 0;
  return falls_short ? std::nextafter(nearest, direction * kInfinity) : nearest;
}

}  // namespace pareto
