#include "pareto/numbers/reading.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "pareto/model/exact_evaluator.h"
#include "pareto/numbers/dust.h"
#include "pareto/numbers/simple_numbers.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

using ::testing::ElementsAre;

// One row, at most `upper`, on a variable for each coefficient.
Model OneRow(const std::vector<double>& coefficients, double upper,
             bool is_integer = true) {
  Model model{.constraints = {{.upper = upper}}, .objectives = {{}}};
  for (const double coefficient : coefficients) {
    model.constraints[0].terms.push_back(
        {static_cast<int>(model.variables.size()), coefficient});
    model.variables.push_back({.is_integer = is_integer});
  }
  return model;
}

std::vector<double> NumbersOf(const Constraint& row) {
  std::vector<double> numbers;
  numbers.reserve(row.terms.size() + 1);
  for (const Term& term : row.terms) numbers.push_back(term.coefficient);
  numbers.push_back(row.upper);
  return numbers;
}

bool Allows(Model model, const std::vector<double>& values) {
  if (ReadNumbers(model).noise.rows > 0) model = Widened(model);
  ExactVector solution;
  for (int j = 0; j < values.size(); ++j) {
    solution.push_back({j, DecimalValue(values[j])});
  }
  return !ExactEvaluator(model).FindViolation(solution);
}

TEST(ReadingTest, RestoresTheSimpleNumbersOfARow) {
  Model hours = OneRow({0.833333333333, 0.0833333333333}, 3);
  const Reading reading = ReadNumbers(hours);
  EXPECT_THAT(NumbersOf(hours.constraints[0]), ElementsAre(10, 1, 36));
  EXPECT_EQ(reading.computed_numbers, 2);
  EXPECT_LT(reading.allowance, 1e-11);

  Model tenths = OneRow({3 * 0.1, 0.2F}, 7 * 0.1, /*is_integer=*/false);
  EXPECT_EQ(ReadNumbers(tenths).noise.rows, 0);
  EXPECT_THAT(NumbersOf(tenths.constraints[0]), ElementsAre(0.3, 0.2, 0.7));
}

TEST(ReadingTest, GivesAnObjectiveAUnit) {
  Model model = OneRow({1, 1}, 1);
  model.objectives[0] = {.terms = {{0, 2.0 / 7}, {1, -5.0 / 7}},
                         .constant = 1.0 / 3};
  const Reading reading = ReadNumbers(model);
  EXPECT_EQ(reading.units[0], Rational(1, 7));
  EXPECT_EQ(reading.constants[0], Rational(1, 3));
  EXPECT_EQ(model.objectives[0].terms[1].coefficient, -5);
}

TEST(ReadingTest, TypedAndWholeNumbersStayExact) {
  for (const double upper : {1.9999999, 1.999999999, 1.9999999999}) {
    Model model = OneRow({1}, upper);
    EXPECT_EQ(ReadNumbers(model).computed_numbers, 0);
    EXPECT_FALSE(Allows(model, {2}));
    EXPECT_FALSE(Allows(OneRow({1, std::numbers::pi}, upper), {2, 0}));
    EXPECT_FALSE(Allows(OneRow({1, 1.0 / 3}, upper), {2, 0}));
    EXPECT_FALSE(Allows(OneRow({1, 1.0F / 3}, upper), {2, 0}));
  }
  EXPECT_FALSE(Allows(OneRow({1e14 + 1, 1.0 / 3}, 1e14), {1, 0}));
  EXPECT_FALSE(Allows(OneRow({1234567890.12, 1}, 2469135780.23), {2, 0}));
}

TEST(ReadingTest, ARowHoldsToWithinTheErrorsOfItsNumbers) {
  const double a = std::sqrt(2.0);
  const double b = std::sqrt(3.0);
  for (const bool is_integer : {true, false}) {
    const double sum = 3 * a + 5 * b;
    EXPECT_TRUE(Allows(OneRow({a, b}, sum * (1 - 4e-16), is_integer), {3, 5}));
    EXPECT_FALSE(Allows(OneRow({a, b}, sum * (1 - 1e-11), is_integer), {3, 5}));
  }
  EXPECT_TRUE(Allows(OneRow({1, -1}, 0.3 - 0.1 - 0.2), {4, 4}));
}

TEST(ReadingTest, NoBigMLeaks) {
  for (const bool is_integer : {true, false}) {
    for (const double big : {1e6, 1e9, 1e12}) {
      Model off = OneRow({std::numbers::e, -big * std::numbers::pi}, 0);
      off.variables[0].is_integer = is_integer;
      EXPECT_FALSE(Allows(off, {is_integer ? 1 : 1e-30, 0}));

      Model on = OneRow({1, big}, big + std::numbers::e);
      on.variables[0].is_integer = is_integer;
      EXPECT_TRUE(Allows(on, {2, 1}));
      EXPECT_FALSE(Allows(on, {is_integer ? 3 : 2.719, 1}));
    }
  }
}

TEST(ReadingTest, ASideBesideABigMKeepsItsLastDigits) {
  for (const bool is_integer : {true, false}) {
    Model model = OneRow({1, 200000}, 200000 - 0x1p-6);
    model.variables[0].is_integer = is_integer;
    EXPECT_FALSE(Allows(model, {0, 1}));
  }
  Model room = OneRow({1, 200000}, 200000 + 0x3p-6);
  room.variables[0].is_integer = false;
  EXPECT_TRUE(Allows(room, {0.046, 1}));
  EXPECT_FALSE(Allows(room, {0.048, 1}));
  EXPECT_FALSE(Allows(OneRow({1, 200000, 0x1p-6 - 200000}, 0), {0, 1, 1}));
}

TEST(ReadingTest, ABigMInOtherUnitsIsStillRestored) {
  Model model = OneRow({0.333333333333, 66666666.6667}, 66666668.3333);
  ReadNumbers(model);
  EXPECT_THAT(NumbersOf(model.constraints[0]), ElementsAre(1, 2e8, 2e8 + 5));
}

TEST(ReadingTest, SumsOfMoneyKeepTheirCents) {
  const double price = 7654321098.77;
  EXPECT_FALSE(Allows(OneRow({price, price}, 7654321098.76), {1, 0}));
  EXPECT_FALSE(Allows(OneRow({2654321098.77}, 5308642197.53), {2}));

  Model model = OneRow({1.0 / 3, 1}, 1);
  model.objectives[0].terms = {{0, 7654321098.76}, {1, price}};
  EXPECT_EQ(ReadNumbers(model).units[0], 1);
  EXPECT_EQ(model.objectives[0].terms[0].coefficient, 7654321098.76);
  EXPECT_EQ(model.objectives[0].terms[1].coefficient, price);
}

TEST(ReadingTest, LongWholeNumbersAreRestoredOnlyInARoundedModel) {
  const auto read = [](const std::vector<double>& row, double side,
                       const std::vector<Term>& objective) {
    Model model = OneRow(row, side);
    model.objectives[0].terms = objective;
    ReadNumbers(model);
    return NumbersOf(model.constraints[0]);
  };
  const std::vector<double> sevenths = {285714285714, 428571428571};
  const double side = 714285714286;
  EXPECT_THAT(read(sevenths, side, {{0, 1234567890.12}}),
              ElementsAre(sevenths[0], sevenths[1], side));
  EXPECT_THAT(read(sevenths, side, {{0, 1.0 / 3}}), ElementsAre(2, 3, 5));
  EXPECT_THAT(
      read({sevenths[0], sevenths[1], 0}, side,
           {{0, 1428571428.57}, {1, 4285714285.71}, {2, 5714285714.29}}),
      ElementsAre(2, 3, 0, 5));

  const float unit = 1234567.9F;
  const std::vector<double> floats = {7 * unit, 11 * unit, 30 * unit};
  EXPECT_THAT(read(floats, 41 * unit, {{0, 0.1F}}), ElementsAre(7, 11, 30, 41));
  const float half = 3456789.5F;
  EXPECT_THAT(
      read({half, 13 * half, 47 * half, 59 * half}, 120 * half, {{0, 0.1F}}),
      ElementsAre(1, 13, 47, 59, 120));
  EXPECT_EQ(read(floats, 41 * unit, {{0, 1.0 / 3}})[0], floats[0]);
}

TEST(ReadingTest, BoundsAreReadLikeRows) {
  Model model = OneRow({1, 1}, 100);
  model.variables[0].upper = 0.3 / 0.1;
  model.variables[1] = {.lower = 2.0F / 3};
  EXPECT_TRUE(Allows(model, {3, 0.66666667}));
  EXPECT_FALSE(Allows(model, {3, 0.66666666}));
}

TEST(ReadingTest, FindsWhatALoneNumberMeans) {
  EXPECT_EQ(MeantValue(0.142857142857), Rational(1, 7));
  EXPECT_EQ(MeantValue(-1.1 * 3), Rational(-33, 10));
  EXPECT_EQ(MeantValue(0.3333333), DecimalValue(0.3333333));
  EXPECT_EQ(MeantValue(std::numbers::pi), DecimalValue(std::numbers::pi));
}

TEST(DustTest, ClearsTracesButSparesSmallRealValues) {
  Model model = OneRow({1, 1, 0}, 1e9, /*is_integer=*/false);
  model.constraints.push_back({.terms = {{2, 1}}, .upper = 2e-6});
  std::vector<double> values = {999999999.9999999, 1e-7, 1e-6};
  RemoveDust(model, 1e-13, values);
  EXPECT_THAT(values, ElementsAre(1e9, 0, 1e-6));
}

}  // namespace
}  // namespace pareto
