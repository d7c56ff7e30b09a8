#include "pareto/front/discrete/shard.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Changing the sample moves the cuts, and shards of two releases would not fit.
constexpr int kSampleSize = 120;

// Each objective's coordinates in the sample, sorted. Empty if there is no
// solution.
absl::StatusOr<std::vector<GridPoint>> Sample(const Model& problem,
                                              const ObjectiveGrid& grid,
                                              const StopSignal& stop) {
  const int size = grid.size();
  std::vector<Homogeneous> single(size, Homogeneous(size + 1));
  std::vector<int> exponents;
  for (int k = 0; k < size; ++k) {
    single[k][k] = 1;
    exponents.push_back(
        std::ilogb(LargestCoefficient(problem.objectives[k].terms)));
  }
  const auto lp = MakeWeightedSumLp(problem, HybridSimplex::Proof::kAlways);
  std::mt19937 random(1);
  std::vector<GridPoint> columns(size);
  for (int i = 0; i < kSampleSize; ++i) {
    Homogeneous weights(size + 1);
    for (int k = 0; k < size; ++k) {
      weights[k] = Integer(1 + random() % 1000)
                   << (std::ranges::max(exponents) - exponents[k]);
    }
    PARETO_ASSIGN_OR_RETURN(auto answer, lp->Minimize(weights, stop));
    if (answer.status != LpStatus::kOptimal) return std::vector<GridPoint>();
    // The optimum must be unique, whichever way the simplex method went.
    PARETO_ASSIGN_OR_RETURN(answer, lp->BreakTies(single, stop));
    std::vector<Rational> point;
    point.reserve(size);
    for (int k = 0; k < size; ++k) {
      point.emplace_back(Rational(answer.image[k]) / answer.image.back());
    }
    PARETO_ASSIGN_OR_RETURN(const GridPoint location, grid.Locate(point));
    for (int k = 0; k < size; ++k) columns[k].push_back(location[k]);
  }
  for (GridPoint& column : columns) std::ranges::sort(column);
  return columns;
}

// The value below which lie `part` in `count` of the sample.
Coordinate Quantile(const GridPoint& sample, int part, int count) {
  const int64_t position = static_cast<int64_t>(sample.size() - 1) * part;
  const Coordinate below = sample[position / count];
  const Coordinate gap = sample[position / count + 1] - below;
  const int64_t share = position % count;
  return below + gap / count * share + gap % count * share / count;
}

// The sample clusters more than a front does, so each cut is halfway between a
// quantile and an even division of the sample's middle.
Coordinate Cut(const GridPoint& sample, int part, int count) {
  const GridPoint middle = {Quantile(sample, 1, 16), Quantile(sample, 15, 16)};
  return (Quantile(sample, part, count) + Quantile(middle, part, count)) / 2;
}

}  // namespace

absl::StatusOr<Slab> ChooseSlab(const Model& problem, const ObjectiveGrid& grid,
                                int index, int count, const StopSignal& stop) {
  Slab slab;
  if (count == 1) return slab;
  PARETO_ASSIGN_OR_RETURN(const auto columns, Sample(problem, grid, stop));
  if (columns.empty()) return slab;
  // The objective with the most values can be cut most evenly.
  const auto widest = std::ranges::max_element(
      columns, {}, [](const GridPoint& c) { return c.back() - c.front(); });
  slab.objective = widest - columns.begin();
  if (index > 0) slab.least = Cut(*widest, index, count) + 1;
  if (index + 1 < count) slab.most = Cut(*widest, index + 1, count);
  return slab;
}

}  // namespace pareto
