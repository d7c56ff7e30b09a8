// Fronts of models whose rounding errors no simple numbers explain.

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "gtest/gtest.h"
#include "pareto/front/solve.h"
#include "tests/support/continuous_models.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"
#include "tests/support/seeds.h"

namespace pareto::testing {
namespace {

using Front = std::vector<std::vector<double>>;

double Printed(double value, int digits) {
  return std::stod(absl::StrFormat("%.*g", digits, value));
}

// The same model, with its rows and continuous variables in other units.
Model InOtherUnits(Model model, int seed, int digits) {
  std::mt19937 random(seed);
  const auto factor = [&] { return std::exp(random() * 0x1p-30 - 2); };
  std::vector<double> units;
  for (Variable& variable : model.variables) {
    const double unit = units.emplace_back(variable.is_integer ? 1 : factor());
    variable.lower = Printed(variable.lower / unit, digits);
    variable.upper = Printed(variable.upper / unit, digits);
  }
  for (Constraint& row : model.constraints) {
    const double unit = factor();
    for (auto& [j, value] : row.terms)
      value = Printed(value * units[j] * unit, digits);
    row.lower = Printed(row.lower * unit, digits);
    row.upper = Printed(row.upper * unit, digits);
  }
  for (Objective& objective : model.objectives) {
    for (auto& [j, value] : objective.terms)
      value = Printed(value * units[j], digits);
  }
  return model;
}

::testing::AssertionResult AreNear(const Front& found, const Front& expected,
                                   double error) {
  const auto has_twin = [&](const std::vector<double>& point) {
    return std::ranges::any_of(found, [&](const std::vector<double>& other) {
      return std::ranges::equal(point, other, [&](double a, double b) {
        return std::abs(a - b) <= error * (1 + std::abs(a));
      });
    });
  };
  if (found.size() == expected.size() &&
      std::ranges::all_of(expected, has_twin)) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure()
         << ::testing::PrintToString(found) << " is not "
         << ::testing::PrintToString(expected);
}

Model Bounded(Model model) {
  for (Variable& variable : model.variables) {
    variable.lower = std::max(variable.lower, -7.0);
    variable.upper = std::min(variable.upper, 9.0);
  }
  return model;
}

TEST(NoiseTest, UnitsOfVariablesChangeNoContinuousFront) {
  const char* const methods[] = {"auto", "adaptive", "highs"};
  for (int seed = 0; seed < Seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    // An assignment has a redundant equality, and every vertex is degenerate.
    const Model model =
        seed % 7 == 0
            ? FractionalAssignment(seed, 3, 2 + seed % 2)
            : Bounded(SmallContinuousModel(seed, Numbers::kTied, 2 + seed % 2));
    const Result expected = SolveAll(model, {});
    const Result result =
        SolveAll(InOtherUnits(model, seed, seed % 5 < 2 ? 12 : 17),
                 {.method = methods[seed % 3], .threads = 1});
    ASSERT_EQ(result.summary.outcome, expected.summary.outcome)
        << result.summary.detail;
    EXPECT_TRUE(AreNear(result.Front(), expected.Front(), 1e-8));
    for (const Point& point : result.points) {
      for (const VariableValue& entry : point.variables) {
        EXPECT_GT(std::abs(entry.value), 1e-6);
      }
    }
  }
}

// Plants meet the demands of some regions, or load is shed at a penalty. The
// last variable carries a fixed cost.
Model Dispatch(int seed, double penalty, double fixed_cost) {
  constexpr int kRegions = 3;
  constexpr int kPlants = 9;
  std::mt19937 random(seed);
  Model model;
  model.objectives.resize(2);
  model.constraints.resize(kRegions);
  for (int j = 0; j < kPlants; ++j) {
    model.variables.push_back({.upper = 20.0 + random() % 30});
    model.objectives[0].terms.push_back({j, 20 + random() % 64 / 8.0});
    model.objectives[1].terms.push_back({j, 1.0 + random() % 40});
    model.constraints[j % kRegions].terms.push_back({j, 1});
    if (j % 2 == 0)
      model.constraints[(j + 1) % kRegions].terms.push_back({j, 0.25});
  }
  for (int i = 0; i < kRegions; ++i) {
    model.variables.emplace_back();
    model.objectives[0].terms.push_back({kPlants + i, penalty});
    model.constraints[i].terms.push_back({kPlants + i, 1});
    model.constraints[i].lower = 30.0 + random() % 30;
  }
  model.variables.push_back({.lower = 1, .upper = 2});
  model.objectives[0].terms.push_back({kPlants + kRegions, fixed_cost});
  return model;
}

bool WarnsOfMissedVertices(const Result& result) {
  return std::ranges::any_of(
      result.summary.warnings, [](const std::string& text) {
        return text.find("HiGHS may miss vertices") != std::string::npos;
      });
}

TEST(NoiseTest, PenaltiesAndFixedCostsHideNoVertex) {
  const double costs[][2] = {{1e4, 1}, {1e6, 1}, {100, 1e9}, {1e5, 1e7}};
  for (int seed = 0; seed < Seeds(24); ++seed) {
    const Model model = Dispatch(seed, costs[seed % 4][0], costs[seed % 4][1]);
    const Result expected = SolveAll(model, {.method = "exact"});
    ASSERT_GT(expected.points.size(), 3);
    const bool is_beyond_highs = costs[seed % 4][1] == 1e9;
    const Model noisy = InOtherUnits(model, seed, seed % 3 == 0 ? 12 : 17);
    for (const char* const method : {"auto", "exact", "adaptive", "highs"}) {
      SCOPED_TRACE(absl::StrFormat("seed %d, %s", seed, method));
      const Result result = SolveAll(noisy, {.method = method, .threads = 1});
      EXPECT_EQ(result.summary.outcome, Outcome::kComplete)
          << result.summary.detail;
      if (is_beyond_highs && method == std::string("highs")) {
        EXPECT_TRUE(WarnsOfMissedVertices(result));
        continue;
      }
      EXPECT_TRUE(AreNear(result.Front(), expected.Front(), 1e-7));
    }
    if (is_beyond_highs) continue;
    EXPECT_TRUE(AreNear(SolveAll(model, {.method = "highs"}).Front(),
                        expected.Front(), 1e-7))
        << "seed " << seed;
  }
}

TEST(NoiseTest, APenaltyHidesNoVertexAmongSinglePrecisionCosts) {
  const std::vector<float> costs = {20.314159F, 22.971828F, 26.941421F};
  const Model model{
      .variables = {{}, {}, {}, {}},
      .constraints = {{.terms = {{0, 1}, {1, 1}, {2, 1}, {3, 1}},
                       .lower = 100}},
      .objectives = {
          {.terms = {{0, costs[0]}, {1, costs[1]}, {2, costs[2]}, {3, 1e6}}},
          {.terms = {{0, 0.9}, {1, 0.4}, {2, 0.1}}}}};
  const Front expected = {
      {2031.4159, 90}, {2297.1828, 40}, {2694.1421, 10}, {1e8, 0}};
  for (const char* const method : {"auto", "exact", "adaptive", "highs"}) {
    EXPECT_TRUE(
        AreNear(SolveAll(model, {.method = method}).Front(), expected, 1e-6))
        << method;
  }
}

TEST(NoiseTest, AnEndlessFrontIsTheSameOrTheRunSaysThatItCannotTell) {
  int undecided = 0;
  for (int seed = 0; seed < Seeds(500); ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        SmallContinuousModel(seed, Numbers::kTied, 2 + seed % 2);
    const Result expected = SolveAll(model, {});
    const Result result = SolveAll(
        InOtherUnits(model, seed, seed % 5 < 2 ? 12 : 17), {.threads = 1});
    if (result.summary.detail.starts_with("rounding errors decide")) {
      ++undecided;
      continue;
    }
    ASSERT_EQ(result.summary.outcome, expected.summary.outcome)
        << result.summary.detail;
    EXPECT_EQ(result.summary.directions, expected.summary.directions);
    EXPECT_TRUE(AreNear(result.Front(), expected.Front(), 1e-8));
  }
  EXPECT_LE(undecided, Seeds(7));
}

TEST(NoiseTest, UnitsOfContinuousVariablesChangeNoIntegerFront) {
  for (int seed = 0; seed < Seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = RandomModel(seed, Coefficients::kTied,
                                    {.max_assignments = 40, .continuous = 2});
    const Result expected =
        SolveAll(model, {.numbers = NumberReading::kLiteral});
    const Result result =
        SolveAll(InOtherUnits(model, seed, seed % 2 == 0 ? 12 : 17), {});
    ASSERT_EQ(result.summary.outcome, expected.summary.outcome)
        << result.summary.detail;
    EXPECT_TRUE(AreNear(result.Front(), expected.Front(), 1e-12));
  }
}

TEST(NoiseTest, SharesThatMissTheirTotalLoseNothing) {
  for (int seed = 0; seed < Seeds(20); ++seed) {
    // A plant's output, in variable 0, is split into shares that add up to it.
    std::mt19937 random(seed);
    const std::vector<double> parts = {1.0 + random(), 1.0 + random(),
                                       1.0 + random()};
    Model model{
        .variables = {{.upper = 90}, {}, {}, {}, {}},
        .constraints = {{.terms = {{0, 1}, {1, 1}}, .lower = 100, .upper = 100},
                        {.terms = {{0, -1}, {2, 1}, {3, 1}, {4, 1}},
                         .lower = 0,
                         .upper = 0}},
        .objectives = {{.terms = {{0, 9}, {1, 4}}},
                       {.terms = {{0, 1}, {1, 8}}}}};
    for (int i = 0; i < 3; ++i) {
      double share = parts[i] / (parts[0] + parts[1] + parts[2]);
      if (seed % 2 == 0) share = static_cast<float>(share);
      model.constraints.push_back(
          {.terms = {{0, -share}, {2 + i, 1}}, .lower = 0, .upper = 0});
    }
    const Result result = SolveAll(model, {});
    EXPECT_EQ(result.Front(), (Front{{400, 800}, {850, 170}}))
        << "seed " << seed;
    EXPECT_TRUE(result.summary.rounding.has_value());
  }
}

// Each coefficient is a sqrt(2) + b sqrt(3), so sums tie just if a and b do.
TEST(NoiseTest, IrrationalObjectivesTieWhereTheyShould) {
  const char* const methods[] = {
      "auto", "sparse", "lupsa", "sylva-crema", "lokman-koksalan-2", "auto"};
  for (int seed = 0; seed < Seeds(90); ++seed) {
    SCOPED_TRACE(seed);
    const int size = 2 + seed % 2;
    const std::string method = methods[seed / 2 % 6];
    // Those two refuse objectives of over 15 digits.
    const int digits =
        seed % 5 < 2 || method == "lupsa" || method == "sylva-crema" ? 12 : 17;
    const auto value_of = [](double a, double b) {
      return a * std::numbers::sqrt2 + b * std::numbers::sqrt3;
    };
    std::mt19937 random(seed);
    Model parts = Knapsack(seed, 8, 2 * size);
    Model model = parts;
    model.objectives.resize(size);
    for (Objective& objective : parts.objectives) {
      for (Term& term : objective.terms) term.coefficient = random() % 3;
    }
    for (int k = 0; k < size; ++k) {
      for (auto& [j, value] : model.objectives[k].terms) {
        value =
            Printed(value_of(parts.objectives[2 * k].terms[j].coefficient,
                             parts.objectives[2 * k + 1].terms[j].coefficient),
                    digits);
      }
    }
    Front all;
    for (const Solution& solution : EnumerateSolutions(parts)) {
      std::vector<double>& point = all.emplace_back();
      for (int k = 0; k < size; ++k) {
        point.push_back(-value_of(solution.point[2 * k].get_d(),
                                  solution.point[2 * k + 1].get_d()));
      }
    }
    std::ranges::sort(all, std::greater());
    Front expected;
    for (const std::vector<double>& point : all) {
      if (std::ranges::none_of(expected, [&](const std::vector<double>& other) {
            return std::ranges::equal(other, point, std::greater_equal());
          })) {
        expected.push_back(point);
      }
    }
    const Result result =
        SolveAll(model, {.method = method, .threads = 1 + seed % 3 / 2});
    ASSERT_EQ(result.summary.outcome, Outcome::kComplete)
        << result.summary.detail;
    EXPECT_TRUE(AreNear(result.Front(), expected, 1e-10));
    if (seed % 6 > 1) continue;
    all.erase(std::ranges::unique(all).begin(), all.end());
    Front weak;
    std::ranges::copy_if(
        all, std::back_inserter(weak), [&](const std::vector<double>& point) {
          return std::ranges::none_of(
              expected, [&](const std::vector<double>& other) {
                return std::ranges::equal(other, point, std::greater());
              });
        });
    EXPECT_TRUE(AreNear(SolveAll(model, {.weakly_efficient = true}).Front(),
                        weak, 1e-10));
  }
}

}  // namespace
}  // namespace pareto::testing
