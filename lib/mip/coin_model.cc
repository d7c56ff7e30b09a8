#include "pareto/mip/coin_model.h"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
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

double RoundTowards(const ExactBound& bound, double infinity) {
  if (!bound) return infinity;
  const double nearest = NearestDouble(*bound);
  return Rational(nearest) == *bound ? nearest
                                     : std::nextafter(nearest, infinity);
}

}  // namespace

bool HasNumbersWithin(const Model& problem, double limit) {
  const auto terms_fit = [&](const auto& row) {
    return std::ranges::all_of(row.terms, [&](const Term& term) {
      const double size = std::abs(term.coefficient);
      return size <= limit && size >= 1 / limit;
    });
  };
  const auto bounds_fit = [&](const auto& bounded) {
    const auto fits = [&](double bound) {
      return std::isinf(bound) || std::abs(bound) <= 1000 * limit;
    };
    return fits(bounded.lower) && fits(bounded.upper);
  };
  return std::ranges::all_of(problem.objectives, terms_fit) &&
         std::ranges::all_of(problem.constraints, terms_fit) &&
         std::ranges::all_of(problem.constraints, bounds_fit) &&
         std::ranges::all_of(problem.variables, bounds_fit);
}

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

std::vector<Interval> OuterIntervals(const ObjectiveBox& box) {
  std::vector<Interval> intervals;
  intervals.reserve(box.lower.size());
  for (int k = 0; k < box.lower.size(); ++k) {
    intervals.push_back({RoundTowards(box.lower[k], -kInfinity),
                         RoundTowards(box.upper[k], kInfinity)});
  }
  return intervals;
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
