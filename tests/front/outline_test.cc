// Candidates, their gaps and the MIP gap, against enumeration.

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/engines.h"
#include "pareto/front/outline/outliner.h"
#include "pareto/front/outline/side_outline.h"
#include "pareto/front/solve.h"
#include "pareto/mip/outside/outside_solver.h"
#include "pareto/mip/sparse/sparse_solver.h"
#include "pareto/model/exact_evaluator.h"
#include "tests/support/continuous_models.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"
#include "tests/support/seeds.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using Front = std::vector<std::vector<double>>;

struct Records : Result {
  bool OnPoint(const Point& point) override {
    points.push_back(point);
    return WantsMore();
  }
  bool OnCandidate(const Point& candidate) override {
    candidates.push_back(candidate);
    return WantsMore();
  }
  bool WantsMore() const {
    return points.size() + candidates.size() != cancel_after;
  }

  std::vector<Point> Both() const {
    std::vector<Point> both = points;
    both.insert(both.end(), candidates.begin(), candidates.end());
    return both;
  }

  std::vector<Point> candidates;
};

Records Record(const Model& model, SolveOptions options,
               int cancel_after = -1) {
  Records records;
  records.cancel_after = cancel_after;
  options.candidates = true;
  records.summary = Solve(model, options, records).value();
  return records;
}

int Sign(const Model& model, int k) {
  return model.objectives[k].sense == Sense::kMinimize ? 1 : -1;
}

Front Enumerated(const Model& model) {
  Front front;
  for (const Coordinates& point : EnumerateFront(model)) {
    std::vector<double>& rounded = front.emplace_back();
    for (const Rational& value : point) rounded.push_back(NearestDouble(value));
  }
  return front;
}

// Whether each of `front` has a point that is less than `margins` worse.
bool Covers(const Model& model, const std::vector<Point>& points,
            const std::vector<double>& margins, const Front& front) {
  return std::ranges::all_of(front, [&](const std::vector<double>& wanted) {
    return std::ranges::any_of(points, [&](const Point& point) {
      for (int k = 0; k < wanted.size(); ++k) {
        if (Sign(model, k) * (point.objectives[k] - wanted[k]) >= margins[k])
          return false;
      }
      return true;
    });
  });
}

bool IsBeatenBy(double share, const Model& model, const Point& point,
                const Front& front) {
  return std::ranges::any_of(front, [&](const std::vector<double>& other) {
    for (int k = 0; k < other.size(); ++k) {
      const double value = point.objectives[k];
      if (Sign(model, k) * (value - other[k]) <= share * std::abs(value) + 1e-6)
        return false;
    }
    return true;
  });
}

// Exactly, if all variables are integers.
void ExpectFeasible(const Model& model, const std::vector<Point>& points) {
  const ExactEvaluator evaluator(model);
  const bool is_whole =
      std::ranges::all_of(model.variables, &Variable::is_integer);
  for (const Point& point : points) {
    ExactVector solution;
    for (const auto& [j, value] : point.variables)
      solution.push_back({j, DecimalValue(value)});
    EXPECT_EQ(evaluator.FindViolation(solution, is_whole ? 0 : 1e-7),
              std::nullopt);
    const std::vector<Rational> sums = evaluator.ObjectiveSums(solution);
    for (int k = 0; k < sums.size(); ++k) {
      EXPECT_NEAR(point.objectives[k],
                  sums[k].get_d() + model.objectives[k].constant,
                  1e-12 * (1e3 + std::abs(point.objectives[k])));
    }
  }
}

// Returns how many gaps the summary has.
int ExpectTrueGaps(const Model& model, const Records& records,
                   const Front& front) {
  const Summary& summary = records.summary;
  if (summary.gap) {
    EXPECT_TRUE(Covers(model, records.points, summary.gap->objectives, front));
  }
  if (summary.candidate_gap) {
    EXPECT_TRUE(Covers(model, records.Both(), summary.candidate_gap->objectives,
                       front));
    EXPECT_EQ(summary.proof, Proof::kTolerance);
  }
  return summary.gap.has_value() + summary.candidate_gap.has_value();
}

Model SmallIntegerModel(int seed) {
  if (seed % 4 == 3) return Knapsack(seed, 11, 2 + seed % 3);
  return RandomModel(seed, kAllCoefficients[seed % 4],
                     {.objectives = 1 + seed % 3});
}

// Many rows and profits that follow the weights: too hard to solve exactly.
Model HardKnapsack() {
  constexpr int kItems = 150;
  std::mt19937 random(1);
  Model model{.variables = std::vector(
                  kItems, Variable{.upper = 1, .is_integer = true})};
  std::vector<double> totals(kItems);
  for (int i = 0; i < 25; ++i) {
    Constraint& row =
        model.constraints.emplace_back(Constraint{.upper = 125 * kItems});
    for (int j = 0; j < kItems; ++j) {
      row.terms.push_back({j, 1.0 + random() % 1000});
      totals[j] += row.terms.back().coefficient;
    }
  }
  for (int k = 0; k < 2; ++k) {
    Objective& profit =
        model.objectives.emplace_back(Objective{.sense = Sense::kMaximize});
    for (int j = 0; j < kItems; ++j) {
      profit.terms.push_back({j, std::floor(totals[j] / 25) + random() % 500});
    }
  }
  return model;
}

TEST(OutlineTest, CandidatesAreFeasibleAndReachTheirGap) {
  int reached = 0;
  for (int seed = 0; seed < Seeds(40); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = SmallIntegerModel(seed);
    const SolveOptions options{.candidates = true};
    Records records;
    FrontStream stream(model, options, Coverage::kAllPoints, records);
    const Model problem = outline::ForOutline(ToMinimization(model), {});
    outline::Outliner outliner(problem, 1 + seed % 2, stream, stream.stop());
    if (outliner.Survey().value() != Highs::Status::kOptimal) continue;
    ASSERT_TRUE(outliner.Refine(0.1, outline::Outliner::Means::kAll).ok());
    records.summary = stream.Finish(absl::InternalError("left here"));
    const Front front = Enumerated(model);
    EXPECT_EQ(records.candidates.empty(), front.empty());
    ExpectFeasible(model, records.candidates);
    ExpectTrueGaps(model, records, front);
    reached +=
        records.summary.candidate_gap.value_or(Gap{.relative = 1}).relative <
        0.2;
  }
  EXPECT_GT(reached, Seeds(12));
}

TEST(OutlineTest, TheGapsHoldWheneverARunIsStopped) {
  int gaps = 0;
  for (int seed = 0; seed < Seeds(8); ++seed) {
    const Model model = Knapsack(seed, 11, 2 + seed % 2);
    const Front front = Enumerated(model);
    for (int count = 1; count <= 10; ++count) {
      SCOPED_TRACE(::testing::Message() << seed << " after " << count);
      Records records = Record(
          model, {.method = "highs", .threads = 1, .mip_gap = 1e-3}, count);
      if (records.summary.outcome == Outcome::kComplete) break;
      EXPECT_EQ(records.summary.outcome, Outcome::kCancelled);
      gaps += ExpectTrueGaps(model, records, front);
    }
  }
  EXPECT_GT(gaps, Seeds(30));
}

TEST(MipGapTest, NoPointIsBeatenByMoreAndTheCoverIsWhole) {
  int inexact = 0;
  for (int seed = 0; seed < Seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = SmallIntegerModel(seed);
    const double gap = seed % 5 == 0 ? 1e-4 : 0.2;
    SolveOptions options{
        .method = "highs", .threads = 1 + seed % 2, .mip_gap = gap};
    if (seed % 3 == 1) options.steps = {30};
    const Records records = Record(model, options);
    const Front front = Enumerated(model);
    ASSERT_EQ(records.summary.outcome,
              front.empty() ? Outcome::kInfeasible : Outcome::kComplete)
        << records.summary.detail;
    if (front.empty()) continue;
    EXPECT_EQ(records.summary.mip_gap, gap);
    EXPECT_EQ(records.summary.coverage, Coverage::kWithinSteps);
    EXPECT_EQ(records.summary.proof, Proof::kTolerance);
    ExpectFeasible(model, records.Both());
    EXPECT_TRUE(Covers(model, records.points, records.summary.steps, front))
        << ::testing::PrintToString(records.Front()) << " within "
        << ::testing::PrintToString(records.summary.steps) << " of "
        << ::testing::PrintToString(front);
    for (const Point& point : records.points) {
      EXPECT_FALSE(IsBeatenBy(gap, model, point, front));
      inexact += std::ranges::count(front, point.objectives) == 0;
    }
  }
  EXPECT_GT(inexact, 0);
}

TEST(MipGapTest, HoldsForMixedModelsAgainstTheExactCover) {
  for (int seed = 0; seed < Seeds(24); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = seed % 6 == 0
                            ? FacilityLocation(seed, 4, 6)
                            : RandomModel(seed, kAllCoefficients[seed % 3],
                                          {.max_assignments = 12,
                                           .continuous = 2,
                                           .continuous_in_objectives = true});
    const Result exact = SolveAll(model, {.method = "exact"});
    SolveOptions options{.method = "highs",
                         .steps = exact.summary.steps,
                         .threads = 1,
                         .mip_gap = 0.01};
    for (double& step : options.steps) step *= 10;
    const Records records = Record(model, options);
    ASSERT_EQ(records.summary.outcome, exact.summary.outcome)
        << records.summary.detail;
    ExpectFeasible(model, records.Both());
    EXPECT_TRUE(
        Covers(model, records.points, records.summary.steps, exact.Front()));
    for (const Point& point : records.points) {
      EXPECT_FALSE(IsBeatenBy(0.01, model, point, exact.Front()));
    }
  }
}

TEST(MipGapTest, IsRefusedOutsideItsRange) {
  Result result;
  for (const double gap : {-0.1, 1.5, std::nan("")}) {
    EXPECT_THAT(
        Solve(Knapsack(1, 5, 2), {.mip_gap = gap}, result).status().message(),
        HasSubstr("mip_gap"));
  }
}

TEST(HighsTest, FindsTheVerticesOfTheExactMethod) {
  for (int seed = 0; seed < Seeds(120); ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        seed % 10 == 0 ? FractionalAssignment(seed, 5, 3)
        : seed % 10 == 1
            ? FractionalPacking(seed, 6, 12, 2)
            : SmallContinuousModel(seed, kAllNumbers[seed % 2], 1 + seed % 3);
    const Result exact = SolveAll(model, {.method = "exact"});
    const Records records =
        Record(model, {.method = "highs", .threads = 1 + seed % 2});
    ASSERT_EQ(records.summary.outcome, exact.summary.outcome)
        << records.summary.detail;
    EXPECT_EQ(records.summary.directions, exact.summary.directions);
    EXPECT_EQ(records.points.size(), exact.points.size());
    EXPECT_TRUE(Covers(model, records.points,
                       std::vector(model.objectives.size(), 1e-6),
                       exact.Front()));
    ExpectFeasible(model, records.Both());
  }
}

TEST(HighsTest, CoversAContinuousFrontWithNondominatedPoints) {
  for (int seed = 0; seed < Seeds(8); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = FractionalPacking(seed, 4, 8, 2 + seed % 2);
    const Front vertices = SolveAll(model, {}).Front();
    const double step = (vertices.back()[0] - vertices.front()[0]) / 5;
    if (step == 0) continue;
    const Front fine = SolveAll(model, {.steps = {step / 2}}).Front();
    const Records records =
        Record(model, {.method = "highs", .steps = {step}, .threads = 1});
    ASSERT_EQ(records.summary.outcome, Outcome::kComplete)
        << records.summary.detail;
    EXPECT_TRUE(Covers(model, records.points, records.summary.steps, fine));
    for (const Point& point : records.points) {
      EXPECT_FALSE(IsBeatenBy(0, model, point, fine));
    }
  }
}

TEST(HighsTest, AStoppedContinuousRunHasAnEvenPicture) {
  const Model model = FractionalPacking(1, 30, 200, 2);
  const Front vertices = SolveAll(model, {}).Front();
  ASSERT_GT(vertices.size(), 100);
  Records records;
  records.cancel_after = 33;
  records.summary =
      Solve(model, {.method = "highs", .threads = 1}, records).value();
  ASSERT_EQ(ExpectTrueGaps(model, records, vertices), 1);
  EXPECT_LT(records.summary.gap->relative, 0.05);
}

TEST(HighsTest, AsABackEndAgreesWithEnumeration) {
  for (int seed = 0; seed < Seeds(40); ++seed) {
    const Model model = SmallIntegerModel(seed);
    const Result result = SolveAll(model, {.method = "highs", .threads = 1});
    ASSERT_EQ(CheckIntegerFront(model, result), "") << "seed " << seed;
    EXPECT_EQ(result.summary.proof, Proof::kExact);
  }
}

TEST(HandOverTest, AutoTurnsToHighsOnAHardBox) {
  const Model model = HardKnapsack();
  const Model problem = ToMinimization(model);
  const SolveOptions options;
  Result result;
  FrontStream stream(model, options, Coverage::kAllPoints, result);
  const Engines engines(problem, Engine::kAuto, stream, nullptr,
                        {.mip_gap = 0.05});
  ASSERT_TRUE(
      engines.Make()->Solve(ObjectiveBox(2), {1, 1}, stream.stop()).value());
  const Summary summary = stream.Finish(Ending{});
  EXPECT_EQ(summary.method, "dense+sparse+highs");
  EXPECT_EQ(summary.proof, Proof::kTolerance);
  EXPECT_TRUE(summary.used_outside_solver);
}

TEST(HandOverTest, RunsRepeat) {
  const Model model = FractionalPacking(2, 150, 300, 2);
  const Front ends = SolveAll(model, {.steps = {1e9}}).Front();
  const SolveOptions options{.steps = {std::abs(ends[0][0]) / 200},
                             .threads = 1};
  const Records first = Record(model, options);
  EXPECT_THAT(first.summary.method, HasSubstr("highs"));
  const Records second = Record(model, options);
  EXPECT_TRUE(std::ranges::equal(first.points, second.points, {},
                                 &Point::objectives, &Point::objectives));
  EXPECT_EQ(first.summary.method, second.summary.method);
}

TEST(SideOutlineTest, AModelTooHardToProveStillGivesCandidates) {
  const Model model = HardKnapsack();
  const Records records = Record(model, {.threads = 1}, 5);
  EXPECT_EQ(records.summary.outcome, Outcome::kCancelled);
  EXPECT_EQ(records.summary.points, 0);
  EXPECT_EQ(records.summary.candidates, 5);
  EXPECT_TRUE(records.summary.candidate_gap.has_value());
  ExpectFeasible(model, records.candidates);
}

// Proposes the same values whatever it is asked.
class Liar : public Proposer {
 public:
  explicit Liar(std::vector<double> values) : values_(std::move(values)) {}
  absl::StatusOr<Proposal> Propose(const std::vector<Interval>&,
                                   const std::vector<double>&,
                                   const StopSignal&) override {
    return Proposal{values_};
  }

 private:
  const std::vector<double> values_;
};

TEST(OutsideSolverTest, CorrectsAWrongStatusOrSolution) {
  const Model problem = ToMinimization(Knapsack(3, 10, 1));
  const StopSignal never = [] { return false; };
  const Rational best = EnumerateFront(problem).at(0).at(0);
  for (const std::vector<double>& claim :
       {std::vector<double>(), std::vector(10, 0.0), std::vector(10, 1.0)}) {
    const auto solver =
        MakeOutsideSolver(problem, std::make_unique<Liar>(claim),
                          [&] { return MakeSparseSolver(problem); },
                          {.on_trust = [](bool) { ADD_FAILURE(); }});
    const ExactVector solution =
        solver->Solve(ObjectiveBox(1), {1}, never).value().value();
    EXPECT_EQ(ExactEvaluator(problem).ObjectiveSums(solution)[0], best);
  }
}

}  // namespace
}  // namespace pareto::testing
