// Checks each part of the sparse engine against exact LPs, one for each
// assignment of the integer variables. PARETO_TEST_ROUNDS=N multiplies the
// number of models.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/front_stream.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/certified_lp.h"
#include "pareto/mip/cut_finder.h"
#include "pareto/mip/domain.h"
#include "pareto/mip/exact_relaxation.h"
#include "pareto/mip/incumbent.h"
#include "pareto/mip/presolve.h"
#include "pareto/mip/sparse_solver.h"
#include "pareto/mip/switch_rows.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

const StopSignal kNever = [] { return false; };

int Seeds(int count) {
  const char* rounds = std::getenv("PARETO_TEST_ROUNDS");
  return count * (rounds == nullptr ? 1 : std::stoi(rounds));
}

// Flows along a chain of nodes and across it, some of which need a switch on.
// The seed decides whether there are gains, decimals, least flows, a shared
// capacity, flows without a bound, and tied costs.
Model SwitchedFlows(int seed) {
  std::mt19937 random(seed);
  const auto pick = [&](int count) {
    return static_cast<int>(random() % count);
  };
  const double parts = pick(2) == 0 ? 1 : 10;
  const auto amount = [&](int most) {
    return (1 + pick(most * parts)) / parts;
  };
  const int nodes = 3 + pick(3);
  const int top_cost = pick(3) == 0 ? 1 : 9;
  const bool has_gains = pick(4) == 0;
  Model model{.objectives = {{}, {}}};
  for (int i = 0; i < nodes; ++i) {
    const double demand = amount(9);
    model.constraints.push_back({.lower = demand, .upper = demand});
    if (pick(5) == 0) model.constraints.back().upper = kInfinity;
  }
  const auto add_variable = [&](const Variable& variable, int scale) {
    const int j = model.variables.size();
    model.variables.push_back(variable);
    for (Objective& objective : model.objectives) {
      if (pick(5) > 0) objective.terms.push_back({j, scale * amount(top_cost)});
    }
    return j;
  };
  const auto add_flow = [&](int from, int to) {
    const int x = add_variable({.lower = pick(12) == 0 ? 0.3 : 0}, 1);
    model.constraints[to].terms.push_back({x, has_gains ? amount(2) : 1});
    if (from >= 0) model.constraints[from].terms.push_back({x, -1});
    return x;
  };
  Constraint shared{.upper = 10 + amount(30)};
  for (int i = 0; i < nodes; ++i) {
    if (i > 0) add_flow(i - 1, i);
    if (i > 0 && pick(5) == 0) add_flow(i, pick(i));
    const int x = add_flow(-1, i);
    const double most = i == 0 ? 1 + pick(2) : 1;
    const int y = add_variable({.upper = most, .is_integer = true}, 8);
    const double capacity = pick(2) == 0 ? 1e4 : 8 + amount(15);
    const double factor = pick(4) == 0 ? 0.3 : 1;
    model.constraints.push_back(
        {.terms = {{x, factor}, {y, -capacity}}, .upper = 0});
    if (pick(4) == 0) {
      model.constraints.push_back(
          {.terms = {{x, 1}, {y, -amount(8)}}, .lower = 0});
    }
    if (pick(2) == 0) {
      shared.terms.insert(shared.terms.end(), {{x, 1}, {y, amount(5)}});
    }
  }
  if (!shared.terms.empty()) model.constraints.push_back(shared);
  return model;
}

Model AnyModel(int seed) {
  if (seed % 2 == 0) return SwitchedFlows(seed);
  return ToMinimization(RandomModel(seed, kAllCoefficients[seed / 2 % 7],
                                    {.max_assignments = 24,
                                     .continuous = seed % 3,
                                     .continuous_in_objectives = true}));
}

std::vector<Interval> BoundsOf(const Model& problem) {
  return Domain(problem).bounds();
}

// Checks in exact arithmetic that every solution of the problem meets the rows.
void ExpectValid(const Model& problem, const std::vector<Constraint>& rows) {
  ForEachAssignment(problem, [&](const Model& fixed) {
    ExactLp lp(fixed);
    for (const Constraint& row : rows) {
      for (const int sign : {1, -1}) {
        const ExactBound side = DecimalBound(sign > 0 ? row.lower : row.upper);
        if (!side) continue;
        ExactVector cost = DecimalTerms(row.terms);
        for (ExactEntry& entry : cost) entry.value *= sign;
        const ExactLpResult least = lp.Minimize(cost, kNever).value();
        if (least.status == LpStatus::kInfeasible) return;
        ASSERT_EQ(least.status, LpStatus::kOptimal);
        ASSERT_GE(least.value, sign * *side);
      }
    }
  });
}

TEST(SwitchRowsTest, LoseNoSolution) {
  for (int seed = 0; seed < Seeds(200) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    const Model tight = WithSwitchRows(problem);
    std::vector<Constraint> rows = tight.constraints;
    for (int j = 0; j < tight.variables.size(); ++j) {
      const Variable& variable = tight.variables[j];
      rows.push_back({"", {{j, 1}}, variable.lower, variable.upper});
    }
    ExpectValid(problem, rows);
  }
}

TEST(SwitchRowsTest, SpellOutASharedCapacity) {
  const Model problem{
      .variables = {{.upper = 3},
                    {.upper = 4},
                    {.upper = 1, .is_integer = true}},
      .constraints = {{.terms = {{0, 1}, {1, 1}, {2, -6}}, .upper = 0}}};
  const Model tight = WithSwitchRows(problem);
  ASSERT_EQ(tight.constraints.size(), 3);
  EXPECT_EQ(tight.constraints[1].terms[1].coefficient, -3);
  EXPECT_EQ(tight.constraints[2].terms[1].coefficient, -4);
}

TEST(CutFinderTest, CutsHoldExactlyForEverySolution) {
  int count = 0;
  for (int seed = 0; seed < Seeds(400) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    const Model tight = seed % 4 == 0 ? problem : WithSwitchRows(problem);
    CertifiedLp lp(tight);
    CutFinder finder(tight, lp.pool().units());
    std::vector<Constraint> cuts;
    for (int round = 0; round < 6; ++round) {
      lp.SetGoal({{}, {}}, {1.0 * (round % 3 < 2), 1.0 * (round % 3 > 0)});
      if (!lp.Solve(BoundsOf(tight), kInfinity, kNever).is_optimal) break;
      std::vector<std::vector<Addend>> sums(tight.variables.size());
      for (int j = 0; j < sums.size(); ++j) sums[j] = lp.TableauRow(j);
      for (const Constraint& cut : finder.Find(lp.values(), sums, kNever)) {
        lp.pool().AddCut(cuts.emplace_back(cut));
      }
    }
    ExpectValid(problem, cuts);
    count += cuts.size();
  }
  EXPECT_GT(count, Seeds(800));
}

// Random dives, with every way of changing the LP between two solves.
TEST(CertifiedLpTest, BoundsNeverPassTheExactOptimumAndAreNearIt) {
  int solves = 0;
  int near = 0;
  for (int seed = 0; seed < Seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    std::mt19937 random(seed);
    Domain domain(problem);
    CertifiedLp lp(problem);
    ExactRelaxation exact(problem);
    lp.SetGoal({{}, {}}, {1, 0.3});
    exact.SetGoal(ObjectiveBox(2), {1, 0.3});
    const auto check = [&](const CertifiedLp::Result& result) {
      const ExactLpResult truth =
          exact.Minimize(domain.bounds(), kNever).value();
      ++solves;
      if (truth.status == LpStatus::kInfeasible) {
        near += result.bound == kInfinity;
        return;
      }
      const double value = truth.value.get_d();
      near += result.bound >= value - 1e-6 * (1 + std::abs(value));
      ASSERT_LT(result.bound, kInfinity);
      ASSERT_TRUE(std::isinf(result.bound) || result.bound <= truth.value);
    };
    std::shared_ptr<const RowPool::Basis> basis;
    for (int step = 0; step < 12; ++step) {
      const auto result = lp.Solve(domain.bounds(), kInfinity, kNever);
      check(result);
      if (!result.is_optimal || random() % 5 == 0) {
        domain.UndoTo(0);
        if (basis != nullptr) lp.pool().RestoreBasis(*basis);
        lp.pool().UnloadSlackRows(0);
        continue;
      }
      basis = lp.pool().SaveBasis();
      const int j = random() % problem.variables.size();
      const auto [lower, upper] = domain[j];
      if (!problem.variables[j].is_integer) continue;
      const int mark = domain.mark();
      domain.Narrow(j, {upper, upper});
      const auto trial = lp.Try(domain, mark, result.cost, 100, kNever);
      if (trial.bound > -kInfinity) check(trial);
      domain.UndoTo(mark);
      const double value = step % 2 == 0 ? lower : upper;
      domain.Narrow(j, {value, value});
    }
  }
  EXPECT_GT(near, 0.8 * solves);
}

// The least weighted sum in the box, by one exact LP for each assignment.
ExactBound LeastCost(const Model& problem, const ObjectiveBox& box,
                     const std::vector<double>& weights) {
  ExactRelaxation exact(problem);
  exact.SetGoal(box, weights);
  ExactBound least;
  ForEachAssignment(problem, [&](const Model& fixed) {
    const ExactLpResult result =
        exact.Minimize(BoundsOf(fixed), kNever).value();
    if (result.status == LpStatus::kInfeasible) return;
    if (!least || result.value < *least) least = result.value;
  });
  return least;
}

// One solver walks along the front, so that it carries its cuts and solutions
// from box to box. Some limits only just shut out the last point.
TEST(SparseSolverTest, EachAnswerIsNondominatedAndEachEmptyBoxEmpty) {
  int points = 0;
  for (int seed = 0; seed < Seeds(250); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    Model presolved = problem;
    if (seed % 3 == 0 && !Presolve(presolved)) continue;
    const auto solver = MakeSparseSolver(presolved);
    const ExactEvaluator evaluator(problem);
    ObjectiveBox box(2);
    for (int step = 0; step < 6; ++step) {
      const std::vector<double> weights = {1, step % 2 == 0 ? 0.125 : 0};
      const auto solution = solver->Solve(box, weights, kNever).value();
      if (!solution) {
        ASSERT_EQ(LeastCost(problem, box, weights), std::nullopt);
        break;
      }
      ASSERT_EQ(evaluator.FindViolation(*solution), std::nullopt);
      const std::vector<Rational> point = evaluator.ObjectiveSums(*solution);
      ASSERT_TRUE(box.Contains(point));
      ObjectiveBox under = box;
      if (weights[1] > 0) under.upper.assign(point.begin(), point.end());
      ASSERT_EQ(LeastCost(problem, under, weights),
                Rational(point[0] + weights[1] * point[1]));
      ++points;
      const Rational share(1, step % 3 == 2 ? 1'000'000'000'000 : 30);
      box.upper[1] = point[1] - share * (1 + abs(point[1]));
    }
  }
  EXPECT_GT(points, Seeds(500));
}

TEST(SparseSolverTest, GoesOnAfterAStopAtAnyMoment) {
  int stops = 0;
  for (int seed = 0; seed < Seeds(60); ++seed) {
    const Model problem = seed % 2 == 0 ? SwitchedFlows(seed)
                                        : ToMinimization(Knapsack(seed, 7, 2));
    const ObjectiveBox box(2);
    const auto solver = MakeSparseSolver(problem);
    BoxAnswer answer = absl::CancelledError();
    for (int patience = 0; absl::IsCancelled(answer.status()); ++patience) {
      int polls = 0;
      answer = solver->Solve(box, {1, 0}, [&] { return ++polls > patience; });
      ++stops;
    }
    ExactBound cost;
    if (const auto& solution = answer.value()) {
      cost = ExactEvaluator(problem).ObjectiveSums(*solution).front();
    }
    ASSERT_EQ(cost, LeastCost(problem, box, {1, 0})) << "seed " << seed;
  }
  EXPECT_GT(stops, Seeds(200));
}

TEST(IncumbentTest, NoticesThatAProposalWasInfeasibleOrDearer) {
  // x >= 5 y, and x <= 7.
  const Model problem{
      .variables = {{.upper = 7}, {.upper = 2, .is_integer = true}},
      .constraints = {{.terms = {{0, 1}, {1, -5}}, .lower = 0}},
      .objectives = {{.terms = {{0, 1}}}}};
  ExactRelaxation exact(problem);
  exact.SetGoal(ObjectiveBox(1), {1});
  Incumbent incumbent(problem, exact);
  const auto is_misled_by = [&](int y, double cost) {
    incumbent.Start(ObjectiveBox(1), {1});
    EXPECT_TRUE(
        incumbent.Propose({{1, y}}, {0, true, cost, cost}, kNever).ok());
    EXPECT_TRUE(incumbent.RulesOut(cost + 0.001));
    EXPECT_TRUE(incumbent.Settle(kNever).ok());
    return incumbent.was_misled();
  };
  EXPECT_FALSE(is_misled_by(1, 5));
  EXPECT_TRUE(is_misled_by(2, 7));
  EXPECT_TRUE(is_misled_by(1, 4.99));
  incumbent.StopTrusting();
  EXPECT_FALSE(incumbent.RulesOut(4.999));
}

}  // namespace
}  // namespace pareto::testing
