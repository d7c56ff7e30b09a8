#include "pareto/mip/presolve/presolve.h"

#include <algorithm>
#include <cmath>

#include "pareto/mip/presolve/clique_rows.h"
#include "pareto/mip/presolve/divisibility.h"
#include "pareto/mip/presolve/row_activity.h"
#include "pareto/model/rational.h"

namespace pareto {
namespace {

constexpr int kMaxRounds = 20;

// Imposes direction * x <= limit if that is a real gain.
bool Narrow(bool is_integer, double direction, double limit, Interval& bounds) {
  if (!(std::abs(limit) < kLargestWhole)) return false;
  // A whole bound on a continuous variable keeps exact arithmetic cheap.
  limit = is_integer ? std::floor(limit) : std::ceil(limit);
  double& bound = direction > 0 ? bounds.upper : bounds.lower;
  const double gain = direction * bound - limit;
  if (gain <= 0) return false;
  const bool is_large = gain >= 0.01 * (bounds.upper - bounds.lower);
  bound = direction * limit;
  return is_large;
}

// Replaces each side of a row on integer variables by a value that it can take.
// Returns false if there is none between them.
bool RoundSides(const Model& problem, Constraint& row) {
  if (row.terms.empty()) return row.lower <= 0 && row.upper >= 0;
  const auto spacing = ValueSpacing(problem, row.terms);
  if (!spacing) return row.lower <= row.upper;
  ExactBound lower = DecimalBound(row.lower);
  ExactBound upper = DecimalBound(row.upper);
  if (lower) lower = Ceil(*lower / *spacing) * *spacing;
  if (upper) upper = Floor(*upper / *spacing) * *spacing;
  const auto store = [](const ExactBound& exact, double& side) {
    if (exact && DecimalValue(NearestDouble(*exact)) == *exact) {
      side = NearestDouble(*exact);
    }
  };
  store(lower, row.lower);
  store(upper, row.upper);
  return !lower || !upper || *lower <= *upper;
}

// A variable that no objective wants to raise need go no higher than the value
// at which it satisfies its rows whatever the others are; likewise downwards.
// Caps such variables in one direction, all at once: that is sound, because the
// cap of each holds for any values of the others within their old bounds.
bool CapUselessValues(const Model& problem, double direction,
                      std::vector<Interval>& bounds) {
  // In terms of direction * x.
  std::vector<double> enough(bounds.size());
  for (int j = 0; j < bounds.size(); ++j) {
    const double least = direction > 0 ? bounds[j].lower : -bounds[j].upper;
    enough[j] = std::isinf(least) ? 0 : least;
  }
  for (const Objective& objective : problem.objectives) {
    for (const auto& [j, coefficient] : objective.terms) {
      if (direction * coefficient < 0) enough[j] = kInfinity;
    }
  }
  for (const Constraint& row : problem.constraints) {
    for (const double sign : {1.0, -1.0}) {
      // Seen as sign * terms >= sign * side.
      const double side = sign > 0 ? row.lower : row.upper;
      if (std::isinf(side)) continue;
      const LeastActivity activity(row.terms, sign, side, bounds);
      for (const Term& term : row.terms) {
        const double help = sign * direction * term.coefficient;
        if (help <= 0) continue;
        enough[term.variable] =
            std::max(enough[term.variable],
                     activity.LimitFor(term, bounds[term.variable]));
      }
    }
  }
  bool changed = false;
  for (int j = 0; j < bounds.size(); ++j) {
    changed |= Narrow(true, direction, std::ceil(enough[j]), bounds[j]);
  }
  return changed;
}

// Shrinks the factor of a binary that switches a one-sided row off to the least
// that does so. Big-M rows then give tighter LPs and milder numbers.
void ShrinkSwitches(const Model& problem, const std::vector<Interval>& bounds,
                    Constraint& row) {
  if (std::isinf(row.lower) == std::isinf(row.upper)) return;
  // Seen as sign * terms <= sign * side.
  const double sign = std::isinf(row.lower) ? 1 : -1;
  double& side = sign > 0 ? row.upper : row.lower;
  const LeastActivity activity(row.terms, -sign, side, bounds);
  for (Term& term : row.terms) {
    const Interval range = bounds[term.variable];
    if (!problem.variables[term.variable].is_integer || range.lower != 0 ||
        range.upper != 1) {
      continue;
    }
    // The most by which the other terms can pass the side.
    const double excess =
        std::ceil(activity.RoomFor(term, range) + activity.error());
    const double factor = sign * term.coefficient;
    if (!IsWhole(excess)) continue;
    if (factor < 0 && excess > 0 && excess < -factor) {
      term.coefficient = -sign * excess;
      return;
    }
    if (factor > 0 && excess < 0 && -excess < factor && IsWhole(factor) &&
        IsWhole(side)) {
      term.coefficient += sign * excess;
      side += sign * excess;
      return;
    }
  }
}

// Such terms and rows often hold the model's most extreme numbers.
void DropWhatHasNoEffect(Model& problem) {
  for (Constraint& row : problem.constraints) {
    std::erase_if(row.terms, [&](const Term& term) {
      const Variable& variable = problem.variables[term.variable];
      return variable.lower == 0 && variable.upper == 0;
    });
  }
  std::erase_if(problem.constraints, [&](const Constraint& row) {
    const Interval range = ValueRange(problem, row.terms);
    return range.lower >= row.lower && range.upper <= row.upper;
  });
}

bool AnyCrossed(const std::vector<Interval>& bounds) {
  return std::ranges::any_of(bounds,
                             [](Interval b) { return b.lower > b.upper; });
}

}  // namespace

bool PropagateRow(const Model& problem, const std::vector<Term>& terms,
                  Interval sides, std::vector<Interval>& bounds) {
  bool changed = false;
  for (const double sign : {1.0, -1.0}) {
    const double side = sign > 0 ? sides.upper : sides.lower;
    if (std::isinf(side)) continue;
    // Each variable changes only the bound that the activity does not use.
    const LeastActivity activity(terms, sign, side, bounds);
    for (const Term& term : terms) {
      const int j = term.variable;
      changed |= Narrow(problem.variables[j].is_integer,
                        sign * term.coefficient > 0 ? 1 : -1,
                        activity.LimitFor(term, bounds[j]), bounds[j]);
    }
  }
  return changed;
}

bool Presolve(Model& problem) {
  std::vector<Interval> bounds;
  bounds.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    bounds.push_back({variable.lower, variable.upper});
  }
  if (AnyCrossed(bounds)) return false;
  for (Constraint& row : problem.constraints) {
    if (!RoundSides(problem, row)) return false;
  }
  bool changed = true;
  for (int round = 0; changed && round < kMaxRounds; ++round) {
    changed = false;
    for (const Constraint& row : problem.constraints) {
      changed |=
          PropagateRow(problem, row.terms, {row.lower, row.upper}, bounds);
    }
    if (AnyCrossed(bounds)) return false;
    changed |= CapUselessValues(problem, 1, bounds);
    changed |= CapUselessValues(problem, -1, bounds);
  }
  if (BreaksDivisibility(problem, bounds)) return false;
  for (int j = 0; j < bounds.size(); ++j) {
    problem.variables[j].lower = bounds[j].lower;
    problem.variables[j].upper = bounds[j].upper;
  }
  for (Constraint& row : problem.constraints) {
    ShrinkSwitches(problem, bounds, row);
  }
  DropWhatHasNoEffect(problem);
  WidenCliqueRows(problem);
  return true;
}

}  // namespace pareto
