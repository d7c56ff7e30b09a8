#include "pareto/mip/presolve/implied_bounds.h"

#include <cmath>

#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/rational.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr int kMaxRounds = 5;
constexpr double kLargestInteger = 0x1p53 - 2;

std::vector<Interval> StatedBounds(const Model& problem) {
  std::vector<Interval> bounds;
  bounds.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables) {
    bounds.push_back({variable.lower, variable.upper});
  }
  return bounds;
}

}  // namespace

void PropagateRows(Model& problem) {
  std::vector<Interval> bounds = StatedBounds(problem);
  bool changed = true;
  for (int round = 0; changed && round < kMaxRounds; ++round) {
    changed = false;
    for (const Constraint& row : problem.constraints) {
      changed |=
          PropagateRow(problem, row.terms, {row.lower, row.upper}, bounds);
    }
  }
  for (int j = 0; j < bounds.size(); ++j) {
    problem.variables[j].lower = bounds[j].lower;
    problem.variables[j].upper = bounds[j].upper;
  }
}

absl::StatusOr<std::vector<Interval>> IntegerBoundsWithin(
    const Model& problem, ExactLp& lp, const StopSignal& stop) {
  std::vector<Interval> bounds = StatedBounds(problem);
  for (int j = 0; j < bounds.size(); ++j) {
    if (!problem.variables[j].is_integer) continue;
    for (const int sign : {1, -1}) {
      double& bound = sign > 0 ? bounds[j].lower : bounds[j].upper;
      if (std::abs(bound) <= kLargestInteger) continue;
      PARETO_ASSIGN_OR_RETURN(const ExactLpResult least,
                              lp.Minimize({{j, sign}}, stop));
      if (least.status == LpStatus::kInfeasible) {
        bound = sign;
      } else if (least.status == LpStatus::kOptimal &&
                 abs(least.value) <= kLargestInteger) {
        bound = sign * Ceil(least.value).get_d();
      } else {
        bound = -sign * kInfinity;
      }
    }
  }
  return bounds;
}

int FindUnboundedInteger(const Model& problem,
                         const std::vector<Interval>& bounds) {
  for (int j = 0; j < bounds.size(); ++j) {
    if (problem.variables[j].is_integer &&
        std::isinf(bounds[j].upper - bounds[j].lower)) {
      return j;
    }
  }
  return -1;
}

}  // namespace pareto
