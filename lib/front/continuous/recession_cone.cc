#include "pareto/front/continuous/recession_cone.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Whether the variables' own bounds keep the weighted sum from falling forever.
bool IsPlainlyBounded(const Model& problem, const Homogeneous& weights) {
  const auto bounded = [&](const Term& term) {
    const Variable& variable = problem.variables[term.variable];
    return std::isfinite(term.coefficient > 0 ? variable.lower
                                              : variable.upper);
  };
  for (int k = 0; k < problem.objectives.size(); ++k) {
    if (sgn(weights[k]) != 0 &&
        !std::ranges::all_of(problem.objectives[k].terms, bounded)) {
      return false;
    }
  }
  return true;
}

// A largest linearly independent set of the hull's normals.
std::vector<Homogeneous> IndependentNormals(const UpperHull& hull) {
  std::vector<Homogeneous> chosen;
  std::vector<std::pair<int, Homogeneous>> echelon;
  for (const UpperHull::FacetId id : hull.Facets()) {
    Homogeneous rest = hull.normal(id);
    for (const auto& [lead, row] : echelon) {
      const Integer factor = rest[lead];
      for (int k = 0; k < rest.size(); ++k) {
        rest[k] = rest[k] * row[lead] - factor * row[k];
      }
      Reduce(rest);
    }
    const auto lead = std::ranges::find_if(
        rest, [](const Integer& value) { return sgn(value) != 0; });
    if (lead == rest.end()) continue;
    echelon.emplace_back(lead - rest.begin(), rest);
    chosen.push_back(hull.normal(id));
    if (chosen.size() + 1 == rest.size()) break;
  }
  return chosen;
}

Ending UnboundedAlong(const Homogeneous& ray) {
  const auto falling = std::ranges::find_if(
      ray, [](const Integer& change) { return sgn(change) < 0; });
  return {Outcome::kUnbounded, static_cast<int>(falling - ray.begin())};
}

}  // namespace

absl::StatusOr<RecessionCone> FindRecessionCone(const Model& problem,
                                                WeightedSumLp& lp,
                                                const StopSignal& stop) {
  Homogeneous origin(problem.objectives.size() + 1);
  origin.back() = 1;
  UpperHull hull(origin);
  std::vector<ExactVector> preimages(origin.size());  // By generator.
  RecessionCone cone;
  for (std::vector<UpperHull::FacetId> open = hull.Facets(); !open.empty();) {
    const UpperHull::FacetId id = open.back();
    open.pop_back();
    if (!hull.Has(id) || IsPlainlyBounded(problem, hull.normal(id))) continue;
    PARETO_ASSIGN_OR_RETURN(WeightedSumLp::Answer answer,
                            lp.Minimize(hull.normal(id), stop));
    cone.proven &= answer.errors.empty();
    if (answer.status == LpStatus::kOptimal) continue;
    if (answer.status == LpStatus::kInfeasible) {
      return RecessionCone{.ending = {Outcome::kInfeasible}};
    }
    if (hull.HoldsOpposite(answer.image)) {
      return RecessionCone{.ending = UnboundedAlong(answer.image)};
    }
    Reduce(answer.image);
    preimages.push_back(lp.Preimage());
    if (!hull.Insert(answer.image, id, stop, open)) {
      return absl::CancelledError();
    }
  }
  for (const int ray : hull.ExtremeRays()) {
    cone.rays.push_back({hull.generator(ray), std::move(preimages[ray])});
  }
  cone.bounded_weights = IndependentNormals(hull);
  return cone;
}

}  // namespace pareto
