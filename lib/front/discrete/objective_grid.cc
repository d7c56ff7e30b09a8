#include "pareto/front/discrete/objective_grid.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "pareto/model/linear_form.h"

namespace pareto {
namespace {

constexpr int kUnitsInContinuousStep = 1'000'000;
constexpr int kCoordinateBits = 123;

bool IsFar(Coordinate coordinate) {
  return coordinate >= kFarCoordinate || coordinate <= -kFarCoordinate;
}

Integer ToInteger(Coordinate value) {
  Integer result(static_cast<int64_t>(value >> 64));
  return (result << 64) + static_cast<uint64_t>(value);
}

Coordinate CoordinateOfBound(double bound, const Rational& unit) {
  if (std::isinf(bound)) return bound > 0 ? kFarCoordinate : -kFarCoordinate;
  return ToCoordinate(Ceil(Rational(bound) / unit));
}

}  // namespace

Coordinate ToCoordinate(const Integer& value) {
  if (mpz_sizeinbase(value.get_mpz_t(), 2) > kCoordinateBits) {
    return sgn(value) * kFarCoordinate;
  }
  const Coordinate high = mpz_getlimbn(value.get_mpz_t(), 1);
  return sgn(value) * ((high << 64) | mpz_getlimbn(value.get_mpz_t(), 0));
}

ObjectiveGrid::ObjectiveGrid(const Model& problem,
                             const std::vector<double>& steps) {
  for (int k = 0; k < problem.objectives.size(); ++k) {
    const std::vector<Term>& terms = problem.objectives[k].terms;
    const Rational step = steps.empty() ? 0 : DecimalValue(steps[k]);
    const auto spacing = ValueSpacing(problem, terms);
    const Rational unit = spacing.value_or(step / kUnitsInContinuousStep);
    const Interval range = ValueRange(problem, terms);
    units_.push_back(unit);
    reaches_.push_back(std::clamp<Coordinate>(
        ToCoordinate(Ceil(step / unit)) - 1, 0, kFarCoordinate / 2));
    least_.push_back(CoordinateOfBound(range.lower, unit));
    most_.push_back(CoordinateOfBound(range.upper, unit));
    scales_.push_back(
        std::clamp(unit.get_d() / LargestCoefficient(terms), 1e-100, 1e100));
  }
}

absl::StatusOr<GridPoint> ObjectiveGrid::Locate(
    const std::vector<Rational>& point) const {
  GridPoint location;
  for (int k = 0; k < size(); ++k) {
    location.push_back(ToCoordinate(Ceil(point[k] / units_[k])));
    if (IsFar(location.back())) {
      return absl::OutOfRangeError(absl::StrCat(
          "the values of objective ", k + 1,
          " need more than 37 digits to tell apart; round its smallest "
          "coefficients, or give it a larger step"));
    }
  }
  return location;
}

GridPoint ObjectiveGrid::Shadow(GridView location) const {
  GridPoint shadow(location.begin(), location.end());
  for (int k = 0; k < size(); ++k) shadow[k] -= reaches_[k];
  return shadow;
}

bool ObjectiveGrid::is_exact() const { return std::ranges::max(reaches_) == 0; }

ExactBound ObjectiveGrid::Value(int k, Coordinate coordinate) const {
  if (IsFar(coordinate)) return std::nullopt;
  return Rational(ToInteger(coordinate) * units_[k]);
}

ObjectiveBox ObjectiveGrid::Zone(GridView corner) const {
  ObjectiveBox box(size());
  for (int k = 0; k < size(); ++k) {
    if (corner[k] < most_[k]) box.upper[k] = Value(k, corner[k]);
  }
  return box;
}

std::vector<double> ObjectiveGrid::Weights() const {
  std::vector<double> weights;
  for (int k = 0; k < size(); ++k) {
    const double step =
        units_[k].get_d() * static_cast<double>(reaches_[k] + 1);
    weights.push_back(
        std::ldexp(1.0, -std::ilogb(std::clamp(step, 1e-100, 1e100))));
  }
  return weights;
}

bool ObjectiveGrid::is_bounded() const {
  return std::ranges::none_of(least_, IsFar) &&
         std::ranges::none_of(most_, IsFar);
}

}  // namespace pareto
