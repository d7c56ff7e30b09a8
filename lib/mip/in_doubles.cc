#include "pareto/mip/in_doubles.h"

#include <algorithm>
#include <cmath>

namespace pareto {
namespace {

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

std::vector<Interval> OuterIntervals(const ObjectiveBox& box) {
  std::vector<Interval> intervals;
  intervals.reserve(box.lower.size());
  for (int k = 0; k < box.lower.size(); ++k) {
    intervals.push_back({RoundTowards(box.lower[k], -kInfinity),
                         RoundTowards(box.upper[k], kInfinity)});
  }
  return intervals;
}

}  // namespace pareto
