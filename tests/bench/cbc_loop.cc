// The zone loop's calls on CBC.

#include <algorithm>

#include "CbcModel.hpp"
#include "CoinPackedVector.hpp"
#include "OsiClpSolverInterface.hpp"
#include "tests/bench/zone_loop.h"

namespace pareto::bench {
namespace {

double Finite(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

class CbcSolver : public MipSolver {
 public:
  explicit CbcSolver(const Model& model) : model_(model) {
    lp_.messageHandler()->setLogLevel(0);
    for (const Variable& variable : model.variables) {
      lp_.addCol(CoinPackedVector(), Finite(variable.lower),
                 Finite(variable.upper), 0);
      if (variable.is_integer) lp_.setInteger(lp_.getNumCols() - 1);
    }
    for (const Constraint& row : model.constraints) {
      CoinPackedVector terms(/*testForDuplicateIndex=*/false);
      for (const auto& [j, value] : row.terms) terms.insert(j, value);
      lp_.addRow(terms, Finite(row.lower), Finite(row.upper));
    }
  }

  absl::StatusOr<std::optional<std::vector<double>>> Minimize(
      int objective, const std::vector<double>& limits) override {
    std::vector<double> costs(model_.variables.size());
    for (const auto& [j, cost] : model_.objectives[objective].terms) {
      costs[j] = cost;
    }
    lp_.setObjective(costs.data());
    for (int k = 0; k < limits.size(); ++k) {
      lp_.setRowUpper(k, Finite(limits[k]));
    }
    lp_.resolve();
    if (lp_.isProvenPrimalInfeasible()) return std::nullopt;

    CbcModel search(lp_);
    search.setLogLevel(0);
    // Strong branching and cuts both make these small trees several times
    // slower.
    search.setNumberStrong(0);
    search.setNumberBeforeTrust(0);
    search.branchAndBound();
    if (search.isProvenInfeasible()) return std::nullopt;
    if (!search.isProvenOptimal()) return absl::InternalError("CBC failed");
    return std::vector(search.bestSolution(),
                       search.bestSolution() + costs.size());
  }

 private:
  const Model& model_;
  OsiClpSolverInterface lp_;
};

}  // namespace

std::unique_ptr<MipSolver> MakeMipSolver(const Model& model) {
  return std::make_unique<CbcSolver>(model);
}

}  // namespace pareto::bench
