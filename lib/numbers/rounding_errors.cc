#include "pareto/numbers/rounding_errors.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace pareto {
namespace {

// No modelling tool prints fewer digits than this, and people seldom type them.
constexpr int kPrintedDigits = 12;
// Zeros at the end of those leave fewer than this once in 10,000 times.
constexpr int kShortenedDigits = 9;
// With no more decimal places, a long number may be a sum of money.
constexpr int kTypedPlaces = 4;
// Eight roundings of a double, and four of a float.
constexpr double kDoubleError = 0x1p-50;
constexpr double kFloatError = 0x1p-22;
// A float has 24 significant bits, and its product with a small whole number a
// few more. With very few, it is a binary fraction such as 1/4096, and exact.
constexpr int kFewestFloatBits = 13;
constexpr int kMostFloatBits = 32;
// One printed double in 10,000 looks like a float by chance.
constexpr int kMostNumbersPerFloat = 100;

struct Decimal {
  int places() const { return digits - 1 - exponent; }
  // Half a unit in the last digit that was printed.
  double PrintingError() const {
    return 0.5 * std::pow(10, exponent + 1 - std::max(digits, kPrintedDigits));
  }
  bool IsComputed(int least_digits) const {
    return digits >= least_digits && places() > kTypedPlaces;
  }

  int digits = 0;
  int exponent = 0;  // Of the first digit.
};

// Has no digits if the number is plainly exact.
Decimal ShortestDecimal(double number) {
  number = std::abs(number);
  if (number >= kHugeValue || (number < 1e8 && number == std::trunc(number))) {
    return {};
  }
  char text[32];
  char* const end = std::to_chars(text, text + sizeof text, number,
                                  std::chars_format::scientific)
                        .ptr;
  const char* const e = std::find(text, end, 'e');
  Decimal decimal{.digits = std::max<int>(e - text - 1, 1)};
  std::from_chars(e + (e[1] == '+' ? 2 : 1), end, decimal.exponent);
  return decimal;
}

int SignificantBits(double number) {
  constexpr uint64_t kHiddenBit = uint64_t{1} << 52;
  return 53 - std::countr_zero(std::bit_cast<uint64_t>(number) | kHiddenBit);
}

bool LooksLikeFloat(double number, const Decimal& decimal) {
  if (!(std::abs(number) > 1e-37) || decimal.places() <= kTypedPlaces) {
    return false;
  }
  const double nearest = static_cast<float>(number);
  const bool was_printed =
      std::abs(nearest - number) <= decimal.PrintingError();
  const int bits = SignificantBits(was_printed ? nearest : number);
  return bits >= kFewestFloatBits && bits <= kMostFloatBits;
}

double Error(double number, const Decimal& decimal, bool may_be_float) {
  const bool is_float = may_be_float && LooksLikeFloat(number, decimal);
  return decimal.PrintingError() +
         (is_float ? kFloatError : kDoubleError) * std::abs(number);
}

}  // namespace

RoundingErrors::RoundingErrors(const Model& model) {
  int64_t computed = 0;
  int64_t floats = 0;
  const auto look_at = [&](double number) {
    const Decimal decimal = ShortestDecimal(number);
    if (decimal.digits < kPrintedDigits || decimal.places() <= 0) return;
    has_long_numbers_ = true;
    computed += decimal.IsComputed(kPrintedDigits);
    floats += LooksLikeFloat(number, decimal);
  };
  const auto look_at_row = [&](const Constraint& row) {
    for (const Term& term : row.terms) look_at(term.coefficient);
    look_at(row.lower);
    look_at(row.upper);
  };
  std::ranges::for_each(model.constraints, look_at_row);
  std::ranges::for_each(model.constructs.indicators, look_at_row,
                        &Indicator::constraint);
  for (const Variable& variable : model.variables) {
    look_at(variable.lower);
    look_at(variable.upper);
  }
  for (const Objective& objective : model.objectives) {
    for (const Term& term : objective.terms) look_at(term.coefficient);
    look_at(objective.constant);
  }
  has_computed_numbers_ = computed > 0;
  has_floats_ = floats > 0 && floats * kMostNumbersPerFloat >= computed;
}

double RoundingErrors::Of(double number) const {
  const Decimal decimal = ShortestDecimal(number);
  if (!decimal.IsComputed(has_computed_numbers_ ? kShortenedDigits
                                                : kPrintedDigits)) {
    return 0;
  }
  return Error(number, decimal, has_floats_);
}

double RoundingErrors::OfSuspect(double number) const {
  const Decimal decimal = ShortestDecimal(number);
  if (decimal.digits < kShortenedDigits) return 0;
  return Error(number, decimal, has_floats_);
}

double ErrorOf(double number) {
  const double error = RoundingErrors().Of(number);
  return error > 0 ? error + kAccumulatedError * std::abs(number) : 0;
}

}  // namespace pareto
