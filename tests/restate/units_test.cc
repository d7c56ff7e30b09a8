// A change of units, or any other rounding in computed numbers, changes
// nothing.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/decide/oracle.h"
#include "tests/restate/brute_force.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::Pointwise;
using Front = std::vector<std::vector<double>>;

const int kSeeds = 40 * Scale();

int DigitsOf(int seed) { return seed % 2 == 0 ? 12 : 17; }

Model InOtherUnits(Model model, int seed) {
  Dice dice(seed);
  const auto factor = [&] {
    return dice.Real() * std::pow(10, dice.Whole(-2, 2));
  };
  for (Constraint& row : model.constraints)
    ChangeUnits(factor(), DigitsOf(seed), row);
  for (Objective& objective : model.objectives) {
    Constraint line{.terms = objective.terms, .lower = objective.constant};
    ChangeUnits(factor(), DigitsOf(seed), line);
    objective.terms = line.terms;
    objective.constant = line.lower;
  }
  return model;
}

// Every third has an equality twice, which the units then make two.
Model ChangedModel(int seed) {
  Dice dice(seed);
  Model model = PlainModel(dice);
  if (seed % 3 == 0) {
    const double side = dice.Whole(-1, 1);
    model.constraints.resize(3,
                             {"", dice.Terms(kPlainVariables, 3), side, side});
  }
  return InOtherUnits(model, seed);
}

TEST(UnitsTest, EachMethodFindsTheSameFront) {
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Model model = ChangedModel(seed);
    const BruteForce truth(model);
    ASSERT_EQ(truth.CheckAllSolutions(model), "") << seed;
    ASSERT_EQ(truth.CheckResume(model), "") << seed;
    ASSERT_EQ(truth.CheckShards(model), "") << seed;
    ASSERT_EQ(truth.CheckFront(model, {.method = "lokman-koksalan-2"}), "")
        << seed;
  }
}

TEST(UnitsTest, SoDoTheSlowerPapers) {
  for (int seed = 0; seed < kSeeds / 2; ++seed) {
    Model model = ChangedModel(seed);
    model.variables.assign(kPlainVariables, {"", 0, 1, true});
    const BruteForce truth(model);
    for (const char* method :
         {"lupsa", "sylva-crema", "lokman-koksalan-1", "abbas-chaabane"}) {
      ASSERT_EQ(truth.CheckFront(model, {.method = method}), "")
          << method << seed;
    }
  }
}

void CheckQuestions(const Model& model, int seed) {
  SCOPED_TRACE(seed);
  const BruteForce truth(model);
  const Model criterion = InOtherUnits(
      {.objectives = {RandomCriterion(seed, kPlainVariables)}}, seed);
  Dice dice(seed);
  std::vector<double> weights(model.objectives.size());
  for (double& weight : weights) weight = dice.Real();
  EXPECT_EQ(truth.CheckRank(model, criterion.objectives[0]), "");
  EXPECT_EQ(truth.CheckPick(model, weights), "");
  EXPECT_EQ(truth.CheckOrder(model), "");
  EXPECT_EQ(truth.CheckVerdicts(model), "");
}

TEST(UnitsTest, QuestionsGetTheSameAnswers) {
  for (int seed = 0; seed < kSeeds / 2 && !HasFailure(); ++seed) {
    CheckQuestions(ChangedModel(seed), seed);
  }
}

// Coefficients that mix two prices have ties, but no simple numbers.
TEST(UnitsTest, ValuesThatDifferByNoiseTieInQuestions) {
  for (int seed = 0; seed < kSeeds && !HasFailure(); ++seed) {
    Dice dice(seed);
    Model model = PlainModel(dice);
    for (Objective& objective : model.objectives) {
      const double first = dice.Real();
      const double second = dice.Real();
      for (Term& term : objective.terms) {
        term.coefficient =
            Printed(term.coefficient * first + dice.Whole(0, 1) * second,
                    DigitsOf(seed));
      }
    }
    CheckQuestions(model, seed);
  }
}

// A bundle costs as much as its two parts, but for noise either way.
TEST(UnitsTest, SolutionsThatTieWithinNoiseShareAPoint) {
  const double first = std::numbers::sqrt2;
  const double second = std::numbers::ln2;
  for (const double noise : {-4e-15, 4e-15}) {
    const Model model = {
        .variables = std::vector<Variable>(4, {"", 0, 1, true}),
        .constraints = {{.terms = {{0, 1}, {2, 1}}, .lower = 1},
                        {.terms = {{1, 1}, {2, 1}}, .lower = 1}},
        .objectives = {{.terms = {{0, first},
                                  {1, second},
                                  {2, first + second + noise},
                                  {3, std::numbers::pi}}},
                       {.terms = {{0, 1}, {1, 2}, {2, 3}, {3, 1}}}}};
    for (const char* method : {"auto", "lokman-koksalan-2"}) {
      EXPECT_EQ(SolveAll(model, {.method = method, .all_solutions = true})
                    .points.size(),
                2);
    }
    EXPECT_EQ(SolveAll(model, {.weakly_efficient = true}).points.size(), 1);
  }
}

// Thirds of x against x, which is from 0 to 6.
Model Thirds(bool is_integer) {
  return {.variables = {{"x", 0, 6, is_integer}},
          .objectives = {{.terms = {{0, 0.333333333333}}, .constant = 1},
                         {.sense = Sense::kMaximize, .terms = {{0, 1}}}}};
}

TEST(UnitsTest, ValuesAreRoundedOnceAndBoundsHoldAsMeant) {
  const Result result = SolveAll(
      Thirds(true), {.objective_bounds = {{1.66666666667, 2.33333333333}, {}}});
  EXPECT_EQ(result.Front(), (Front{{5.0 / 3, 2}, {2, 3}, {7.0 / 3, 4}}));
  EXPECT_EQ(result.summary.rounding.value_or(Rounding()).numbers, 3);
  EXPECT_EQ(
      SolveAll(Thirds(true), {.objective_bounds = {{.upper = 1.3333333}, {}}})
          .Front(),
      (Front{{1, 0}}));
}

TEST(UnitsTest, TheLiteralReadingChangesNothing) {
  const Result result =
      SolveAll(Thirds(true), {.numbers = NumberReading::kLiteral});
  EXPECT_THAT(result.Front()[3], ElementsAre(1.999999999999, 3));
  EXPECT_FALSE(result.summary.rounding.has_value());
}

TEST(UnitsTest, StepsAreInTheAuthorsUnits) {
  const Result result = SolveAll(Thirds(true), {.steps = {1, 0}});
  EXPECT_THAT(result.summary.steps, ElementsAre(1, 1));
}

struct Outline : Result {
  bool OnNotes(const Summary& notes) override {
    was_told = was_told || (notes.rounding && points.empty());
    return true;
  }
  bool OnDirection(const Direction& direction) override {
    directions.push_back(direction);
    return true;
  }
  bool OnFacet(const Facet& facet) override {
    facets.push_back(facet.weights);
    facets.back().push_back(facet.bound);
    return true;
  }

  bool was_told = false;
  std::vector<Direction> directions;
  std::vector<std::vector<double>> facets;
};

TEST(UnitsTest, SoAreDirectionsAndFacets) {
  Model model = Thirds(false);
  model.variables[0].upper = kInfinity;
  Outline outline;
  ASSERT_TRUE(Solve(model, {.facets = true}, outline).ok());
  EXPECT_TRUE(outline.was_told);
  EXPECT_THAT(outline.directions.at(0).objectives, ElementsAre(1.0 / 3, 1));
  EXPECT_EQ(outline.directions[0].variables.at(0).value, 1);
  std::ranges::sort(outline.facets);
  EXPECT_EQ(outline.facets, (Front{{0.75, -0.25, 0.75}, {1, 0, 1}}));
}

// Under the cone, a step along x is a gain or a loss by a narrow margin.
TEST(UnitsTest, SoIsTheCone) {
  Model model = Thirds(false);
  model.cone = {.generators = {{1, 0}, {1, 0.34}}, .is_dual = true};
  EXPECT_EQ(SolveAll(model, {}).points.size(), 2);
  model.cone.generators[1][1] = 0.33;
  EXPECT_EQ(SolveAll(model, {}).Front(), (Front{{1, 0}}));
}

TEST(UnitsTest, ABoundThroughAVertexLeavesNoSliver) {
  const Model model = {
      .variables = {{"x"}, {"y"}},
      .constraints = {{.terms = {{0, 2}, {1, 1}}, .lower = 1},
                      {.terms = {{0, 1}, {1, 2}}, .lower = 1}},
      .objectives = {{.terms = {{0, 1}}}, {.terms = {{1, 1}}}}};
  for (const double third : {0.333333333333, 1.0 / 3}) {
    const Front front =
        SolveAll(model, {.objective_bounds = {{.upper = third}, {}}}).Front();
    ASSERT_EQ(front.size(), 2) << third;
    EXPECT_THAT(front[1], Pointwise(DoubleNear(1e-11), {1.0 / 3, 1.0 / 3}));
  }
}

TEST(UnitsTest, ARunResumesUnderTheOtherReading) {
  for (const auto first : {NumberReading::kLiteral, NumberReading::kComputed}) {
    const auto second = first == NumberReading::kLiteral
                            ? NumberReading::kComputed
                            : NumberReading::kLiteral;
    const Model model = InOtherUnits(Knapsack(1, 30, 3), 0);
    const Result earlier = SolveUntil(40, model, {.numbers = first});
    ASSERT_FALSE(earlier.checkpoints.empty());
    const Result result = SolveAll(model, {.known_points = earlier.points,
                                           .checkpoints = earlier.checkpoints,
                                           .numbers = second});
    EXPECT_EQ(result.Front(), SolveAll(model, {.numbers = second}).Front());
  }
}

// Two plants cost the same but for noise, and one of them is cleaner.
TEST(UnitsTest, NoiseDoesNotTiltAContinuousPick) {
  const double price = std::numbers::pi;
  const double demand = std::numbers::e;
  const Model model = {
      .variables = {{"dirty"}, {"clean"}, {"spare"}, {"idle"}, {"other"}},
      .constraints = {{.terms = {{0, price}, {1, price}, {2, demand}},
                       .lower = 10 * price},
                      {.terms = {{0, std::numbers::sqrt2}, {1, 1}, {2, price}},
                       .upper = 90}},
      .objectives = {{.terms = {{0, demand},
                                {1, std::nextafter(demand, 3)},
                                {2, price * 9},
                                {3, std::numbers::ln2},
                                {4, std::numbers::phi}}},
                     {.terms = {{0, 2}, {1, 1}}}}};
  const Point best = AskAll(model, PickQuestion{.order = {0, 1}}).points.at(0);
  EXPECT_THAT(best.objectives,
              Pointwise(DoubleNear(1e-9), {10 * demand, 10.0}));
  ASSERT_EQ(best.variables.size(), 1);
  EXPECT_EQ(
      AskAll(model, CheckQuestion{best.variables}).verdicts.at(0).standing,
      Standing::kEfficient);
  const Answer dirtiest = AskAll(model, OptimizeQuestion{{.terms = {{0, -1}}}});
  EXPECT_NEAR(dirtiest.points.at(0).objectives[1], 10, 1e-9);
  EXPECT_EQ(dirtiest.summary.proof, Proof::kTolerance);
  EXPECT_EQ(AskAll(model, CheckQuestion{{{0, 10}}}).verdicts.at(0).standing,
            Standing::kWeaklyEfficient);
}

}  // namespace
}  // namespace pareto::testing
