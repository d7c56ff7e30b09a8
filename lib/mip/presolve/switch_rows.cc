#include "pareto/mip/presolve/switch_rows.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "pareto/mip/presolve/domain.h"
#include "pareto/mip/presolve/row_activity.h"

namespace pareto {
namespace {

// The variable, the binary, and the binary's value that forces it to 0.
using Switch = std::tuple<int, int, bool>;

bool IsBinary(const Variable& variable) {
  return variable.is_integer && variable.lower == 0 && variable.upper == 1;
}

// Adds what the largest binary of one side of a row switches off. Returns
// whether those switches say all that the side does.
bool FindSwitches(const Model& problem, const Constraint& row, double sign,
                  std::vector<Interval>& bounds, std::set<Switch>& switches) {
  const double side = sign > 0 ? row.upper : row.lower;
  if (std::isinf(side) || row.terms.size() < 2) return false;
  const Term& largest = *std::ranges::max_element(row.terms, {}, [&](Term t) {
    return IsBinary(problem.variables[t.variable]) * std::abs(t.coefficient);
  });
  const int y = largest.variable;
  if (!IsBinary(problem.variables[y])) return false;
  const bool off = sign * largest.coefficient > 0;
  bounds[y].lower = bounds[y].upper = off;
  const LeastActivity activity(row.terms, sign, side, bounds);
  bounds[y] = {0, 1};
  bool says_all = false;
  for (const Term& term : row.terms) {
    const int x = term.variable;
    const double reach = sign * term.coefficient * bounds[x].upper;
    // A binary of the same size is only one more member of a clique.
    const bool is_peer = problem.variables[x].is_integer &&
                         reach >= std::abs(largest.coefficient);
    if (x == y || is_peer || bounds[x].lower != 0 || !(reach > 0) ||
        bounds[x].upper > kLargestWhole ||
        activity.LimitFor(term, bounds[x]) != 0) {
      continue;
    }
    switches.insert({x, y, off});
    says_all = row.terms.size() == 2 &&
               reach < std::abs(largest.coefficient) * (1 - 1e-9);
    // The row is itself such a switch, and at least as tight.
    if (row.terms.size() == 2 && !says_all) switches.erase({x, y, off});
  }
  return says_all;
}

}  // namespace

Model WithSwitchRows(const Model& problem) {
  Domain domain(problem);
  if (!domain.PropagateEveryRow()) return problem;
  std::vector<Interval> bounds = domain.bounds();
  Model tight{.objectives = problem.objectives};
  for (int j = 0; j < bounds.size(); ++j) {
    tight.variables.push_back({.lower = bounds[j].lower,
                               .upper = bounds[j].upper,
                               .is_integer = problem.variables[j].is_integer});
  }
  std::set<Switch> switches;
  for (const Constraint& row : problem.constraints) {
    Constraint kept{.terms = row.terms, .lower = row.lower, .upper = row.upper};
    if (FindSwitches(tight, row, 1, bounds, switches)) kept.upper = kInfinity;
    if (FindSwitches(tight, row, -1, bounds, switches)) kept.lower = -kInfinity;
    if (std::isfinite(kept.lower) || std::isfinite(kept.upper)) {
      tight.constraints.push_back(std::move(kept));
    }
  }
  for (const auto& [x, y, off] : switches) {
    const double upper = bounds[x].upper;
    tight.constraints.push_back({.terms = {{x, 1}, {y, off ? upper : -upper}},
                                 .upper = off ? upper : 0});
  }
  return tight;
}

}  // namespace pareto
