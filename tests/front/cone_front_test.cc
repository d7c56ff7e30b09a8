// Fronts under an ordering cone, against enumeration in the model's own space.

#include <algorithm>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/solve.h"
#include "tests/support/continuous_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using Vectors = std::multiset<std::vector<double>>;

struct Streamed : FrontSink {
  explicit Streamed(const Model& model, const SolveOptions& options = {}) {
    const absl::StatusOr<Summary> summary = Solve(model, options, *this);
    refusal = std::string(summary.status().message());
    if (!summary.ok()) return;
    outcome = summary->outcome;
    EXPECT_EQ(summary->directions, rays.size());
  }

  bool OnPoint(const Point& point) override {
    vertices.insert(point.objectives);
    return true;
  }
  bool OnDirection(const Direction& direction) override {
    rays.insert(direction.objectives);
    return true;
  }

  std::string refusal;
  std::optional<Outcome> outcome;
  Vectors vertices;
  Vectors rays;
};

// The extreme rays of the vectors whose product with each of `vectors` is 0 or
// more; nothing if those hold a line.
std::optional<std::vector<Coordinates>> Dual(std::vector<Coordinates> vectors) {
  const int size = vectors[0].size();
  for (Coordinates& vector : vectors) vector.emplace_back(0);
  const Generators dual = Extremes(vectors, size);
  if (dual.points.empty()) return std::nullopt;
  return dual.rays;
}

// The vertices and extreme rays of `image` plus a cone, unless that is flat.
std::optional<Generators> WithCone(const Generators& image,
                                   std::vector<Coordinates> lifted) {
  const int size = lifted[0].size();
  lifted.insert(lifted.end(), image.rays.begin(), image.rays.end());
  for (Coordinates& ray : lifted) ray.emplace_back(0);
  for (const Coordinates& point : image.points) {
    lifted.emplace_back(point).emplace_back(-1);
  }
  const std::optional<std::vector<Coordinates>> facets = Dual(lifted);
  if (!facets) return std::nullopt;
  return Extremes(*facets, size);
}

// Turns some objectives round, which leaves the problem as it is.
Model WithMixedSenses(Model model, int mask) {
  for (int k = 0; k < model.objectives.size(); ++k) {
    if ((mask >> k & 1) == 0) continue;
    model.objectives[k].sense = Sense::kMaximize;
    for (Term& term : model.objectives[k].terms) term.coefficient *= -1;
  }
  return model;
}

Vectors AsReported(const std::vector<Coordinates>& exact, int mask) {
  Vectors result;
  for (const Coordinates& vector : exact) {
    std::vector<double> values(vector.size());
    for (int k = 0; k < values.size(); ++k) {
      values[k] = NearestDouble(vector[k]) * (mask >> k & 1 ? -1 : 1);
    }
    result.insert(values);
  }
  return result;
}

// For a flat cone, which has no extreme rays in its dual to judge by.
std::string CheckFlatCone(const Generators& image,
                          const std::vector<Coordinates>& cone,
                          const Streamed& front, int mask) {
  if (image.points.empty() || !image.rays.empty()) return "unchecked";
  const std::optional<Generators> expected = WithCone(image, cone);
  if (!expected) return "unchecked";
  if (!front.outcome && absl::StrContains(front.refusal, "only 0")) {
    for (const Coordinates& ray : cone) EXPECT_EQ(InnerProduct(ray, ray), 0);
    return "zero";
  }
  EXPECT_EQ(front.vertices, AsReported(expected->points, mask));
  EXPECT_EQ(absl::StrContains(front.refusal, "a whole line"),
            expected->points.empty());
  return "flat";
}

// Returns what kind of case it was.
std::string CheckRandomCone(int seed, Numbers numbers) {
  std::mt19937 random(seed);
  const int size = 1 + seed % 4;
  Model model = SmallContinuousModel(seed, numbers, size);
  model.cone.is_dual = random() % 2 == 0;
  std::vector<Coordinates> given(std::max<int>(1, size - 1 + random() % 4));
  for (Coordinates& generator : given) {
    std::vector<double>& values = model.cone.generators.emplace_back(size);
    for (double& value : values) {
      value = (static_cast<int>(random() % 6) - 2) / 10.0;
      generator.push_back(DecimalValue(value));
    }
  }
  const int mask = random() % 16;
  const Streamed front(WithMixedSenses(model, mask), {.threads = 1 + seed % 3});

  const std::optional<std::vector<Coordinates>> other = Dual(given);
  const Generators image = Image(model);
  if (!other && !model.cone.is_dual) {
    return CheckFlatCone(image, given, front, mask);
  }
  if (!other || other->empty() || !Dual(*other)) {
    if (other && !other->empty() && model.cone.is_dual) {
      return CheckFlatCone(image, *other, front, mask);
    }
    const bool is_zero = other && model.cone.is_dual;
    EXPECT_THAT(front.refusal, HasSubstr(is_zero ? "only 0" : "a whole line"));
    return is_zero ? "zero" : "line";
  }
  if (image.points.empty()) {
    EXPECT_EQ(front.outcome, Outcome::kInfeasible);
    return "infeasible";
  }
  Generators expected = WithCone(image, model.cone.is_dual ? *other : given)
                            .value_or(Generators());
  std::erase_if(expected.rays, [&](const Coordinates& ray) {
    return std::ranges::all_of(
        model.cone.is_dual ? given : *other,
        [&](const Coordinates& face) { return InnerProduct(face, ray) >= 0; });
  });
  EXPECT_EQ(front.outcome,
            expected.points.empty() ? Outcome::kUnbounded : Outcome::kComplete);
  EXPECT_EQ(front.vertices, AsReported(expected.points, mask));
  EXPECT_EQ(front.rays, AsReported(expected.rays, mask));
  if (expected.points.empty()) return "unbounded";
  return expected.rays.empty() ? "bounded" : "rays";
}

TEST(ConeFrontTest, MatchesEnumeration) {
  std::map<std::string, int> kinds;
  for (int seed = 0; seed < 1200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    ++kinds[CheckRandomCone(seed, kAllNumbers[seed % 5])];
  }
  for (const char* kind :
       {"zero", "line", "flat", "infeasible", "unbounded", "bounded", "rays"}) {
    EXPECT_GE(kinds[kind], 10) << kind;
  }
}

// Minimises each coordinate over the unit cube.
Model Cube(int size, const OrderingCone& cone) {
  Model model = {.cone = cone};
  for (int j = 0; j < size; ++j) {
    model.variables.push_back({.upper = 1});
    model.objectives.push_back({.terms = {{j, 1}}});
  }
  return model;
}

TEST(ConeFrontTest, FlatConeComparesOnlyAlongItself) {
  const Vectors lower_sides = {{0, 0}, {0, 1}, {1, 0}};
  EXPECT_EQ(Streamed(Cube(2, {{{2, 1}}})).vertices, lower_sides);
  EXPECT_EQ(Streamed(Cube(2, {{{1, -2}, {-1, 2}, {1, 0}}, true})).vertices,
            lower_sides);
  EXPECT_EQ(Streamed(Cube(3, {{{1, 0, 0}, {0, -1, 0}, {1, -1, 0}}})).vertices,
            (Vectors{{0, 1, 0}, {0, 1, 1}}));
  EXPECT_THAT(Streamed(Cube(2, {{{2, 1}, {-4, -2}}})).refusal,
              HasSubstr("a whole line"));
}

TEST(ConeFrontTest, RefusesWhatCannotHonourTheCone) {
  Model model = Cube(2, {{{2, 1}, {1, 2}}});
  for (const SolveOptions& options :
       std::vector<SolveOptions>{{.method = "adaptive"},
                                 {.steps = {0, 1}},
                                 {.facets = true},
                                 {.all_solutions = true},
                                 {.weakly_efficient = true},
                                 {.epsilon = {1}},
                                 {.objective_bounds = {{.upper = 1}, {}}}}) {
    EXPECT_THAT(Streamed(model, options).refusal, HasSubstr("ordering cone"));
  }
  model.variables[0].is_integer = true;
  EXPECT_THAT(Streamed(model).refusal, HasSubstr("integer variables"));
  EXPECT_THAT(Streamed(Cube(2, {{{0, 0}}})).refusal, HasSubstr("only 0"));
}

TEST(ConeFrontTest, DualConeWithTooManyRaysToList) {
  // The cone |d[j]| <= d[0] has a ray for each of 512 choices of sign.
  OrderingCone cone = {.is_dual = true};
  for (int j = 1; j < 10; ++j) {
    for (const double sign : {-1, 1}) {
      cone.generators.emplace_back(10)[0] = 1;
      cone.generators.back()[j] = sign;
    }
  }
  Model model = Cube(10, cone);
  for (int j = 2; j < 10; ++j) model.variables[j].upper = 0;
  EXPECT_EQ(Streamed(model).vertices,
            (Vectors{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
                     {0, 1, 0, 0, 0, 0, 0, 0, 0, 0}}));
}

}  // namespace
}  // namespace pareto::testing
