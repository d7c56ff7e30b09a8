#include "pareto/mip/sparse/basis_memory.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace pareto {
namespace {

constexpr int kMaxEntries = 1000;
constexpr size_t kMaxSize = 5'000'000;
constexpr int kMaxNodesOfBox = 100;
// Fewer pivots cost less than factorising another basis.
constexpr int kLeastPivots = 30;

// The widest factor by which two objectives' rate of exchange differs.
double Disparity(const std::vector<double>& a, const std::vector<double>& b) {
  Interval ratios = {kInfinity, 0};
  for (int k = 0; k < a.size(); ++k) {
    if (a[k] == 0 && b[k] == 0) continue;
    const double ratio = (a[k] + 1e-9 * b[k]) / (b[k] + 1e-9 * a[k]);
    ratios = {std::min(ratios.lower, ratio), std::max(ratios.upper, ratio)};
  }
  return ratios.upper / ratios.lower;
}

double Distance(const std::vector<Interval>& a, const std::vector<Interval>& b,
                const std::vector<double>& weights) {
  double distance = 0;
  for (int k = 0; k < a.size(); ++k) {
    if (a[k].upper == b[k].upper) continue;
    distance += weights[k] * std::min(std::abs(a[k].upper - b[k].upper), 1e100);
  }
  return distance;
}

size_t SizeOf(const RowPool::Basis& basis) {
  return 2 * basis.tight_rows.size() + basis.upper_variables.size();
}

}  // namespace

// A sum, so that the order of the branches does not matter.
BasisMemory::Path BasisMemory::Extend(Path path, int variable,
                                      Interval bounds) {
  const std::hash<double> hash;
  return path +
         hash(variable + 1) * (hash(bounds.lower) + 3 * hash(bounds.upper) + 1);
}

const BasisMemory::Entry* BasisMemory::FindTwin(Path path) const {
  const Entry* twin = nullptr;
  std::pair<double, double> least;
  for (const Entry& entry : entries_) {
    if (entry.path != path) continue;
    const std::pair difference(
        Disparity(entry.goal.weights, goal_.weights),
        Distance(entry.goal.limits, goal_.limits, goal_.weights));
    if (twin != nullptr && !(difference < least)) continue;
    twin = &entry;
    least = difference;
  }
  return twin;
}

void BasisMemory::Add(Path path, int64_t pivots) {
  entries_.push_front({path, pivots, goal_, pool_.SaveBasis()});
  size_ += SizeOf(entries_.front().basis);
  while (entries_.size() > kMaxEntries || size_ > kMaxSize) {
    size_ -= SizeOf(entries_.back().basis);
    entries_.pop_back();
  }
}

void BasisMemory::StartBox(const std::vector<Interval>& limits,
                           const std::vector<double>& weights) {
  goal_ = {limits, weights};
  saved_nodes_ = 0;
  if (const Entry* twin = FindTwin(kRoot)) pool_.RestoreBasis(twin->basis);
  pool_.UnloadSlackRows(RowPool::kIdleSolves);
  std::vector<RowPool::Basis*> bases;
  bases.reserve(entries_.size());
  for (Entry& entry : entries_) bases.push_back(&entry.basis);
  pool_.ForgetOldCuts(bases);
}

void BasisMemory::SaveRoot(int64_t pivots) {
  root_pivots_ = pivots;
  Add(kRoot, pivots);
}

int64_t BasisMemory::Restore(Path path) {
  const Entry* twin = path == kRoot ? nullptr : FindTwin(path);
  if (twin == nullptr || twin->pivots <= root_pivots_) return 0;
  pool_.RestoreBasis(twin->basis);
  pool_.UnloadSlackRows(RowPool::kIdleSolves);
  return twin->pivots;
}

void BasisMemory::Save(Path path, int64_t pivots) {
  if (path == kRoot || pivots < kLeastPivots || ++saved_nodes_ > kMaxNodesOfBox)
    return;
  Add(path, pivots);
}

}  // namespace pareto
