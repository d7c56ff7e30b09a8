#include "pareto/mip/exact_box_lp.h"

#include <algorithm>
#include <set>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// A longer row costs less in the LP than when added up for each assignment.
constexpr int kMaxTermsInBound = 10;

ExactVector WeightedTerms(const Model& problem,
                          const std::vector<double>& weights) {
  std::vector<Rational> costs(problem.variables.size());
  for (int k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const Rational weight(weights[k]);
    for (const auto& [j, coefficient] : problem.objectives[k].terms) {
      costs[j] += weight * DecimalValue(coefficient);
    }
  }
  ExactVector terms;
  terms.reserve(costs.size());
  for (int j = 0; j < costs.size(); ++j) {
    if (costs[j] != 0) terms.push_back({j, std::move(costs[j])});
  }
  return terms;
}

}  // namespace

ExactBoxLp::ExactBoxLp(const Model& problem)
    : problem_(problem),
      evaluator_(problem),
      all_integer_(
          std::ranges::all_of(problem.variables, &Variable::is_integer)),
      box_(problem.objectives.size()),
      weights_(problem.objectives.size()) {}

void ExactBoxLp::SetGoal(const ObjectiveBox& box,
                         const std::vector<double>& weights) {
  box_ = box;
  weights_ = weights;
  cost_.reset();
  whole_.has_goal = completion_.has_goal = false;
}

void ExactBoxLp::Create(const Model& model, Program& program) const {
  program.lp = std::make_unique<ExactLp>(model);
  program.first_objective_row = model.constraints.size();
  for (const Objective& objective : problem_.objectives) {
    program.lp->AddRow(DecimalTerms(objective.terms));
  }
  // Crossed, so that all are set at first.
  program.bounds.assign(problem_.variables.size(), {1, 0});
}

void ExactBoxLp::CreateCompletion() {
  Model model{.variables = problem_.variables};
  bound_rows_.resize(problem_.variables.size());
  for (int i = 0; i < problem_.constraints.size(); ++i) {
    const Constraint& row = problem_.constraints[i];
    const auto count = std::ranges::count_if(row.terms, [&](const Term& term) {
      return !problem_.variables[term.variable].is_integer;
    });
    const bool is_bound =
        count == 1 && row.terms.size() > 1 &&
        row.terms.size() <= kMaxTermsInBound &&
        std::ranges::count(row.terms, 0, &Term::coefficient) == 0;
    if (is_bound) {
      for (const Term& term : row.terms)
        bound_rows_[term.variable].push_back(i);
    } else {
      model.constraints.push_back(row);
    }
  }
  Create(model, completion_);
}

// Returns the integer variables whose bounds have changed.
std::vector<int> ExactBoxLp::SetBounds(const std::vector<Interval>& bounds,
                                       Program& program) const {
  std::vector<int> changed;
  for (int j = 0; j < bounds.size(); ++j) {
    const auto [lower, upper] = bounds[j];
    if (!problem_.variables[j].is_integer ||
        (lower == program.bounds[j].lower &&
         upper == program.bounds[j].upper)) {
      continue;
    }
    changed.push_back(j);
    program.bounds[j] = bounds[j];
    program.lp->SetVariableBounds(j, DecimalBound(lower), DecimalBound(upper));
  }
  return changed;
}

void ExactBoxLp::BoundByRows(int variable,
                             const std::vector<Interval>& bounds) {
  ExactBound lower = DecimalBound(problem_.variables[variable].lower);
  ExactBound upper = DecimalBound(problem_.variables[variable].upper);
  for (const int i : bound_rows_[variable]) {
    const Constraint& row = problem_.constraints[i];
    Rational own;
    Rational rest = 0;
    for (const auto& [j, coefficient] : row.terms) {
      if (j == variable) {
        own = DecimalValue(coefficient);
      } else if (bounds[j].lower != 0) {
        rest += DecimalValue(coefficient) * DecimalValue(bounds[j].lower);
      }
    }
    if (const ExactBound side = DecimalBound(own > 0 ? row.lower : row.upper)) {
      const Rational limit = (*side - rest) / own;
      if (!lower || limit > *lower) lower = limit;
    }
    if (const ExactBound side = DecimalBound(own > 0 ? row.upper : row.lower)) {
      const Rational limit = (*side - rest) / own;
      if (!upper || limit < *upper) upper = limit;
    }
  }
  completion_.lp->SetVariableBounds(variable, lower, upper);
}

absl::StatusOr<ExactLpResult> ExactBoxLp::Solve(Program& program,
                                                const StopSignal& stop) {
  if (!cost_) cost_ = WeightedTerms(problem_, weights_);
  for (int k = 0; k < weights_.size() && !program.has_goal; ++k) {
    program.lp->SetRowBounds(program.first_objective_row + k, box_.lower[k],
                             box_.upper[k]);
  }
  program.has_goal = true;
  PARETO_ASSIGN_OR_RETURN(ExactLpResult result,
                          program.lp->Minimize(*cost_, stop));
  if (result.status == LpStatus::kUnbounded) {
    return absl::InternalError("a subproblem is unbounded");
  }
  return result;
}

absl::StatusOr<ExactLpResult> ExactBoxLp::Minimize(
    const std::vector<Interval>& bounds, const StopSignal& stop) {
  if (whole_.lp == nullptr) Create(problem_, whole_);
  SetBounds(bounds, whole_);
  return Solve(whole_, stop);
}

absl::StatusOr<std::optional<ExactVector>> ExactBoxLp::Complete(
    const Assignment& assignment, const StopSignal& stop) {
  ExactVector solution;
  PARETO_ASSIGN_OR_RETURN(const bool exists,
                          Complete(assignment, stop, solution));
  if (!exists) return std::nullopt;
  return solution;
}

absl::StatusOr<bool> ExactBoxLp::Complete(const Assignment& assignment,
                                          const StopSignal& stop,
                                          ExactVector& solution) {
  if (all_integer_) {
    CopyToExact(assignment, solution);
    const auto is_set = [](const ExactBound& b) { return b.has_value(); };
    const bool has_box = std::ranges::any_of(box_.lower, is_set) ||
                         std::ranges::any_of(box_.upper, is_set);
    return !evaluator_.FindViolation(solution) &&
           (!has_box || box_.Contains(evaluator_.ObjectiveSums(solution)));
  }
  std::vector<Interval> bounds(problem_.variables.size(), {0, 0});
  for (const auto& [j, value] : assignment) {
    bounds[j].lower = bounds[j].upper = value;
  }
  for (int j = 0; j < bounds.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    if (variable.is_integer && (bounds[j].lower < variable.lower ||
                                bounds[j].upper > variable.upper)) {
      return false;
    }
  }
  if (completion_.lp == nullptr) CreateCompletion();
  std::set<int> affected;
  for (const int j : SetBounds(bounds, completion_)) {
    for (const int i : bound_rows_[j]) {
      for (const Term& term : problem_.constraints[i].terms) {
        if (!problem_.variables[term.variable].is_integer)
          affected.insert(term.variable);
      }
    }
  }
  for (const int j : affected) BoundByRows(j, bounds);
  PARETO_ASSIGN_OR_RETURN(ExactLpResult result, Solve(completion_, stop));
  if (result.status == LpStatus::kInfeasible) return false;
  solution = std::move(result.solution);
  return true;
}

Rational ExactBoxLp::Cost(const ExactVector& solution) const {
  const std::vector<Rational> sums = evaluator_.ObjectiveSums(solution);
  Rational cost = 0;
  for (int k = 0; k < sums.size(); ++k) cost += Rational(weights_[k]) * sums[k];
  return cost;
}

}  // namespace pareto
