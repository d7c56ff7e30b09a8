#include <gtest/gtest.h>

#include "tests/decide/oracle.h"
#include "tests/restate/brute_force.h"
#include "tests/support/front_checks.h"

namespace pareto::testing {
namespace {

using Front = std::vector<std::vector<double>>;

// Adds a variable that a row ties to the terms, by a factor such as 3.
int AddTotal(std::vector<Term> terms, Dice& dice, Model& model) {
  const int total = AddFreeVariable(model);
  terms.push_back({total, -1.0 * dice.Whole(1, 7)});
  const double side = dice.Whole(-2, 2);
  model.constraints.push_back({"total", std::move(terms), side, side});
  return total;
}

// The first objective is a chain of totals, and the second is pressed against a
// row if `is_one_sided`.
Model WithTotals(int seed, bool is_one_sided) {
  Dice dice(seed);
  Model model = PlainModel(dice);
  const int part = AddTotal(dice.Terms(kPlainVariables, 3), dice, model);
  const int whole = AddTotal({{0, 0.5}, {part, 2}}, dice, model);
  model.objectives[0].terms = {{whole, dice.Whole(1, 30) / 10.0}, {1, 1}};
  const int other = AddTotal(model.objectives[1].terms, dice, model);
  model.objectives[1].terms = {{other, 1}};
  if (seed % 3 == 0) model.variables[part].upper = 1;
  if (!is_one_sided) return model;
  if (model.objectives[1].sense == Sense::kMinimize) {
    model.constraints.back().lower = -kInfinity;
  } else {
    model.constraints.back().upper = kInfinity;
  }
  return model;
}

TEST(TotalsTest, EveryPointComes) {
  for (int seed = 0; seed < 40 * Scale(); ++seed) {
    const Model model = WithTotals(seed, seed % 2);
    const BruteForce truth(model);
    ASSERT_EQ(truth.CheckFront(model), "") << seed;
    ASSERT_EQ(
        truth.CheckAllSolutions(model, {.numbers = NumberReading::kLiteral}),
        "")
        << seed;
    ASSERT_EQ(truth.CheckShards(model), "") << seed;
    ASSERT_EQ(truth.CheckResume(model), "") << seed;
  }
}

TEST(TotalsTest, QuestionsTakeThemAsCriteriaToo) {
  for (int seed = 0; seed < 16 * Scale(); ++seed) {
    const Model model = WithTotals(seed, seed % 2);
    const BruteForce truth(model);
    const Objective criterion{.sense = Sense::kMaximize,
                              .terms = {{kPlainVariables + seed % 3, 1.5}},
                              .constant = 2};
    ASSERT_EQ(truth.CheckRank(model, criterion), "") << seed;
    ASSERT_EQ(truth.CheckPick(model, std::vector(model.objectives.size(), 0.5)),
              "")
        << seed;
    ASSERT_EQ(truth.CheckVerdicts(model), "") << seed;
  }
}

TEST(TotalsTest, TheirRowsMayBeInAnyUnits) {
  for (int seed = 0; seed < 40 * Scale(); ++seed) {
    Model model = WithTotals(seed, seed % 4 == 0);
    const BruteForce truth(model);
    Dice dice(seed);
    for (Constraint& row : model.constraints) {
      ChangeUnits(dice.Real(), seed % 2 ? 12 : 17, row);
    }
    ASSERT_EQ(truth.CheckAllSolutions(model), "") << seed;
  }
}

// As if the row had come from single-precision data.
TEST(TotalsTest, ARunWithNoisyRowsResumes) {
  for (int seed = 0; seed < 10 * Scale(); ++seed) {
    Dice dice(seed);
    Model model = PlainModel(dice);
    std::vector<Term> terms = dice.Terms(kPlainVariables, 9);
    for (Term& term : terms) term.coefficient = static_cast<float>(dice.Real());
    model.objectives[0].terms = {{AddTotal(terms, dice, model), 1}};
    const Result first = SolveUntil(2, model);
    const Result whole = SolveAll(model, {.threads = 1,
                                          .known_points = first.points,
                                          .checkpoints = first.checkpoints});
    EXPECT_EQ(whole.summary.coverage, Coverage::kAllPoints);
    EXPECT_EQ(whole.points.size(), SolveAll(model, {}).points.size()) << seed;
  }
}

TEST(TotalsTest, TheirCoefficientsMayLieFarApart) {
  const Model model = {
      .variables = {{"a", 0, 1, true}, {"b", 0, 1, true}, {"total"}},
      .constraints =
          {{"", {{0, 7654321.123}, {1, 0.0007654321}, {2, -3}}, 0, 0}},
      .objectives = {{.terms = {{2, 1}}},
                     {.sense = Sense::kMaximize, .terms = {{0, 2}, {1, 1}}}}};
  const Result result = SolveAll(model, {});
  EXPECT_EQ(result.summary.coverage, Coverage::kAllPoints);
  EXPECT_EQ(result.points.size(), 4);
}

// Minimises co2, which is at least 3 x - 4, against x.
Model AtLeast(double lower) {
  return {.variables = {{"x", 0, 3, true}, {"co2", lower}},
          .constraints = {{.terms = {{1, 1}, {0, -3}}, .lower = -4}},
          .objectives = {{.terms = {{1, 1}}},
                         {.sense = Sense::kMaximize, .terms = {{0, 1}}}}};
}

TEST(TotalsTest, ABoundThatCanBindKeepsTheInequality) {
  EXPECT_EQ(SolveAll(AtLeast(-4), {}).summary.coverage, Coverage::kAllPoints);
  EXPECT_EQ(SolveAll(AtLeast(0), {}).Front(), (Front{{0, 1}, {2, 2}, {5, 3}}));
}

TEST(TotalsTest, CheckSeesSlackInAnInequality) {
  const Answer answer = AskAll(AtLeast(-4), CheckQuestion{{{0, 2}, {1, 2.5}}});
  EXPECT_EQ(answer.verdicts.at(0).standing, Standing::kWeaklyEfficient);
  EXPECT_EQ(answer.points.at(0).objectives, (std::vector<double>{2, 2}));
}

}  // namespace
}  // namespace pareto::testing
