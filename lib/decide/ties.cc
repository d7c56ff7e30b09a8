#include "pareto/decide/ties.h"

#include <algorithm>
#include <cmath>

#include "pareto/model/linear_form.h"
#include "pareto/numbers/widening.h"

namespace pareto::decide {
namespace {

// Each of the two values that are compared may be off.
constexpr double kSlackInErrors = 2;
// More than the slack that is given for it, so that gains cannot go in circles.
constexpr double kGainInSlacks = 2;

}  // namespace

std::vector<Tie> FindTies(const Model& problem, int num_objectives,
                          const Noise& noise, const ExactVector& solution) {
  std::vector<Tie> ties(problem.objectives.size());
  double noisiest = 0;
  for (int k = 0; k < num_objectives; ++k) {
    noisiest = std::max(noisiest, noise.of_objective(k));
  }
  if (noisiest == 0 && noise.rows == 0) return ties;
  std::vector<double> values(problem.variables.size());
  for (const auto& [j, value] : solution) {
    if (j < values.size()) values[j] = value.get_d();
  }
  for (int k = 0; k < ties.size(); ++k) {
    const std::vector<Term>& terms = problem.objectives[k].terms;
    double magnitude = 0;
    for (const auto& [j, coefficient] : terms) {
      magnitude += std::abs(coefficient * values[j]);
    }
    const bool is_continuous = HasContinuousVariable(problem, terms);
    const double share =
        (k < num_objectives ? noise.of_objective(k) : noisiest) +
        (is_continuous ? noise.rows : 0);
    ties[k].slack = kSlackInErrors * share * magnitude;
    // Any slack buys a continuous objective something. Only a trade that is far
    // steeper than real ones shows a face that noise has tilted.
    ties[k].gain =
        is_continuous ? Rational(std::sqrt(noisiest + noise.rows) *
                                 std::max(magnitude, LargestCoefficient(terms)))
                      : Rational(kGainInSlacks * ties[k].slack);
  }
  return ties;
}

}  // namespace pareto::decide
