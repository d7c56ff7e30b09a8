#include "pareto/numbers/simple_numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

// How often random numbers may pass for simple ones.
constexpr double kChance = 1e-3;
// Whole multiples must be told from their neighbours by a wide margin.
constexpr double kLargestErrorInUnits = 0.05;
// Every whole number up to this is a short enough decimal for a double.
constexpr double kLargestMultiple = 1e15;
// Of a quotient of two decimals, each rounded to a double.
constexpr double kQuotientError = 0x1p-52;

// The least denominator of a fraction within `error` of `value`, from its
// continued fraction. Infinite if it is too large to be of use.
double LeastDenominator(long double value, long double error) {
  long double earlier = 0;
  long double denominator = 1;
  long double rest = value - std::floor(value);
  while (denominator < kLargestMultiple) {
    const long double scaled = value * denominator;
    if (std::abs(scaled - std::round(scaled)) <= error * denominator) {
      return static_cast<double>(denominator);
    }
    if (rest == 0) break;
    const long double quotient = std::floor(1 / rest);
    rest = 1 / rest - quotient;
    earlier = std::exchange(denominator, quotient * denominator + earlier);
  }
  return kInfinity;
}

// That a random number is as near to a fraction with no larger denominator.
double ChanceOfFraction(double denominator, double error) {
  return std::min(2 * error * denominator * denominator, 1.0);
}

bool IsPlain(double value) {
  return value == 0 || std::abs(value) >= kHugeValue;
}

std::optional<Multiples> AsShortDecimals(
    const std::vector<RoughNumber>& numbers) {
  Multiples result;
  for (const RoughNumber& number : numbers) {
    const std::optional<double> decimal = ShortDecimalNear(number);
    if (!decimal) return std::nullopt;
    result.multiples.push_back(*decimal);
  }
  return result;
}

// In increasing order, each once.
std::vector<RoughNumber> Magnitudes(const std::vector<RoughNumber>& numbers) {
  std::vector<RoughNumber> magnitudes;
  for (const auto& [value, error] : numbers) {
    if (!IsPlain(value)) magnitudes.push_back({std::abs(value), error});
  }
  std::ranges::sort(magnitudes, {}, &RoughNumber::value);
  const auto repeats = std::ranges::unique(magnitudes, {}, &RoughNumber::value);
  magnitudes.erase(repeats.begin(), repeats.end());
  return magnitudes;
}

// How many units `base` must be for all the magnitudes to be whole multiples.
std::optional<double> UnitsIn(const RoughNumber& base,
                              const std::vector<RoughNumber>& magnitudes) {
  double units = 1;
  double chance = magnitudes.size() > 1 ? 1 : 0;
  double largest_error = 0;  // Of a ratio to the base.
  for (const auto& [value, error] : magnitudes) {
    if (value == base.value) continue;
    const long double ratio = static_cast<long double>(value) / base.value;
    const double ratio_error = static_cast<double>(
        ratio * (error / value + base.error / base.value + kQuotientError));
    const double denominator =
        LeastDenominator(ratio * units, ratio_error * units);
    if (error > 0 || base.error > 0) {
      chance *= ChanceOfFraction(denominator, ratio_error * units);
    }
    units *= denominator;
    largest_error = std::max(largest_error, ratio_error);
    if (!(largest_error * units <= kLargestErrorInUnits &&
          units * std::max(1.0, value / base.value) < kLargestMultiple)) {
      return std::nullopt;
    }
  }
  if (chance > kChance) return std::nullopt;
  return units;
}

std::optional<Multiples> AsWholeMultiples(
    const std::vector<RoughNumber>& numbers) {
  const std::vector<RoughNumber> magnitudes = Magnitudes(numbers);
  const auto exact = std::ranges::find(magnitudes, 0, &RoughNumber::error);
  const RoughNumber base = exact != magnitudes.end() ? *exact : magnitudes[0];
  const std::optional<double> units = UnitsIn(base, magnitudes);
  if (!units) return std::nullopt;
  Multiples result;
  result.unit =
      base.error == 0
          ? DecimalValue(base.value) / *units
          : SimpleFractionNear({base.value / *units, base.error / *units})
                .value_or(DecimalValue(base.value) / *units);
  for (const auto& [value, error] : numbers) {
    const double multiple =
        IsPlain(value) ? value : std::round(value / base.value * *units);
    // Exact numbers must keep their exact ratios.
    if (error == 0 && !IsPlain(value) &&
        DecimalValue(value) != result.unit * multiple) {
      return std::nullopt;
    }
    result.multiples.push_back(multiple);
  }
  return result;
}

}  // namespace

std::optional<double> ShortDecimalNear(RoughNumber number) {
  if (number.error == 0 || IsPlain(number.value)) return number.value;
  // Decimals with this many places lie far enough apart.
  const double places = std::floor(-std::log10(2 * number.error / kChance));
  const double precision =
      places + std::floor(std::log10(std::abs(number.value)));
  if (!(precision >= 0)) return std::nullopt;
  char text[40];
  const char* const end =
      std::to_chars(text, text + sizeof text, number.value,
                    std::chars_format::scientific,
                    static_cast<int>(std::min(precision, 16.0)))
          .ptr;
  double decimal = 0;
  std::from_chars(text, end, decimal);
  if (std::abs(decimal - number.value) > number.error) return std::nullopt;
  return decimal;
}

std::optional<Rational> SimpleFractionNear(RoughNumber number) {
  if (const auto decimal = ShortDecimalNear(number)) {
    return DecimalValue(*decimal);
  }
  const double denominator =
      LeastDenominator(std::abs(number.value), number.error);
  if (ChanceOfFraction(denominator, number.error) > kChance) {
    return std::nullopt;
  }
  return Rational(std::round(number.value * denominator)) / denominator;
}

std::optional<Multiples> FindSimpleNumbers(
    const std::vector<RoughNumber>& numbers) {
  if (auto decimals = AsShortDecimals(numbers)) return decimals;
  return AsWholeMultiples(numbers);
}

Rational MeantValue(double number) {
  return SimpleFractionNear({number, ErrorOf(number)})
      .value_or(DecimalValue(number));
}

}  // namespace pareto
