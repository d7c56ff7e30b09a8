#include "pareto/front/papers/adaptive_method.h"

#include <algorithm>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// For each variable of the program. Bland's rule then takes over for good.
constexpr int kAdaptiveStepsPerVariable = 3;

// The row whose variable meets a bound first along the paper's direction l.
struct Obstacle {
  Rational theta = 1;
  int row = -1;
  int direction = 0;
};

Obstacle FindObstacle(const SupportSolution& support,
                      const ExactVector& changes) {
  Obstacle obstacle;
  for (int row = 0; row < support.num_rows(); ++row) {
    Rational speed;
    for (const auto& [column, change] : changes) {
      const Rational& rate = support.rate(row, column);
      if (sgn(rate) != 0) speed += rate * change;
    }
    if (sgn(speed) == 0) continue;
    const auto room = support.Room(support.row_variable(row), sgn(speed));
    if (room && *room < obstacle.theta * abs(speed)) {
      obstacle = {*room / abs(speed), row, sgn(speed)};
    }
  }
  return obstacle;
}

// The column whose rate reaches 0 first as the obstacle's multiplier grows: the
// paper's dual step sigma. Some column drove the row into its bound, so one
// does.
int ChooseEntering(const SupportSolution& support,
                   const std::vector<Rational>& rates,
                   const Obstacle& obstacle) {
  int entering = -1;
  Rational least_sigma;
  for (int column = 0; column < rates.size(); ++column) {
    const Rational& pull = support.rate(obstacle.row, column);
    const int drift = sgn(pull) * obstacle.direction;
    const int variable = support.column_variable(column);
    if (drift == 0 || drift == sgn(rates[column]) ||
        support.IsFixed(variable) ||
        (sgn(rates[column]) == 0 && support.IsAt(variable, -drift))) {
      continue;
    }
    Rational sigma = abs(rates[column] / pull);
    if (entering < 0 || sigma < least_sigma) {
      entering = column;
      least_sigma = std::move(sigma);
    }
  }
  return entering;
}

// Returns false if nothing ends the move.
bool SimplexStep(SupportSolution& support, int column, int direction) {
  const auto block = support.FindBlock(column, direction);
  if (!block) return false;
  support.Move(column, direction * block->length);
  if (block->row >= 0) support.Pivot(block->row, column);
  return true;
}

// The improving column of the lowest variable, among all or among those with no
// bound in their way. There must be one.
int FirstImproving(const SupportSolution& support,
                   const std::vector<Rational>& rates, bool only_unlimited) {
  for (int variable = 0;; ++variable) {
    const int column = support.column_of(variable);
    if (column < 0 || sgn(rates[column]) == 0) continue;
    const auto room = support.Room(variable, -sgn(rates[column]));
    if (!room || (!only_unlimited && sgn(*room) > 0)) return column;
  }
}

// 1 if the variable is above its bounds, -1 if below, and otherwise 0.
int Breach(const SupportSolution& support, int variable) {
  for (const int direction : {1, -1}) {
    const auto room = support.Room(variable, direction);
    if (room && sgn(*room) < 0) return direction;
  }
  return 0;
}

// Returns false if some bounds cross.
bool ClampColumns(SupportSolution& support) {
  for (int variable = 0; variable < support.num_variables(); ++variable) {
    const ExactBound& lower = support.bound(variable, -1);
    const ExactBound& upper = support.bound(variable, 1);
    if (lower && upper && *lower > *upper) return false;
    const int column = support.column_of(variable);
    const int side = Breach(support, variable);
    if (column >= 0 && side != 0) {
      support.Move(column, side * support.Room(variable, side).value_or(0));
    }
  }
  return true;
}

void PivotOutIfFixed(SupportSolution& support, int row) {
  if (!support.IsFixed(support.row_variable(row))) return;
  for (int column = 0; column < support.num_columns(); ++column) {
    if (sgn(support.rate(row, column)) != 0 &&
        !support.IsFixed(support.column_variable(column))) {
      return support.Pivot(row, column);
    }
  }
}

}  // namespace

std::optional<Rational> Suboptimality(const SupportSolution& support,
                                      const std::vector<Rational>& rates) {
  Rational beta;
  for (int column = 0; column < rates.size(); ++column) {
    if (sgn(rates[column]) == 0) continue;
    const auto room =
        support.Room(support.column_variable(column), -sgn(rates[column]));
    if (!room) return std::nullopt;
    if (sgn(*room) != 0) beta += abs(rates[column]) * *room;
  }
  return beta;
}

Rational AdaptiveStep(SupportSolution& support,
                      const std::vector<Rational>& rates) {
  ExactVector changes;
  for (int column = 0; column < rates.size(); ++column) {
    const int direction = -sgn(rates[column]);
    if (direction == 0) continue;
    const auto room = support.Room(support.column_variable(column), direction);
    if (room && sgn(*room) != 0) changes.push_back({column, direction * *room});
  }
  const Obstacle obstacle = FindObstacle(support, changes);
  for (const auto& [column, change] : changes) {
    support.Move(column, obstacle.theta * change);
  }
  if (obstacle.row >= 0) {
    support.Pivot(obstacle.row, ChooseEntering(support, rates, obstacle));
  }
  return obstacle.theta;
}

absl::StatusOr<LpStatus> MinimizeAdaptively(SupportSolution& support,
                                            const ExactVector& cost,
                                            const StopSignal& stop,
                                            const Rational& epsilon) {
  int steps_left = kAdaptiveStepsPerVariable * support.num_variables();
  while (!stop()) {
    const std::vector<Rational> rates = support.Rates(cost);
    const std::optional<Rational> beta = Suboptimality(support, rates);
    if (beta && *beta <= epsilon) return LpStatus::kOptimal;
    const bool is_stalled = steps_left == 0;
    if (!is_stalled) --steps_left;
    if (beta && !is_stalled) {
      AdaptiveStep(support, rates);
      continue;
    }
    const int column = FirstImproving(support, rates, !is_stalled);
    if (!SimplexStep(support, column, -sgn(rates[column]))) {
      return LpStatus::kUnbounded;
    }
  }
  return absl::CancelledError();
}

absl::StatusOr<bool> MakeFeasible(SupportSolution& support,
                                  const StopSignal& stop) {
  if (!ClampColumns(support)) return false;
  struct Relaxed {
    int variable;
    ExactBound lower;
    ExactBound upper;
  };
  std::vector<Relaxed> relaxed;
  for (int variable = 0; variable < support.num_variables(); ++variable) {
    if (Breach(support, variable) == 0) continue;
    relaxed.push_back(
        {variable, support.bound(variable, -1), support.bound(variable, 1)});
    support.SetBounds(variable, std::nullopt, std::nullopt);
  }
  // Each in turn is driven to the bound that it breaks, and then held there.
  for (const auto& [variable, lower, upper] : relaxed) {
    support.SetBounds(variable, lower, upper);
    const int side = Breach(support, variable);
    if (side == 0) continue;
    const ExactBound now = support.value(variable);
    support.SetBounds(variable, side > 0 ? upper : now, side > 0 ? now : lower);
    PARETO_RETURN_IF_ERROR(
        MinimizeAdaptively(support, {{variable, side}}, stop).status());
    support.SetBounds(variable, lower, upper);
    if (Breach(support, variable) != 0) return false;
  }
  return true;
}

absl::Status MoveToOptimalVertex(SupportSolution& support,
                                 const ExactVector& cost,
                                 const StopSignal& stop) {
  // At an optimum, a variable between its bounds can move at no cost.
  for (int column = 0; column < support.num_columns(); ++column) {
    if (stop()) return absl::CancelledError();
    const int variable = support.column_variable(column);
    if (!support.IsAt(variable, -1) && !support.IsAt(variable, 1) &&
        !SimplexStep(support, column, -1) && !SimplexStep(support, column, 1)) {
      support.SetBounds(variable, support.value(variable),
                        support.value(variable));
    }
  }
  for (int row = 0; row < support.num_rows(); ++row) {
    if (stop()) return absl::CancelledError();
    PivotOutIfFixed(support, row);
  }
  // The solution is optimal already, so this changes only the support.
  return MinimizeAdaptively(support, cost, stop).status();
}

}  // namespace pareto
