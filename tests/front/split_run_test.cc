// One front from several runs: shards, and a run that resumes another.

#include <atomic>
#include <string>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/discrete/checkpoint.h"
#include "pareto/front/solve.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;

// Cancels from outside the sink, which leaves it open for a last checkpoint.
struct Interrupted : Result {
  Interrupted(const Model& model, SolveOptions options, int count)
      : wanted(count) {
    options.cancel = &cancel;
    summary = Solve(model, options, *this).value();
  }

  bool OnPoint(const Point& point) override {
    points.push_back(point);
    if (points.size() == wanted) cancel = true;
    return true;
  }

  const int wanted;
  std::atomic<bool> cancel = false;
};

// The enumeration takes every digit at its word.
SolveOptions Options(int seed) {
  return {.method = seed % 5 == 0 ? "sparse" : "auto",
          .threads = 1 + seed % 2,
          .numbers = NumberReading::kLiteral};
}

Model SomeModel(int seed) {
  return RandomModel(seed, kAllCoefficients[seed % 7],
                     {.objectives = seed % 11 == 0 ? 7 : 1 + seed % 4,
                      .max_assignments = 100});
}

TEST(ShardTest, ShardsPartitionTheFront) {
  for (int seed = 0; seed < 150; ++seed) {
    const Model model = SomeModel(seed);
    SolveOptions options = Options(seed);
    options.shard_count = 2 + seed % 3;
    Result all;
    for (; options.shard_index < options.shard_count; ++options.shard_index) {
      const Result shard = SolveAll(model, options);
      if (options.shard_index == 0) all.summary = shard.summary;
      ASSERT_EQ(shard.summary.outcome, all.summary.outcome) << "seed " << seed;
      all.points.insert(all.points.end(), shard.points.begin(),
                        shard.points.end());
    }
    ASSERT_NE(all.summary.outcome, Outcome::kFailed) << all.summary.detail;
    ASSERT_EQ(CheckIntegerFront(model, all), "") << "seed " << seed;
  }
}

// A merge cannot tell where its shards were cut, so shards that users have kept
// fit those of a later release only if the cuts stay put.
TEST(ShardTest, TheCutsNeverMove) {
  std::vector<int64_t> sizes(4);
  for (int index = 0; index < 4; ++index) {
    sizes[index] =
        SolveAll(Knapsack(2, 40, 3), {.shard_index = index, .shard_count = 4})
            .summary.points;
  }
  EXPECT_EQ(sizes, (std::vector<int64_t>{34, 50, 60, 94}));
}

TEST(ResumeTest, AnyPartOfAnEarlierRunLeadsToTheWholeFront) {
  int checkpoints = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Model model = SomeModel(seed);
    SolveOptions options = Options(seed);
    const Interrupted first(model, options, 1 + seed % 6);
    options.known_points = first.points;
    options.checkpoints = first.checkpoints;
    checkpoints += first.checkpoints.size();
    if (seed % 3 == 0 && !first.points.empty()) options.known_points.pop_back();
    const Result second = SolveAll(model, options);
    ASSERT_NE(second.summary.outcome, Outcome::kFailed)
        << second.summary.detail;
    ASSERT_EQ(CheckIntegerFront(model, second), "") << "seed " << seed;
  }
  EXPECT_GT(checkpoints, 50);
}

TEST(ResumeTest, ProvenPointsComeFirstAndDominatedOnesNever) {
  const Model model = Knapsack(1, 14, 3);
  const Interrupted first(model, {.threads = 1}, 8);
  SolveOptions options{.known_points = first.points,
                       .checkpoints = first.checkpoints};
  options.known_points.insert(options.known_points.begin(),
                              {.objectives = {0, 0, 0}});
  std::swap(options.known_points[1], options.known_points[8]);
  const Result second = SolveAll(model, options);
  EXPECT_EQ(second.summary.outcome, Outcome::kComplete);
  EXPECT_EQ(CheckIntegerFront(model, second), "");
  EXPECT_EQ(second.points[0].objectives, first.points[7].objectives);
}

// Joined into one, they could be larger than a client lets a message be.
TEST(ResumeTest, EarlierCheckpointsAreSentAgainAsTheyCame) {
  const Model model = Knapsack(1, 14, 3);
  const Interrupted first(model, {.threads = 1}, 8);
  std::vector<std::string> earlier = first.checkpoints;
  earlier.push_back(earlier.front());
  Result second = SolveAll(model, {.checkpoints = earlier});
  second.checkpoints.resize(earlier.size());
  EXPECT_EQ(second.checkpoints, earlier);
}

TEST(ResumeTest, ForeignOrDamagedWorkIsRefused) {
  const Model model = Knapsack(1, 14, 3);
  const Interrupted first(model, {.threads = 1}, 8);
  const auto refusal = [](const Model& other, const SolveOptions& options) {
    Result result;
    return std::string(Solve(other, options, result).status().message());
  };
  Model wider = model;
  wider.constraints[0].upper += 1;
  EXPECT_THAT(refusal(wider, {.checkpoints = first.checkpoints}),
              HasSubstr("another model"));
  std::string damaged = first.checkpoints[0];
  damaged[10] ^= 1;
  EXPECT_THAT(refusal(model, {.checkpoints = {damaged}}), HasSubstr("damaged"));
  Point wrong = first.points[0];
  wrong.objectives[1] += 1;
  EXPECT_THAT(refusal(model, {.known_points = {wrong}}),
              HasSubstr("its variables give"));
  wrong.variables[0].value = 2;
  EXPECT_THAT(refusal(model, {.known_points = {wrong}}),
              HasSubstr("infeasible"));
}

// Result files hold these, so they must never change.
TEST(ResumeTest, StoredFormsStayTheSame) {
  EXPECT_EQ(ModelFingerprint(Knapsack(1, 3, 2)),
            "4f9ea8de6f52a2bfec4cbee8de217590");
  EXPECT_EQ(
      WriteCheckpoint({.empty_zones = {{1, -2}, {kFarCoordinate, 0}}}, "model"),
      "1:exact:1,-2;42535295865117307932921825928971026432,0:"
      "b854ab3f1f08458bf0079e001a5dd04c");
}

}  // namespace
}  // namespace pareto::testing
