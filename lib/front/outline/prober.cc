#include "pareto/front/outline/prober.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/outside/proposal.h"
#include "pareto/mip/sparse/sparse_solver.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

constexpr double kWholeTolerance = 1e-6;
// With no more fractional variables, plain rounding is tried before a search.
// It will do if it is within so many times the task's gap of the relaxation.
constexpr int kFewFractions = 10;
constexpr double kGapsForRounding = 2;

constexpr double kJustBelow = 1e-12;  // As a share of a value.

std::optional<Floor> FloorOf(const Highs::Task& task, double bound) {
  if (!task.bounds.empty() || !(bound > -kInfinity)) return std::nullopt;
  return Floor{task.weights, bound, task.limits};
}

}  // namespace

Prober::Prober(const Model& problem)
    : problem_(problem),
      has_integers_(
          std::ranges::any_of(problem.variables, &Variable::is_integer)),
      has_continuous_(
          !std::ranges::all_of(problem.variables, &Variable::is_integer)),
      relaxation_(problem, Highs::Kind::kRelaxation),
      integer_(problem, Highs::Kind::kInteger) {}

std::optional<Solution> Prober::Accept(std::vector<double> values) const {
  if (!AcceptProposal(problem_, values)) return std::nullopt;
  return Solution{PointOf(problem_, values), std::move(values)};
}

absl::StatusOr<Finding> Prober::Relax(Highs::Task task,
                                      const StopSignal& stop) {
  for (Finding finding;; task.is_careful = true) {
    PARETO_ASSIGN_OR_RETURN(Highs::Result result,
                            relaxation_.Solve(task, stop));
    finding.status = result.status;
    finding.floor = FloorOf(task, result.bound);
    if (result.status == Highs::Status::kOptimal) {
      if (has_integers_) {
        finding.relaxed_point = PointOf(problem_, result.values);
        relaxed_values_ = std::move(result.values);
        return finding;
      }
      finding.solution = Accept(std::move(result.values));
      if (finding.solution) {
        // So that it supports the solution whatever the dust that was removed.
        finding.floor->bound = Dot(task.weights, finding.solution->point);
        return finding;
      }
      finding.status = Highs::Status::kUnfinished;
    }
    // A warm start can also end in a false claim that there is no optimum.
    const bool is_sure =
        result.status == Highs::Status::kInfeasible && !task.limits.empty();
    if (task.is_careful || is_sure) return finding;
  }
}

absl::StatusOr<Finding> Prober::RelaxAndRound(const Highs::Task& task,
                                              const StopSignal& stop) {
  PARETO_ASSIGN_OR_RETURN(Finding finding, Relax(task, stop));
  if (finding.relaxed_point.empty()) return finding;
  Highs::Task near = task;
  int fractional = 0;
  bool is_whole_problem = true;
  for (int j = 0; j < relaxed_values_.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    Interval& range =
        near.bounds.emplace_back(Interval{variable.lower, variable.upper});
    if (!variable.is_integer) continue;
    range = {std::floor(relaxed_values_[j] + kWholeTolerance),
             std::ceil(relaxed_values_[j] - kWholeTolerance)};
    fractional += range.lower != range.upper;
    is_whole_problem &=
        range.lower == variable.lower && range.upper == variable.upper;
  }
  if (fractional == 0) finding.solution = Accept(relaxed_values_);
  if (finding.solution) return finding;
  // Upwards first, which switches things on, and then to the nearest.
  for (const double shift : {0.5 - kWholeTolerance, 0.0}) {
    if (fractional > kFewFractions || !has_continuous_) break;
    PARETO_ASSIGN_OR_RETURN(std::optional<Solution> rounded,
                            RoundAll(task, shift, stop));
    if (!rounded) continue;
    const double bound = finding.floor->bound;
    const double gap = std::max(task.gap, task.relative_gap * std::abs(bound));
    const bool will_do =
        Dot(task.weights, rounded->point) <= bound + kGapsForRounding * gap;
    near.start = rounded->values;
    finding.solution = std::move(rounded);
    if (will_do) return finding;
    break;
  }
  if (is_whole_problem) near.bounds.clear();  // Then its bound is a floor.
  PARETO_ASSIGN_OR_RETURN(Finding rounded, Search(near, nullptr, stop));
  if (rounded.status == Highs::Status::kInfeasible && !is_whole_problem) {
    // As in set partitioning, what completes a solution may be among the zeros.
    for (int j = 0; j < near.bounds.size(); ++j) {
      if (near.bounds[j].upper == 0)
        near.bounds[j].upper = problem_.variables[j].upper;
    }
    PARETO_ASSIGN_OR_RETURN(rounded, Search(near, nullptr, stop));
  }
  if (rounded.floor && rounded.floor->bound > finding.floor->bound)
    finding.floor = rounded.floor;
  if (rounded.solution) finding.solution = std::move(rounded.solution);
  return finding;
}

absl::StatusOr<std::optional<Solution>> Prober::RoundAll(
    Highs::Task task, double shift, const StopSignal& stop) {
  std::vector<double> values = relaxed_values_;
  for (double& value : values) value += shift;
  task.bounds = WithIntegersFixed(problem_, values);
  PARETO_ASSIGN_OR_RETURN(Highs::Result result, relaxation_.Solve(task, stop));
  return Accept(std::move(result.values));
}

// HiGHS lets an integer be a millionth off, which a big-M makes much of.
absl::StatusOr<std::optional<Solution>> Prober::Repair(
    std::vector<double> values, const Highs::Task& task,
    const StopSignal& stop) {
  if (values.empty()) return std::nullopt;
  const std::vector<Interval> bounds = WithIntegersFixed(problem_, values);
  if (auto solution = Accept(std::move(values))) return solution;
  if (!has_continuous_) return std::nullopt;
  PARETO_ASSIGN_OR_RETURN(Highs::Result result,
                          relaxation_.Solve({.weights = task.weights,
                                             .limits = task.limits,
                                             .bounds = bounds,
                                             .is_careful = true},
                                            stop));
  return Accept(std::move(result.values));
}

absl::StatusOr<Finding> Prober::Search(
    Highs::Task task, const std::function<void(Finding)>& report,
    const StopSignal& stop) {
  if (report) {
    task.on_solution = [&](std::vector<double> values, double bound) {
      report({.floor = FloorOf(task, bound),
              .solution = Accept(std::move(values))});
    };
  }
  PARETO_ASSIGN_OR_RETURN(Highs::Result result, integer_.Solve(task, stop));
  Finding finding{.status = result.status,
                  .floor = FloorOf(task, result.bound)};
  PARETO_ASSIGN_OR_RETURN(finding.solution,
                          Repair(std::move(result.values), task, stop));
  if (finding.floor && finding.solution &&
      result.status == Highs::Status::kOptimal) {
    // Rounding may have raised the solution's sum a little, and so the floor.
    double magnitude = 0;
    for (int k = 0; k < task.weights.size(); ++k) {
      magnitude += task.weights[k] * std::abs(finding.solution->point[k]);
    }
    double& bound = finding.floor->bound;
    bound = std::clamp(Dot(task.weights, finding.solution->point) - task.gap,
                       bound, bound + kFeasibilityTolerance * magnitude);
  }
  return finding;
}

absl::StatusOr<Finding> Prober::SolveExactly(const Highs::Task& task,
                                             const StopSignal& stop) {
  if (exact_ == nullptr) exact_ = MakeSparseSolver(problem_);
  ObjectiveBox box(task.limits.size());
  std::ranges::transform(task.limits, box.upper.begin(), DecimalBound);
  PARETO_ASSIGN_OR_RETURN(const std::optional<ExactVector> exact,
                          exact_->Solve(box, task.weights, stop));
  Floor empty{task.weights, kInfinity, task.limits};
  if (!exact)
    return Finding{.status = Highs::Status::kInfeasible, .floor = empty};
  Solution solution{.values = std::vector<double>(problem_.variables.size())};
  for (const auto& [j, value] : *exact)
    solution.values[j] = NearestDouble(value);
  solution.point = PointOf(problem_, solution.values);
  // Nothing dominates it, so nothing is just below it.
  for (int k = 0; k < solution.point.size(); ++k) {
    empty.limits[k] =
        solution.point[k] - kJustBelow * std::abs(solution.point[k]) - 1e-300;
  }
  return Finding{Highs::Status::kOptimal, std::move(empty),
                 std::move(solution)};
}

}  // namespace pareto::outline
