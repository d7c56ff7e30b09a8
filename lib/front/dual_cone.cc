#include "pareto/front/dual_cone.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Vectors = std::vector<std::vector<Integer>>;

// Keeps the work small however hard the cone is. A part of the generators can
// span more faces than all of them, hence the margin.
constexpr int kMostFacesUnderWay = 4 * kMaxObjectives;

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

absl::Status HasTooManyFaces() {
  return absl::InvalidArgumentError(absl::StrCat(
      "the ordering cone has too many faces; the limit is ", kMaxObjectives));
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

// In the frame the cone holds the orthant, so it is an upper hull of rays.
absl::StatusOr<Vectors> FacesOf(const Vectors& generators) {
  const Frame frame = FrameOf(generators);
  const int size = frame.rows.size();
  Homogeneous origin(size + 1);
  origin.back() = 1;
  UpperHull hull(origin);
  std::vector<UpperHull::FacetId> created;
  for (const std::vector<Integer>& generator : generators) {
    Homogeneous ray(size + 1);
    for (int k = 0; k < size; ++k) ray[k] = frame.Coordinate(k, generator);
    const std::optional<UpperHull::FacetId> broken = hull.FindBroken(ray);
    if (!broken) continue;
    if (hull.HoldsOpposite(ray)) return HoldsLine();
    hull.Insert(ray, *broken, NeverStop, created);
    if (hull.num_facets() > kMostFacesUnderWay) return HasTooManyFaces();
  }
  Vectors faces;
  for (const UpperHull::FacetId id : hull.Facets()) {
    std::vector<Integer>& face = faces.emplace_back(size);
    for (int axis = 0; axis < size; ++axis) {
      for (int k = 0; k < size; ++k) {
        face[k] += hull.normal(id)[axis] * frame.rows[axis][k];
      }
    }
    Reduce(face);
  }
  // A flat cone is also closed from the other side.
  for (int axis = frame.rank; axis < size; ++axis) {
    for (Integer& value : faces.emplace_back(frame.rows[axis])) value = -value;
  }
  if (faces.size() > kMaxObjectives) return HasTooManyFaces();
  return faces;
}

// Whether the sum of the products with the faces can grow within the cone.
absl::StatusOr<bool> HoldsRay(const Vectors& faces) {
  const int size = faces[0].size();
  ExactLp lp(
      Model{.variables = std::vector(size, Variable{.lower = -kInfinity})});
  ExactVector cost(size);
  for (const std::vector<Integer>& face : faces) {
    ExactVector terms;
    for (int k = 0; k < size; ++k) {
      if (face[k] != 0) terms.push_back({k, face[k]});
      cost[k] = {k, cost[k].value - face[k]};
    }
    lp.SetRowBounds(lp.AddRow(terms), Rational(0), std::nullopt);
  }
  std::erase_if(cost, [](const ExactEntry& term) { return term.value == 0; });
  PARETO_ASSIGN_OR_RETURN(const ExactLpResult result,
                          lp.Minimize(cost, NeverStop));
  return result.status == LpStatus::kUnbounded;
}

}  // namespace

absl::StatusOr<Vectors> DualGenerators(const OrderingCone& cone) {
  Vectors generators = NonzeroGenerators(cone);
  if (generators.empty()) return cone.is_dual ? HoldsLine() : HoldsOnlyZero();
  if (!cone.is_dual) return FacesOf(generators);
  if (FrameOf(generators).rank < generators[0].size()) return HoldsLine();
  PARETO_ASSIGN_OR_RETURN(const bool holds_ray, HoldsRay(generators));
  if (!holds_ray) return HoldsOnlyZero();
  return generators;
}

}  // namespace pareto
