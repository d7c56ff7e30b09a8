// The zone loop's calls on CBC.

#include <algorithm>
#include <iterator>
#include <vector>

#include "CbcModel.hpp"
#include "CbcSolver.hpp"
#include "CoinPackedVector.hpp"
#include "OsiClpSolverInterface.hpp"
#include "tests/bench/zone_loop.h"

namespace pareto::bench {
namespace {

double Finite(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

// On small trees, strong branching and cuts both cost several times what they
// save.
void RunPlain(CbcModel& search) {
  search.setLogLevel(0);
  search.setNumberStrong(0);
  search.setNumberBeforeTrust(0);
  search.branchAndBound();
}

void RunWithDefaults(CbcModel& search) {
  // Cut generators misread a row without bounds, and cut off solutions.
  OsiSolverInterface& lp = *search.solver();
  std::vector<int> free_rows;
  for (int i = 0; i < lp.getNumRows(); ++i) {
    if (lp.getRowSense()[i] == 'N') free_rows.push_back(i);
  }
  lp.deleteRows(free_rows.size(), free_rows.data());
  CbcSolverUsefulData data;
  CbcMain0(search, data);
  const char* words[] = {"cbc", "-log", "0", "-ratio", "0", "-solve", "-quit"};
  CbcMain1(
      std::size(words), words, search, [](CbcModel*, int) { return 0; }, data);
}

class CbcCalls : public MipSolver {
 public:
  CbcCalls(const Model& model, bool with_cuts)
      : model_(model), with_cuts_(with_cuts) {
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
    if (with_cuts_) {
      RunWithDefaults(search);
    } else {
      RunPlain(search);
    }
    if (search.isProvenInfeasible()) return std::nullopt;
    if (!search.isProvenOptimal()) return absl::InternalError("CBC failed");
    return std::vector(search.bestSolution(),
                       search.bestSolution() + costs.size());
  }

 private:
  const Model& model_;
  const bool with_cuts_;
  OsiClpSolverInterface lp_;
};

}  // namespace

std::unique_ptr<MipSolver> MakeMipSolver(const Model& model, bool with_cuts) {
  return std::make_unique<CbcCalls>(model, with_cuts);
}

}  // namespace pareto::bench
