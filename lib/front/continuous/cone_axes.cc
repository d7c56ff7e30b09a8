#include "pareto/front/continuous/cone_axes.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Vectors = std::vector<std::vector<Integer>>;

// Keeps the work small however hard the cone is.
constexpr int kMostRaysSought = 256;

// The work is too small to be worth stopping.
bool NeverStop() { return false; }

absl::Status HoldsLine() {
  return absl::InvalidArgumentError(
      "the ordering cone holds a whole line, so two points could each dominate "
      "the other; it must be pointed");
}

absl::Status HoldsOnlyZero() {
  return absl::InvalidArgumentError(
      "the ordering cone holds only 0, so no point could dominate another");
}

// The least whole vector that points the same way.
std::vector<Integer> Whole(const std::vector<Rational>& values) {
  Integer scale = 1;
  for (const Rational& value : values) scale = lcm(scale, value.get_den());
  std::vector<Integer> whole;
  whole.reserve(values.size());
  for (const Rational& value : values) whole.push_back(Floor(value * scale));
  Reduce(whole);
  return whole;
}

Vectors NonzeroGenerators(const OrderingCone& cone) {
  Vectors generators;
  for (const std::vector<double>& generator : cone.generators) {
    if (std::ranges::count(generator, 0) == generator.size()) continue;
    std::vector<Rational> exact(generator.size());
    std::ranges::transform(generator, exact.begin(), DecimalValue);
    generators.push_back(Whole(exact));
  }
  return generators;
}

// Coordinates in which `rank` of the generators lie along the first axes, and
// all have 0 on the other axes.
struct Frame {
  Vectors rows;  // A coordinate is the product with one of these.
  int rank = 0;

  Integer Coordinate(int axis, const std::vector<Integer>& vector) const {
    Integer product;
    ComputeSlack(rows[axis], vector, product);
    return product;
  }
};

// By Gauss-Jordan elimination.
Frame FrameOf(const Vectors& generators) {
  const int size = generators[0].size();
  Frame frame;
  for (int k = 0; k < size; ++k) frame.rows.emplace_back(size)[k] = 1;
  for (const std::vector<Integer>& generator : generators) {
    int found = frame.rank;
    while (found < size && frame.Coordinate(found, generator) == 0) ++found;
    if (found == size) continue;
    const int axis = frame.rank++;
    std::swap(frame.rows[axis], frame.rows[found]);
    if (frame.Coordinate(axis, generator) < 0) {
      for (Integer& value : frame.rows[axis]) value = -value;
    }
    const Integer pivot = frame.Coordinate(axis, generator);
    for (int other = 0; other < size; ++other) {
      if (other == axis) continue;
      const Integer factor = frame.Coordinate(other, generator);
      std::vector<Integer>& row = frame.rows[other];
      for (int k = 0; k < size; ++k) {
        row[k] = row[k] * pivot - factor * frame.rows[axis][k];
      }
      Reduce(row);
    }
  }
  return frame;
}

// For the pointed cone that `generators` generate.
ConeAxes AxesOf(const Vectors& generators) {
  const Frame frame = FrameOf(generators);
  ConeAxes cone = {.axes = frame.rows};
  // A flat cone has no room on either side of the other axes.
  for (int axis = frame.rank; axis < frame.rows.size(); ++axis) {
    for (Integer& value : cone.axes.emplace_back(frame.rows[axis])) {
      value = -value;
    }
  }
  for (const std::vector<Integer>& generator : generators) {
    Homogeneous& ray = cone.rays.emplace_back(cone.axes.size() + 1);
    for (int k = 0; k < frame.rank; ++k)
      ray[k] = frame.Coordinate(k, generator);
  }
  return cone;
}

// The normals of the faces of a solid cone, unless they are too many.
std::optional<Vectors> FacesOf(const ConeAxes& cone) {
  const int size = cone.axes.size();
  Homogeneous origin(size + 1);
  origin.back() = 1;
  UpperHull hull(origin);
  std::vector<UpperHull::FacetId> created;
  for (const Homogeneous& ray : cone.rays) {
    const std::optional<UpperHull::FacetId> broken = hull.FindBroken(ray);
    if (broken) hull.Insert(ray, *broken, NeverStop, created);
    if (hull.num_facets() > kMostRaysSought) return std::nullopt;
  }
  Vectors faces;
  for (const UpperHull::FacetId id : hull.Facets()) {
    Reduce(faces.emplace_back(cone.Combine(hull.normal(id))));
  }
  return faces;
}

// Whether some vector has a product of at least `each` with each of `vectors`,
// and of at least 1 with their sum.
absl::StatusOr<bool> HasPositiveSide(Vectors vectors, int each) {
  const int size = vectors[0].size();
  vectors.push_back(ConeAxes{.axes = vectors}.Combine(
      std::vector<Integer>(vectors.size(), 1)));
  ExactLp lp(
      Model{.variables = std::vector(size, Variable{.lower = -kInfinity})});
  for (int i = 0; i < vectors.size(); ++i) {
    ExactVector terms;
    for (int k = 0; k < size; ++k) {
      if (vectors[i][k] != 0) terms.push_back({k, vectors[i][k]});
    }
    const Rational least = i + 1 < vectors.size() ? each : 1;
    lp.SetRowBounds(lp.AddRow(terms), least, std::nullopt);
  }
  PARETO_ASSIGN_OR_RETURN(const ExactLpResult result,
                          lp.Minimize({}, NeverStop));
  return result.status != LpStatus::kInfeasible;
}

}  // namespace

std::vector<Integer> ConeAxes::Combine(
    const std::vector<Integer>& weights) const {
  std::vector<Integer> sum(axes[0].size());
  for (int axis = 0; axis < axes.size(); ++axis) {
    for (int k = 0; k < sum.size(); ++k)
      sum[k] += weights[axis] * axes[axis][k];
  }
  return sum;
}

absl::StatusOr<ConeAxes> FindConeAxes(const OrderingCone& cone) {
  const Vectors given = NonzeroGenerators(cone);
  if (given.empty()) return cone.is_dual ? HoldsLine() : HoldsOnlyZero();
  PARETO_ASSIGN_OR_RETURN(const bool span_no_line, HasPositiveSide(given, 1));
  if (!cone.is_dual) {
    if (!span_no_line) return HoldsLine();
    return AxesOf(given);
  }
  if (FrameOf(given).rank < given[0].size()) return HoldsLine();
  PARETO_ASSIGN_OR_RETURN(const bool holds_ray, HasPositiveSide(given, 0));
  if (!holds_ray) return HoldsOnlyZero();
  // The faces of the dual are the cone's own generators.
  const std::optional<Vectors> generators =
      span_no_line ? FacesOf(AxesOf(given)) : std::nullopt;
  // The dual's generators always do as axes, but each costs a dimension.
  return generators ? AxesOf(*generators) : ConeAxes{.axes = given};
}

}  // namespace pareto
