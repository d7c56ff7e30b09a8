#include "pareto/front/outline/solution_pool.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "pareto/mip/outside/proposal.h"

namespace pareto::outline {
namespace {

// Past this, the oldest solutions keep only their points.
constexpr size_t kMaxValueBytes = 128 << 20;

bool IsAtMost(const Vector& a, const Vector& b) {
  return std::ranges::equal(a, b, std::less_equal());
}

}  // namespace

bool SolutionPool::Add(const Solution& solution) {
  for (const Solution& known : solutions_) {
    if (IsAtMost(known.point, solution.point) && !known.values.empty()) {
      return false;
    }
  }
  std::erase_if(solutions_, [&](const Solution& known) {
    return IsAtMost(solution.point, known.point);
  });
  solutions_.push_back(solution);
  const size_t kept =
      1 + kMaxValueBytes / (sizeof(double) * (solution.values.size() + 1));
  if (solutions_.size() > kept) {
    solutions_[solutions_.size() - 1 - kept].values = std::vector<double>();
  }
  return true;
}

HullView SolutionPool::View(const Vector& corner, const Vector& units) const {
  const int size = corner.size();
  // Coordinates are taken from the corner, in those objectives that it limits.
  std::vector<int> axes;
  for (int k = 0; k < size; ++k) {
    if (std::isfinite(corner[k])) axes.push_back(k);
  }
  HullView view{.weights = Vector(size)};
  if (axes.empty()) {
    view.depth = solutions_.empty() ? -kInfinity : kInfinity;
    return view;
  }
  std::vector<Vector> points;
  points.reserve(solutions_.size());
  for (const Solution& solution : solutions_) {
    Vector& point = points.emplace_back();
    for (const int k : axes) {
      point.push_back((solution.point[k] - corner[k]) / units[k]);
    }
  }
  const Vector zeros(axes.size());
  Separation separation = Separate(points, zeros, zeros);
  for (int i = 0; i < axes.size(); ++i) {
    view.weights[axes[i]] = separation.weights[i] / units[axes[i]];
  }
  view.shares = std::move(separation.shares);
  if (view.shares.empty()) return view;
  view.point.resize(size);
  for (const auto& [i, share] : view.shares) {
    for (int k = 0; k < size; ++k)
      view.point[k] += share * solutions_[i].point[k];
  }
  view.depth = kInfinity;
  for (const int k : axes) {
    view.depth = std::min(view.depth, (corner[k] - view.point[k]) / units[k]);
  }
  return view;
}

std::vector<Interval> SolutionPool::Between(const HullView& view) const {
  const auto is_known = [&](const std::pair<int, double>& part) {
    return !solutions_[part.first].values.empty();
  };
  if (view.shares.empty() || !std::ranges::all_of(view.shares, is_known)) {
    return {};
  }
  std::vector<Interval> bounds;
  for (int j = 0; j < problem_.variables.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    Interval& range =
        bounds.emplace_back(Interval{variable.lower, variable.upper});
    if (!variable.is_integer) continue;
    range = {kInfinity, -kInfinity};
    for (const auto& [i, share] : view.shares) {
      range.lower = std::min(range.lower, solutions_[i].values[j]);
      range.upper = std::max(range.upper, solutions_[i].values[j]);
    }
  }
  return bounds;
}

std::optional<Solution> SolutionPool::Blend(const HullView& view) const {
  const std::vector<Interval> bounds = Between(view);
  if (bounds.empty()) return std::nullopt;
  Solution blend{.values = std::vector<double>(bounds.size())};
  for (int j = 0; j < bounds.size(); ++j) {
    if (problem_.variables[j].is_integer &&
        bounds[j].lower != bounds[j].upper) {
      return std::nullopt;
    }
    for (const auto& [i, share] : view.shares) {
      blend.values[j] += share * solutions_[i].values[j];
    }
  }
  if (!AcceptProposal(problem_, blend.values)) return std::nullopt;
  blend.point = PointOf(problem_, blend.values);
  return blend;
}

const Solution* SolutionPool::Best(const Vector& weights,
                                   const Vector& limits) const {
  const Solution* best = nullptr;
  for (const Solution& solution : solutions_) {
    if (solution.values.empty() ||
        (!limits.empty() && !IsAtMost(solution.point, limits))) {
      continue;
    }
    if (best == nullptr ||
        Dot(weights, solution.point) < Dot(weights, best->point)) {
      best = &solution;
    }
  }
  return best;
}

}  // namespace pareto::outline
