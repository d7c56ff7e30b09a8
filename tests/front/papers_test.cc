// The papers' worked examples, and what the methods refuse.

#include <algorithm>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/papers/adaptive.h"
#include "pareto/front/papers/adaptive_method.h"
#include "pareto/front/papers/lokman_koksalan.h"
#include "pareto/front/papers/lupsa.h"
#include "pareto/front/papers/sylva_crema.h"
#include "pareto/front/solve.h"
#include "pareto/io/read_model.h"
#include "tests/support/failing_solver.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::UnorderedElementsAreArray;
using Rows = std::vector<std::vector<double>>;

bool Never() { return false; }

Model Example(const std::string& name) {
  std::ifstream file(PARETO_EXAMPLES "/papers/" + name + ".lp");
  return ReadModel(std::string(std::istreambuf_iterator<char>(file), {}))
      .value()
      .model;
}

// Minimises x and y.
Model Lp(const std::string& rest) {
  return ReadModel(
             "Minimize multi-objectives\n first:\n  x\n second:\n  y\n"
             "Subject To\n" +
             rest + "\nEnd\n")
      .value()
      .model;
}

// In the order streamed.
Rows Solutions(const Model& model, const SolveOptions& options) {
  const Result result = SolveAll(model, options);
  EXPECT_EQ(result.summary.outcome, Outcome::kComplete);
  Rows solutions;
  for (const Point& point : result.points) {
    std::vector<double>& values =
        solutions.emplace_back(model.variables.size());
    for (const auto& [j, value] : point.variables) values[j] = value;
  }
  return solutions;
}

std::string Refusal(const Model& model, const SolveOptions& options) {
  Result result;
  const absl::Status status = Solve(model, options, result).status();
  EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
  return std::string(status.message());
}

std::string Failure(const Model& model, const SolveOptions& options) {
  const Summary summary = SolveAll(model, options).summary;
  EXPECT_EQ(summary.outcome, Outcome::kFailed);
  return summary.detail;
}

TEST(AbbasChaabaneTest, ExampleComesInThePapersOrder) {
  EXPECT_EQ(Solutions(Example("abbas_chaabane"), {.method = "abbas-chaabane"}),
            (Rows{{1, 0}, {3, 1}, {2, 2}, {2, 3}, {0, 4}}));
}

TEST(LokmanKoksalanTest, PointsComeInOrderOfTheLastObjective) {
  for (const char* method : {"lokman-koksalan-1", "lokman-koksalan-2"}) {
    EXPECT_EQ(Solutions(Example("abbas_chaabane"), {.method = method}),
              (Rows{{0, 4}, {2, 3}, {2, 2}, {3, 1}, {1, 0}}));
  }
}

TEST(LupsaTest, DominanceExample) {
  EXPECT_EQ(Solutions(Example("lupsa_dominance"), {.method = "lupsa"}),
            (Rows{{1, 1, 0}, {0, 0, 1}}));
}

TEST(LupsaTest, RankingExampleComesInOrderOfTheSum) {
  for (const char* method : {"lupsa", "sylva-crema"}) {
    EXPECT_EQ(Solutions(Example("lupsa_ranking"), {.method = method}),
              (Rows{{0, 1, 1}, {1, 1, 0}, {0, 1, 0}}));
  }
}

TEST(DelhoumTest, ExampleHasSixEfficientVertices) {
  EXPECT_THAT(Solutions(Example("delhoum"),
                        {.method = "adaptive", .all_solutions = true}),
              UnorderedElementsAreArray(Rows{{1, 2, -1, -2, 0, 6},
                                             {1, 0, -3, 0, 2, 6},
                                             {1, 2, 3, -2, 0, 2},
                                             {-1, 2, 1, 0, 0, 6},
                                             {-1, 2, 3, 0, 0, 4},
                                             {-1, -2, -3, 4, 4, 6}}));
}

TEST(DelhoumTest, FirstIterationIsThePapers) {
  SupportSolution support =
      SupportSolution::Of(ToMinimization(Example("delhoum")));
  const std::vector<int> start = {1, 2, -1, -2, 0, 6};
  for (int j = 0; j < start.size(); ++j) support.Move(j, start[j]);
  // The support {x3, x4, x5}.
  support.Pivot(2, 2);
  support.Pivot(0, 3);
  support.Pivot(1, 4);

  const int criterion = RankCriteria(support, 3)[0];
  EXPECT_EQ(criterion, support.num_variables() - 2);
  const std::vector<Rational> rates = support.Rates({{criterion, 1}});
  EXPECT_EQ(Suboptimality(support, rates), Rational(8));
  EXPECT_EQ(AdaptiveStep(support, rates), Rational(1, 2));
  EXPECT_EQ(Dense(support.Structurals(), 6), (Coordinates{1, 0, -3, 0, 2, 6}));
  // x2 replaces x3, which shows that this is the best for the criterion.
  EXPECT_EQ(support.row_variable(2), 1);
  EXPECT_EQ(Suboptimality(support, support.Rates({{criterion, 1}})),
            Rational(0));
}

TEST(DelhoumTest, BothProceduresGiveAFirstEfficientPoint) {
  const Model problem = ToMinimization(Example("delhoum"));
  SupportSolution feasible = SupportSolution::Of(problem);
  ASSERT_TRUE(MakeFeasible(feasible, Never).value());
  const Rows efficient = Solutions(problem, {.all_solutions = true});
  for (const FirstWeights& weights :
       {IsermannWeights(problem, Never), BensonWeights(feasible, 3, Never)}) {
    const ExactVector cost = weights.value().value_or(ExactVector());
    ASSERT_EQ(cost.size(), 3);
    for (const ExactEntry& weight : cost) EXPECT_GE(weight.value, 1);
    SupportSolution support = feasible;
    ASSERT_TRUE(MinimizeAdaptively(support, cost, Never).ok());
    ASSERT_TRUE(MoveToOptimalVertex(support, cost, Never).ok());
    std::vector<double> values(6);
    for (const auto& [j, x] : support.Structurals()) values[j] = x.get_d();
    EXPECT_THAT(efficient, ::testing::Contains(values));
  }
}

TEST(DelhoumTest, IsermannNeedsASolutionAsGoodAsTheLowerBounds) {
  EXPECT_FALSE(IsermannWeights(Lp("x + y >= 1"), Never).value().has_value());
}

TEST(MethodChoiceTest, MisfitNamesTheReasonAndAnotherMethod) {
  const Model continuous = Example("delhoum");
  const Model general = Example("abbas_chaabane");
  const Model mixed = Lp("x + y >= 1\nGeneral\n x");
  const Model side = Lp("x + y + s >= 1\nGeneral\n x y");
  EXPECT_EQ(Refusal(general, {.method = "lupsa"}),
            "method is \"lupsa\", but the variable x1 is not binary; use "
            "\"lokman-koksalan-2\"");
  EXPECT_THAT(Refusal(side, {.method = "abbas-chaabane"}),
              HasSubstr("s is not an integer; use \"lokman-koksalan-2\""));
  EXPECT_THAT(Refusal(general, {.method = "adaptive"}),
              HasSubstr("has integer variables; use \"auto\""));
  EXPECT_THAT(Refusal(continuous, {.method = "adaptive", .facets = true}),
              HasSubstr("no facets; use \"vertices\""));
  EXPECT_THAT(Refusal(continuous, {.method = "adaptive", .steps = {1}}),
              HasSubstr("no steps; use \"auto\""));
  EXPECT_THAT(Refusal(continuous, {.method = "vertices", .epsilon = {1}}),
              HasSubstr("epsilon; use \"adaptive\""));
  const Model binary = Example("lupsa_ranking");
  for (const char* method : {"lupsa", "sylva-crema", "lokman-koksalan-1",
                             "lokman-koksalan-2", "abbas-chaabane"}) {
    EXPECT_THAT(Refusal(continuous, {.method = method}),
                HasSubstr("no integer variables"));
    EXPECT_THAT(Refusal(mixed, {.method = method}),
                HasSubstr("has a continuous variable"));
    EXPECT_THAT(Refusal(binary, {.method = method, .shard_count = 2}),
                HasSubstr("shards"));
    EXPECT_THAT(Refusal(binary, {.method = method, .known_points = {{}}}),
                HasSubstr("resume"));
  }
}

TEST(MethodChoiceTest, DenseTableauHasALimit) {
  Model model{.objectives = {{}}};
  model.variables.resize(1000);
  model.constraints.resize(1000);
  EXPECT_THAT(Refusal(model, {.all_solutions = true}), HasSubstr("limit"));
}

TEST(MethodChoiceTest, OptionsThatClashAreRefused) {
  const Model continuous = Example("delhoum");
  const Model integer = Example("abbas_chaabane");
  EXPECT_THAT(Refusal(integer, {.steps = {2}, .all_solutions = true}),
              HasSubstr("all_solutions cannot be combined with steps"));
  EXPECT_THAT(Refusal(integer, {.shard_count = 2, .weakly_efficient = true}),
              HasSubstr("shards"));
  EXPECT_THAT(Refusal(integer, {.epsilon = {1}}), HasSubstr("use steps"));
  EXPECT_THAT(Refusal(continuous, {.epsilon = {1, -1, 1}}),
              HasSubstr("epsilon[1] is -1"));
  EXPECT_THAT(Refusal(continuous, {.weakly_efficient = true, .epsilon = {1}}),
              HasSubstr("cannot be combined"));
  EXPECT_THAT(Refusal(Lp("x + y >= 1\nGeneral\n x"), {.all_solutions = true}),
              HasSubstr("all_solutions takes"));
  EXPECT_THAT(Refusal(integer, {.objective_bounds = {{}}}),
              HasSubstr("one for each"));
  EXPECT_THAT(Refusal(integer, {.objective_bounds = {{}, {2, 1}}}),
              HasSubstr("objective_bounds[1] is from 2 to 1"));
  EXPECT_THAT(Refusal(continuous, {.objective_bounds = {{.upper = 1}, {}, {}}}),
              HasSubstr("how good"));
}

TEST(MethodLimitsTest, UnboundedVariablesNeedAMethodWithoutBigM) {
  // Presolve cannot cap these, as each variable lets the other grow.
  const Model model = Lp("2 x - 3 y <= 1\n 3 y - 2 x <= 1\nGeneral\n x y");
  for (const char* method : {"sylva-crema", "lokman-koksalan-1"}) {
    EXPECT_THAT(Failure(model, {.method = method}),
                HasSubstr("no worst value; use \"lokman-koksalan-2\""));
  }
  EXPECT_THAT(Failure(model, {.method = "abbas-chaabane"}),
              HasSubstr("give it bounds"));
  EXPECT_EQ(Solutions(model, {.method = "lokman-koksalan-2"}), (Rows{{0, 0}}));
}

TEST(MethodLimitsTest, BigMRowsTakeFifteenDigits) {
  Model model = Example("lupsa_ranking");
  model.objectives[1].terms[0].coefficient = 1.0 / 3;
  EXPECT_THAT(
      Failure(model, {.method = "lupsa", .numbers = NumberReading::kLiteral}),
      HasSubstr("objective 2 has values of more than 15 digits"));
}

TEST(MethodLimitsTest, EndlessListsAreNamed) {
  const Model model = Lp("x + y + s >= 1\nGeneral\n x y s");
  EXPECT_THAT(Failure(model, {.all_solutions = true}),
              HasSubstr("variable s; give it bounds"));
  EXPECT_THAT(Failure(model, {.weakly_efficient = true}),
              HasSubstr("can worsen without limit"));
  EXPECT_EQ(SolveAll(model, {.weakly_efficient = true,
                             .objective_bounds = {{.upper = 1}, {.upper = 2}}})
                .Front(),
            (Rows{{0, 0}, {0, 1}, {0, 2}, {1, 0}}));
}

TEST(MethodLimitsTest, TimeLimitEndsALongListOfEqualSolutions) {
  Model model = Knapsack(1, 60, 2);
  for (Objective& objective : model.objectives) objective.terms.resize(1);
  EXPECT_EQ(SolveAll(model, {.time_limit_seconds = 0.05, .all_solutions = true})
                .summary.outcome,
            Outcome::kTimeLimit);
}

TEST(FurtherSolutionsTest, ShardsShareThemOut) {
  Model model = Knapsack(1, 10, 2);
  for (Objective& objective : model.objectives) objective.terms.resize(7);
  Rows parts;
  for (int shard = 0; shard < 3; ++shard) {
    std::ranges::copy(Solutions(model, {.shard_index = shard,
                                        .shard_count = 3,
                                        .all_solutions = true}),
                      std::back_inserter(parts));
  }
  EXPECT_THAT(parts, UnorderedElementsAreArray(
                         Solutions(model, {.all_solutions = true})));
}

TEST(ObjectiveBoundsTest, BoundsThatNothingMeetsAreBlamed) {
  const Summary summary = SolveAll(Example("abbas_chaabane"),
                                   {.objective_bounds = {{.lower = 2}, {}}})
                              .summary;
  EXPECT_EQ(summary.outcome, Outcome::kInfeasible);
  EXPECT_THAT(summary.detail, HasSubstr("bounds on the objectives"));
}

absl::StatusOr<Ending> RunPaper(int paper, const Model& problem,
                                const SolverWrapper& wrap,
                                FrontStream& stream) {
  if (paper == 0) return FindByLupsa(problem, false, stream, wrap);
  const ObjectiveGrid grid(problem, {});
  FoundFront found(problem, grid, stream);
  absl::Status status = paper == 1 ? FindBySylvaCrema(problem, found, wrap)
                        : paper == 2
                            ? FindByLokmanKoksalan1(problem, found, wrap)
                            : FindByLokmanKoksalan2(problem, found, wrap);
  if (!status.ok()) return status;
  return Ending{};
}

TEST(PapersTest, AnyFailedSubproblemLeavesTheFrontIncomplete) {
  const Model model = Knapsack(2, 6, 3);
  const SolveOptions options;
  for (int paper = 0; paper < 4; ++paper) {
    for (int failure = 0;; ++failure) {
      int calls_left = failure;
      const auto wrap = [&](std::unique_ptr<BoxSolver> solver) {
        return std::make_unique<OnceFailingSolver>(std::move(solver),
                                                   calls_left);
      };
      Result result;
      FrontStream stream(model, options, Coverage::kAllPoints, result);
      result.summary =
          stream.Finish(RunPaper(paper, ToMinimization(model), wrap, stream));
      EXPECT_EQ(CheckIntegerFront(model, result), "");
      if (calls_left >= 0) {
        EXPECT_GT(failure, 1) << paper;
        break;
      }
      ASSERT_EQ(result.summary.outcome, Outcome::kFailed) << paper;
    }
  }
}

}  // namespace
}  // namespace pareto::testing
