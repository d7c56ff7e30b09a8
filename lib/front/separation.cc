#include "pareto/front/separation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pareto/lp/floating/node_simplex.h"

namespace pareto {
namespace {

constexpr double kFar = 1e6;  // Stands in for infinity.
constexpr int kMaxPivots = 100;
constexpr double kLeastShare = 1e-9;

}  // namespace

// The LP gets a row only for a point that is the least at some time.
Separation Separate(const std::vector<std::vector<double>>& points,
                    const std::vector<double>& corner,
                    const std::vector<double>& least_weights) {
  const int size = corner.size();
  Separation result{.weights = std::vector(size, 1.0 / size)};
  std::vector<double>& weights = result.weights;
  NodeSimplex lp(size + 1);
  SparseLine total;
  for (int k = 0; k < size; ++k) {
    lp.SetBounds(k, {least_weights[k], 1});
    total.push_back({k, 1});
  }
  lp.AddRow(total, {1, 1});
  lp.SetBounds(size, {-kFar, kFar});
  std::vector<double> costs(size);
  costs.push_back(-1);
  lp.SetCosts(costs);
  std::vector<int> loaded;
  while (!points.empty()) {
    const auto least = std::ranges::min_element(points, {}, [&](const auto& y) {
      return std::inner_product(y.begin(), y.end(), weights.begin(), 0.0);
    });
    if (std::ranges::count(loaded, least - points.begin()) > 0) break;
    loaded.push_back(least - points.begin());
    SparseLine row = {{size, -1}};
    for (int k = 0; k < size; ++k) {
      row.push_back({k, std::clamp((*least)[k] - corner[k], -kFar, kFar)});
    }
    lp.AddRow(std::move(row), {.lower = 0});
    if (lp.Solve(kInfinity, kMaxPivots, [] { return false; }) !=
        NodeSimplex::Status::kOptimal) {
      return result;
    }
    for (int k = 0; k < size; ++k) {
      weights[k] = std::max(lp.value(k), least_weights[k]);
    }
  }
  if (loaded.empty()) return result;
  const std::vector<double>& duals = lp.Duals();
  double sum = 0;
  for (int i = 0; i < loaded.size(); ++i) {
    const double share = std::abs(duals[i + 1]);
    if (share < kLeastShare) continue;
    result.shares.emplace_back(loaded[i], share);
    sum += share;
  }
  for (auto& [point, share] : result.shares) share /= sum;
  return result;
}

}  // namespace pareto
