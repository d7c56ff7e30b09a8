// Every method, with every option that widens or narrows a front, against
// enumeration.

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/solve.h"
#include "tests/support/continuous_models.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

using ::testing::HasSubstr;
using Values = std::vector<double>;
using Labelled = std::multiset<std::pair<Values, Efficiency>>;

Values Rounded(const Coordinates& exact) {
  Values rounded(exact.size());
  std::ranges::transform(exact, rounded.begin(), NearestDouble);
  return rounded;
}

// With `integers_only`, continuous variables count as 0.
Labelled SolutionsOf(const Model& model, const Result& result,
                     bool integers_only) {
  Labelled solutions;
  for (const Point& point : result.points) {
    Values values(model.variables.size());
    for (const auto& [j, value] : point.variables) {
      if (!integers_only || model.variables[j].is_integer) values[j] = value;
    }
    solutions.emplace(values, point.efficiency);
  }
  return solutions;
}

Labelled PointsOf(const Result& result) {
  Labelled points;
  for (const Point& point : result.points) {
    points.emplace(point.objectives, point.efficiency);
  }
  return points;
}

std::string TestName(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace(name, '-', '_');
  return name;
}

// What a solve of an integer model must stream: solutions if all are asked for,
// and otherwise points.
Labelled Expected(const Model& model, const SolveOptions& options) {
  const std::vector<Solution> solutions = EnumerateSolutions(model);
  std::set<std::pair<Values, Efficiency>> expected;
  for (const auto& [point, values] : solutions) {
    bool is_dominated = false;
    bool is_excluded = false;
    for (const Solution& other : solutions) {
      is_dominated |= other.point != point &&
                      std::ranges::equal(other.point, point, std::less_equal());
      is_excluded |= std::ranges::equal(other.point, point, std::less());
    }
    const Values reported = Rounded(FlipSenses(model, point));
    for (int k = 0; k < options.objective_bounds.size(); ++k) {
      const auto [lower, upper] = options.objective_bounds[k];
      is_excluded |= reported[k] < lower || reported[k] > upper;
    }
    if (is_excluded || (is_dominated && !options.weakly_efficient)) continue;
    expected.emplace(
        options.all_solutions ? values : reported,
        is_dominated ? Efficiency::kWeaklyEfficient : Efficiency::kEfficient);
  }
  return {expected.begin(), expected.end()};
}

// Each side is absent, or passes through a point of the front.
std::vector<ObjectiveBound> SomeBounds(const Model& model, int seed) {
  const std::vector<Coordinates> front = EnumerateFront(model);
  std::vector<ObjectiveBound> bounds(model.objectives.size());
  for (int k = 0; !front.empty() && k < bounds.size(); ++k) {
    const double first = NearestDouble(front[seed % front.size()][k]);
    const double second = NearestDouble(front[seed / 3 % front.size()][k]);
    if ((seed + k) % 3 != 0) bounds[k].lower = std::min(first, second);
    if ((seed + k) % 5 < 3) bounds[k].upper = std::max(first, second);
  }
  return bounds;
}

class IntegerMethodTest : public ::testing::TestWithParam<std::string> {
 protected:
  // Ties, mixed senses, negative bounds and decimals, as far as the method
  // fits.
  static Model MakeModel(int seed) {
    constexpr Coefficients kKinds[] = {
        Coefficients::kTied, Coefficients::kDecimal, Coefficients::kTied,
        Coefficients::kOrdinary, Coefficients::kTied};
    const bool is_pure =
        GetParam() == "lupsa" || GetParam() == "abbas-chaabane";
    Model model = RandomModel(seed, kKinds[seed % 5],
                              {.objectives = 1 + seed % 4,
                               .max_assignments = 40,
                               .continuous = !is_pure && seed % 7 == 0});
    if (GetParam() != "lupsa") return model;
    for (Variable& variable : model.variables) {
      variable = {.upper = 1, .is_integer = true};
    }
    return model;
  }

  static SolveOptions Options() { return {.method = GetParam(), .threads = 1}; }

  // Returns how many more points or solutions there were than on plain fronts.
  static int CheckAgainstEnumeration(SolveOptions options, bool with_bounds) {
    int surplus = 0;
    for (int seed = 0; seed < 28 && !HasFailure(); ++seed) {
      SCOPED_TRACE(seed);
      const Model model = MakeModel(seed);
      if (with_bounds) options.objective_bounds = SomeBounds(model, seed);
      options.threads = 1 + seed % 2;
      const Result result = SolveAll(model, options);
      EXPECT_THAT(result.summary.outcome,
                  ::testing::AnyOf(Outcome::kComplete, Outcome::kInfeasible))
          << result.summary.detail;
      EXPECT_EQ(CheckSolutions(model, result), "");
      EXPECT_EQ(options.all_solutions ? SolutionsOf(model, result, true)
                                      : PointsOf(result),
                Expected(model, options));
      surplus += result.points.size() - EnumerateFront(model).size();
    }
    return surplus;
  }
};

TEST_P(IntegerMethodTest, FindsTheFront) {
  for (int seed = 0; seed < 60; ++seed) {
    const Model model = MakeModel(seed);
    ASSERT_EQ(CheckIntegerFront(model, SolveAll(model, Options())), "") << seed;
  }
}

TEST_P(IntegerMethodTest, ListsAllSolutions) {
  EXPECT_GT(
      CheckAgainstEnumeration({.method = GetParam(), .all_solutions = true},
                              /*with_bounds=*/false),
      0);
}

TEST_P(IntegerMethodTest, LabelsWeakPoints) {
  EXPECT_GT(
      CheckAgainstEnumeration({.method = GetParam(), .weakly_efficient = true},
                              /*with_bounds=*/false),
      0);
}

TEST_P(IntegerMethodTest, KeepsToBounds) {
  EXPECT_LT(CheckAgainstEnumeration(Options(), /*with_bounds=*/true), 0);
}

TEST_P(IntegerMethodTest, ListsAllWeakSolutionsWithinBounds) {
  CheckAgainstEnumeration(
      {.method = GetParam(), .all_solutions = true, .weakly_efficient = true},
      /*with_bounds=*/true);
}

TEST_P(IntegerMethodTest, CoversWithinStepsOrRefusesThem) {
  const Model model = Knapsack(1, 10, 3);
  SolveOptions options = Options();
  options.steps = {40, 25.5, 60};
  if (GetParam() == "lupsa" || GetParam() == "abbas-chaabane") {
    Result result;
    EXPECT_THAT(Solve(model, options, result).status().ToString(),
                HasSubstr("no steps; use \"sylva-crema\""));
    return;
  }
  const Result result = SolveAll(model, options);
  EXPECT_EQ(CheckIntegerFront(model, result), "");
  EXPECT_LT(result.points.size(), EnumerateFront(model).size());
}

TEST_P(IntegerMethodTest, StopsWhenTheSinkSaysSo) {
  const Model model = Knapsack(1, 8, 3);
  Result result;
  result.cancel_after = 2;
  result.summary = Solve(model, Options(), result).value();
  EXPECT_EQ(result.summary.outcome, Outcome::kCancelled);
  EXPECT_EQ(result.points.size(), 2);
  EXPECT_EQ(CheckIntegerFront(model, result), "");
}

TEST_P(IntegerMethodTest, StopsAtTheTimeLimit) {
  SolveOptions options = Options();
  options.time_limit_seconds = 0.05;
  EXPECT_EQ(SolveAll(Knapsack(1, 100, 5), options).summary.outcome,
            Outcome::kTimeLimit);
}

INSTANTIATE_TEST_SUITE_P(, IntegerMethodTest,
                         ::testing::Values("auto", "exact", "sparse", "cbc",
                                           "lupsa", "sylva-crema",
                                           "lokman-koksalan-1",
                                           "lokman-koksalan-2",
                                           "abbas-chaabane"),
                         TestName);

// Judges the points of a continuous model by the facets of its upper image.
class UpperImage {
 public:
  explicit UpperImage(const Model& model) : model_(model) {
    const Generators image = Image(model);
    is_feasible_ = !image.points.empty();
    if (!is_feasible_) return;
    facets_ = UpperFacets(image);
    vertices_ = Extremes(facets_, model.objectives.size()).points;
  }

  Outcome outcome() const {
    if (!is_feasible_) return Outcome::kInfeasible;
    return vertices_.empty() ? Outcome::kUnbounded : Outcome::kComplete;
  }

  Labelled Vertices() const {
    Labelled vertices;
    for (const Coordinates& vertex : vertices_) {
      vertices.emplace(Rounded(vertex), Efficiency::kEfficient);
    }
    return vertices;
  }

  Labelled VertexSolutions(bool weakly) const {
    const std::vector<Coordinates> solutions = FeasibleSet(model_).points;
    const std::vector<Coordinates> points = Image(model_).points;
    Labelled expected;
    for (int i = 0; !vertices_.empty() && i < solutions.size(); ++i) {
      if (IsEfficient(points[i])) {
        expected.emplace(Rounded(solutions[i]), Efficiency::kEfficient);
      } else if (weakly && IsUnbeaten(points[i])) {
        expected.emplace(Rounded(solutions[i]), Efficiency::kWeaklyEfficient);
      }
    }
    return expected;
  }

  // Whether nothing is better in every objective.
  bool IsUnbeaten(const Coordinates& point) const {
    return std::ranges::any_of(facets_, [&](const Coordinates& facet) {
      return InnerProduct(facet, point) <= facet.back();
    });
  }

  // The facets through an efficient point give weight to every objective.
  bool IsEfficient(const Coordinates& point) const {
    Coordinates weights(point.size());
    for (const Coordinates& facet : facets_) {
      if (InnerProduct(facet, point) != facet.back()) continue;
      for (int k = 0; k < point.size(); ++k) weights[k] += facet[k];
    }
    return std::ranges::count(weights, 0) == 0;
  }

  bool HasEfficientPointAbove(const Coordinates& least) const {
    std::vector<Coordinates> facets = facets_;
    for (int k = 0; k < least.size(); ++k) {
      facets.emplace_back(least.size() + 1)[k] = 1;
      facets.back().back() = least[k];
    }
    return std::ranges::any_of(
        Extremes(facets, least.size()).points,
        [&](const Coordinates& vertex) { return IsEfficient(vertex); });
  }

 private:
  const Model model_;
  bool is_feasible_ = false;
  std::vector<Coordinates> facets_;
  std::vector<Coordinates> vertices_;
};

Model ContinuousModel(int seed) {
  constexpr Numbers kKinds[] = {Numbers::kTied, Numbers::kDecimal,
                                Numbers::kTied, Numbers::kNearlyEqual,
                                Numbers::kTied};
  if (seed % 25 == 0) return FractionalAssignment(seed, 3, 2 + seed % 2);
  return SmallContinuousModel(seed, kKinds[seed % 5], 1 + seed % 4);
}

// Then it has no vertex solution.
bool HoldsALine(const Model& model) {
  const std::vector<Coordinates> rays = FeasibleSet(model).rays;
  if (rays.size() < 2) return false;
  return std::ranges::equal(rays[0], rays[1], {}, std::negate<Rational>());
}

class ContinuousMethodTest : public ::testing::TestWithParam<std::string> {};

TEST_P(ContinuousMethodTest, FindsTheVertices) {
  for (int seed = 0; seed < 300; ++seed) {
    const Model model = ContinuousModel(seed);
    const UpperImage image(model);
    const Result result = SolveAll(model, {.method = GetParam()});
    ASSERT_EQ(result.summary.outcome, image.outcome()) << seed;
    ASSERT_EQ(PointsOf(result), image.Vertices()) << seed;
  }
}

TEST_P(ContinuousMethodTest, BoundsCutTheFront) {
  const Model model = FractionalPacking(1, 4, 20, 2);
  const auto whole = SolveAll(model, {.method = GetParam()}).Front();
  ASSERT_GT(whole.size(), 3);
  const double limit = (whole[1][0] + whole[2][0]) / 2;
  const auto part = SolveAll(model, {.method = GetParam(),
                                     .objective_bounds = {{.upper = limit}, {}},
                                     .numbers = NumberReading::kLiteral})
                        .Front();
  EXPECT_THAT(part,
              ::testing::ElementsAre(
                  whole[0], whole[1],
                  ::testing::ElementsAre(
                      limit, ::testing::DoubleNear(
                                 (whole[1][1] + whole[2][1]) / 2, 1e-9))));
}

TEST_P(ContinuousMethodTest, StopsWhenTheSinkSaysSo) {
  Result result;
  result.cancel_after = 2;
  EXPECT_EQ(
      Solve(FractionalPacking(1, 5, 20, 3), {.method = GetParam()}, result)
          ->outcome,
      Outcome::kCancelled);
  EXPECT_EQ(result.points.size(), 2);
}

TEST_P(ContinuousMethodTest, StopsAtTheTimeLimit) {
  EXPECT_EQ(SolveAll(FractionalPacking(1, 50, 200, 6),
                     {.method = GetParam(), .time_limit_seconds = 0.05})
                .summary.outcome,
            Outcome::kTimeLimit);
}

INSTANTIATE_TEST_SUITE_P(, ContinuousMethodTest,
                         ::testing::Values("vertices", "adaptive"), TestName);

TEST(VertexSolutionsTest, ListsEachOnceWithItsLabel) {
  for (int seed = 0; seed < 300; ++seed) {
    const Model model = ContinuousModel(seed);
    if (HoldsALine(model)) continue;
    const UpperImage image(model);
    for (const bool weakly : {false, true}) {
      const Result result = SolveAll(
          model, {.all_solutions = !weakly, .weakly_efficient = weakly});
      ASSERT_EQ(result.summary.outcome, image.outcome()) << seed;
      ASSERT_EQ(SolutionsOf(model, result, false),
                image.VertexSolutions(weakly))
          << seed << ", weakly " << weakly;
    }
  }
}

TEST(EpsilonTest, AddsToTheFrontOnlyWhatItsLabelSays) {
  std::map<Efficiency, int> counts;
  for (int seed = 0; seed < 150; ++seed) {
    const Model model = ContinuousModel(seed);
    const UpperImage image(model);
    const double epsilon = seed % 3 * 0.75;
    const Result result = SolveAll(model, {.epsilon = {epsilon}});
    ASSERT_EQ(CheckSolutions(model, result), "") << seed;
    Labelled efficient;
    for (const auto& [point, label] : PointsOf(result)) {
      ++counts[label];
      Coordinates better;
      for (const double value : point) {
        better.push_back(Rational(value) - epsilon - std::abs(value) * 1e-15);
      }
      if (label == Efficiency::kEfficient) {
        efficient.emplace(point, label);
      } else if (label == Efficiency::kEpsilonEfficient) {
        ASSERT_TRUE(image.HasEfficientPointAbove(better)) << seed;
      } else {
        ASSERT_TRUE(image.IsUnbeaten(better)) << seed;
      }
    }
    ASSERT_EQ(efficient, image.Vertices()) << seed;
  }
  EXPECT_GT(counts[Efficiency::kEpsilonEfficient], 10);
  EXPECT_GT(counts[Efficiency::kEpsilonWeaklyEfficient], 10);
}

}  // namespace
}  // namespace pareto::testing
