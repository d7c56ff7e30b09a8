#include "pareto/mip/sparse/cuts/cut_point.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/sparse/cuts/row_sum.h"

namespace pareto {

CutPoint::CutPoint(const Model& problem, std::vector<double> units)
    : problem_(problem),
      units_(std::move(units)),
      is_variable_bound_(problem.constraints.size()) {
  const auto is_integer = [&](const Term& term) {
    return problem.variables[term.variable].is_integer;
  };
  for (int i = 0; i < problem.constraints.size(); ++i) {
    const Constraint& row = problem.constraints[i];
    if (row.terms.size() != 2 ||
        is_integer(row.terms[0]) == is_integer(row.terms[1])) {
      continue;
    }
    const Term& x = row.terms[is_integer(row.terms[0])];
    const Term& y = row.terms[is_integer(row.terms[1])];
    if (problem.variables[y.variable].lower < 0) continue;
    Inexact factor = Inexact::Product(-y.coefficient / x.coefficient, 1);
    if (std::abs(x.coefficient) == 1) factor.error = 0;
    for (const bool is_upper : {true, false}) {
      if ((is_upper ? row.upper : row.lower) != 0) continue;
      const bool is_ceiling = is_upper == (x.coefficient > 0);
      links_.push_back(
          {x.variable,
           is_ceiling,
           {y.variable, is_ceiling ? factor.high() : factor.low()}});
      is_variable_bound_[i] = true;
    }
  }
}

void CutPoint::MoveTo(const std::vector<double>& values) {
  values_ = values;
  ceilings_.assign(values.size(), {});
  floors_.assign(values.size(), {});
  distances_.resize(values.size());
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    distances_[j] =
        std::min(values[j] - variable.lower, variable.upper - values[j]) /
        units_[j];
  }
  for (const auto& [j, is_ceiling, bound] : links_) {
    const auto room = [&, j = j, sign = is_ceiling ? 1 : -1](VariableBound b) {
      return sign * (b.factor * values[b.variable] - values[j]);
    };
    VariableBound& nearest = is_ceiling ? ceilings_[j] : floors_[j];
    if (nearest.variable < 0 || room(bound) < room(nearest)) nearest = bound;
    distances_[j] = std::min(distances_[j], room(bound) / units_[j]);
  }
}

double CutPoint::Depth(const Constraint& cut) const {
  double excess = -cut.upper;
  double norm = 1e-100;
  for (const auto& [j, coefficient] : cut.terms) {
    excess += coefficient * values_[j];
    norm += coefficient * units_[j] * coefficient * units_[j];
  }
  return excess / std::sqrt(norm);
}

}  // namespace pareto
