#include "pareto/decide/decide.h"

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/decide/questions.h"
#include "pareto/io/read_model.h"
#include "tests/decide/oracle.h"
#include "tests/support/continuous_models.h"
#include "tests/support/failing_solver.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Optional;

using Check = std::function<std::string(const Model&, int)>;

void OnIntegerModels(const Check& check, int count, int kinds = 7) {
  for (int seed = 0; seed < count * Scale(); ++seed) {
    const Shape shape{.objectives = 1 + seed % 4,
                      .max_assignments = seed % 11 < 2 ? 20 : 120,
                      .continuous = seed % 11 < 2 ? 2 : 0};
    const Model model =
        RandomModel(seed, kAllCoefficients[seed / 4 % kinds], shape);
    ASSERT_EQ(check(model, seed / 3), "") << "integer model " << seed;
  }
}

void OnContinuousModels(const Check& check, int count, int kinds = 2) {
  for (int seed = 0; seed < count * Scale(); ++seed) {
    const Model model = SmallContinuousModel(
        seed, kAllNumbers[seed / 5 % kinds], seed % 5 == 4 ? 2 : 1 + seed % 5);
    ASSERT_EQ(check(model, seed), "") << "continuous model " << seed;
  }
}

void OnMixedModels(const Check& check, int count) {
  for (int seed = 0; seed < count * Scale(); ++seed) {
    const Shape shape{.objectives = 2 + seed % 2,
                      .max_assignments = 8,
                      .continuous = 2,
                      .continuous_in_objectives = true};
    const Model model = RandomModel(seed, kAllCoefficients[seed % 3], shape);
    ASSERT_EQ(check(model, seed), "") << "mixed model " << seed;
  }
}

TEST(EnumerationTest, RankListsEveryEfficientSolutionInOrder) {
  OnIntegerModels(CheckRank, 350);
  for (int seed = 0; seed < 6; ++seed) {
    ASSERT_EQ(CheckRank(Knapsack(seed, 10, 3 + seed % 3), seed), "") << seed;
  }
}

TEST(EnumerationTest, OptimizeFindsTheBestEfficientSolution) {
  OnIntegerModels(CheckOptimize, 200);
  OnContinuousModels(CheckOptimize, 700, /*kinds=*/5);
}

TEST(EnumerationTest, PickMeetsEachKindOfPreference) {
  OnIntegerModels(CheckPick, 140);
  OnContinuousModels(CheckPick, 150);
  OnMixedModels(CheckPick, 30);
}

TEST(EnumerationTest, SketchHasTheTrueIdealAndRealPoints) {
  OnIntegerModels(CheckSketch, 80, /*kinds=*/3);
  OnContinuousModels(CheckSketch, 120);
  OnMixedModels(CheckSketch, 20);
}

TEST(EnumerationTest, CheckGivesTheTrueVerdict) {
  OnIntegerModels(CheckVerdicts, 110);
  OnContinuousModels(CheckVerdicts, 170);
  OnMixedModels(CheckVerdicts, 30);
}

TEST(EnumerationTest, CheckAcceptsEveryRoundedPointOfSolve) {
  const Check check = [](const Model& model, int) {
    return CheckReportedPoints(model);
  };
  OnContinuousModels(check, 300, /*kinds=*/5);
  OnMixedModels(check, 25);
}

Model Parse(const std::string& first, const std::string& second,
            const std::string& rest) {
  return ReadModel("Maximize multi-objectives\n a: " + first +
                       "\n b: " + second + "\nSubject To\n" + rest + "\nEnd\n",
                   {.format = FileFormat::kLp})
      .value()
      .model;
}

// x + y <= 10, in which x and y are the objectives.
Model Triangle(const std::string& more = "") {
  return Parse("\n x", "\n y", "total: x + y <= 10\n" + more);
}

std::vector<double> OnlyPoint(const Answer& answer) {
  EXPECT_EQ(answer.summary.outcome, Outcome::kComplete);
  return answer.points.size() == 1 ? answer.points[0].objectives
                                   : std::vector<double>();
}

TEST(RankTest, GivesLupsasOrder) {
  Model model = Parse("\n 4 x1 + x2 + 2 x3", "\n x1 + 3 x2 - x3",
                      "x1 + x2 + x3 <= 3\n 2 x1 + 2 x2 + x3 <= 4\n"
                      "x1 - x2 <= 0\nBinary\n x1 x2 x3");
  model.objectives.push_back(
      {.sense = Sense::kMaximize, .terms = {{0, -1}, {1, 1}, {2, 4}}});
  const Answer answer =
      AskAll(model, RankQuestion{{.sense = Sense::kMaximize,
                                  .terms = {{0, 4}, {1, 5}, {2, 5}}}});
  ASSERT_EQ(answer.points.size(), 3);
  EXPECT_THAT(answer.points[0].objectives, ElementsAre(3, 2, 5));
  EXPECT_THAT(answer.points[0].value, Optional(10));
  EXPECT_THAT(answer.points[1].value, Optional(9));
  EXPECT_THAT(answer.points[2].value, Optional(5));
}

TEST(RankTest, StopsAtTheLimitAmongCountlessTies) {
  Model model = Triangle("General\n x y");
  model.variables.resize(60, {.upper = 1, .is_integer = true});
  const Answer answer = AskAll(model, RankQuestion{{.terms = {{0, 1}}}, 5});
  EXPECT_EQ(answer.summary.outcome, Outcome::kComplete);
  ASSERT_EQ(answer.points.size(), 5);
  EXPECT_THAT(answer.points[4].objectives, ElementsAre(0, 10));
}

TEST(RankTest, DoesNotWalkAlongAHugeFront) {
  for (const char* total : {"10000000", "1000000000000"}) {
    const Model model = Parse(
        "\n x", "\n y", std::string("x + y <= ") + total + "\nGeneral\n x y");
    for (const Sense sense : {Sense::kMinimize, Sense::kMaximize}) {
      const Answer answer =
          AskAll(model, RankQuestion{{.sense = sense, .terms = {{0, 1}}}, 20},
                 {.time_limit_seconds = 20});
      ASSERT_EQ(answer.points.size(), 20);
      EXPECT_EQ(answer.points[19].objectives[sense == Sense::kMaximize], 19);
    }
  }
}

TEST(OptimizeTest, PassesOverWeaklyEfficientFaces) {
  const Model model = Triangle("x <= 7\n y <= 6");
  const Answer answer =
      AskAll(model, OptimizeQuestion{{.terms = {{0, 2}, {1, 1}}}});
  EXPECT_THAT(OnlyPoint(answer), ElementsAre(4, 6));
  EXPECT_EQ(answer.summary.method, "parametric-simplex");
}

TEST(OptimizeTest, NeedsTwoLpsForOneObjectiveAgainstTheOther) {
  const Model model = Triangle("x <= 7\n y <= 6");
  const Answer answer = AskAll(model, OptimizeQuestion{{.terms = {{1, 1}}}});
  EXPECT_THAT(OnlyPoint(answer), ElementsAre(7, 3));
  EXPECT_EQ(answer.summary.method, "two-lps");
}

TEST(OptimizeTest, TellsAnUnboundedCriterionFromAnUnboundedObjective) {
  const OptimizeQuestion most_z{{.sense = Sense::kMaximize, .terms = {{2, 1}}}};
  const Summary tied =
      AskAll(Triangle("z - x >= 0\nGeneral\n x y z"), most_z).summary;
  EXPECT_EQ(tied.outcome, Outcome::kUnbounded);
  EXPECT_THAT(tied.detail, HasSubstr("criterion"));
  const Summary free =
      AskAll(Parse("\n x", "\n y", "x - z <= 0\n y <= 1\nGeneral\n x y z"),
             most_z)
          .summary;
  EXPECT_EQ(free.outcome, Outcome::kUnbounded);
  EXPECT_THAT(free.unbounded_objective, Optional(0));
}

TEST(PickTest, FollowsTheFilesPrioritiesAndTolerances) {
  const auto pick = [](const std::string& first, const std::string& second) {
    return OnlyPoint(AskAll(
        Parse(first + "\n x + 10", second + "\n y", "total: x + y <= 10"),
        PickQuestion{}));
  };
  EXPECT_THAT(pick("Priority=1", "Priority=2"), ElementsAre(10, 10));
  EXPECT_THAT(pick("Priority=2 AbsTol=1.5", "Priority=1"),
              ElementsAre(18.5, 1.5));
  EXPECT_THAT(pick("Priority=2 AbsTol=1 RelTol=0.2", "Priority=1"),
              ElementsAre(16, 4));
  EXPECT_THAT(pick("Weight=3", "Weight=2"), ElementsAre(20, 0));
}

Verdict VerdictOn(const Model& model, const CheckQuestion& question) {
  return AskAll(model, question).verdicts.at(0);
}

TEST(CheckTest, NamesWhatIsBroken) {
  EXPECT_THAT(VerdictOn(Triangle(), {{{0, 6}, {1, 4.000001}}}).violation,
              HasSubstr("row total"));
  EXPECT_THAT(VerdictOn(Triangle(), {{{0, -1}}}).violation,
              HasSubstr("x is outside its bounds"));
  EXPECT_THAT(VerdictOn(Triangle("General\n y"), {{{1, 0.5}}}).violation,
              HasSubstr("y is not whole"));
}

TEST(CheckTest, TheToleranceDecidesHowNearIsNearEnough) {
  const Model model = Parse("\n x", "\n y", "3 x <= 1\n 3 y <= 2");
  const auto judge = [&](double x, double y, double tolerance) {
    return VerdictOn(model,
                     {.solution = {{0, x}, {1, y}}, .tolerance = tolerance})
        .standing;
  };
  EXPECT_EQ(judge(1.0 / 3, 2.0 / 3, 1e-9), Standing::kEfficient);
  EXPECT_EQ(judge(0.33333, 0.66666, 1e-9), Standing::kDominated);
  EXPECT_EQ(judge(0.33333, 0.66667, 1e-9), Standing::kInfeasible);
  EXPECT_EQ(judge(0.33333, 0.66667, 1e-5), Standing::kEfficient);
  // Rounding past the best y must not hide that x can improve.
  EXPECT_EQ(judge(0, 0.6666666666666667, 1e-9), Standing::kWeaklyEfficient);
}

TEST(SketchTest, FitsAPlaneToAFlatFrontAndProjectsOnIt) {
  const Answer answer =
      AskAll(Triangle(), SketchQuestion{.near = {9, 3}, .points = 3});
  const Sketch& sketch = answer.sketches.at(0);
  EXPECT_THAT(sketch.center, ElementsAre(5, 5));
  EXPECT_THAT(sketch.exponent, Optional(DoubleNear(1, 1e-12)));
  EXPECT_EQ(sketch.surface.size(), 21);
  ASSERT_EQ(answer.points.size(), 3);
  EXPECT_THAT(answer.points[0].objectives, ElementsAre(8, 2));
  EXPECT_THAT(answer.points[1].objectives, ElementsAre(8.5, 1.5));
  EXPECT_THAT(answer.points[2].objectives, ElementsAre(7.5, 2.5));
}

TEST(AskTest, RefusesWithTheReason) {
  const Model mixed = Triangle("y - 2 x <= 0.5\nGeneral\n x");
  const Objective x{.terms = {{0, 1}}};
  const std::pair<Question, const char*> cases[] = {
      {RankQuestion{x}, "objective b has continuous variables"},
      {RankQuestion{x, -1}, "limit is -1"},
      {OptimizeQuestion{x}, "ever closer to a best value"},
      {OptimizeQuestion{{.terms = {{7, 1}}}}, "criterion.terms[0]"},
      {CheckQuestion{{{2, 1}}}, "names variable 2"},
      {CheckQuestion{{{0, 1}, {0, 2}}}, "gives x twice"},
      {CheckQuestion{{{0, NAN}}}, "gives x the value nan"},
      {CheckQuestion{.epsilon = {1, 2, 3}}, "epsilon has 3 entries"},
      {CheckQuestion{.tolerance = 0}, "tolerance is 0"},
      {PickQuestion{.weights = {1, -1}}, "weights[1] is -1"},
      {PickQuestion{.weights = {0, 0}}, "weights are all 0"},
      {PickQuestion{.weights = {1, 1}, .order = {0}}, "cannot be combined"},
      {PickQuestion{.order = {1, 1}}, "names b twice"},
      {SketchQuestion{.near = {1}}, "near has 1 entries"},
      {SketchQuestion{.points = -1}, "points is -1"},
  };
  for (const auto& [question, reason] : cases) {
    Answer answer;
    const absl::Status status = Ask(mixed, question, {}, answer).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << reason;
    EXPECT_THAT(static_cast<std::string>(status.message()), HasSubstr(reason));
  }
}

std::vector<Question> EveryQuestion(const Model& model) {
  const Objective criterion = RandomCriterion(1, model.variables.size());
  return {CheckQuestion{.epsilon = {1}}, OptimizeQuestion{criterion},
          PickQuestion{.order = {1, 0}}, SketchQuestion{.exact_nadir = true},
          RankQuestion{criterion, 4}};
}

TEST(AskTest, OnlySomeQuestionsTakeAGap) {
  const Model model = Knapsack(2, 8, 3);
  for (const Question& question : EveryQuestion(model)) {
    Answer answer;
    const auto summary = Ask(model, question, {.mip_gap = 0.25}, answer);
    if (std::holds_alternative<CheckQuestion>(question) ||
        std::holds_alternative<RankQuestion>(question)) {
      EXPECT_THAT(summary.status().ToString(),
                  HasSubstr("no meaning with a gap"));
    } else {
      EXPECT_EQ(summary.value().mip_gap, 0.25);
    }
    EXPECT_THAT(
        Ask(model, question, {.mip_gap = 2}, answer).status().ToString(),
        HasSubstr("mip_gap is 2; it must be from 0 to 1"));
  }
}

TEST(AskTest, AnInfeasibleModelGetsItsConflict) {
  const Summary summary =
      AskAll(Triangle("need: x >= 11"), PickQuestion{}).summary;
  EXPECT_THAT(summary.conflict.value_or(Conflict()).constraints,
              ElementsAre("total", "need"));
}

TEST(AskTest, TimeLimitsAndCancellationEndEveryQuestion) {
  const std::atomic<bool> cancel = true;
  for (const Model& model : {Knapsack(1, 10, 3), FractionalPacking(1, 3, 6, 2),
                             FractionalPacking(1, 3, 6, 3)}) {
    std::vector<Question> questions = EveryQuestion(model);
    if (!model.variables[0].is_integer) questions.pop_back();
    for (const Question& question : questions) {
      const Answer late = AskAll(model, question, {.time_limit_seconds = 0});
      EXPECT_EQ(late.summary.outcome, Outcome::kTimeLimit);
      EXPECT_THAT(late.points, IsEmpty());
      EXPECT_EQ(AskAll(model, question, {.cancel = &cancel}).summary.outcome,
                Outcome::kCancelled);
    }
  }
}

TEST(AskTest, ATimeLimitEndsALongSearch) {
  const Model model = Knapsack(1, 200, 5);
  const Answer answer = AskAll(model, RankQuestion{RandomCriterion(1, 200)},
                               {.time_limit_seconds = 0.1});
  EXPECT_EQ(answer.summary.outcome, Outcome::kTimeLimit);
}

TEST(AskTest, ASinkCanCancel) {
  Answer answer;
  answer.cancel_after = 2;
  const RankQuestion question{RandomCriterion(1, 12)};
  EXPECT_EQ(Ask(Knapsack(1, 12, 3), question, {}, answer)->outcome,
            Outcome::kCancelled);
  EXPECT_EQ(answer.points.size(), 2);
}

TEST(AskTest, AnyFailedSubproblemLeavesTheAnswerIncomplete) {
  const Model model = Knapsack(2, 8, 3);
  for (const Question& question : EveryQuestion(model)) {
    const Answer whole = AskAll(model, question);
    for (int failure = 0;; ++failure) {
      int calls_left = failure;
      const auto wrap = [&](std::unique_ptr<BoxSolver> solver) {
        return std::make_unique<OnceFailingSolver>(std::move(solver),
                                                   calls_left);
      };
      Answer answer;
      const Outcome outcome =
          decide::AskWith(wrap, model, question, {}, answer)->outcome;
      if (calls_left >= 0) break;
      ASSERT_EQ(outcome, Outcome::kFailed) << failure;
      for (int i = 0; i < answer.points.size(); ++i) {
        EXPECT_EQ(answer.points[i].objectives, whole.points.at(i).objectives);
      }
    }
  }
}

// The criterion is then a 65th objective.
TEST(RankTest, LosesNothingWithTheMostObjectives) {
  Model model{.variables =
                  std::vector<Variable>(7, {.upper = 1, .is_integer = true})};
  for (int seed = 0; seed < 12; ++seed) {
    const auto terms = [&](int salt) {
      std::vector<Term> ones_and_twos(7);
      for (int j = 0; j < 7; ++j) {
        ones_and_twos[j] = {j, 1.0 + ((seed + 3) * salt >> j & 1)};
      }
      return ones_and_twos;
    };
    model.constraints = {{.terms = terms(37), .upper = 5}};
    model.objectives.clear();
    for (int k = 0; k < kMaxObjectives; ++k) {
      model.objectives.push_back(
          {.sense = Sense::kMaximize, .terms = terms(k % 2 == 0 ? 11 : 29)});
    }
    ASSERT_EQ(CheckRank(model, seed), "") << "seed " << seed;
  }
}

}  // namespace
}  // namespace pareto::testing
