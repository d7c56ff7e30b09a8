#include "pareto/mip/outside/highs_proposer.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "pareto/mip/outside/highs.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// The widest ratio among the coefficients of a row, and the largest bound.
// HiGHS scales rows and columns, so it bears more than CBC.
constexpr double kWidestRatio = 1e13;
constexpr double kLargestBound = 1e12;
constexpr double kLeastUsualValue = 1e-3;
// With integer variables, a larger big-M has misled it.
constexpr double kLargestSwitch = 1e8;
// Its usual work on a pivot for each row and column, and on a MIP before any.
constexpr double kSecondsPerPivotAndLine = 1e-8;
constexpr double kSecondsPerPivot = 3e-5;
constexpr double kSecondsPerCall = 0.02;

class HighsProposer : public Proposer {
 public:
  HighsProposer(const Model& problem, OutsideUse use)
      : problem_(problem),
        use_(std::move(use)),
        has_integers_(
            std::ranges::any_of(problem.variables, &Variable::is_integer)),
        highs_(problem, has_integers_ ? Highs::Kind::kInteger
                                      : Highs::Kind::kRelaxation) {
    use_.offsets.resize(problem.objectives.size());
  }

  absl::StatusOr<Proposal> Propose(const std::vector<Interval>& limits,
                                   const std::vector<double>& weights,
                                   const StopSignal& stop) override {
    Highs::Task task{.weights = weights, .relative_gap = use_.mip_gap};
    for (const Interval& limit : limits) {
      if (std::isfinite(limit.lower)) {
        return absl::UnimplementedError("HiGHS is given no lower limits");
      }
      task.limits.push_back(limit.upper);
    }
    if (use_.on_candidate) {
      task.on_solution = [this](std::vector<double> values, double) {
        if (AcceptProposal(problem_, values)) use_.on_candidate(values);
      };
    }
    for (Proposal proposal;;) {
      PARETO_ASSIGN_OR_RETURN(Highs::Result result, highs_.Solve(task, stop));
      proposal.work_seconds += WorkOf(result);
      if (result.status == Highs::Status::kInfeasible) return proposal;
      const bool is_usable = result.status == Highs::Status::kOptimal &&
                             AcceptProposal(problem_, result.values);
      if (!is_usable) {
        if (std::exchange(task.is_careful, true)) {
          return absl::InternalError("HiGHS gave no usable answer");
        }
        continue;
      }
      if (TightenGap(result, task)) continue;
      proposal.values = std::move(result.values);
      return proposal;
    }
  }

 private:
  double WorkOf(const Highs::Result& result) const {
    const double lines =
        problem_.variables.size() + problem_.constraints.size();
    return kSecondsPerCall +
           result.pivots * (kSecondsPerPivot + kSecondsPerPivotAndLine * lines);
  }

  // HiGHS takes its gap as a share of the sum, which knows no constants.
  // Returns whether that left too wide a one, and the task must be done again.
  bool TightenGap(const Highs::Result& result, Highs::Task& task) const {
    if (!has_integers_ || (task.relative_gap == 0 && task.gap == 0))
      return false;
    const std::vector<double> point = PointOf(problem_, result.values);
    double sum = 0;
    double allowed = 0;
    for (int k = 0; k < point.size(); ++k) {
      sum += task.weights[k] * point[k];
      allowed +=
          use_.mip_gap * task.weights[k] * std::abs(point[k] + use_.offsets[k]);
    }
    if (sum - result.bound <= allowed) return false;
    task.gap = task.relative_gap > 0 ? allowed / 2 : 0;
    task.relative_gap = 0;
    task.start = result.values;
    return true;
  }

  const Model& problem_;
  OutsideUse use_;
  const bool has_integers_;
  Highs highs_;
};

// Its tolerances are absolute, and would swamp variables in very small units.
// Those show in the bounds and sides, most of which are then small too.
bool HasTinyValues(const Model& problem) {
  int64_t surplus = 0;  // Of small values over others.
  const auto count = [&](const auto& bounded, double unit) {
    for (const double bound : {bounded.lower, bounded.upper}) {
      if (bound == 0 || std::isinf(bound)) continue;
      surplus += std::abs(bound) < kLeastUsualValue * unit ? 1 : -1;
    }
  };
  for (const Variable& variable : problem.variables) {
    if (!variable.is_integer) count(variable, 1);
  }
  for (const Constraint& row : problem.constraints) {
    if (!HasContinuousVariable(problem, row.terms)) continue;
    count(row, SmallestCoefficient(row.terms));
  }
  return surplus > 0;
}

}  // namespace

bool SuitsHighs(const Model& problem) {
  if (HasTinyValues(problem)) return false;
  const auto has_fair_terms = [&](const auto& row) {
    const double largest = LargestCoefficient(row.terms);
    return std::ranges::all_of(row.terms, [&](const Term& term) {
      return std::abs(term.coefficient) * kWidestRatio >= largest;
    });
  };
  const auto has_fair_switches = [&](const Constraint& row) {
    double smallest = kInfinity;
    double largest_switch = 0;
    for (const auto& [j, coefficient] : row.terms) {
      smallest = std::min(smallest, std::abs(coefficient));
      if (!problem.variables[j].is_integer) continue;
      largest_switch = std::max(largest_switch, std::abs(coefficient));
    }
    return largest_switch <= kLargestSwitch * smallest;
  };
  const auto is_fair = [](double bound, double unit) {
    return std::isinf(bound) || std::abs(bound) <= kLargestBound * unit;
  };
  return std::ranges::all_of(problem.objectives, has_fair_terms) &&
         std::ranges::all_of(
             problem.constraints,
             [&](const Constraint& row) {
               const double unit = LargestCoefficient(row.terms);
               return has_fair_terms(row) && has_fair_switches(row) &&
                      is_fair(row.lower, unit) && is_fair(row.upper, unit);
             }) &&
         std::ranges::all_of(problem.variables, [&](const Variable& variable) {
           return is_fair(variable.lower, 1) && is_fair(variable.upper, 1);
         });
}

bool SuitsHighsWithoutGap(const Model& problem) {
  return SuitsHighs(problem) && HasCountableObjectives(problem);
}

std::unique_ptr<Proposer> MakeHighsProposer(const Model& problem,
                                            const OutsideUse& use) {
  return std::make_unique<HighsProposer>(problem, use);
}

}  // namespace pareto
