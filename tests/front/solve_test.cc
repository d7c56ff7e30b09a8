// Small models whose answers are known by hand, and the checks on options.

#include "pareto/front/solve.h"

#include <cmath>
#include <string>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/io/read_model.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using Front = std::vector<std::vector<double>>;

// Minimises the objectives `first` and `second`.
Model Lp(const std::string& first, const std::string& second,
         const std::string& rest) {
  return ReadModel("Minimize multi-objectives\n first:\n  " + first +
                   "\n second:\n  " + second + "\nSubject To\n" + rest +
                   "\nEnd\n")
      .value()
      .model;
}

std::string Refusal(const Model& model, const SolveOptions& options) {
  Result result;
  const absl::Status status = Solve(model, options, result).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  return std::string(status.message());
}

TEST(SolveTest, UnboundedIntegerModelNamesTheObjective) {
  const Summary summary =
      SolveAll(Lp("x", "x - y", "y - 2 x >= 0\nGeneral\n x y"), {}).summary;
  EXPECT_EQ(summary.outcome, Outcome::kUnbounded);
  EXPECT_EQ(summary.unbounded_objective, 1);
  EXPECT_THAT(summary.detail, HasSubstr("second"));
}

TEST(SolveTest, EndlessIntegerFrontIsUnbounded) {
  EXPECT_EQ(SolveAll(Lp("x", "-x", "x >= 0\nGeneral\n x"), {}).summary.outcome,
            Outcome::kUnbounded);
}

TEST(SolveTest, UnboundedRelaxationWithoutIntegerSolutionIsInfeasible) {
  for (const char* rows : {"2 x - 2 y = 1", "3 a + 5 b = 7\n x - y <= 4"}) {
    const Model model =
        Lp("-x", "y + 0 a + 0 b", std::string(rows) + "\nGeneral\n x y a b");
    EXPECT_EQ(SolveAll(model, {}).summary.outcome, Outcome::kInfeasible)
        << rows;
  }
}

TEST(SolveTest, UnboundedVariablesCanHaveAFiniteFront) {
  const Result result =
      SolveAll(Lp("x + s", "y", "2 x + 3 y - s = 7\nGeneral\n x y s"), {});
  EXPECT_EQ(result.summary.outcome, Outcome::kComplete);
  EXPECT_EQ(result.Front(), (Front{{2, 1}, {5, 0}}));
}

TEST(SolveTest, BranchingWithoutEndFailsAndSaysWhatToDo) {
  // x is both even and odd, which the equality rows do not show.
  const Model model =
      Lp("0 x", "0 y",
         "x - 2 y <= 0\n x - 2 y >= 0\n x - 2 z = 1\nGeneral\n x y z");
  const Summary summary = SolveAll(model, {.method = "exact"}).summary;
  EXPECT_EQ(summary.outcome, Outcome::kFailed);
  EXPECT_THAT(summary.detail, HasSubstr("give it bounds"));
}

TEST(SolveTest, BinaryWithinToleranceOfZeroOpensNothing) {
  const Model model =
      Lp("10 y", "-s",
         "q - 1000000000 y <= 0\n q - r - 0.001 s = 0\nBinary\n y s");
  for (const char* method : {"auto", "sparse"}) {
    EXPECT_EQ(SolveAll(model, {.method = method}).Front(),
              (Front{{0, 0}, {10, -1}}));
  }
}

TEST(SolveTest, DecimalsAddUpExactly) {
  const Model model = Lp("-0.1 a - 0.2 b - 0.3 c", "a + b + 2 c",
                         "0.1 a + 0.2 b + 0.3 c <= 0.3\nBinary\n a b c");
  EXPECT_EQ(SolveAll(model, {}).Front(), (Front{{-0.3, 2}, {-0.2, 1}, {0, 0}}));
}

TEST(SolveTest, WideIntegerRanges) {
  const Model model = Lp("x", "y",
                         "1000000007 x + 1000000009 y >= 3000000024\n"
                         "Bounds\n x <= 1e12\n y <= 1e12\nGeneral\n x y");
  EXPECT_EQ(SolveAll(model, {}).Front(),
            (Front{{0, 3}, {1, 2}, {3, 1}, {4, 0}}));
}

TEST(SolveTest, FixedContinuousVariableIsOnlyAConstant) {
  const Result result = SolveAll(
      Lp("x + 2.5 one", "-x", "x <= 1\nBounds\n one = 1\nGeneral\n x"), {});
  EXPECT_EQ(result.summary.coverage, Coverage::kAllPoints);
  EXPECT_EQ(result.Front(), (Front{{2.5, 0}, {3.5, -1}}));
}

TEST(SolveTest, ModelWithoutVariables) {
  Model model{.objectives = {{.constant = 3}}};
  EXPECT_EQ(SolveAll(model, {}).Front(), (Front{{3}}));
  model.constraints.push_back({.lower = 1});
  EXPECT_EQ(SolveAll(model, {}).summary.outcome, Outcome::kInfeasible);
}

TEST(SolveTest, ValuesWithTooManyDigitsFailClearly) {
  const Summary summary =
      SolveAll(Lp("1e-40 x - 1e10 y", "y", "x + y >= 1\nBinary\n x y"), {})
          .summary;
  EXPECT_EQ(summary.outcome, Outcome::kFailed);
  EXPECT_THAT(summary.detail, HasSubstr("digits"));
}

TEST(SolveTest, DefaultStepsAreRoundAndKeepBothEnds) {
  const Model model = Lp(
      "x + 100 y", "z", "x + z + 900 y >= 1000\nBounds\n x <= 300\nBinary\n y");
  const Result result = SolveAll(model, {});
  EXPECT_EQ(result.summary.coverage, Coverage::kWithinSteps);
  EXPECT_THAT(result.summary.steps, ::testing::ElementsAre(2, 10));
  EXPECT_EQ(result.Front().front(), (std::vector<double>{0, 1000}));
  EXPECT_EQ(result.Front().back(), (std::vector<double>{200, 0}));
}

// The front is (10, 1002), (11, 1) and (12, 0).
TEST(SolveTest, DefaultStepsSeeAnEndThatIsOneWholeUnitBetter) {
  const Model model = Lp(
      "x", "1000 w + v",
      "57 a + 27 b + 51 c + 59 d + 29 e + 5 f + 19 g + 35 h + 34 i + 28 j + x "
      "= 162\n"
      " w + x >= 11\n v + x >= 12\nBounds\n 10 <= x <= 12\n w <= 2\n v <= 2\n"
      "Binary\n a b c d e f g h i j");
  EXPECT_THAT(SolveAll(model, {}).summary.steps,
              ::testing::ElementsAre(0.02, 10));
}

TEST(SolveTest, StepOfZeroKeepsAnIntegerObjectiveOfAMixedModel) {
  const Model model =
      Lp("x", "y",
         "x + 0.01 y >= 1000\n y - x >= -990\nBounds\n x <= 1000\nGeneral\n x");
  EXPECT_THAT(SolveAll(model, {.steps = {0}}).summary.steps,
              ::testing::ElementsAre(1, 500));
}

TEST(SolveTest, ColumnsThatReachHugeValuesDoNotAbort) {
  const Model model = Lp("-4 c - 0.0003 d - 9 b - 7e6 a", "-4 d + 4000 a + 6 b",
                         "-0.0008 b + 500000 c + 5 d - 0.0009 a >= 0\n 3e6 a + "
                         "4 c - 6e6 d <= 7e7\n"
                         "Bounds\n a <= 1e6\n d <= 1e9\nGeneral\n a");
  EXPECT_EQ(SolveAll(model, {}).summary.outcome, Outcome::kComplete);
}

TEST(SolveTest, ShardsAgreeWhateverTheirMethod) {
  const Model model =
      Lp("40 x + y", "y",
         "13 x + 2 y >= -255\n 90 x - y >= -1386\n -x + 31 y >= -255\n"
         "x + y <= 500\nBounds\n x free\n y free\nGeneral\n x y");
  for (const int index : {0, 1}) {
    EXPECT_EQ(
        SolveAll(model,
                 {.method = "sparse", .shard_index = index, .shard_count = 2})
            .Front(),
        SolveAll(model, {.shard_index = index, .shard_count = 2}).Front());
  }
}

TEST(SolveTest, MixedModelWithManyObjectives) {
  Model model = Knapsack(1, 4, 32);
  model.variables.push_back({.upper = 1});
  for (Objective& objective : model.objectives)
    objective.terms.push_back({4, 0.5});
  const Result result = SolveAll(model, {.steps = {0.25}});
  EXPECT_EQ(result.summary.outcome, Outcome::kComplete);
  Front expected = SolveAll(Knapsack(1, 4, 32), {}).Front();
  for (std::vector<double>& point : expected) {
    for (double& value : point) value += 0.5;
  }
  EXPECT_EQ(result.Front(), expected);
}

TEST(SolveTest, ContinuousCoverIsByPointsUnlessTooLargeOrAskedOtherwise) {
  const Model model = Lp("x", "y", "x + y >= 10");
  const Result points = SolveAll(model, {.steps = {1}});
  EXPECT_FALSE(points.summary.blended);
  EXPECT_GE(points.points.size(), 5);
  for (const SolveOptions& options :
       {SolveOptions{.steps = {1e-6}},
        SolveOptions{.method = "vertices", .steps = {1}}}) {
    const Result blends = SolveAll(model, options);
    EXPECT_TRUE(blends.summary.blended);
    EXPECT_EQ(blends.Front(), (Front{{0, 10}, {10, 0}}));
  }
}

TEST(SolveTest, BadOptionsAreNamed) {
  const Model integer = Knapsack(1, 3, 2);
  EXPECT_THAT(Refusal(integer, {.method = "magic"}), HasSubstr("one of auto"));
  EXPECT_THAT(Refusal(integer, {.method = "vertices"}),
              HasSubstr("integer variables"));
  EXPECT_THAT(Refusal(integer, {.steps = {1, 2, 3}}), HasSubstr("steps has 3"));
  EXPECT_THAT(Refusal(integer, {.steps = {1, NAN}}), HasSubstr("steps[1]"));
  EXPECT_THAT(Refusal(integer, {.facets = true}), HasSubstr("facets"));
  EXPECT_THAT(Refusal(integer, {.threads = -1}), HasSubstr("threads is -1"));
  EXPECT_THAT(Refusal(integer, {.time_limit_seconds = NAN}),
              HasSubstr("time_limit"));
  EXPECT_THAT(Refusal(Lp("x", "y", "x + y >= 1"), {.method = "cbc"}),
              HasSubstr("no integer variables"));
  EXPECT_THAT(
      Refusal(Lp("123456789 x + y", "-x - y", "x + y >= 1\nBinary\n x y"),
              {.method = "cbc"}),
      HasSubstr("outside the range"));
}

}  // namespace
}  // namespace pareto::testing
