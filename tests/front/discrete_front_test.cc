// Compares every engine and method with enumeration on seeded random models.
// PARETO_TEST_ROUNDS=N multiplies their number.

#include "pareto/front/discrete/discrete_front.h"

#include <atomic>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/discrete/zone_by_zone.h"
#include "pareto/front/discrete/zone_search.h"
#include "pareto/front/solve.h"
#include "pareto/mip/outside/cbc_proposer.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"
#include "tests/support/seeds.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;

// The enumeration takes every digit at its word.
SolveOptions Options(int seed, const std::string& method = "exact") {
  return {.method = method,
          .threads = 1 + seed % 2,
          .numbers = NumberReading::kLiteral};
}

// About a fifth of each objective's range, as a short decimal.
std::vector<double> CoarseSteps(const Model& model) {
  std::vector<double> steps;
  for (const Objective& objective : model.objectives) {
    const Interval range = ValueRange(model, objective.terms);
    steps.push_back(
        std::stod(absl::StrCat((range.upper - range.lower) / 5 + 1e-9)));
  }
  return steps;
}

std::string SolveAndCheck(const Model& model, const SolveOptions& options,
                          const Model& equivalent) {
  Result result = SolveAll(equivalent, options);
  if (result.summary.outcome == Outcome::kFailed) return result.summary.detail;
  if (result.summary.proof != Proof::kExact && options.method != "cbc") {
    return "the proof is not exact";
  }
  for (Point& point : result.points) {
    std::erase_if(point.variables, [&](const VariableValue& entry) {
      return entry.variable >= model.variables.size();
    });
  }
  const auto is_discrete = [&](const Objective& objective) {
    return ValueSpacing(model, objective.terms).has_value();
  };
  return std::ranges::all_of(model.objectives, is_discrete)
             ? CheckIntegerFront(model, result)
             : CheckCover(model, result);
}

std::string SolveAndCheck(const Model& model, const SolveOptions& options) {
  return SolveAndCheck(model, options, model);
}

class RandomFrontTest : public ::testing::TestWithParam<Coefficients> {
 protected:
  static Model Make(int seed, const Shape& shape) {
    return RandomModel(seed, GetParam(), shape);
  }
};

TEST_P(RandomFrontTest, ZoneSearchFindsEveryPoint) {
  for (int seed = 0; seed < Seeds(400); ++seed) {
    const Model model = Make(seed, {.objectives = 1 + seed % 5});
    ASSERT_EQ(SolveAndCheck(model, Options(seed)), "") << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, DeepTreesFindEveryPoint) {
  for (int seed = 0; seed < Seeds(3); ++seed) {
    const Model model =
        Make(seed, {.objectives = 2 + seed % 3, .max_assignments = 20'000});
    ASSERT_EQ(SolveAndCheck(model, Options(seed)), "") << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, SparseEngineFindsEveryPoint) {
  for (int seed = 0; seed < Seeds(60); ++seed) {
    const Model model = Make(seed, {.objectives = 1 + seed % 3});
    ASSERT_EQ(SolveAndCheck(model, Options(seed, "sparse")), "")
        << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, FreeVariablesBoundedByRows) {
  for (int seed = 0; seed < Seeds(30); ++seed) {
    const Model model =
        Make(seed, {.objectives = 2 + seed % 2, .max_assignments = 60});
    ASSERT_EQ(
        SolveAndCheck(model, Options(seed, seed % 3 == 0 ? "exact" : "sparse"),
                      WithBoundsAsRows(model)),
        "")
        << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, ContinuousVariablesOnlyInRows) {
  for (int seed = 0; seed < Seeds(60); ++seed) {
    const Model model = Make(
        seed,
        {.objectives = 2 + seed % 3, .max_assignments = 24, .continuous = 2});
    ASSERT_EQ(
        SolveAndCheck(model, Options(seed, seed % 4 == 0 ? "sparse" : "exact")),
        "")
        << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, StepsCoverAnIntegerFront) {
  for (int seed = 0; seed < Seeds(100); ++seed) {
    const Model model = Make(seed, {.objectives = 2 + seed % 4});
    SolveOptions options = Options(seed, seed % 5 == 0 ? "sparse" : "exact");
    options.steps = CoarseSteps(model);
    ASSERT_EQ(SolveAndCheck(model, options), "") << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, StepsCoverAMixedOrContinuousFront) {
  for (int seed = 0; seed < Seeds(150); ++seed) {
    const Model model = Make(seed, {.objectives = 1 + seed % 3,
                                    .max_assignments = seed % 7 == 0 ? 1 : 8,
                                    .continuous = 2,
                                    .continuous_in_objectives = true});
    SolveOptions options = Options(seed);
    if (seed % 7 != 1) options.steps = CoarseSteps(model);
    if (seed % 7 == 0 && SolveAll(model, options).summary.blended) {
      ASSERT_TRUE(FeasibleSet(model).points.empty()) << "seed " << seed;
      continue;
    }
    ASSERT_EQ(SolveAndCheck(model, options), "") << "seed " << seed;
  }
}

TEST_P(RandomFrontTest, ManyObjectives) {
  for (int seed = 0; seed < Seeds(6); ++seed) {
    const int objectives[] = {8, 32, kMaxObjectives};
    const Model model =
        Make(seed, {.objectives = objectives[seed % 3], .max_assignments = 64});
    SolveOptions options = Options(seed, seed % 6 == 4 ? "sparse" : "exact");
    if (seed % 6 == 1) options.steps = CoarseSteps(model);
    ASSERT_EQ(SolveAndCheck(model, options), "") << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(All, RandomFrontTest,
                         ::testing::ValuesIn(kAllCoefficients));

// Stands in for a prover that is too slow, so that CBC's answers go unchecked.
class NoProver : public BoxSolver {
  BoxAnswer Solve(const ObjectiveBox&, const std::vector<double>&,
                  const StopSignal&) override {
    return absl::DeadlineExceededError("no proof");
  }
};

Result SolveWith(
    const Model& model, const std::vector<double>& steps,
    const std::function<std::unique_ptr<BoxSolver>(const Model&, FrontStream&)>&
        make_solver) {
  Model problem = ToMinimization(model);
  Result result;
  const SolveOptions options;
  FrontStream stream(model, options, Coverage::kAllPoints, result);
  DiscreteOptions plan{.engine = Engine::kSparse, .steps = steps};
  const Model given = problem;
  Presolve(problem);
  plan.wrap = [&](std::unique_ptr<BoxSolver>) {
    return make_solver(problem, stream);
  };
  result.summary = stream.Finish(FindDiscreteFront(given, plan, stream));
  return result;
}

Result SolveByCbcAlone(const Model& model, const std::vector<double>& steps) {
  return SolveWith(model, steps, [](const Model& problem, FrontStream& stream) {
    return MakeOutsideSolver(
        problem, MakeCbcProposer(problem),
        [] { return std::make_unique<NoProver>(); },
        {.on_trust = [&](bool) { stream.NoteTolerance("trusted"); }});
  });
}

TEST(CbcTest, AloneAgreesWithEnumerationOnOrdinaryNumbers) {
  int answered = 0;
  for (int seed = 0; seed < Seeds(200); ++seed) {
    const bool mixed = seed % 4 == 3;
    const Model model = RandomModel(seed, kAllCoefficients[seed % 3],
                                    {.objectives = 2 + seed % 2,
                                     .max_assignments = mixed ? 8 : 200,
                                     .continuous = mixed ? 2 : 0,
                                     .continuous_in_objectives = mixed});
    const Result result = SolveByCbcAlone(
        model, mixed ? CoarseSteps(model) : std::vector<double>());
    // Rows that miss a solution by 1e-9 are beyond CBC, and go to the prover.
    if (result.summary.detail == "no proof") continue;
    ++answered;
    ASSERT_EQ(
        mixed ? CheckCover(model, result) : CheckIntegerFront(model, result),
        "")
        << "seed " << seed;
    if (!result.points.empty()) {
      ASSERT_EQ(result.summary.proof, Proof::kTolerance);
    }
  }
  EXPECT_GT(answered, Seeds(180));
}

TEST(CbcTest, WithItsProverAgreesWithEnumeration) {
  for (int seed = 0; seed < Seeds(60); ++seed) {
    const Model model = RandomModel(seed, kAllCoefficients[seed % 3], {});
    ASSERT_EQ(SolveAndCheck(model, Options(seed, "cbc")), "")
        << "seed " << seed;
  }
}

TEST(EnginesTest, AgreeOnAFrontTooLargeToEnumerate) {
  const Model model = Knapsack(3, 24, 3);
  const Result sparse = SolveAll(model, {.method = "sparse"});
  ASSERT_GT(sparse.points.size(), 30);
  for (const int threads : {1, 2, 5}) {
    const Result dense = SolveAll(model, {.threads = threads});
    EXPECT_EQ(dense.summary.method, "zone-search");
    EXPECT_EQ(dense.Front(), sparse.Front());
  }
}

// The dense engine leaves most of such rows out of its tableau.
TEST(EnginesTest, AgreeOnManyShortRows) {
  int points = 0;
  for (int seed = 0; seed < Seeds(12); ++seed) {
    const Model model = ManyShortRows(seed, 30, 60, 2 + seed % 2);
    const Result dense = SolveAll(model, Options(seed));
    ASSERT_EQ(dense.Front(), SolveAll(model, {.method = "cbc"}).Front())
        << "seed " << seed;
    points += dense.points.size();
  }
  EXPECT_GT(points, 50);
}

// These trees are large enough for local search, Gomory cuts and a full pool.
TEST(EnginesTest, AgreeOnAFrontWithLargeTrees) {
  Model model = Knapsack(8, 36, 2);
  for (int seed = 1; seed <= 4; ++seed) {
    model.constraints.push_back(Knapsack(seed, 36, 2).constraints.front());
  }
  const Result sparse = SolveAll(model, {.method = "sparse"});
  EXPECT_GT(sparse.points.size(), 10);
  EXPECT_EQ(sparse.Front(), SolveAll(model, {.method = "exact"}).Front());
}

TEST(DefaultStepsTest, IgnoreALargePartThatEverySolutionHas) {
  for (int seed = 0; seed < 6; ++seed) {
    Model model = Knapsack(seed, 12, 2);
    model.variables[0].is_integer = false;
    const std::vector<double> steps = SolveAll(model, {}).summary.steps;
    model.variables.resize(14, {.upper = 1, .is_integer = true});
    model.constraints.push_back(
        {.terms = {{12, 1}, {13, 1}}, .lower = 1, .upper = 1});
    for (Objective& objective : model.objectives) {
      objective.terms.insert(objective.terms.end(), {{12, 1e11}, {13, 1e11}});
    }
    EXPECT_EQ(SolveAll(model, {}).summary.steps, steps) << "seed " << seed;
  }
}

TEST(StoppingTest, OnlyTruePointsAreStreamedBeforeAnyCancellation) {
  const Model model = Knapsack(5, 13, 4);
  const int size = SolveAll(model, {}).points.size();
  for (int count = 1; count < size; count += 5) {
    Result result;
    result.cancel_after = count;
    result.summary = Solve(model, Options(count), result).value();
    EXPECT_EQ(result.summary.outcome, Outcome::kCancelled);
    EXPECT_EQ(result.summary.points, count);
    EXPECT_EQ(result.points.size(), count);
    EXPECT_EQ(CheckIntegerFront(model, result), "");
  }
}

TEST(StoppingTest, TimeLimitEndsEveryEngine) {
  for (const char* method : {"auto", "sparse", "cbc"}) {
    const Result result = SolveAll(
        Knapsack(1, 300, 5), {.method = method, .time_limit_seconds = 0.2});
    EXPECT_EQ(result.summary.outcome, Outcome::kTimeLimit) << method;
  }
}

// Fails the call that brings a shared count down to zero.
class FailingSolver : public BoxSolver {
 public:
  FailingSolver(std::unique_ptr<BoxSolver> real, std::atomic<int>& calls_left,
                absl::Status failure)
      : real_(std::move(real)),
        calls_left_(calls_left),
        failure_(std::move(failure)) {}

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    if (--calls_left_ == 0) return failure_;
    return real_->Solve(box, weights, stop);
  }

 private:
  std::unique_ptr<BoxSolver> real_;
  std::atomic<int>& calls_left_;
  absl::Status failure_;
};

// Makes one call after another fail, and returns how many calls were tried.
int ExpectEveryFailureShows(const Model& model, DiscreteOptions plan,
                            int stride) {
  const absl::Status failures[] = {absl::InternalError("on demand"),
                                   absl::CancelledError("on demand"),
                                   absl::DeadlineExceededError("on demand"),
                                   absl::AbortedError("on demand")};
  for (int call = 1;; call += stride) {
    std::atomic<int> calls_left = call;
    plan.wrap = [&](std::unique_ptr<BoxSolver> real) {
      return std::make_unique<FailingSolver>(std::move(real), calls_left,
                                             failures[call % 4]);
    };
    Result result;
    const SolveOptions options;
    FrontStream stream(model, options, Coverage::kAllPoints, result);
    result.summary =
        stream.Finish(FindDiscreteFront(ToMinimization(model), plan, stream));
    if (calls_left > 0) return call;
    EXPECT_EQ(result.summary.outcome, Outcome::kFailed) << "call " << call;
    EXPECT_EQ(result.summary.detail, "on demand");
    EXPECT_EQ(CheckSolutions(model, result), "");
    if (model.variables.back().is_integer) {
      EXPECT_EQ(CheckIntegerFront(model, result), "");
    }
  }
}

TEST(FailingBackEndTest, NeverYieldsComplete) {
  for (const int threads : {1, 2}) {
    const DiscreteOptions plan{.engine = Engine::kSparse, .threads = threads};
    EXPECT_GT(ExpectEveryFailureShows(Knapsack(2, 9, 3), plan, 1), 10);
    EXPECT_GT(ExpectEveryFailureShows(FacilityLocation(1, 4, 5), plan, 1), 5);
  }
  EXPECT_GT(ExpectEveryFailureShows(Knapsack(2, 5, 32), {}, 13), 50);
}

// Opening sites is all there is to decide, so enumeration is simple.
std::vector<std::vector<double>> FacilityFront(const Model& model, int sites) {
  std::vector<std::vector<double>> points;
  const std::vector<Term>& distances = model.objectives[1].terms;
  for (int open = 1; open < 1 << sites; ++open) {
    double cost = 0;
    for (const auto& [site, price] : model.objectives[0].terms) {
      cost += price * (open >> site & 1);
    }
    double distance = 0;
    for (int customer = 0; customer * sites < distances.size(); ++customer) {
      double nearest = kInfinity;
      for (int site = 0; site < sites; ++site) {
        if ((open >> site & 1) == 0) continue;
        nearest =
            std::min(nearest, distances[customer * sites + site].coefficient);
      }
      distance +=
          nearest * model.constraints[(customer + 1) * (sites + 1) - 1].lower;
    }
    points.push_back({cost, std::round(distance * 10) / 10});
  }
  std::ranges::sort(points);
  std::vector<std::vector<double>> front;
  for (const auto& point : points) {
    if (front.empty() || point[1] < front.back()[1]) front.push_back(point);
  }
  return front;
}

// Distances are in tenths, so a step of 0.1 leaves nothing out.
TEST(LargeSparseTest, BigMFlowsGiveTheEnumeratedFront) {
  const Model model = FacilityLocation(1, 5, 400);
  ASSERT_GT(model.constraints.size(), 2000);
  const Result result = SolveAll(model, {.steps = {0, 0.1}});
  EXPECT_EQ(result.summary.outcome, Outcome::kComplete)
      << result.summary.detail;
  EXPECT_THAT(result.summary.method, HasSubstr("sparse"));
  EXPECT_EQ(result.Front(), FacilityFront(model, 5));
  EXPECT_EQ(CheckSolutions(model, result), "");
}

TEST(CbcTest, ObjectivesWithoutLimitsDoNotMisleadItsCuts) {
  for (int seed = 1; seed <= 4; ++seed) {
    const Model model = FacilityLocation(seed, 5, 25);
    EXPECT_EQ(SolveByCbcAlone(model, {0, 0.1}).Front(),
              FacilityFront(model, 5));
  }
}

TEST(HandOverTest, ZoneByZoneGoesOnFromAnAbandonedZoneSearch) {
  const Model model = Knapsack(4, 14, 3);
  const Model problem = ToMinimization(model);
  Result result;
  const SolveOptions options;
  FrontStream stream(model, options, Coverage::kAllPoints, result);
  const ObjectiveGrid grid(problem, {});
  FoundFront found(problem, grid, stream);
  const ZoneSearchOptions impatient{
      .is_rival_faster = [](const ObjectiveBox&, double) { return true; },
      .work_before_rival = 1};
  ASSERT_TRUE(absl::IsAborted(SearchZones(problem, impatient, found)));
  const Engines engines(problem, Engine::kCbc, stream);
  ASSERT_TRUE(SolveZoneByZone([&] { return engines.Make(); }, 2, found).ok());
  result.summary = stream.Finish(Ending{});
  EXPECT_EQ(CheckIntegerFront(model, result), "");
}

}  // namespace
}  // namespace pareto::testing
