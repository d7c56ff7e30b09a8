#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "tests/decide/oracle.h"
#include "tests/restate/brute_force.h"
#include "tests/support/front_checks.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using Front = std::vector<std::vector<double>>;

const int kSeeds = 12 * Scale();

// The objectives pull it both ways, and now and then a row limits it.
int AddResult(Dice& dice, Model& model) {
  const int result = AddFreeVariable(model);
  for (Objective& objective : model.objectives) {
    objective.terms.push_back({result, 1.0 * dice.Whole(-3, 3)});
  }
  if (dice.Whole(0, 2) == 0) {
    model.constraints.push_back({.terms = {{0, 1}, {result, 1}}, .upper = 2});
  }
  return result;
}

// With halves, slopes such as 1/3, inner jumps, and ends that x may pass.
std::vector<Breakpoint> RandomBreakpoints(Dice& dice) {
  std::vector<Breakpoint> points;
  double x = dice.Whole(-5, 0) / 2.0;
  for (int i = 0, count = dice.Whole(2, 5); i < count; ++i) {
    points.push_back({x, dice.Whole(-8, 8) / 2.0});
    const bool may_jump = i > 0 && i + 2 < count;
    x += may_jump && dice.Whole(0, 2) == 0 ? 0 : dice.Whole(1, 3);
  }
  return points;
}

void AddIndicators(Dice& dice, Model& model) {
  for (int i = 0; i < 2; ++i) {
    Constraint row{.terms = dice.Terms(dice.Whole(1, 5), 3)};
    const double side = dice.Whole(-4, 4) / 2.0;
    const int kind = dice.Whole(0, 2);
    if (kind != 0) row.lower = side;
    if (kind != 1) row.upper = side + dice.Whole(0, 2);
    model.constructs.indicators.push_back(
        {dice.Whole(3, 4), dice.Whole(0, 1) == 1, row});
  }
}

void AddSemiInteger(Dice& dice, Model& model) {
  const double lower = dice.Whole(-4, 3);
  model.variables[0] = {"", lower, lower + dice.Whole(0, 2), true};
  model.constructs.semicontinuous.push_back(0);
}

void AddSet(Dice& dice, Model& model) {
  model.constructs.sets.push_back(
      {.type = dice.Whole(1, 2),
       .members = {{2, 5}, {0, -1}, {3, 0.5}, {1, 7}}});
}

void AddExtreme(Dice& dice, Model& model) {
  const int last = model.variables.size() - 1;
  FunctionConstraint function{
      .function = dice.Whole(0, 1) ? Function::kMax : Function::kMin,
      .result = AddResult(dice, model),
      .operands = {dice.Whole(0, 2), dice.Whole(0, 2), last}};
  if (dice.Whole(0, 1)) function.constant = dice.Whole(-3, 3) / 2.0;
  model.constructs.functions.push_back(function);
}

void AddAbs(Dice& dice, Model& model) {
  const int total = AddFreeVariable(model);
  model.constraints.push_back(
      {"total", {{0, 1.5}, {1, -1}, {total, -1}}, 0.25, 0.25});
  model.constructs.functions.push_back({.function = Function::kAbs,
                                        .result = AddResult(dice, model),
                                        .operands = {total}});
}

void AddLogic(Dice& dice, Model& model) {
  const int result = AddResult(dice, model);
  if (dice.Whole(0, 1)) model.variables[result] = {"", 0, 1, true};
  model.constructs.functions.push_back(
      {.function = dice.Whole(0, 1) ? Function::kAnd : Function::kOr,
       .result = result,
       .operands = {3, dice.Whole(3, 4)}});
}

void AddPiecewiseConstraint(Dice& dice, Model& model) {
  model.constructs.functions.push_back(
      {.function = Function::kPiecewiseLinear,
       .result = AddResult(dice, model),
       .operands = {1},
       .breakpoints = RandomBreakpoints(dice)});
}

void AddPiecewiseTerm(Dice& dice, Model& model) {
  model.constructs.piecewise_terms.push_back(
      {dice.Whole(0, 1), dice.Whole(0, 2), RandomBreakpoints(dice)});
}

using Addition = void (*)(Dice&, Model&);
constexpr Addition kAdditions[] = {
    AddIndicators, AddSemiInteger,         AddSet,          AddExtreme, AddAbs,
    AddLogic,      AddPiecewiseConstraint, AddPiecewiseTerm};

class ConstructTest : public ::testing::TestWithParam<int> {
 protected:
  static Model MakeModel(int seed) {
    Dice dice(100 * seed + GetParam());
    Model model = PlainModel(dice);
    kAdditions[GetParam()](dice, model);
    const int other = dice.Whole(0, std::size(kAdditions) - 1);
    if (seed % 2 == 1 && other != GetParam()) kAdditions[other](dice, model);
    return model;
  }
};

TEST_P(ConstructTest, SolveGivesEveryPointAndEachSolutionOnce) {
  for (int seed = 0; seed < 2 * kSeeds; ++seed) {
    const Model model = MakeModel(seed);
    const BruteForce truth(model);
    ASSERT_EQ(truth.CheckFront(model), "") << seed;
    ASSERT_EQ(truth.CheckAllSolutions(model), "") << seed;
    ASSERT_EQ(truth.CheckResume(model), "") << seed;
    ASSERT_EQ(truth.CheckShards(model), "") << seed;
  }
}

TEST_P(ConstructTest, QuestionsAgreeWithEnumeration) {
  for (int seed = 0; seed < kSeeds / 2; ++seed) {
    const Model model = MakeModel(seed);
    const BruteForce truth(model);
    ASSERT_EQ(truth.CheckRank(model, RandomCriterion(seed, kPlainVariables)),
              "")
        << seed;
    ASSERT_EQ(truth.CheckOrder(model), "") << seed;
    ASSERT_EQ(truth.CheckVerdicts(model), "") << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, ConstructTest,
                         ::testing::Range<int>(0, std::size(kAdditions)));

// With no rows and whole breakpoints, some best solution is whole anyway.
TEST(ConstructsTest, ContinuousVariablesReachTheSameBestSum) {
  for (int seed = 0; seed < 4 * kSeeds; ++seed) {
    Dice dice(seed);
    Model model = PlainModel(dice);
    model.constraints.clear();
    if (seed % 2 == 0) AddSemiInteger(dice, model);
    if (seed % 3 != 0) AddSet(dice, model);
    AddPiecewiseTerm(dice, model);
    for (Breakpoint& point : model.constructs.piecewise_terms[0].breakpoints) {
      point.x = std::floor(point.x);
    }
    const BruteForce truth(model);
    for (Variable& variable : model.variables) variable.is_integer = false;
    ASSERT_EQ(
        truth.CheckBestSum(model, std::vector(model.objectives.size(), 1.0)),
        "")
        << seed;
  }
}

TEST(ConstructsTest, ComputedBreakpointsChangeNothing) {
  for (int seed = 0; seed < 2 * kSeeds; ++seed) {
    Dice dice(seed);
    Model exact = PlainModel(dice);
    AddPiecewiseTerm(dice, exact);
    const double factor = dice.Real();
    const auto in_units = [&](int digits) {
      Model model = exact;
      auto& [k, j, points] = model.constructs.piecewise_terms[0];
      for (Breakpoint& point : points)
        point.y = Printed(point.y * factor, digits);
      for (Term& term : model.objectives[k].terms) {
        term.coefficient = Printed(term.coefficient * factor, digits);
      }
      return model;
    };
    ASSERT_EQ(BruteForce(in_units(17))
                  .CheckAllSolutions(in_units(seed % 2 ? 12 : 17)),
              "")
        << seed;
  }
}

// The most of a flow with no bounds of its own, against opening its pipe.
Model Pipe() {
  return {.variables = {{"flow"}, {"open", 0, 1, true}, {"other", -kInfinity}},
          .objectives = {{.sense = Sense::kMaximize, .terms = {{0, 1}}},
                         {.terms = {{1, 1}}}},
          .constructs = {.indicators = {{1, false, {"shut", {{0, 1}}, 0, 0}}}}};
}

std::string Refusal(const Model& model) {
  Result result;
  const absl::Status status = Solve(model, {}, result).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  return std::string(status.message());
}

TEST(ConstructsTest, AMissingBoundIsNamed) {
  EXPECT_THAT(Refusal(Pipe()),
              HasSubstr("indicator shut needs an upper bound on flow"));
  Model model = Pipe();
  model.constructs = {.functions = {{"peak", Function::kMax, 2, {1, 0}}}};
  EXPECT_THAT(Refusal(model),
              HasSubstr("MAX constraint peak needs an upper bound on flow"));
  model.constructs = {.piecewise_terms = {{1, 0, {{0, 0}, {1, 2}, {2, 3}}}}};
  EXPECT_THAT(Refusal(model), HasSubstr("needs an upper bound on flow"));
  model.variables[0].lower = 2;
  model.constructs = {.semicontinuous = {0}};
  EXPECT_THAT(Refusal(model), HasSubstr("semi-continuous variable flow needs"));
}

TEST(ConstructsTest, BoundsComeFromOtherConstructsAndFromTheLp) {
  Model by_cases = Pipe();
  by_cases.constructs.indicators.push_back(
      {1, true, {.terms = {{0, 1}}, .upper = 3e9}});
  EXPECT_EQ(SolveAll(by_cases, {}).Front(), (Front{{0, 0}, {3e9, 1}}));

  Model by_lp = Pipe();
  by_lp.constraints = {{.terms = {{0, 1}, {2, 1}}, .upper = 10},
                       {.terms = {{0, 1}, {2, -1}}, .upper = 5}};
  EXPECT_EQ(SolveAll(by_lp, {}).Front(), (Front{{0, 0}, {7.5, 1}}));

  // Only the difference has a bound.
  Model by_row = Pipe();
  const std::vector<Term> difference = {{0, 1}, {2, -1}};
  by_row.objectives[0].terms = difference;
  by_row.constructs.indicators = {{1, false, {.terms = difference, .upper = 1}},
                                  {1, true, {.terms = difference, .upper = 4}}};
  EXPECT_EQ(SolveAll(by_row, {}).Front(), (Front{{1, 0}, {4, 1}}));
}

TEST(ConstructsTest, AnInfeasibleModelNeedsNoBound) {
  Model model = Pipe();
  model.constraints = {{.terms = {{1, 1}}, .lower = 2}};
  EXPECT_EQ(SolveAll(model, {}).summary.outcome, Outcome::kInfeasible);
}

TEST(ConstructsTest, AJumpAtTheFirstBreakpointIsAFixedCharge) {
  const Model model = {
      .variables = {{"made", 0, 2, true}},
      .objectives = {{}, {.sense = Sense::kMaximize, .terms = {{0, 1}}}},
      .constructs = {.piecewise_terms = {{0, 0, {{0, 0}, {0, 5}, {3, 6}}}}}};
  EXPECT_EQ(SolveAll(model, {}).Front(),
            (Front{{0, 0}, {16.0 / 3, 1}, {17.0 / 3, 2}}));
}

// Its helpers could give the one solution in 2^40 ways.
TEST(ConstructsTest, IdleSetsDoNotMultiplySolutions) {
  Model model{.objectives = {{}}};
  for (int j = 0; j < 80; ++j) {
    model.variables.push_back({"", 0, 2, true});
    model.objectives[0].terms.push_back({j, 1});
    if (j % 2)
      model.constructs.sets.push_back({.members = {{j - 1, 1}, {j, 2}}});
  }
  const Result result = SolveAll(model, {.all_solutions = true});
  EXPECT_EQ(result.summary.outcome, Outcome::kComplete);
  EXPECT_EQ(result.Front(), (Front{{0}}));
}

TEST(ConstructsTest, CheckNamesTheBrokenConstruct) {
  Model model = Pipe();
  model.variables[0].upper = 9;
  model.constructs.functions = {{"peak", Function::kMax, 2, {1, 0}}};
  const auto violation = [&](const std::vector<VariableValue>& solution) {
    return AskAll(model, CheckQuestion{solution}).verdicts.at(0).violation;
  };
  EXPECT_EQ(violation({{0, 3}, {2, 3}}), "indicator shut is missed by 3");
  EXPECT_EQ(violation({{0, 3}, {1, 1}, {2, 4}}),
            "MAX constraint peak needs other to be 3");
  EXPECT_EQ(violation({{0, 3}, {1, 1}, {2, 3}}), "");
}

TEST(ConstructsTest, MalformedOnesAreRefusedByPlace) {
  const std::pair<Constructs, const char*> cases[] = {
      {{.semicontinuous = {3}}, "semicontinuous[0] is 3; the model has 3"},
      {{.semicontinuous = {0, 0}}, "semicontinuous[1] is flow again"},
      {{.indicators = {{0}}},
       "indicators[0].variable is flow, which must be binary"},
      {{.indicators = {{1, true, {"on", {{7, 1}}}}}},
       "constraint.terms[0].variable is 7"},
      {{.sets = {{"s", 3}}}, "sets[0].type is 3; it must be 1 or 2 (in \"s\")"},
      {{.sets = {{"", 2, {{0, 1}, {1, 1}}}}}, "has the weight 1 twice"},
      {{.functions = {{"", Function::kMax, 0}}}, "operands is empty"},
      {{.functions = {{"", Function::kAbs, 0, {1, 2}}}}, "takes exactly one"},
      {{.functions = {{"", Function::kOr, 1, {0}}}},
       "operands[0] is flow, which must"},
      {{.piecewise_terms = {{2, 0}}},
       "objective is 2; the model has 2 objectives"},
      {{.piecewise_terms = {{0, 0, {{1, 0}}}}}, "needs 2 or more"},
      {{.piecewise_terms = {{0, 0, {{1, 0}, {0, 0}}}}}, "x must never fall"},
      {{.piecewise_terms = {{0, 0, {{0, 0}, {1, 0}, {1, 2}}}}},
       "ends with a jump at 1"}};
  std::set<std::string> fingerprints;
  for (const auto& [constructs, message] : cases) {
    Model model = Pipe();
    model.constructs = constructs;
    EXPECT_THAT(Refusal(model), HasSubstr(message));
    EXPECT_TRUE(fingerprints.insert(ModelFingerprint(model)).second) << message;
  }
}

}  // namespace
}  // namespace pareto::testing
