// FloatSimplex's parametric pivots: the cost slides from the last one towards
// another, a little past one change of basis at a time.

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/lp/floating/float_simplex.h"

namespace pareto {
namespace {

using Terms = std::vector<SparseEntry<double>>;

// A stride ends this far from the first change of basis to the second.
constexpr double kOvershoot = 0.1;
constexpr double kShortestStride = 1e-7;
// After this many, the level is taken to be far off, and strides grow.
constexpr int kCarefulStrides = 24;
constexpr double kLevelTolerance = 1e-11;
constexpr int kShortCostBits = 26;

// Moves `terms` by a share of the way to `goal`.
void Blend(const Terms& goal, double share, Terms& terms) {
  for (auto& term : terms) term.value *= 1 - share;
  for (const auto& [j, value] : goal) {
    const auto term = std::ranges::find(terms, j, &SparseEntry<double>::index);
    (term == terms.end() ? terms.emplace_back(SparseEntry<double>{j}) : *term)
        .value += share * value;
  }
}

}  // namespace

WholeTerms FloatSimplex::Approach(const WholeTerms& cost, const Integer& level,
                                  bool gradually, const StopSignal& stop) {
  if (optimal_version_ != basis_.version()) return {};
  const double scaled_level = ScaledDouble(level, -SetCost(cost));
  const Terms goal = std::exchange(cost_, unheld_cost_);
  if (basis_.is_held() && gradually) ComputeReducedCosts();
  basis_.Release();
  double share = 0;
  for (int stride = 0; share < 1; ++stride) {
    ComputeReducedCosts(goal, goal_costs_);
    const double least = stride < kCarefulStrides ? 0 : 2 * share;
    share = gradually ? std::min(1.0, std::max(least, NextStride())) : 1;
    Blend(goal, share, cost_);
    AddMultiple(-share, reduced_costs_.data(), reduced_costs_);
    AddMultiple(share, goal_costs_.data(), reduced_costs_);
    unheld_cost_ = cost_;
    std::optional<Result> result = RunPrimal(stop);
    if (!result) {
      basis_.DiscardFactors();
      result = Optimize(stop);
    }
    optimal_version_ = result == Result::kOptimal ? basis_.version() : -1;
    if (result != Result::kOptimal) break;
    if (IsBelow(goal, scaled_level)) return ShortCost();
  }
  return {};
}

// As a share of the way from reduced_costs_ to goal_costs_.
double FloatSimplex::NextStride() {
  double first = 1;
  double second = 1;
  for (const int j :
       ListGains(goal_costs_, basis_.moves(), kCostTolerance, candidates_)) {
    const double room = std::abs(reduced_costs_[j]);
    const double change = room + std::abs(goal_costs_[j]);
    if (!(room < second * change)) continue;
    const double share = room / change;
    if (std::abs(share - first) > kShortestStride) {
      second = std::max(first, share);
    }
    first = std::min(first, share);
  }
  return first + std::max(kOvershoot * (second - first), kShortestStride);
}

bool FloatSimplex::IsBelow(const Terms& cost, double level) const {
  double sum = 0;
  double size = 0;
  for (const auto& [j, coefficient] : cost) {
    const double value = basis_.place(j) == Place::kBasic
                             ? values_[basis_.position(j)]
                             : basis_.resting_value(j);
    sum += coefficient * value;
    size += std::abs(coefficient * value);
  }
  return sum < level - kLevelTolerance * size;
}

WholeTerms FloatSimplex::ShortCost() const {
  int largest = std::numeric_limits<int>::min();
  for (const auto& term : cost_) {
    largest = std::max(largest, form_.exponent(term.index));
  }
  WholeTerms cost;
  for (const auto& [j, value] : cost_) {
    const Integer digits = std::lround(std::ldexp(value, kShortCostBits));
    if (digits != 0)
      cost.push_back({j, digits << (largest - form_.exponent(j))});
  }
  return cost;
}

}  // namespace pareto
