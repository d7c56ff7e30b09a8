#include "pareto/front/conflict/reasons.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/presolve/row_activity.h"
#include "pareto/model/linear_form.h"

namespace pareto {
namespace {

// A row that is missed by less, as a share of its side, may hold within the
// rounding errors of its numbers. An integer has the same room.
constexpr double kTolerance = 1e-6;
// Bounds can creep round a cycle of rows for ever, so small gains are ignored.
constexpr double kLeastGain = 1e-3;
constexpr int kMaxVisitsOfEachSide = 8;

class Propagation {
 public:
  explicit Propagation(const Model& model)
      : model_(model),
        watchers_(2 * model.variables.size()),
        changes_(2 * model.variables.size()),
        is_queued_(2 * model.constraints.size()) {
    for (const Variable& variable : model.variables) {
      bounds_.push_back(variable.is_integer
                            ? Interval{std::ceil(variable.lower - kTolerance),
                                       std::floor(variable.upper + kTolerance)}
                            : Interval{variable.lower, variable.upper});
    }
    for (Side side = 0; side < is_queued_.size(); ++side) {
      if (std::isinf(ValueOf(side))) continue;
      for (const Term& term : TermsOf(side)) {
        watchers_[UsedBound(side, term)].push_back(side);
      }
      Enqueue(side);
    }
  }

  std::vector<int> Run() {
    const size_t max_visits = kMaxVisitsOfEachSide * is_queued_.size();
    for (int visit = 0; visit < std::min(queue_.size(), max_visits); ++visit) {
      if (!Visit(visit)) return RowsBehind(visit);
    }
    return {};
  }

 private:
  // Twice the index of a row or a variable, plus 1 for its lower end.
  using Side = int;
  using Bound = int;

  static double SignOf(Side side) { return side % 2 == 0 ? 1 : -1; }
  const std::vector<Term>& TermsOf(Side side) const {
    return model_.constraints[side / 2].terms;
  }
  double ValueOf(Side side) const {
    const Constraint& row = model_.constraints[side / 2];
    return side % 2 == 0 ? row.upper : row.lower;
  }
  // The bound at which the term best helps the side to hold.
  static Bound UsedBound(Side side, const Term& term) {
    return 2 * term.variable + (SignOf(side) * term.coefficient > 0);
  }

  void Enqueue(Side side) {
    if (is_queued_[side]) return;
    is_queued_[side] = true;
    queue_.push_back(side);
  }

  // Returns false if the side cannot hold.
  bool Visit(int visit) {
    const Side side = queue_[visit];
    is_queued_[side] = false;
    const double value = ValueOf(side);
    const LeastActivity activity(TermsOf(side), SignOf(side), value, bounds_);
    if (activity.num_infinite() > 1) return true;
    if (activity.num_infinite() == 0 &&
        activity.slack() < -kTolerance * std::max(1.0, std::abs(value))) {
      return false;
    }
    for (const Term& term : TermsOf(side)) {
      const int j = term.variable;
      const Bound narrowed = UsedBound(side, term) ^ 1;
      const double sign = SignOf(narrowed);
      double& bound = sign > 0 ? bounds_[j].upper : bounds_[j].lower;
      double limit = activity.LimitFor(term, bounds_[j]);
      if (!(std::abs(limit) < kLargestWhole)) continue;
      const bool is_integer = model_.variables[j].is_integer;
      if (is_integer) limit = std::floor(limit + kTolerance);
      if (sign * bound - limit <= kLeastGain * std::abs(limit)) continue;
      bound = sign * limit;
      changes_[narrowed].push_back(visit);
      for (const Side watcher : watchers_[narrowed]) Enqueue(watcher);
    }
    return true;
  }

  std::vector<int> RowsBehind(int last_visit) const {
    std::vector<bool> is_needed(last_visit + 1);
    is_needed[last_visit] = true;
    std::vector<int> rows;
    for (int visit = last_visit; visit >= 0; --visit) {
      if (!is_needed[visit]) continue;
      const Side side = queue_[visit];
      rows.push_back(side / 2);
      for (const Term& term : TermsOf(side)) {
        const std::vector<int>& changes = changes_[UsedBound(side, term)];
        const auto later = std::ranges::lower_bound(changes, visit);
        if (later != changes.begin()) is_needed[*(later - 1)] = true;
      }
    }
    return rows;
  }

  const Model& model_;
  std::vector<Interval> bounds_;
  // By bound: the sides that use it, and the visits that changed it.
  std::vector<std::vector<Side>> watchers_;
  std::vector<std::vector<int>> changes_;
  std::vector<Side> queue_;  // By visit, past and to come.
  std::vector<bool> is_queued_;
};

}  // namespace

std::vector<int> GuessConflictByPropagation(const Model& model) {
  return Propagation(model).Run();
}

}  // namespace pareto
