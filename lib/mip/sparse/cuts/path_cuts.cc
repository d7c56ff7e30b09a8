#include "pareto/mip/sparse/cuts/path_cuts.h"

#include <algorithm>
#include <cmath>

namespace pareto {

PathCuts::PathCuts(const CutPoint& point)
    : point_(point),
      supply_index_(point.problem().variables.size(), -1),
      cut_(supply_index_.size()) {}

void PathCuts::Clear() {
  for (const Supply& supply : supplies_) supply_index_[supply.variable] = -1;
  supplies_.clear();
  demand_ = 0;
}

bool PathCuts::Extend(const RowSum& sum) {
  Inexact demand = sum.side() * -1;
  for (const int j : sum.variables()) {
    // Each variable is counted from its lower bound.
    const double lower = point_.problem().variables[j].lower;
    if (std::isinf(lower)) return false;
    if (lower != 0) demand += sum[j] * lower;
    const double coefficient = -sum[j].low();
    if (coefficient <= 0) continue;
    if (supply_index_[j] < 0) {
      supply_index_[j] = supplies_.size();
      supplies_.push_back({j, 0, demand_});
    }
    double& largest = supplies_[supply_index_[j]].coefficient;
    largest = std::max(largest, coefficient);
  }
  demand_ = std::max(demand_, demand.low());
  return true;
}

std::optional<VariableBound> PathCuts::SwitchOf(int variable) const {
  const Variable& own = point_.problem().variables[variable];
  if (own.lower != 0) return std::nullopt;
  if (own.is_integer) return VariableBound{variable, 1};
  const VariableBound ceiling = point_.ceiling(variable);
  if (ceiling.variable < 0) return std::nullopt;
  return ceiling;
}

std::optional<Constraint> PathCuts::Find() {
  cut_.Clear();
  cut_.AddToSide(Inexact::Product(demand_, -1));
  double shortfall = demand_;
  for (const auto& [j, coefficient, earlier_demand] : supplies_) {
    const double lower = point_.problem().variables[j].lower;
    const double supplied = coefficient * (point_.value(j) - lower);
    const double rest = demand_ - earlier_demand;
    const std::optional<VariableBound> on = SwitchOf(j);
    if (on && rest < coefficient * on->factor &&
        rest * point_.value(on->variable) <= supplied + 1e-9 * demand_) {
      cut_.AddTerm(on->variable, Inexact::Product(rest, -1));
      shortfall -= rest * point_.value(on->variable);
    } else {
      cut_.AddTerm(j, Inexact::Product(coefficient, -1));
      cut_.AddToSide(Inexact::Product(coefficient, -lower));
      shortfall -= supplied;
    }
    if (shortfall <= 1e-3 * demand_) return std::nullopt;
  }
  return cut_.ToCut(point_.problem(), point_.units());
}

}  // namespace pareto
