#include "pareto/front/conflict/conflict.h"

#include <optional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/decide/decide.h"
#include "pareto/io/read_model.h"
#include "tests/support/front_checks.h"

namespace pareto {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::SizeIs;

Model Read(const std::string& rest) {
  return ReadModel("Minimize\n cost: x + y + 10\nSubject To\n" + rest + "\nEnd")
      .value()
      .model;
}

std::optional<Conflict> Find(const Model& model,
                             const std::vector<ObjectiveBound>& bounds = {},
                             NumberReading numbers = NumberReading::kComputed) {
  return FindConflict(model, bounds, numbers, [] { return false; });
}

std::string Text(const std::optional<Conflict>& conflict) {
  if (!conflict) return "none";
  std::vector<std::string> parts = conflict->constraints;
  for (const auto& list :
       {conflict->objective_bounds, conflict->variable_bounds}) {
    for (const auto& [name, is_upper, value] : list) {
      parts.push_back(absl::StrCat(name, is_upper ? " <= " : " >= ", value));
    }
  }
  for (const std::string& name : conflict->integers) {
    parts.push_back(name + " whole");
  }
  if (conflict->margin) parts.push_back(absl::StrCat("by ", *conflict->margin));
  if (!conflict->is_irreducible) parts.emplace_back("and maybe too many");
  return absl::StrJoin(parts, ", ");
}

TEST(ConflictTest, NamesOnlyWhatTakesPart) {
  EXPECT_EQ(Text(Find(Read("order: x + y >= 30\n oven: 2 x + 3 y <= 40\n"
                           "staff: x - y <= 90"))),
            "order, oven, y >= 0");
}

TEST(ConflictTest, FeasibleModelHasNone) {
  EXPECT_EQ(Text(Find(Read("order: x + y >= 30"))), "none");
}

TEST(ConflictTest, NamesRowsWithoutNamesByTheirPlace) {
  Model model = Read("x >= 1\n y >= 3\n y <= 2");
  for (Constraint& row : model.constraints) row.name.clear();
  EXPECT_EQ(Text(Find(model)), "c2, c3");
}

TEST(ConflictTest, OneVariableOrRowWithoutAValue) {
  Model model = Read("a: x + y >= 1");
  model.variables[1] = {"y", 3, 2};
  EXPECT_EQ(Text(Find(model)), "y >= 3, y <= 2");
  model.variables[1] = {"y", 2.25, 2.5, true};
  EXPECT_EQ(Text(Find(model)), "y >= 2.25, y <= 2.5, y whole");
  model.variables[1] = {"y"};
  model.constraints[0].upper = 0;
  EXPECT_EQ(Text(Find(model)), "a");
  model.constraints[0] = {.name = "empty", .lower = 1};
  EXPECT_EQ(Text(Find(model)), "empty");
}

TEST(ConflictTest, ParityNeedsNoBounds) {
  EXPECT_EQ(Text(Find(Read("odd: 2 x - 4 y = 1\nGeneral\n x y"))),
            "odd, x whole, y whole");
}

TEST(ConflictTest, BoundOnAnObjectiveIncludesItsConstant) {
  const Model model = Read("order: x + y >= 30");
  EXPECT_EQ(Text(Find(model, {{.upper = 39}})), "order, cost <= 39");
  EXPECT_EQ(Text(Find(model, {{.upper = 40}})), "none");
}

TEST(ConflictTest, BoundOnAPiecewiseObjective) {
  Model model = Read("order: x >= 4");
  model.constructs.piecewise_terms = {{0, 0, {{0, 0}, {2, 0}, {3, 5}}}};
  EXPECT_EQ(Text(Find(model, {{.upper = 23}})), "order, cost <= 23, y >= 0");
  EXPECT_EQ(Text(Find(model, {{.upper = 24}})), "none");
}

// Each of many plants makes 0, or from 10 to 11. No choice of them makes 15.
TEST(ConflictTest, GapsOfSemicontinuousVariables) {
  Model model{.objectives = {{}}};
  model.constraints = {{"order", {}, 15, 15}, {"spare", {{0, 1}}, 0, 99}};
  for (int j = 0; j < 12; ++j) {
    model.variables.push_back({.lower = 10, .upper = 11});
    model.constructs.semicontinuous.push_back(j);
    model.constraints[0].terms.push_back({j, 1});
  }
  const Conflict conflict = Find(model).value_or(Conflict());
  EXPECT_THAT(conflict.constraints, ElementsAre("order"));
  EXPECT_THAT(conflict.variable_bounds, SizeIs(24));
  EXPECT_TRUE(conflict.is_irreducible);
}

TEST(ConflictTest, IndicatorNeedsNoBigM) {
  Model model = Read("a: x >= 5\n b: y >= 1\nBounds\n x <= 90\nBinary\n y");
  model.constructs.indicators = {{1, true, {.terms = {{0, 1}}, .upper = 3}}};
  EXPECT_EQ(Text(Find(model)), "a, b, indicator 1");
}

TEST(ConflictTest, SolvesAndQuestionsCarryIt) {
  const Model model = Read("a: x + y >= 3\n b: x + y <= 4\nGeneral\n x y");
  SolveOptions options{.threads = 1, .objective_bounds = {{.upper = 12}}};
  EXPECT_EQ(Text(testing::SolveAll(model, options).summary.conflict),
            "a, cost <= 12");
  options.shard_count = 2;
  options.shard_index = 1;
  EXPECT_EQ(Text(testing::SolveAll(model, options).summary.conflict), "none");

  struct : AnswerSink {
    bool OnPoint(const Point& /*point*/) override { return true; }
  } sink;
  const Summary summary =
      Ask(Read("a: x <= -1"), PickQuestion(), {}, sink).value();
  EXPECT_EQ(Text(summary.conflict), "a, x >= 0");
}

TEST(ConflictTest, SaysWhenItIsByAHair) {
  EXPECT_EQ(Text(Find(Read("a: x <= 1.9999999\n b: x >= 2"))),
            "a, b, by 5e-08");
  EXPECT_EQ(Text(Find(Read("a: x <= 1.9999999\n b: x >= 1.5\nGeneral\n x"))),
            "a, b, x whole, by 1e-07");
  EXPECT_EQ(Text(Find(Read("a: x <= 1.99\n b: x >= 2"))), "a, b");
}

TEST(ConflictTest, RoundingErrorsAreNoConflict) {
  const std::string rows =
      "a: 0.333333333333 x + 0.333333333333 y = 1\n b: x + y = 3\n";
  EXPECT_EQ(Text(Find(Read(rows))), "none");
  EXPECT_EQ(Text(Find(Read(rows), {}, NumberReading::kLiteral)),
            "a, b, by 8e-13");
  EXPECT_EQ(Text(Find(Read(rows + "c: w >= 2\n d: w <= 1"))), "c, d");
}

// Read in the whole model, the row's two sides alone would rule out x < 0.
TEST(ConflictTest, AllowanceHidesNoBound) {
  EXPECT_EQ(Text(Find(Read("a: 0.7310585786300049 x = -2.718281828459045"))),
            "a, x >= 0");
}

// A store that loses a little is filled from a source with a limit, and meets a
// demand in each period. Bounds are rows, as some tools write them.
Model Storage(int periods, double supply) {
  Model model{.objectives = {{}}};
  model.variables.assign(2 * periods, {.lower = -kInfinity});
  for (int t = 0; t < periods; ++t) {
    const int bought = 2 * t;
    const int level = bought + 1;
    const double demand = 5 + (t % 7) / 3.0;
    Constraint balance{absl::StrCat("balance", t),
                       {{bought, 0.9486832980505138}, {level, -1}},
                       demand,
                       demand};
    if (t > 0) balance.terms.push_back({level - 2, 1});
    model.constraints.push_back(balance);
    model.constraints.push_back(
        {absl::StrCat("source", t), {{bought, 1}}, 0, supply});
    model.constraints.push_back(
        {absl::StrCat("store", t), {{level, 1}}, 0, 50});
  }
  return model;
}

TEST(ConflictTest, FindsOneImpossibleDemandInALargeModel) {
  Model model = Storage(20'000, 10);
  Constraint& balance = model.constraints[3 * 12'345];
  balance.lower = balance.upper = 70;
  EXPECT_EQ(Text(Find(model)),
            "store12344, balance12345, source12345, store12345");
}

TEST(ConflictTest, LongConflictIsStillIrreducible) {
  constexpr int kPeriods = 1000;
  Model model = Storage(kPeriods, 100);
  Constraint total{.name = "total", .upper = 6.3 * kPeriods};
  for (int t = 0; t < kPeriods; ++t) total.terms.push_back({2 * t, 1});
  model.constraints.push_back(total);
  const Conflict conflict = Find(model).value_or(Conflict());
  EXPECT_TRUE(conflict.is_irreducible);
  EXPECT_THAT(conflict.constraints, Contains("total"));
  // A balance or a source for each period, and the last level of the store.
  EXPECT_THAT(conflict.constraints, SizeIs(kPeriods + 2));
}

// No single row narrows a bound: each of three values must exceed the next.
TEST(ConflictTest, FindsACycleThatPropagationMisses) {
  Model model = Storage(1000, 10);
  const int first = model.variables.size();
  model.variables.resize(first + 3, {.lower = -kInfinity});
  for (int p = 0; p < 3; ++p) {
    model.constraints.push_back({absl::StrCat("step", p),
                                 {{first + p, 1}, {first + (p + 1) % 3, -1}},
                                 1});
  }
  EXPECT_EQ(Text(Find(model)), "step0, step1, step2");
}

TEST(ConflictTest, StoppedSearchClaimsNoMoreThanItProved) {
  const Model model = Read(
      "a: 2 x + 2 y = 7\n b: x - y <= 8\n c: x + w >= 1\n"
      "Bounds\n x <= 9\n y <= 9\nGeneral\n x y");
  int unfinished = 0;
  for (int allowed = 0;; ++allowed) {
    int looks = 0;
    const std::optional<Conflict> conflict = FindConflict(
        model, {}, NumberReading::kComputed, [&] { return ++looks > allowed; });
    if (conflict && conflict->is_irreducible) {
      EXPECT_EQ(Text(conflict), "a, x whole, y whole");
    } else if (conflict) {
      ++unfinished;
      EXPECT_THAT(conflict->constraints, Contains("a"));
      EXPECT_THAT(conflict->integers, SizeIs(2));
    }
    if (looks <= allowed) break;
  }
  EXPECT_GT(unfinished, 0);
}

}  // namespace
}  // namespace pareto
