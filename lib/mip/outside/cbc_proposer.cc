#include "pareto/mip/outside/cbc_proposer.h"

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

#include "pareto/mip/in_doubles.h"
#include "pareto/mip/outside/coin_model.h"
#include "pareto/model/linear_form.h"

namespace pareto {
namespace {

constexpr double kCbcRange = 1e6;
// It can miss a solution that is closer than this to a limit.
constexpr double kContinuousMargin = 1e-5;
constexpr double kSecondsPerPivot = 1e-4;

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

class CbcProposer : public Proposer {
 public:
  explicit CbcProposer(const Model& problem) : problem_(problem) {
    LoadClp(problem, stop_, lp_);
  }

  absl::StatusOr<Proposal> Propose(const std::vector<Interval>& limits,
                                   const std::vector<double>& weights,
                                   const StopSignal& stop) override {
    stop_ = stop;
    std::unique_lock lock(CbcMutex(), std::defer_lock);
    while (!lock.try_lock_until(std::chrono::system_clock::now() +
                                std::chrono::milliseconds(20))) {
      if (stop_()) return absl::CancelledError();
    }
    SetGoal(limits, weights);
    if (largest_cost_ > 1000 * kCbcRange) {
      return absl::OutOfRangeError("the weights are too far apart for CBC");
    }
    try {
      return BranchAndCut();
    } catch (const CoinError& error) {
      return absl::InternalError(error.message());
    }
  }

 private:
  void SetGoal(const std::vector<Interval>& limits,
               const std::vector<double>& weights) {
    for (int k = 0; k < limits.size(); ++k) {
      const double margin = ValueSpacing(problem_, problem_.objectives[k].terms)
                                ? 0
                                : kContinuousMargin;
      lp_.setRowBounds(problem_.constraints.size() + k,
                       CoinBound(limits[k].lower - margin),
                       CoinBound(limits[k].upper + margin));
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

  absl::StatusOr<Proposal> BranchAndCut() {
    lp_.dual();
    if (lp_.isProvenPrimalInfeasible()) return Proposal();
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
    Proposal proposal{.work_seconds =
                          kSecondsPerPivot * cbc.getIterationCount()};
    if (cbc.isProvenInfeasible()) return proposal;
    if (!cbc.isProvenOptimal() || cbc.bestSolution() == nullptr) {
      return absl::InternalError("CBC failed");
    }
    proposal.values.assign(cbc.bestSolution(),
                           cbc.bestSolution() + problem_.variables.size());
    return proposal;
  }

  const Model& problem_;
  StopSignal stop_;
  ClpSimplex lp_;  // Stays warm from one box to the next.
  double largest_cost_ = 0;
};

}  // namespace

bool SuitsCbc(const Model& problem) {
  return std::ranges::any_of(problem.variables, &Variable::is_integer) &&
         HasNumbersWithin(problem, kCbcRange) &&
         HasCountableObjectives(problem);
}

std::unique_ptr<Proposer> MakeCbcProposer(const Model& problem) {
  return std::make_unique<CbcProposer>(problem);
}

}  // namespace pareto
