#include "pareto/decide/nearby_solution.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/restate/objective_scale.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

// Covers rounding to a double, and from there to its shortest decimal.
constexpr double kRoundingError = 0x1p-51;

// Where a variable or a row stands, and how far it can go from there. Moves are
// counted in a tiny unit, so that the LP over them has ordinary numbers.
struct Position {
  Rational value;
  Rational reach;
};

// The LP for moves that keep within the limits in reach, and leave them the
// least slack. A variable that none of them concerns stays where it is.
class Moves {
 public:
  Moves(const Model& problem, const std::vector<Position>& variables,
        Rational unit)
      : problem_(problem),
        variables_(variables),
        unit_(std::move(unit)),
        lp_(Model{.variables = problem.variables}),
        costs_(variables.size()),
        is_concerned_(variables.size()) {}

  absl::StatusOr<std::optional<ExactVector>> FindSolution(
      const StopSignal& stop) {
    for (const Constraint& row : problem_.constraints) {
      if (!AddRow(row)) return std::nullopt;
    }
    ExactVector solution;
    ExactVector cost;
    for (int j = 0; j < variables_.size(); ++j) {
      LimitVariable(j);
      solution.push_back({j, variables_[j].value});
      if (costs_[j] != 0) cost.push_back({j, costs_[j]});
    }
    if (is_off_a_limit_) {
      PARETO_ASSIGN_OR_RETURN(const ExactLpResult moves,
                              lp_.Minimize(cost, stop));
      if (moves.status != LpStatus::kOptimal) return std::nullopt;
      for (const auto& [j, move] : moves.solution)
        solution[j].value += move * unit_;
    }
    std::erase_if(solution, [](const ExactEntry& e) { return e.value == 0; });
    return solution;
  }

 private:
  // The limits on a move, without any that is out of reach.
  std::pair<ExactBound, ExactBound> LimitsInReach(const Position& position,
                                                  double lower, double upper) {
    ExactBound least = DecimalBound(lower);
    ExactBound most = DecimalBound(upper);
    if (least) least = (*least - position.value) / unit_;
    if (most) most = (*most - position.value) / unit_;
    if (least && *least < -position.reach) least.reset();
    if (most && *most > position.reach) most.reset();
    is_off_a_limit_ |= (least && *least != 0) || (most && *most != 0);
    return {least, most};
  }

  // Returns false if no move can meet the row.
  bool AddRow(const Constraint& row) {
    ExactVector terms = DecimalTerms(row.terms);
    Position position;
    for (const auto& [j, coefficient] : terms) {
      position.value += coefficient * variables_[j].value;
      position.reach += abs(coefficient) * variables_[j].reach;
    }
    const auto [least, most] = LimitsInReach(position, row.lower, row.upper);
    if ((least && *least > position.reach) ||
        (most && *most < -position.reach)) {
      return false;
    }
    std::erase_if(terms, [&](const ExactEntry& term) {
      return variables_[term.index].reach == 0;
    });
    if (terms.empty() || (!least && !most)) return true;
    lp_.SetRowBounds(lp_.AddRow(terms), least, most);
    for (const auto& [j, coefficient] : terms) {
      costs_[j] += (least.has_value() - most.has_value()) * coefficient;
      is_concerned_[j] = true;
    }
    return true;
  }

  void LimitVariable(int j) {
    const Variable& variable = problem_.variables[j];
    const auto [least, most] =
        LimitsInReach(variables_[j], variable.lower, variable.upper);
    const Rational reach =
        is_concerned_[j] || least || most ? variables_[j].reach : 0;
    lp_.SetVariableBounds(j, least.value_or(-reach), most.value_or(reach));
    costs_[j] += least.has_value() - most.has_value();
  }

  const Model& problem_;
  const std::vector<Position>& variables_;
  const Rational unit_;
  ExactLp lp_;
  std::vector<Rational> costs_;  // They add up to the slack.
  std::vector<bool> is_concerned_;
  bool is_off_a_limit_ = false;
};

}  // namespace

absl::StatusOr<std::optional<ExactVector>> FindNearbySolution(
    const Model& problem, const std::vector<double>& values, double tolerance,
    const StopSignal& stop) {
  std::vector<Position> variables;
  for (int j = 0; j < values.size(); ++j) {
    const double size = std::abs(values[j]);
    if (!problem.variables[j].is_integer) {
      variables.push_back({LikeliestValue(values[j]), size});
      continue;
    }
    const double whole = std::round(values[j]);
    if (std::abs(values[j] - whole) > tolerance) return std::nullopt;
    variables.push_back({DecimalValue(whole), 0});
  }
  PARETO_ASSIGN_OR_RETURN(
      auto solution,
      Moves(problem, variables, kRoundingError).FindSolution(stop));
  if (solution) return solution;
  for (int j = 0; j < values.size(); ++j) {
    if (problem.variables[j].is_integer) continue;
    variables[j].reach = std::max<Rational>(variables[j].reach, 1);
  }
  return Moves(problem, variables, DecimalValue(tolerance)).FindSolution(stop);
}

}  // namespace pareto::decide
