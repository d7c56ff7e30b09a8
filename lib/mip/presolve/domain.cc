#include "pareto/mip/presolve/domain.h"

#include <algorithm>
#include <cmath>

#include "pareto/mip/presolve/row_activity.h"

namespace pareto {
namespace {

// Bounds can creep round a cycle of rows for ever, so small gains are ignored.
constexpr double kLeastGain = 0.05;
constexpr int kMaxVisitsOfEachSide = 4;

}  // namespace

std::optional<Interval> WithinGap(Interval range, double rate, double gap) {
  const double room = gap / std::abs(rate) * (1 + 0x1p-40);
  if (!(room < std::min(range.upper - range.lower, 1e9))) return std::nullopt;
  const double start = rate > 0 ? range.lower : range.upper;
  if (!(std::abs(start) < kLargestWhole)) return std::nullopt;
  return rate > 0 ? Interval{start, start + std::floor(room)}
                  : Interval{start - std::floor(room), start};
}

Domain::Domain(const Model& problem)
    : problem_(problem),
      watch_lower_(problem.variables.size()),
      watch_upper_(problem.variables.size()),
      is_queued_(2 * problem.constraints.size()) {
  for (const Variable& variable : problem.variables) {
    bounds_.push_back({variable.lower, variable.upper});
    is_integer_.push_back(variable.is_integer);
  }
  for (int i = 0; i < problem.constraints.size(); ++i) {
    const Constraint& row = problem.constraints[i];
    for (const auto& [j, coefficient] : row.terms) {
      if (std::isfinite(row.upper)) {
        (coefficient > 0 ? watch_lower_ : watch_upper_)[j].push_back(2 * i);
      }
      if (std::isfinite(row.lower)) {
        (coefficient > 0 ? watch_upper_ : watch_lower_)[j].push_back(2 * i + 1);
      }
    }
  }
}

void Domain::Wake(const std::vector<Side>& sides) {
  for (const Side side : sides) {
    if (is_queued_[side]) continue;
    is_queued_[side] = true;
    queue_.push_back(side);
  }
}

void Domain::Narrow(int variable, Interval bounds) {
  Interval& range = bounds_[variable];
  if (bounds.lower <= range.lower && bounds.upper >= range.upper) return;
  history_.push_back({variable, range});
  if (bounds.lower > range.lower) {
    range.lower = bounds.lower;
    Wake(watch_lower_[variable]);
  }
  if (bounds.upper < range.upper) {
    range.upper = bounds.upper;
    Wake(watch_upper_[variable]);
  }
  is_empty_ |= range.lower > range.upper;
}

void Domain::NarrowBySide(const std::vector<Term>& terms, double sign,
                          double side) {
  if (std::isinf(side)) return;
  // Each variable changes only the bound that the activity does not use.
  const LeastActivity activity(terms, sign, side, bounds_);
  if (activity.num_infinite() > 1) return;
  const double slack = activity.num_infinite() > 0 ? 0 : activity.slack();
  for (const Term& term : terms) {
    const int j = term.variable;
    const double width = bounds_[j].upper - bounds_[j].lower;
    if (std::abs(term.coefficient) * width <= slack) continue;
    double limit = activity.LimitFor(term, bounds_[j]);
    if (!(std::abs(limit) < kLargestWhole)) continue;
    if (is_integer_[j]) limit = std::floor(limit);
    const bool is_upper = sign * term.coefficient > 0;
    const double gain =
        (is_upper ? bounds_[j].upper : -bounds_[j].lower) - limit;
    if (!(gain >= kLeastGain * width && gain > 0)) continue;
    Narrow(j, is_upper ? Interval{.upper = limit} : Interval{.lower = -limit});
    if (is_empty_) return;
  }
}

void Domain::NarrowByRow(const std::vector<Term>& terms, Interval sides) {
  if (!is_empty_) NarrowBySide(terms, 1, sides.upper);
  if (!is_empty_) NarrowBySide(terms, -1, sides.lower);
}

bool Domain::Propagate() {
  const size_t max_visits = kMaxVisitsOfEachSide * is_queued_.size();
  for (size_t next = 0; next < queue_.size(); ++next) {
    const Side side = queue_[next];
    is_queued_[side] = false;
    if (is_empty_ || next >= max_visits) continue;
    const Constraint& row = problem_.constraints[side / 2];
    NarrowBySide(row.terms, side % 2 == 0 ? 1 : -1,
                 side % 2 == 0 ? row.upper : row.lower);
  }
  queue_.clear();
  return !is_empty_;
}

bool Domain::PropagateEveryRow() {
  for (int j = 0; j < bounds_.size(); ++j) {
    Wake(watch_lower_[j]);
    Wake(watch_upper_[j]);
    is_empty_ |= bounds_[j].lower > bounds_[j].upper;
  }
  return Propagate();
}

void Domain::UndoTo(int mark) {
  for (; history_.size() > mark; history_.pop_back()) {
    bounds_[history_.back().variable] = history_.back().bounds;
  }
  for (const Side side : queue_) is_queued_[side] = false;
  queue_.clear();
  is_empty_ = false;
}

}  // namespace pareto
