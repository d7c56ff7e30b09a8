#include "pareto/mip/outside/cbc_solver.h"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglClique.hpp>
#include <CglFlowCover.hpp>
#include <CglGomory.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <CglProbing.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <mutex>
#include <utility>
#include <vector>

#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/in_doubles.h"
#include "pareto/mip/outside/coin_model.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr double kCbcRange = 1e6;
constexpr double kLeastProofSeconds = 0.05;

// CBC and its cut generators keep state in globals.
std::timed_mutex& CbcMutex() {
  static auto* const mutex = new std::timed_mutex;
  return *mutex;
}

class StopHandler : public CbcEventHandler {
 public:
  explicit StopHandler(const StopSignal& signal) : signal_(&signal) {}

  CbcAction event(CbcEvent which) override {
    return which == node && (*signal_)() ? stop : noAction;
  }
  CbcEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const StopSignal* signal_;
};

// Preprocessing, knapsack cuts and rounding cuts from several rows stay off:
// they have given wrong answers.
void Configure(CbcModel& cbc) {
  cbc.setLogLevel(0);
  cbc.setIntegerTolerance(1e-9);
  cbc.setCutoffIncrement(1e-7);
  cbc.setNumberStrong(5);
  cbc.setNumberBeforeTrust(5);
  cbc.setMaximumCutPassesAtRoot(30);

  constexpr int kWhileUseful = -1;
  constexpr int kRootOnly = -99;
  CglProbing probing;
  probing.setMaxPass(1);
  probing.setMaxProbe(10);
  probing.setMaxLook(10);
  probing.setRowCuts(3);
  cbc.addCutGenerator(&probing, kRootOnly);
  CglGomory gomory;
  cbc.addCutGenerator(&gomory, kRootOnly);
  CglClique clique;
  clique.setStarCliqueReport(false);
  clique.setRowCliqueReport(false);
  cbc.addCutGenerator(&clique, kWhileUseful);
  CglMixedIntegerRounding2 rounding_cuts(/*maxaggr=*/1, /*multiply=*/true,
                                         /*criterion=*/1);
  cbc.addCutGenerator(&rounding_cuts, kWhileUseful);
  CglFlowCover flow_cover;
  cbc.addCutGenerator(&flow_cover, kWhileUseful);

  CbcRounding rounding(cbc);
  cbc.addHeuristic(&rounding);
  CbcHeuristicDiveCoefficient dive(cbc);
  cbc.addHeuristic(&dive);
}

// Cut generators misread a row without bounds, and cut off solutions.
void DeleteFreeRows(OsiSolverInterface& solver) {
  std::vector<int> rows;
  for (int i = 0; i < solver.getNumRows(); ++i) {
    if (solver.getRowSense()[i] == 'N') rows.push_back(i);
  }
  solver.deleteRows(rows.size(), rows.data());
}

class CbcSolver : public BoxSolver {
 public:
  CbcSolver(const Model& problem, std::unique_ptr<BoxSolver> prover,
            CbcHooks hooks)
      : problem_(problem),
        prover_(std::move(prover)),
        hooks_(std::move(hooks)),
        exact_(problem) {
    LoadClp(problem, stop_, lp_);
  }

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    stop_ = stop;
    hooks_.on_use();
    const auto start = std::chrono::steady_clock::now();
    const absl::StatusOr<std::optional<Assignment>> claim = Ask(box, weights);
    const std::chrono::duration<double> spent =
        std::chrono::steady_clock::now() - start;
    // A stopped CBC calls feasible models infeasible.
    if (stop()) return absl::CancelledError();
    if (!claim.ok()) return prover_->Solve(box, weights, stop);

    std::optional<ExactVector> solution;
    ObjectiveBox doubt = box;  // Where a point would show CBC wrong.
    if (const std::optional<Assignment>& assignment = *claim) {
      exact_.SetGoal(box, weights);
      PARETO_ASSIGN_OR_RETURN(solution, exact_.Complete(*assignment, stop));
      if (!solution) return prover_->Solve(box, weights, stop);
      if (std::ranges::max(weights) == 0) return solution;
      const std::vector<Rational> point =
          exact_.evaluator().ObjectiveSums(*solution);
      for (int k = 0; k < point.size(); ++k) {
        if (weights[k] > 0) doubt.upper[k] = point[k];
      }
    }
    BoxAnswer proven =
        SolveWithin(std::max(spent.count() / 3, kLeastProofSeconds), *prover_,
                    doubt, weights, stop);
    if (proven.ok() || stop()) return proven;
    hooks_.on_trust();
    return solution;
  }

 private:
  void SetGoal(const ObjectiveBox& box, const std::vector<double>& weights) {
    std::vector<Interval> limits = OuterIntervals(box);
    for (int k = 0; k < limits.size(); ++k) {
      // CBC can miss a solution that lies right on a limit.
      const auto spacing = ValueSpacing(problem_, problem_.objectives[k].terms);
      const auto margin = [&](double limit) {
        return spacing ? spacing->get_d() / 100 : 1e-5 + 1e-8 * std::abs(limit);
      };
      limits[k].lower -= margin(limits[k].lower);
      limits[k].upper += margin(limits[k].upper);
      lp_.setRowBounds(problem_.constraints.size() + k,
                       CoinBound(limits[k].lower), CoinBound(limits[k].upper));
    }
    // CBC's tolerances on the cost are absolute, so no objective may be faint.
    double faintest = kInfinity;
    for (int k = 0; k < weights.size(); ++k) {
      if (weights[k] == 0) continue;
      const double size = LargestCoefficient(problem_.objectives[k].terms);
      faintest = std::min(faintest, weights[k] * size);
    }
    const double factor =
        faintest < 1000 ? std::exp2(10 - std::ilogb(faintest)) : 1;
    const std::vector<double> costs = WeightedCosts(problem_, weights);
    largest_cost_ = 0;
    for (int j = 0; j < costs.size(); ++j) {
      lp_.setObjectiveCoefficient(j, costs[j] * factor);
      largest_cost_ = std::max(largest_cost_, std::abs(costs[j] * factor));
    }
  }

  absl::StatusOr<std::optional<Assignment>> Ask(
      const ObjectiveBox& box, const std::vector<double>& weights) {
    std::unique_lock lock(CbcMutex(), std::defer_lock);
    while (!lock.try_lock_until(std::chrono::system_clock::now() +
                                std::chrono::milliseconds(20))) {
      if (stop_()) return absl::CancelledError();
    }
    SetGoal(box, weights);
    if (largest_cost_ > 1000 * kCbcRange) {
      return absl::OutOfRangeError("the weights are too far apart for CBC");
    }
    try {
      return BranchAndCut();
    } catch (const CoinError& error) {
      return absl::InternalError(error.message());
    }
  }

  absl::StatusOr<std::optional<Assignment>> BranchAndCut() {
    lp_.dual();
    if (lp_.isProvenPrimalInfeasible()) return std::nullopt;
    if (!lp_.isProvenOptimal()) return absl::InternalError("CLP failed");
    OsiClpSolverInterface solver(new ClpSimplex(lp_), /*reallyOwn=*/true);
    solver.messageHandler()->setLogLevel(0);
    ClpSolve no_signal_handler;
    no_signal_handler.setSpecialOption(2, 1);
    solver.setSolveOptions(no_signal_handler);
    for (int j = 0; j < problem_.variables.size(); ++j) {
      if (problem_.variables[j].is_integer) solver.setInteger(j);
    }
    DeleteFreeRows(solver);
    solver.resolve();
    // A new model each time, as CBC leaves its cutoff increment in an old one.
    CbcModel cbc(solver);
    Configure(cbc);
    const StopHandler handler(stop_);
    cbc.passInEventHandler(&handler);
    cbc.branchAndBound();
    if (cbc.isProvenInfeasible()) return std::nullopt;
    if (!cbc.isProvenOptimal() || cbc.bestSolution() == nullptr) {
      return absl::InternalError("CBC failed");
    }
    Assignment assignment;
    for (int j = 0; j < problem_.variables.size(); ++j) {
      const int64_t value = std::llround(cbc.bestSolution()[j]);
      if (problem_.variables[j].is_integer && value != 0) {
        assignment.push_back({j, value});
      }
    }
    return assignment;
  }

  const Model& problem_;
  const std::unique_ptr<BoxSolver> prover_;
  const CbcHooks hooks_;
  ExactBoxLp exact_;
  StopSignal stop_;
  ClpSimplex lp_;  // Stays warm from one box to the next.
  double largest_cost_ = 0;
};

}  // namespace

bool SuitsCbc(const Model& problem) {
  // On integer variables, it is the multiples of the spacing that CBC must
  // count.
  const auto is_countable = [&](const auto& row) {
    const auto spacing = ValueSpacing(problem, row.terms);
    return !spacing ||
           LargestCoefficient(row.terms) <= kCbcRange * spacing->get_d();
  };
  return HasNumbersWithin(problem, kCbcRange) &&
         std::ranges::all_of(problem.objectives, is_countable);
}

std::unique_ptr<BoxSolver> MakeCbcSolver(const Model& problem,
                                         std::unique_ptr<BoxSolver> prover,
                                         CbcHooks hooks) {
  return std::make_unique<CbcSolver>(problem, std::move(prover),
                                     std::move(hooks));
}

}  // namespace pareto
