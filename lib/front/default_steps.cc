#include "pareto/front/default_steps.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "pareto/model/exact_evaluator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The largest of 1, 2 and 5 times a power of ten that is at most `value`.
double RoundNumberBelow(double value) {
  value = std::max(value, 1e-200);
  const int exponent = std::floor(std::log10(value));
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  const Rational scale = exponent < 0 ? Rational(1, power) : Rational(power);
  const double leading = value / scale.get_d();
  return NearestDouble((leading >= 5 ? 5 : leading >= 2 ? 2 : 1) * scale);
}

double StepsInRange(int num_objectives) {
  constexpr double kByCount[] = {100, 100, 100, 15, 6, 3, 2, 2};
  return num_objectives < std::size(kByCount) ? kByCount[num_objectives] : 1;
}

// `values` has a list for each objective.
bool MayHideItsRange(const Model& problem,
                     const std::vector<std::vector<Rational>>& values) {
  for (int k = 0; k < values.size() && values.size() > 1; ++k) {
    if (ValueSpacing(problem, problem.objectives[k].terms)) continue;
    const auto [least, most] = std::ranges::minmax_element(values[k]);
    if ((*most - *least) * 100'000 < abs(*least)) return true;
  }
  return false;
}

}  // namespace

absl::StatusOr<PayoffTable> FindPayoffTable(const Model& problem,
                                            BoxSolver& solver,
                                            FrontStream& stream) {
  const StopSignal& stop = stream.stop();
  const int size = problem.objectives.size();
  const ExactEvaluator evaluator(problem);
  std::vector<double> weights;
  for (const Objective& objective : problem.objectives) {
    const double largest =
        std::max(LargestCoefficient(objective.terms), 1e-100);
    weights.push_back(std::exp2(-std::ilogb(largest)));
  }
  PayoffTable table;
  std::set<std::vector<Rational>> streamed;
  std::vector<std::vector<Rational>> values(size);
  // A second round is exact, for when a large fixed part of an objective has
  // made its whole range look like a tie.
  for (int turn = 0; turn < 2 * size; ++turn) {
    if (turn == size && !MayHideItsRange(problem, values)) break;
    const int k = turn % size;
    std::vector<double> only(size);
    only[k] = weights[k];
    // Ties in one objective abound, and only the next solve must be exact.
    ObjectiveBox everything(size);
    everything.allows_near_best = turn < size;
    PARETO_ASSIGN_OR_RETURN(const auto best,
                            solver.Solve(everything, only, stop));
    if (!best && turn == 0) return table;
    if (!best) return absl::InternalError("an engine contradicted itself");
    PARETO_ASSIGN_OR_RETURN(
        ExactVector solution,
        ImproveToNondominated(solver, evaluator.ObjectiveSums(*best), weights,
                              stop));
    const std::vector<Rational> point = evaluator.ObjectiveSums(solution);
    for (int i = 0; i < size; ++i) values[i].push_back(point[i]);
    if (!streamed.insert(point).second) continue;
    PARETO_RETURN_IF_ERROR(stream.AddPoint(solution));
    table.solutions.push_back(std::move(solution));
  }
  for (const std::vector<Rational>& column : values) {
    const auto [least, most] = std::ranges::minmax_element(column);
    table.ranges.push_back(NearestDouble(*most - *least));
    table.best_values.push_back(NearestDouble(*least));
  }
  return table;
}

std::vector<double> DefaultSteps(const PayoffTable& table) {
  std::vector<double> steps;
  for (int k = 0; k < table.ranges.size(); ++k) {
    // An objective may be equal at all the extremes, yet vary between them.
    const double size = std::abs(table.best_values[k]);
    const double range = table.ranges[k] > 0 ? table.ranges[k]
                         : size > 0          ? size
                                             : 1;
    steps.push_back(
        RoundNumberBelow(range / StepsInRange(table.ranges.size())));
  }
  return steps;
}

}  // namespace pareto
