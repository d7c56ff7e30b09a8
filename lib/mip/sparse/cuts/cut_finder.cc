#include "pareto/mip/sparse/cuts/cut_finder.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "pareto/model/work.h"

namespace pareto {
namespace {

constexpr int kMaxRoundingAddends = 6;
constexpr int kMaxPathAddends = 16;
constexpr int kMaxTerms = 1000;
constexpr double kMostSlack = 0.1;  // In the first row of a sum.
constexpr double kLeastDepth = 1e-4;
constexpr double kMostParallel = 0.9;

}  // namespace

CutFinder::CutFinder(const Model& problem, std::vector<double> units)
    : problem_(problem),
      point_(problem, std::move(units)),
      rounding_(point_),
      path_(point_),
      last_demand_(point_),
      columns_(problem.variables.size()),
      row_sizes_(problem.constraints.size()),
      activities_(problem.constraints.size()),
      sum_(problem.variables.size()) {
  for (int i = 0; i < problem.constraints.size(); ++i) {
    const std::vector<Term>& terms = problem.constraints[i].terms;
    if (point_.is_variable_bound(i) || terms.size() > kMaxTerms) continue;
    rows_.push_back(i);
    for (const auto& [j, coefficient] : terms) {
      columns_[j].push_back({i, coefficient});
      row_sizes_[i] =
          std::max(row_sizes_[i], std::abs(coefficient) * point_.units()[j]);
    }
  }
}

Addend CutFinder::SideOf(int row, double multiplier) const {
  const Constraint& constraint = problem_.constraints[row];
  const int sense = multiplier > 0 ? 1 : -1;
  return {constraint.terms, sense > 0 ? constraint.upper : constraint.lower,
          constraint.lower == constraint.upper ? 0 : sense, multiplier};
}

double CutFinder::Slack(int row, double sign) const {
  return sign * (SideOf(row, sign).side - activities_[row]) / row_sizes_[row];
}

// Whether it has a fractional integer variable, or one that such a one bounds.
bool CutFinder::IsNearFraction(int row) const {
  const auto is_fractional = [&](int j) {
    return j >= 0 && problem_.variables[j].is_integer &&
           std::abs(point_.value(j) - std::rint(point_.value(j))) > 1e-6;
  };
  return std::ranges::any_of(
      problem_.constraints[row].terms, [&](const Term& term) {
        const int j = term.variable;
        return is_fractional(j) || is_fractional(point_.ceiling(j).variable) ||
               is_fractional(point_.floor(j).variable);
      });
}

void CutFinder::Start(int row, double sign) {
  summed_rows_ = {row};
  addends_ = {SideOf(row, sign)};
  sum_.Clear();
  sum_.Add(addends_.back());
}

// Adds the row that removes the continuous term which weakens a cut the most.
bool CutFinder::CancelOneVariable(Kind kind) {
  int best_row = -1;
  double multiplier = 0;
  double best_loss = 1e-6;
  for (const int j : sum_.variables()) {
    const Variable& variable = problem_.variables[j];
    const double coefficient = sum_[j].value;
    if (variable.is_integer || std::abs(coefficient) <= 4 * sum_[j].error) {
      continue;
    }
    const double loss = kind == Kind::kRounding
                            ? point_.distance(j)
                            : coefficient * (point_.value(j) - variable.lower);
    if (loss <= best_loss) continue;
    size_t fewest_terms = kMaxTerms + 1;
    for (const auto& [row, entry] : columns_[j]) {
      const size_t size = problem_.constraints[row].terms.size();
      if (size >= fewest_terms ||
          Slack(row, -coefficient * entry > 0 ? 1 : -1) > 1e-6 ||
          std::ranges::count(summed_rows_, row) > 0) {
        continue;
      }
      fewest_terms = size;
      best_row = row;
      multiplier = -coefficient / entry;
      best_loss = loss;
    }
  }
  if (best_row < 0 || std::abs(std::ilogb(multiplier)) > 30) return false;
  summed_rows_.push_back(best_row);
  sum_.Add(addends_.emplace_back(SideOf(best_row, multiplier)));
  return sum_.variables().size() <= kMaxTerms;
}

bool CutFinder::Keep(std::optional<Constraint> cut) {
  if (!cut || cut->terms.empty()) return false;
  const double depth = point_.Depth(*cut);
  if (depth < kLeastDepth) return false;
  found_.push_back({*std::move(cut), depth});
  return true;
}

void CutFinder::FindRoundingCut(int row, double sign) {
  Start(row, sign);
  while (!Keep(rounding_.Find(addends_, sum_)) &&
         addends_.size() < kMaxRoundingAddends &&
         CancelOneVariable(Kind::kRounding)) {
  }
}

void CutFinder::FindPathCuts(int row, double sign) {
  Start(row, sign);
  path_.Clear();
  do {
    if (!path_.Extend(sum_)) return;
    Keep(path_.Find());
    if (addends_.size() == 1) continue;
    last_demand_.Clear();
    if (last_demand_.Extend(sum_)) Keep(last_demand_.Find());
  } while (addends_.size() < kMaxPathAddends && CancelOneVariable(Kind::kPath));
}

// Leaves out a cut that is nearly parallel to a deeper one.
std::vector<Constraint> CutFinder::Select() {
  std::ranges::sort(found_, std::greater(), &Found::depth);
  const int max_cuts = 50 + rows_.size() / 4;
  std::vector<Constraint> cuts;
  // By variable: the kept cuts that have it, as vectors of length 1.
  std::vector<std::vector<Term>> kept(problem_.variables.size());
  std::vector<double> cosines;
  for (auto& [cut, depth] : found_) {
    if (cuts.size() == max_cuts) break;
    double norm = 0;
    cosines.assign(cuts.size() + 1, 0);
    for (const auto& [j, coefficient] : cut.terms) {
      const double scaled = coefficient * point_.units()[j];
      norm += scaled * scaled;
      for (const auto& [other, entry] : kept[j]) {
        cosines[other] += scaled * entry;
      }
    }
    norm = std::sqrt(norm);
    if (std::ranges::max(cosines) > kMostParallel * norm) continue;
    for (const auto& [j, coefficient] : cut.terms) {
      kept[j].push_back({static_cast<int>(cuts.size()),
                         coefficient * point_.units()[j] / norm});
    }
    cuts.push_back(std::move(cut));
  }
  found_.clear();
  return cuts;
}

std::vector<Constraint> CutFinder::Find(
    const std::vector<double>& values,
    const std::vector<std::vector<Addend>>& sums, const StopSignal& stop) {
  point_.MoveTo(values);
  for (const int i : rows_) {
    activities_[i] = 0;
    for (const auto& [j, coefficient] : problem_.constraints[i].terms) {
      activities_[i] += coefficient * values[j];
    }
  }
  for (const int i : rows_) {
    if (!IsNearFraction(i)) continue;
    CountWork(10'000);  // A few sums of rows, each rounded in several ways.
    if (stop()) break;
    for (const double sign : {1.0, -1.0}) {
      if (Slack(i, sign) > kMostSlack) continue;
      FindRoundingCut(i, sign);
      FindPathCuts(i, sign);
    }
  }
  for (const std::vector<Addend>& addends : sums) {
    sum_.Clear();
    for (const Addend& addend : addends) sum_.Add(addend);
    std::optional<Constraint> cut = rounding_.Find(addends, sum_);
    // Dense cuts slow every pivot.
    if (cut && cut->terms.size() <= 10 + values.size() / 10) {
      Keep(std::move(cut));
    }
  }
  return Select();
}

}  // namespace pareto
