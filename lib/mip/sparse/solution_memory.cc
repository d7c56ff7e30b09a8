#include "pareto/mip/sparse/solution_memory.h"

#include <algorithm>
#include <utility>

namespace pareto {
namespace {

constexpr int kMaxEntries = 500;
constexpr size_t kMaxValues = 1'000'000;
// Lying outside a limit is this many times worse than costing as much more.
constexpr double kPenalty = 2;

}  // namespace

void SolutionMemory::Add(const Assignment& assignment,
                         std::vector<double> point) {
  while (entries_.size() == kMaxEntries || num_values_ > kMaxValues) {
    num_values_ -= entries_.back().assignment.size();
    entries_.pop_back();
  }
  num_values_ += assignment.size();
  entries_.push_front({assignment, std::move(point)});
}

std::vector<Assignment> SolutionMemory::Suggest(
    const std::vector<Interval>& limits, const std::vector<double>& weights,
    int count) const {
  std::vector<std::pair<double, int>> ranking;
  ranking.reserve(entries_.size());
  for (int e = 0; e < entries_.size(); ++e) {
    double score = 0;
    for (int k = 0; k < limits.size(); ++k) {
      const double value = entries_[e].point[k];
      const double excess =
          std::max({value - limits[k].upper, limits[k].lower - value, 0.0});
      score += weights[k] * (value + kPenalty * excess);
    }
    ranking.emplace_back(score, e);
  }
  std::ranges::sort(ranking);
  std::vector<Assignment> chosen;
  for (const auto& [score, e] : ranking) {
    if (chosen.size() == count) break;
    if (std::ranges::count(chosen, entries_[e].assignment) > 0) continue;
    chosen.push_back(entries_[e].assignment);
  }
  return chosen;
}

}  // namespace pareto
