// One iteration of NodeSimplex.

#include <algorithm>
#include <cmath>
#include <span>

#include "pareto/lp/floating/node_simplex.h"

namespace pareto {
namespace {

constexpr double kNoise = 1e-13;
constexpr double kSmallestPivot = 1e-9;
constexpr double kSmallestWeight = 1e-4;

}  // namespace

int NodeSimplex::ChooseLeaving() const {
  int best = -1;
  double best_score = 0;
  state_.excesses.ForEach([&](int i) {
    const double score = state_.excesses[i] / state_.weights[state_.basics[i]];
    if (best < 0 || score > best_score) {
      best = i;
      best_score = score;
    }
  });
  return best;
}

void NodeSimplex::ComputePivotRow(int position) {
  InverseRow(state_.basics[position]);
  double* const sums = pivot_row_.data();
  int* const nonzeros = pivot_row_nonzeros_.data();
  int size = 0;
  inverse_row_norm_ = 0;
  inverse_row_.ForEach([&](int row) {
    const double factor = inverse_row_[row];
    if (std::abs(factor) <= kNoise) return inverse_row_.Set(row, 0);
    inverse_row_norm_ += factor * factor;
    sums[logical(row)] = factor;
    nonzeros[size++] = logical(row);
    for (const auto& [j, value] :
         std::span(rows_[row]).first(live_sizes_[row])) {
      const double old = sums[j];
      nonzeros[size] = j;
      size += old == 0;
      // The last term keeps an entry that cancels from being listed twice.
      sums[j] = old + factor * value + 1e-100;
    }
  });
  pivot_row_size_ = size;
}

// Leaves out those beyond a variable whose range is too wide to pass.
void NodeSimplex::CollectCandidates(double sign, double slope) {
  candidates_.clear();
  double limit = kInfinity;
  for (const int j : std::span(pivot_row_nonzeros_).first(pivot_row_size_)) {
    const double move = state_.moves[j];
    const double rate = sign * move * pivot_row_[j];
    const double room = std::max(move * state_.reduced_costs[j], 0.0);
    // One unpredictable branch costs less than two.
    if (!((rate > kSmallestPivot) & (room <= limit * rate))) continue;
    candidates_.push_back({j, rate, room / rate});
    if (rate * (bounds_[j].upper - bounds_[j].lower) >= slope) {
      limit = std::min(limit, (room + kCostTolerance) / rate);
    }
  }
  std::erase_if(candidates_,
                [&](const Candidate& c) { return c.ratio > limit; });
}

// `slope` is how far the leaving variable is above its upper bound, if `sign`
// is 1, or else below its lower one.
std::optional<NodeSimplex::Candidate> NodeSimplex::RatioTest(double sign,
                                                             double slope) {
  CollectCandidates(sign, slope);
  const auto later = [](const Candidate& a, const Candidate& b) {
    return a.ratio > b.ratio;
  };
  std::ranges::make_heap(candidates_, later);
  passed_.clear();
  double largest_passed = 0;
  for (; !candidates_.empty(); candidates_.pop_back()) {
    const Candidate next = candidates_.front();
    const Interval range = bounds_[next.variable];
    slope -= next.rate * (range.upper - range.lower);
    if (slope <= kBoundTolerance) break;
    passed_.push_back(next);
    largest_passed = std::max(largest_passed, next.rate);
    std::ranges::pop_heap(candidates_, later);
  }
  if (candidates_.empty()) return std::nullopt;
  // Harris: of those that tie within the tolerance, take the largest pivot.
  double limit = kInfinity;
  for (const Candidate& c : candidates_) {
    limit = std::min(limit, c.ratio + kCostTolerance / c.rate);
  }
  Candidate best = candidates_.front();
  for (const Candidate& c : candidates_) {
    if (c.ratio <= limit && c.rate > best.rate) best = c;
  }
  // A shorter step is better than a tiny pivot.
  for (; best.rate < 0.01 * std::min(largest_passed, 1.0); passed_.pop_back()) {
    best = passed_.back();
  }
  return best;
}

void NodeSimplex::UpdateWeights(int position, int entering) {
  const double inverse = 1 / column_[position];
  factors_.Solve(inverse_row_, BasisFactors::kWeights);
  column_.ForEach([&](int i) {
    const double ratio = column_[i] * inverse;
    double& weight = state_.weights[state_.basics[i]];
    weight = std::max(
        weight + ratio * (ratio * inverse_row_norm_ - 2 * inverse_row_[i]),
        kSmallestWeight);
  });
  state_.weights[entering] =
      std::max(inverse_row_norm_ * inverse * inverse, kSmallestWeight);
}

void NodeSimplex::Pivot(int position, const Candidate& entering, double sign) {
  for (const Candidate& passed : passed_) {
    const int j = passed.variable;
    Seat(j, state_.moves[j] > 0 ? Place::kUpper : Place::kLower);
  }
  ApplyMoves();
  const int in = entering.variable;
  const int out = state_.basics[position];
  const double target = sign > 0 ? bounds_[out].upper : bounds_[out].lower;
  const double step = (state_.values[out] - target) / column_[position];
  state_.cost += step * state_.reduced_costs[in];
  UpdateWeights(position, in);

  const double dual_step = sign * entering.ratio;
  for (const int j : std::span(pivot_row_nonzeros_).first(pivot_row_size_)) {
    state_.reduced_costs[j] -= dual_step * pivot_row_[j];
    pivot_row_[j] = 0;
  }
  pivot_row_size_ = 0;
  state_.reduced_costs[in] = 0;
  state_.reduced_costs[out] = -dual_step;

  column_.ForEach([&](int i) {
    state_.values[state_.basics[i]] -= step * column_[i];
    NoteExcess(i);
  });
  state_.values[out] = target;
  Seat(out, sign > 0 ? Place::kUpper : Place::kLower);
  state_.values[in] += step;
  state_.places[in] = Place::kBasic;
  state_.moves[in] = 0;
  state_.positions[in] = position;
  state_.basics[position] = in;
  NoteExcess(position);
  factors_.ReplaceColumn(position);
  ++pivots_;
}

std::optional<NodeSimplex::Status> NodeSimplex::Iterate() {
  const int position = ChooseLeaving();
  if (position < 0) return Status::kOptimal;
  const int leaving = state_.basics[position];
  const double sign = state_.values[leaving] > bounds_[leaving].upper ? 1 : -1;
  const bool is_fresh = factors_.num_changes() == 0;
  ComputePivotRow(position);
  const std::optional<Candidate> entering =
      RatioTest(sign, std::sqrt(state_.excesses[position]));
  if (entering) {
    column_.Clear();
    AddColumn(entering->variable, 1, column_);
    factors_.Solve(column_, BasisFactors::kEntering);
    const double error =
        std::abs(column_[position] - pivot_row_[entering->variable]);
    // Fresh factors cannot do better.
    if (error <= (is_fresh ? 1e-2 : 1e-6) * entering->rate) {
      Pivot(position, *entering, sign);
      return std::nullopt;
    }
  }
  for (const int j : std::span(pivot_row_nonzeros_).first(pivot_row_size_)) {
    pivot_row_[j] = 0;
  }
  // A slight excess may be only the error that updates have left. A pivot that
  // fresh factors disagree on is only noise.
  if (is_fresh || (!entering && state_.excesses[position] > 1e-12)) {
    inverse_row_.ForEach(
        [&](int row) { inverse_row_.Set(row, sign * inverse_row_[row]); });
    return Status::kInfeasible;
  }
  needs_factors_ = needs_reduced_costs_ = needs_values_ = true;
  return std::nullopt;
}

}  // namespace pareto
