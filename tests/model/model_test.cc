#include "pareto/model/model.h"

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/rational.h"

namespace pareto {
namespace {

using ::testing::HasSubstr;
using ::testing::Optional;

Model TwoVariables() {
  return {.variables = {{"a", 1, 5, true}, {"b", 0, 0.3, false}},
          .constraints = {{"cap", {{0, 0.1}, {1, 1}}, -kInfinity, 0.3}},
          .objectives = {{.terms = {{0, 1.5}}}}};
}

TEST(RationalTest, DoublesStandForTheirShortestDecimal) {
  EXPECT_EQ(DecimalValue(0.1), Rational(1, 10));
  EXPECT_EQ(DecimalValue(-2.5e-7), Rational(-1, 4'000'000));
  EXPECT_EQ(DecimalValue(0.1 + 0.2),
            Rational("7500000000000001/25000000000000000"));
  EXPECT_EQ(DecimalValue(1e23), Rational("100000000000000000000000"));
}

TEST(RationalTest, RoundingUndoesDecimalValue) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 20'000; ++round) {
    const auto value = std::bit_cast<double>(random());
    if (!std::isfinite(value)) continue;
    ASSERT_EQ(NearestDouble(DecimalValue(value)), value);
  }
}

TEST(RationalTest, TiesRoundToEven) {
  EXPECT_EQ(NearestDouble(Rational((int64_t{1} << 53) + 1)), 0x1p53);
  EXPECT_EQ(NearestDouble(Rational(-(int64_t{1} << 53) - 3)), -0x1p53 - 4);
}

TEST(RationalTest, NoNeighbourIsNearerThanTheNearestDouble) {
  gmp_randclass random(gmp_randinit_default);
  const Rational hair = Rational(1) >> 2000;
  for (int round = 0; round < 3000; ++round) {
    Rational value = Integer(random.get_z_bits(1 + round % 150));
    value /= Integer(random.get_z_bits(round % 7 * 20)) + 1;
    value >>= round % 3 * (round % 550);
    if (round % 2 == 0) value = -value;
    const double nearest = NearestDouble(value);
    for (const double side : {-kInfinity, kInfinity}) {
      const double other = std::nextafter(nearest, side);
      const Rational middle = (Rational(nearest) + other) / 2;
      const Rational beyond = side > 0 ? hair : Rational(-hair);
      ASSERT_LE(cmp(abs(value - nearest), abs(value - other)), 0);
      ASSERT_EQ(NearestDouble(middle + beyond), other);
      ASSERT_EQ(NearestDouble(middle - beyond), nearest);
    }
  }
}

TEST(LinearFormTest, SpacingIsTheCommonDivisorOfTheDecimals) {
  const Model model{
      .variables = {{.is_integer = true}, {.is_integer = true}, {}}};
  EXPECT_EQ(ValueSpacing(model, {{0, 0.15}, {1, -0.25}}), Rational(1, 20));
  EXPECT_EQ(ValueSpacing(model, {{0, 6}, {1, 9}, {2, 0}}), Rational(3));
  EXPECT_EQ(ValueSpacing(model, {{0, 6}, {2, 1}}), std::nullopt);
}

TEST(ExactEvaluatorTest, FindsWhatFloatingPointWouldMiss) {
  const Model model = TwoVariables();
  const ExactEvaluator evaluator(model);
  const Rational tiny("1/1000000000000000000000000000000");
  EXPECT_EQ(evaluator.FindViolation({{0, 1}, {1, Rational(1, 5)}}),
            std::nullopt);
  const ExactVector over = {{0, 1}, {1, Rational(1, 5) + tiny}};
  EXPECT_THAT(evaluator.FindViolation(over), Optional(HasSubstr("row cap")));
  EXPECT_EQ(evaluator.FindViolation(over, 1e-9), std::nullopt);
  EXPECT_THAT(evaluator.FindViolation({{0, 1 + tiny}}),
              Optional(HasSubstr("not whole")));
  EXPECT_THAT(evaluator.FindViolation({}), Optional(HasSubstr("a is outside")));
}

TEST(ValidateModelTest, NamesTheFieldAndTheRule) {
  const auto fault = [](void (*spoil)(Model&)) {
    Model model = TwoVariables();
    spoil(model);
    return std::string(ValidateModel(model).message());
  };
  EXPECT_EQ(fault([](Model& m) { m.variables[0].upper = 0; }), "");
  EXPECT_THAT(fault([](Model& m) { m.objectives.clear(); }),
              HasSubstr("objectives has 0 entries"));
  EXPECT_THAT(
      fault([](Model& m) { m.objectives[0].terms[0].coefficient = NAN; }),
      HasSubstr("objectives[0].terms[0].coefficient is nan"));
  EXPECT_THAT(
      fault([](Model& m) { m.constraints[0].terms[1].variable = 2; }),
      HasSubstr("constraints[0].terms[1].variable is 2; the model has 2"));
  EXPECT_THAT(fault([](Model& m) { m.constraints[0].terms[1].variable = 0; }),
              HasSubstr("only once"));
  EXPECT_THAT(fault([](Model& m) { m.variables[1].lower = kInfinity; }),
              HasSubstr("variables[1].lower is inf"));
  EXPECT_THAT(fault([](Model& m) { m.variables[1].name = "a"; }),
              HasSubstr("names must differ"));
}

}  // namespace
}  // namespace pareto
