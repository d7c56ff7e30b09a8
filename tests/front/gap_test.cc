#include <algorithm>
#include <cmath>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/solve.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

Result StopAfter(int count, const Model& model, const SolveOptions& options) {
  Result result;
  result.cancel_after = count;
  result.summary = Solve(model, options, result).value();
  return result;
}

// The least multiple of the reported gap that covers all of `front`.
double ShareOfGapNeeded(const Model& model, const Result& result,
                        const std::vector<Coordinates>& front) {
  const std::vector<double> gap = result.summary.gap.value_or(Gap()).objectives;
  double needed = 0;
  for (const Coordinates& missing : front) {
    double best = kInfinity;
    for (const Point& point : result.points) {
      double share = 0;
      for (int k = 0; k < gap.size(); ++k) {
        const double have = point.objectives[k];
        const int sign = model.objectives[k].sense == Sense::kMinimize ? 1 : -1;
        // The points are rounded to doubles.
        const double worse =
            sign * (have - missing[k].get_d()) - 1e-15 * std::abs(have);
        if (worse > 0) share = std::max(share, worse / gap[k]);
      }
      best = std::min(best, share);
    }
    needed = std::max(needed, best);
  }
  return needed;
}

TEST(GapTest, HoldsAgainstEnumerationAndIsOftenTight) {
  int checked = 0;
  int tight = 0;
  for (int seed = 0; seed < 350; ++seed) {
    const Model model = RandomModel(seed, kAllCoefficients[seed % 7],
                                    {.objectives = 2 + seed % 3});
    const Result result =
        StopAfter(2 + seed % 5, model,
                  {.threads = 1, .numbers = NumberReading::kLiteral});
    if (!result.summary.gap) continue;
    const double needed =
        ShareOfGapNeeded(model, result, EnumerateFront(model));
    ASSERT_LE(needed, 1) << "seed " << seed;
    ++checked;
    tight += needed > 0.9;
  }
  EXPECT_GT(checked, 50);
  EXPECT_GT(tight, 10);
}

TEST(GapTest, HoldsForAMixedModel) {
  const Model model = FacilityLocation(1, 7, 12);
  std::vector<Coordinates> cover;
  for (const auto& point : SolveAll(model, {}).Front())
    cover.emplace_back(point.begin(), point.end());
  ASSERT_GT(cover.size(), 8);
  for (const int count : {4, 8}) {
    const Result result = StopAfter(count, model, {.threads = 1});
    ASSERT_TRUE(result.summary.gap.has_value());
    EXPECT_LE(ShareOfGapNeeded(model, result, cover), 1);
  }
}

TEST(GapTest, IsRelativeToTheRangeOfTheAcceptedPoints) {
  Result result = StopAfter(6, Knapsack(5, 14, 2), {.threads = 1});
  result.points.pop_back();  // The sink refused it.
  const Gap gap = result.summary.gap.value_or(Gap());
  ASSERT_EQ(gap.objectives.size(), 2);
  const auto points = result.Front();
  double relative = 0;
  for (int k = 0; k < 2; ++k) {
    const double range = std::abs(points.front()[k] - points.back()[k]);
    relative = std::max(relative, gap.objectives[k] / range);
  }
  EXPECT_NEAR(gap.relative, relative, 1e-12);
}

TEST(GapTest, IsAbsentFromACompleteFrontAndFromAShard) {
  const Model model = Knapsack(5, 14, 3);
  EXPECT_FALSE(SolveAll(model, {}).summary.gap);
  const Result shard = StopAfter(3, model, {.shard_count = 2});
  EXPECT_EQ(shard.summary.outcome, Outcome::kCancelled);
  EXPECT_FALSE(shard.summary.gap);
}

}  // namespace
}  // namespace pareto::testing
