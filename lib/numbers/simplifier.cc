#include "pareto/numbers/simplifier.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>
#include <utility>

#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// How often exact numbers may pass for multiples of a unit, in a line that has
// no other sign of rounding.
constexpr double kChanceForSuspects = 1e-5;
// One sum of money may well be a cent from twice another. It takes this many
// different numbers to show that a model was rounded.
constexpr int kFewestWitnesses = 3;
// A float seldom ends in so many zero bits that it has no more than these.
constexpr int kBitsOfExactFloat = 12;
// Half the spacing of floats, as a share of a power of two.
constexpr double kFloatRounding = 0x1p-24;

bool IsPlain(double number) {
  return number == 0 || std::abs(number) >= kHugeValue;
}

bool HasManyBits(double number) {
  const double scaled =
      std::scalbn(number, kBitsOfExactFloat - 1 - std::ilogb(number));
  return scaled != std::trunc(scaled);
}

// Exact multiples of a price, or of 1, are no sign of rounding.
bool KeepsRatios(const Line& line, const Multiples& simple) {
  std::optional<Rational> unit;
  for (int i = 0; i < line.size(); ++i) {
    if (IsPlain(line[i])) continue;
    const Rational multiple = DecimalValue(simple.multiples[i]);
    if (!unit) unit = DecimalValue(line[i]) / multiple;
    if (*unit * multiple != DecimalValue(line[i])) return false;
  }
  return true;
}

// Whether so many numbers would hardly be such small multiples by chance.
bool IsConvincing(const std::vector<RoughNumber>& numbers,
                  const Multiples& simple, int fewest_numbers) {
  std::map<double, double> errors;  // In units, by multiple.
  double largest_share = 0;
  for (int i = 0; i < numbers.size(); ++i) {
    const auto& [value, error] = numbers[i];
    if (IsPlain(value)) continue;
    const double multiple = std::abs(simple.multiples[i]);
    errors[multiple] = multiple * error / std::abs(value);
    largest_share = std::max(largest_share, error / std::abs(value));
  }
  if (std::ssize(errors) < fewest_numbers) return false;
  // Short decimals have passed a test each.
  if (simple.unit == 1) return true;
  // The largest number fixes the unit, in as many ways as its multiple.
  double chance = errors.rbegin()->first;
  errors.erase(std::prev(errors.end()));
  for (const auto& [multiple, error] : errors) {
    chance *= 2 * (error + multiple * largest_share);
  }
  return chance <= kChanceForSuspects;
}

}  // namespace

Line LineOf(const std::vector<Term>& terms) {
  Line line;
  line.reserve(terms.size() + 2);
  for (const Term& term : terms) line.push_back(term.coefficient);
  return line;
}

Line LineOf(const Constraint& row) {
  Line line = LineOf(row.terms);
  line.insert(line.end(), {row.lower, row.upper});
  return line;
}

Simplifier::Simplifier(const Model& model, const RoundingErrors& errors)
    : model_(model), errors_(errors) {
  for (const Objective& objective : model.objectives) {
    Survey(LineOf(objective.terms));
  }
  for (const Constraint& row : model.constraints) Survey(LineOf(row));
  for (const Indicator& indicator : model.constructs.indicators) {
    Survey(LineOf(indicator.constraint));
  }
}

void Simplifier::Survey(const Line& line) {
  for (const double number : line) {
    const double error = errors_.Of(number);
    if (error == 0) continue;
    shows_rounding_ = true;
    if (error > kFloatRounding * std::abs(number)) shows_floats_ = true;
  }
  if (shows_rounding_ || !HasLongFraction(line)) return;
  const std::vector<RoughNumber> numbers = AsSuspects(line);
  const std::optional<Simplification> simple = Find(numbers, {});
  shows_rounding_ = simple && !KeepsRatios(line, *simple) &&
                    IsConvincing(numbers, *simple, kFewestWitnesses);
}

bool Simplifier::HasLongFraction(const Line& line) const {
  return std::ranges::any_of(line, [&](double number) {
    return number != std::trunc(number) && errors_.OfSuspect(number) > 0;
  });
}

bool Simplifier::HasComputedNumber(const Line& line) const {
  return std::ranges::any_of(
      line, [&](double number) { return errors_.Of(number) > 0; });
}

// Large floats have few decimal places or none, and only show as a whole line.
bool Simplifier::MayBeFloats(const Line& line) const {
  const auto is_float = [&](double number) {
    return IsPlain(number) || RoundingOf(number) > doubles_.OfSuspect(number);
  };
  const auto is_long = [](double number) {
    return !IsPlain(number) && HasManyBits(number);
  };
  return shows_floats_ && std::ranges::any_of(line, is_long) &&
         std::ranges::all_of(line, is_float);
}

bool Simplifier::MayBeComputed(const Line& line) const {
  const auto is_suspect = [&](double number) {
    return errors_.OfSuspect(number) > 0;
  };
  return HasLongFraction(line) || MayBeFloats(line) ||
         (shows_rounding_ && std::ranges::any_of(line, is_suspect));
}

// What it costs to store and print the number, with no arithmetic in floats.
double Simplifier::RoundingOf(double number) const {
  if (IsPlain(number)) return 0;
  const double error = doubles_.OfSuspect(number);
  if (std::abs(static_cast<float>(number) - number) > error) return error;
  return error + std::scalbn(kFloatRounding, std::ilogb(number));
}

std::vector<RoughNumber> Simplifier::AsSuspects(const Line& line) const {
  std::vector<RoughNumber> numbers;
  numbers.reserve(line.size());
  for (const double number : line) {
    numbers.push_back({number, errors_.OfSuspect(number)});
  }
  return numbers;
}

bool Simplifier::MergesTypedNumbers(const std::vector<RoughNumber>& numbers,
                                    const Multiples& simple) const {
  std::map<double, double> typed;  // By multiple.
  for (int i = 0; i < numbers.size(); ++i) {
    const double size = std::abs(numbers[i].value);
    if (errors_.Of(size) > 0) continue;
    const auto entry = typed.emplace(std::abs(simple.multiples[i]), size).first;
    if (entry->second != size) return true;
  }
  return false;
}

// Whether an integer's coefficient moves too far against a side or against
// another such coefficient, where the two cancel.
bool Simplifier::MovesBigM(const std::vector<RoughNumber>& numbers,
                           const Multiples& simple,
                           const std::vector<Term>& terms) const {
  std::vector<std::tuple<double, double, bool>> parts;
  for (int i = 0; i < numbers.size(); ++i) {
    const double value = numbers[i].value;
    const bool is_term = i < terms.size();
    if (IsPlain(value) ||
        (is_term && !model_.variables[terms[i].variable].is_integer)) {
      continue;
    }
    parts.emplace_back(std::abs(value), simple.multiples[i] / value, is_term);
  }
  std::ranges::sort(parts, std::greater());
  const double limit = kMostErrorBesideInteger * SmallestCoefficient(terms);
  double least = kInfinity;
  double most = 0;
  bool has_term = false;
  for (const auto& [size, factor, is_term] : parts) {
    least = std::min(least, factor);
    most = std::max(most, factor);
    has_term = has_term || is_term;
    if (has_term && (most / least - 1) * size > limit) return true;
  }
  return false;
}

std::optional<Simplification> Simplifier::Find(
    std::vector<RoughNumber> numbers, const std::vector<Term>& terms) const {
  std::optional<Multiples> simple = FindSimpleNumbers(numbers);
  if (simple && !terms.empty() && MovesBigM(numbers, *simple, terms)) {
    // That is sound only if the simple numbers would be written just so.
    for (auto& [value, error] : numbers) {
      error = std::min(error, RoundingOf(value));
    }
    simple = FindSimpleNumbers(numbers);
  }
  if (!simple) return std::nullopt;
  std::vector<RoughNumber> suspects;
  for (const RoughNumber& number : numbers) {
    if (number.error > 0 && errors_.Of(number.value) == 0) {
      suspects.push_back(number);
    }
  }
  if (!suspects.empty() && MergesTypedNumbers(numbers, *simple)) {
    return std::nullopt;
  }
  return Simplification{*std::move(simple), std::move(suspects)};
}

// The smaller errors come first, as they can reveal larger multiples.
std::optional<Simplification> Simplifier::Simplify(
    const Line& line, double smallest, const std::vector<Term>& terms) const {
  std::vector<RoughNumber> numbers = AsSuspects(line);
  const bool is_computed = HasComputedNumber(line);
  if (is_computed || shows_rounding_) {
    auto simple = Find(numbers, terms);
    if (simple && (is_computed || (!KeepsRatios(line, *simple) &&
                                   IsConvincing(numbers, *simple, 2)))) {
      return simple;
    }
  }
  if (MayBeFloats(line)) {
    for (auto& [value, error] : numbers) {
      if (IsPlain(value) || !HasManyBits(value)) continue;
      error = std::max(error, RoundingOf(value));
    }
    auto simple = Find(numbers, terms);
    if (simple && !KeepsRatios(line, *simple) &&
        IsConvincing(numbers, *simple, kFewestWitnesses)) {
      return simple;
    }
  }
  for (auto& [value, error] : numbers) {
    error = AllowedError(value, smallest, errors_);
  }
  return Find(std::move(numbers), terms);
}

}  // namespace pareto
