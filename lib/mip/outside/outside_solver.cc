#include "pareto/mip/outside/outside_solver.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/in_doubles.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"
#include "pareto/model/work.h"

namespace pareto {
namespace {

// The most multiples of an objective's spacing that one coefficient may be.
constexpr double kCountable = 1e6;
// Of the proposal's work, and at least so many seconds.
constexpr double kProofShare = 1.0 / 3;
constexpr double kLeastProofSeconds = 0.05;
constexpr double kLeastCompletionSeconds = 2;
// A limit on a continuous objective moves by this share of its magnitude, and
// one on integer variables by this share of their spacing.
constexpr double kContinuousMargin = 1e-8;
constexpr double kSpacingMargin = 0.01;
constexpr size_t kRememberedSolutions = 8;

class OutsideSolver : public BoxSolver {
 public:
  OutsideSolver(const Model& problem, std::unique_ptr<Proposer> proposer,
                BoxSolverFactory make_prover, OutsideUse use)
      : problem_(problem),
        proposer_(std::move(proposer)),
        make_prover_(std::move(make_prover)),
        use_(std::move(use)),
        exact_(problem) {
    for (const Objective& objective : problem.objectives) {
      const auto spacing = ValueSpacing(problem, objective.terms);
      spacings_.push_back(spacing ? spacing->get_d() : 0);
    }
  }

  // The other solver cannot be paused, so it finishes whatever its turn. The
  // checks after it can be cut short, and then the proposal is kept.
  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    if (box != box_ || weights != weights_ || !proposal_) {
      box_ = box;
      weights_ = weights;
      proposal_.reset();
      absl::StatusOr<Proposer::Proposal> proposal = Propose(1, stop);
      // A stopped solver may call a feasible model infeasible.
      if (stop()) return absl::CancelledError();
      if (!proposal.ok()) return Prover().Solve(box, weights, stop);
      proposal_ = *std::move(proposal);
    }
    BoxAnswer answer = Check(stop);
    if (answer.ok()) {
      CountWork(1e9 * proposal_->work_seconds);
      proposal_.reset();
    }
    return answer;
  }

 private:
  BoxSolver& Prover() {
    if (prover_ == nullptr) prover_ = make_prover_();
    return *prover_;
  }

  // A solver can miss a solution that lies right on a limit, so limits usually
  // move outwards, in the `direction` 1.
  absl::StatusOr<Proposer::Proposal> Propose(double direction,
                                             const StopSignal& stop) {
    std::vector<Interval> limits = OuterIntervals(box_);
    for (int k = 0; k < limits.size(); ++k) {
      const double unit = LargestCoefficient(problem_.objectives[k].terms);
      const auto margin = [&](double limit) {
        if (spacings_[k] > 0) return kSpacingMargin * spacings_[k];
        if (std::isinf(limit)) return 0.0;
        return direction * kContinuousMargin *
               (std::min(unit, 1.0) + std::abs(limit));
      };
      limits[k].lower -= margin(limits[k].lower);
      limits[k].upper += margin(limits[k].upper);
    }
    use_.on_use();
    return proposer_->Propose(limits, weights_, stop);
  }

  BoxAnswer Check(const StopSignal& stop) {
    if (proposal_->values.empty()) return Confirm(std::nullopt, stop);
    if (can_complete_) {
      BoxAnswer solution = Complete(stop);
      if (solution.ok() && *solution) return Confirm(*solution, stop);
      if (solution.ok()) return Prover().Solve(box_, weights_, stop);
      if (!absl::IsCancelled(solution.status()) || stop()) return solution;
      can_complete_ = false;
    }
    return TakeInFloatingPoint(stop);
  }

  BoxAnswer Complete(const StopSignal& stop) {
    Assignment assignment;
    for (int j = 0; j < problem_.variables.size(); ++j) {
      if (!problem_.variables[j].is_integer) continue;
      const int64_t value = std::llround(proposal_->values[j]);
      if (value != 0) assignment.push_back({j, value});
    }
    exact_.SetGoal(box_, weights_);
    const double seconds =
        std::max(proposal_->work_seconds, kLeastCompletionSeconds);
    return exact_.Complete(assignment, AfterWork(seconds, stop));
  }

  BoxAnswer Confirm(std::optional<ExactVector> solution,
                    const StopSignal& stop) {
    ObjectiveBox doubt = box_;  // Where a point would show the proposal wrong.
    if (solution) {
      if (std::ranges::max(weights_) == 0) return solution;
      const std::vector<Rational> point =
          exact_.evaluator().ObjectiveSums(*solution);
      for (int k = 0; k < point.size(); ++k) {
        if (weights_[k] > 0) doubt.upper[k] = point[k];
      }
    }
    if (can_complete_ && use_.mip_gap == 0) {
      const double seconds =
          std::max(kProofShare * proposal_->work_seconds, kLeastProofSeconds);
      BoxAnswer proven = SolveWithin(seconds, Prover(), doubt, weights_, stop);
      if (proven.ok() || stop()) return proven;
    }
    use_.on_trust(/*exactly_feasible=*/true);
    if (!solution && !can_complete_) return BestRemembered();
    return solution;
  }

  // For a problem whose exact LP takes too long.
  BoxAnswer TakeInFloatingPoint(const StopSignal& stop) {
    std::vector<double> values = proposal_->values;
    for (const bool is_retry : {false, true}) {
      if (!values.empty() && !AcceptProposal(problem_, values)) break;
      use_.on_trust(/*exactly_feasible=*/false);
      if (values.empty()) return BestRemembered();
      ExactVector solution = DecimalSolution(values);
      if (box_.Contains(exact_.evaluator().ObjectiveSums(solution))) {
        if (remembered_.size() == kRememberedSolutions) remembered_.pop_back();
        remembered_.push_front(solution);
        return solution;
      }
      if (is_retry) break;
      absl::StatusOr<Proposer::Proposal> inside = Propose(-1, stop);
      if (!inside.ok()) break;
      values = std::move(inside->values);
    }
    return Prover().Solve(box_, weights_, stop);
  }

  // A box may end at an earlier answer, and hold nothing else.
  std::optional<ExactVector> BestRemembered() {
    std::optional<ExactVector> best;
    for (const ExactVector& solution : remembered_) {
      if (box_.Contains(exact_.evaluator().ObjectiveSums(solution)) &&
          (!best || WeightedSum(solution) < WeightedSum(*best))) {
        best = solution;
      }
    }
    return best;
  }

  Rational WeightedSum(const ExactVector& solution) const {
    const std::vector<Rational> point =
        exact_.evaluator().ObjectiveSums(solution);
    Rational sum = 0;
    for (int k = 0; k < point.size(); ++k) sum += weights_[k] * point[k];
    return sum;
  }

  const Model& problem_;
  const std::unique_ptr<Proposer> proposer_;
  const BoxSolverFactory make_prover_;
  const OutsideUse use_;
  std::unique_ptr<BoxSolver> prover_;
  ExactBoxLp exact_;
  std::vector<double> spacings_;  // Of each objective; 0 if it is continuous.
  bool can_complete_ = true;
  std::deque<ExactVector> remembered_;  // Answers in floating point.

  ObjectiveBox box_{0};
  std::vector<double> weights_;
  std::optional<Proposer::Proposal> proposal_;
};

}  // namespace

bool HasCountableObjectives(const Model& problem) {
  const auto is_countable = [&](const Objective& objective) {
    const auto spacing = ValueSpacing(problem, objective.terms);
    return !spacing ||
           LargestCoefficient(objective.terms) <= kCountable * spacing->get_d();
  };
  return std::ranges::all_of(problem.objectives, is_countable);
}

std::unique_ptr<BoxSolver> MakeOutsideSolver(const Model& problem,
                                             std::unique_ptr<Proposer> proposer,
                                             BoxSolverFactory make_prover,
                                             OutsideUse use) {
  return std::make_unique<OutsideSolver>(
      problem, std::move(proposer), std::move(make_prover), std::move(use));
}

}  // namespace pareto
