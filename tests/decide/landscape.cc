#include "tests/decide/landscape.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

// Quicker than FeasibleSet() where every variable is fixed.
Generators SolutionsOf(const Model& fixed) {
  if (!std::ranges::all_of(fixed.variables, &Variable::is_integer)) {
    return FeasibleSet(fixed);
  }
  Coordinates values;
  for (const Variable& variable : fixed.variables) {
    values.emplace_back(variable.lower);
  }
  for (const Constraint& row : fixed.constraints) {
    const Rational sum = MinimizedValue({.terms = row.terms}, values);
    if ((std::isfinite(row.lower) && sum < DecimalValue(row.lower)) ||
        (std::isfinite(row.upper) && sum > DecimalValue(row.upper))) {
      return {};
    }
  }
  return {.points = {values}};
}

std::vector<Coordinates> OrthantFacets(const Coordinates& apex) {
  std::vector<Coordinates> facets(apex.size(), Coordinates(apex.size() + 1));
  for (int k = 0; k < apex.size(); ++k) {
    facets[k][k] = 1;
    facets[k].back() = apex[k];
  }
  return facets;
}

Standing JudgeWithin(const std::vector<Coordinates>& facets,
                     const Coordinates& point) {
  Coordinates weights(point.size());
  for (const Coordinates& facet : facets) {
    const int side = cmp(InnerProduct(facet, point), facet.back());
    if (side < 0) return Standing::kEfficient;
    for (int k = 0; side == 0 && k < point.size(); ++k) weights[k] += facet[k];
  }
  const int zeros = std::ranges::count(weights, 0);
  if (zeros == point.size()) return Standing::kDominated;
  return zeros == 0 ? Standing::kEfficient : Standing::kWeaklyEfficient;
}

}  // namespace

Rational MinimizedValue(const Objective& objective,
                        const Coordinates& solution) {
  Rational sum = DecimalValue(objective.constant);
  for (const auto& [j, coefficient] : objective.terms) {
    if (solution[j] != 0) sum += DecimalValue(coefficient) * solution[j];
  }
  return objective.sense == Sense::kMaximize ? -sum : sum;
}

Landscape::Landscape(const Model& model) : model_(model) {
  const Coordinates origin = PointOf(Coordinates(model.variables.size()));
  ForEachAssignment(model, [&](const Model& fixed) {
    Piece piece{.solutions = SolutionsOf(fixed)};
    if (piece.solutions.points.empty()) return;
    Generators image;
    for (const Coordinates& solution : piece.solutions.points) {
      solutions_.push_back(solution);
      image.points.push_back(PointOf(solution));
    }
    for (const Coordinates& ray : piece.solutions.rays) {
      Coordinates& change = image.rays.emplace_back(PointOf(ray));
      for (int k = 0; k < origin.size(); ++k) change[k] -= origin[k];
      is_bounded_ &= std::ranges::min(change) >= 0;
    }
    piece.facets = image.points.size() == 1 && image.rays.empty()
                       ? OrthantFacets(image.points[0])
                       : UpperFacets(image);
    pieces_.push_back(std::move(piece));
  });
}

Coordinates Landscape::PointOf(const Coordinates& solution) const {
  Coordinates point;
  for (const Objective& objective : model_.objectives) {
    point.push_back(MinimizedValue(objective, solution));
  }
  return point;
}

std::vector<double> Landscape::Reported(const Coordinates& point) const {
  std::vector<double> values;
  for (const Rational& value : FlipSenses(model_, point)) {
    values.push_back(NearestDouble(value));
  }
  return values;
}

Standing Landscape::Judge(const Coordinates& point) const {
  Standing worst = Standing::kEfficient;
  for (const Piece& piece : pieces_) {
    worst = std::max(worst, JudgeWithin(piece.facets, point));
    if (worst == Standing::kDominated) break;
  }
  return worst;
}

std::vector<Coordinates> Landscape::EfficientSolutions() const {
  std::vector<Coordinates> efficient = solutions_;
  std::erase_if(efficient, [&](const Coordinates& solution) {
    return Judge(PointOf(solution)) != Standing::kEfficient;
  });
  return efficient;
}

Rational Landscape::LeastShortfall(const Coordinates& reference,
                                   const Coordinates& weights) const {
  Coordinates direction;
  for (const Rational& weight : weights) direction.push_back(1 / weight);
  Coordinates by_piece;
  for (const Piece& piece : pieces_) {
    Coordinates by_facet;
    for (const Coordinates& facet : piece.facets) {
      by_facet.push_back((facet.back() - InnerProduct(facet, reference)) /
                         InnerProduct(facet, direction));
    }
    by_piece.push_back(std::ranges::max(by_facet));
  }
  return std::ranges::min(by_piece);
}

}  // namespace pareto::testing
