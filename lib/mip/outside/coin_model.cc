#include "pareto/mip/outside/coin_model.h"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <cmath>

namespace pareto {
namespace {

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const StopSignal& stop) : stop_(&stop) {}

  int event(Event which) override {
    constexpr int kStop = 0;
    constexpr int kCarryOn = -1;
    return which == endOfIteration && (*stop_)() ? kStop : kCarryOn;
  }
  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const StopSignal* stop_;
};

}  // namespace

double CoinBound(double bound) {
  return std::abs(bound) < kHugeValue ? bound
                                      : std::copysign(COIN_DBL_MAX, bound);
}

void LoadClp(const Model& problem, const StopSignal& stop, ClpSimplex& lp) {
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> columns;
  std::vector<double> coefficients;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  const auto add_row = [&](const std::vector<Term>& terms, Interval sides) {
    for (const Term& term : terms) {
      columns.push_back(term.variable);
      coefficients.push_back(term.coefficient);
    }
    starts.push_back(columns.size());
    row_lower.push_back(CoinBound(sides.lower));
    row_upper.push_back(CoinBound(sides.upper));
  };
  for (const Constraint& row : problem.constraints) {
    add_row(row.terms, {row.lower, row.upper});
  }
  for (const Objective& objective : problem.objectives) {
    add_row(objective.terms, {});
  }
  std::vector<double> lower;
  std::vector<double> upper;
  for (const Variable& variable : problem.variables) {
    lower.push_back(CoinBound(variable.lower));
    upper.push_back(CoinBound(variable.upper));
  }
  const CoinPackedMatrix matrix(
      /*colordered=*/false, lower.size(), row_lower.size(), columns.size(),
      coefficients.data(), columns.data(), starts.data(), /*len=*/nullptr);
  lp.setLogLevel(0);
  lp.loadProblem(matrix, lower.data(), upper.data(), /*obj=*/nullptr,
                 row_lower.data(), row_upper.data());
  const StopHandler handler(stop);
  lp.passInEventHandler(&handler);
}

std::vector<double> WeightedCosts(const Model& problem,
                                  const std::vector<double>& weights) {
  std::vector<double> costs(problem.variables.size());
  for (int k = 0; k < weights.size(); ++k) {
    for (const auto& [j, coefficient] : problem.objectives[k].terms) {
      costs[j] += weights[k] * coefficient;
    }
  }
  return costs;
}

}  // namespace pareto
