// Checks each part of the sparse engine against exact LPs, one for each
// assignment of the integer variables. PARETO_TEST_ROUNDS=N multiplies the
// number of models.

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/solve.h"
#include "pareto/lp/algebra/basis_factors.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/presolve/divisibility.h"
#include "pareto/mip/presolve/domain.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/mip/presolve/switch_rows.h"
#include "pareto/mip/sparse/cuts/cut_finder.h"
#include "pareto/mip/sparse/incumbent.h"
#include "pareto/mip/sparse/node_lp.h"
#include "pareto/mip/sparse/sparse_solver.h"
#include "pareto/mip/sparse/vertex_grid.h"
#include "tests/support/integer_models.h"
#include "tests/support/seeds.h"

namespace pareto::testing {
namespace {

const StopSignal kNever = [] { return false; };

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

Assignment AssignmentOf(const Model& problem, const Model& fixed) {
  Assignment assignment;
  for (int j = 0; j < problem.variables.size(); ++j) {
    const int64_t value = std::llround(fixed.variables[j].lower);
    if (problem.variables[j].is_integer && value != 0)
      assignment.push_back({j, value});
  }
  return assignment;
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
    NodeLp lp(tight);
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
TEST(NodeLpTest, BoundsNeverPassTheExactOptimumAndAreNearIt) {
  int solves = 0;
  int near = 0;
  for (int seed = 0; seed < Seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    std::mt19937 random(seed);
    Domain domain(problem);
    NodeLp lp(problem);
    ExactBoxLp exact(problem);
    lp.SetGoal({{}, {}}, {1, 0.3});
    exact.SetGoal(ObjectiveBox(2), {1, 0.3});
    const auto check = [&](const NodeLp::Result& result) {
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
    std::optional<RowPool::Basis> basis;
    for (int step = 0; step < 12; ++step) {
      const auto result = lp.Solve(domain.bounds(), kInfinity, kNever);
      check(result);
      if (!result.is_optimal || random() % 5 == 0) {
        domain.UndoTo(0);
        if (basis) lp.pool().RestoreBasis(*basis);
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
  ExactBoxLp exact(problem);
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

TEST(ExactRelaxationTest, CompletesAnAssignmentAsTheWholeLpDoes) {
  int solutions = 0;
  for (int seed = 0; seed < Seeds(100) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = AnyModel(seed);
    ExactBoxLp exact(problem);
    exact.SetGoal(ObjectiveBox(2), {1, 0.5});
    ForEachAssignment(problem, [&](const Model& fixed) {
      const auto truth = exact.Minimize(BoundsOf(fixed), kNever).value();
      const auto solution =
          exact.Complete(AssignmentOf(problem, fixed), kNever).value();
      ASSERT_EQ(solution.has_value(), truth.status == LpStatus::kOptimal);
      if (!solution) return;
      ASSERT_EQ(exact.evaluator().FindViolation(*solution), std::nullopt);
      ASSERT_EQ(exact.Cost(*solution), truth.value);
      ++solutions;
    });
  }
  EXPECT_GT(solutions, Seeds(300));
}

// Three continuous variables in rows of two, with any signs and some scales.
Model Potentials(int seed) {
  std::mt19937 random(seed);
  const auto pick = [&](int count) {
    return static_cast<int>(random() % count);
  };
  Model model{.variables = {{.upper = 9},
                            {.upper = 4.5},
                            {.upper = 6},
                            {.upper = 2, .is_integer = true}},
              .objectives = {{.terms = {{0, -1}, {1, -2}, {2, -1}}},
                             {.terms = {{0, 1}, {2, -0.5}, {3, 3}}}}};
  for (int i = 0; i < 4; ++i) {
    const double other = (pick(3) == 0 ? 1 : -1) * (pick(6) == 0 ? 3 : 1);
    model.constraints.push_back(
        {.terms = {{i % 3, 1}, {(i + 1) % 3, other}, {3, -1.0 - pick(3)}},
         .upper = 1.0 * pick(5)});
  }
  return model;
}

TEST(VertexGridTest, HoldsTheOptimumOfEveryAssignment) {
  int grids = 0;
  for (int seed = 0; seed < Seeds(600) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = seed % 3 == 0 ? Potentials(seed) : AnyModel(seed);
    const std::optional<VertexGrid> grid = VertexGrid::Find(problem);
    if (!grid) continue;
    ++grids;
    ForEachAssignment(problem, [&](const Model& fixed) {
      ExactLp lp(fixed);
      for (int k = 0; k < 2; ++k) {
        const auto least =
            lp.Minimize(DecimalTerms(problem.objectives[k].terms), kNever)
                .value();
        const Rational spacing = grid->objective_spacings()[k].value_or(0);
        if (least.status != LpStatus::kOptimal || least.value == 0) continue;
        ASSERT_GT(spacing, 0);
        ASSERT_EQ(Rational(least.value / spacing).get_den(), 1);
      }
    });
  }
  EXPECT_GT(grids, Seeds(200));
  EXPECT_LT(grids, Seeds(500));
}

// Models side by side, with their objectives added up.
Model SideBySide(const std::vector<Model>& parts) {
  Model whole{.objectives = {{}, {}}};
  for (const Model& part : parts) {
    const int first = whole.variables.size();
    for (const Variable& variable : part.variables)
      whole.variables.push_back(variable);
    for (Constraint row : part.constraints) {
      for (Term& term : row.terms) term.variable += first;
      whole.constraints.push_back(row);
    }
    for (int k = 0; k < 2; ++k) {
      for (const auto& [j, coefficient] : part.objectives[k].terms) {
        whole.objectives[k].terms.push_back({first + j, coefficient});
      }
    }
  }
  return whole;
}

// Feasible parts, on a grid if asked, with enough integers for weighted sums.
std::vector<Model> Parts(int seed, bool on_grid) {
  std::vector<Model> parts;
  for (int part = 100 * seed; parts.size() < 10; ++part) {
    const Model model = SwitchedFlows(part);
    if (on_grid && !VertexGrid::Find(model)) continue;
    if (LeastCost(model, ObjectiveBox(2), {1, 1})) parts.push_back(model);
  }
  return parts;
}

// The least sum of the whole is that of its parts, which can be enumerated.
TEST(SparseSolverTest, FindsTheLeastSumOfIndependentParts) {
  for (int seed = 0; seed < Seeds(12); ++seed) {
    SCOPED_TRACE(seed);
    const std::vector<Model> parts = Parts(seed, seed % 2 == 0);
    const Model problem = SideBySide(parts);
    const ExactEvaluator evaluator(problem);
    const auto solver = MakeSparseSolver(problem);
    for (const double weight : {1.0, 0.03, 7.7, 0.9}) {
      const auto support = solver->FindSupport({1, weight}, kNever).value();
      if (!support) FAIL() << "the solver declined";
      ASSERT_EQ(evaluator.FindViolation(support->solution), std::nullopt);
      const std::vector<double>& used = support->weights;
      ASSERT_NEAR(used[1] / used[0], weight, weight / 10);
      Rational least = 0;
      for (const Model& part : parts)
        least += LeastCost(part, ObjectiveBox(2), used).value_or(0);
      const auto point = evaluator.ObjectiveSums(support->solution);
      ASSERT_EQ(Rational(used[0]) * point[0] + Rational(used[1]) * point[1],
                least);
    }
  }
}

// Sums find most of such a cover. Solves with limits then check it.
TEST(SparseSolverTest, CoversALargerFrontWithNondominatedPoints) {
  struct Points : FrontSink {
    bool OnPoint(const Point& point) override {
      all.push_back(point.objectives);
      return true;
    }
    std::vector<std::vector<double>> all;
  };
  for (int seed = 0; seed < Seeds(6); ++seed) {
    SCOPED_TRACE(seed);
    const Model problem = SideBySide(Parts(seed, seed % 2 == 0));
    SolveOptions options;
    options.threads = 1 + seed % 2;
    if (seed % 3 > 0) options.steps = {11, 7};
    Points points;
    const Summary summary = Solve(problem, options, points).value();
    ASSERT_EQ(summary.outcome, Outcome::kComplete);
    const auto solver = MakeSparseSolver(problem);
    const auto is_empty_below = [&](double first, double second) {
      ObjectiveBox box(2);
      box.upper = {Rational(first - 1e-7), Rational(second - 1e-7)};
      return !solver->Solve(box, {0, 0}, kNever).value();
    };
    std::ranges::sort(points.all);
    ASSERT_EQ(std::ranges::adjacent_find(points.all), points.all.end());
    double above = 1e6;
    for (const std::vector<double>& point : points.all) {
      ASSERT_TRUE(is_empty_below(point[0], point[1]));
      ASSERT_TRUE(is_empty_below(point[0] - summary.steps[0], above));
      above = point[1] - summary.steps[1];
    }
    ASSERT_TRUE(is_empty_below(1e6, above));
  }
}

// Sites that each switch enough flows for the pool to defer their rows.
TEST(SparseSolverTest, MeetsTheSwitchRowsThatItDefers) {
  constexpr int kSites = 3;
  for (int seed = 0; seed < Seeds(4); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    Model problem{.objectives = {{}, {}}};
    const auto add = [&](const Variable& variable, int most_cost) {
      const int j = problem.variables.size();
      problem.variables.push_back(variable);
      for (Objective& objective : problem.objectives) {
        objective.terms.push_back({j, 1.0 + random() % most_cost});
      }
      return j;
    };
    for (int site = 0; site < kSites; ++site)
      add({.upper = 1, .is_integer = true}, 600);
    for (int customer = 0; customer < 40; ++customer) {
      Constraint demand{.lower = 2, .upper = 2};
      for (int site = 0; site < kSites; ++site) {
        demand.terms.push_back({add({}, 20), 1});
        problem.constraints.push_back(
            {.terms = {{site, -99}, demand.terms.back()}, .upper = 0});
      }
      problem.constraints.push_back(demand);
    }
    ASSERT_TRUE(NodeLp(problem).pool().defers_switch_rows());
    const auto solver = MakeSparseSolver(problem);
    const ExactEvaluator evaluator(problem);
    ObjectiveBox box(2);
    for (int step = 0; step < 5; ++step) {
      ExactBound cost;
      const ExactBound least = LeastCost(problem, box, {1, 0});
      if (const auto solution = solver->Solve(box, {1, 0}, kNever).value()) {
        ASSERT_EQ(evaluator.FindViolation(*solution), std::nullopt);
        cost = evaluator.ObjectiveSums(*solution)[0];
        box.upper[1] = evaluator.ObjectiveSums(*solution)[1] - 70;
      }
      ASSERT_EQ(cost, least);
    }
  }
}

// x = 2 y and x = 2 z + 1.
Model Parity(double upper) {
  return {
      .variables = std::vector(3, Variable{.upper = upper, .is_integer = true}),
      .constraints = {{"", {{0, 1}, {1, -2}}, 0, 0},
                      {"", {{0, 1}, {2, -2}}, 1, 1}},
      .objectives = {{.terms = {{0, 1}}}}};
}

TEST(DivisibilityTest, SeesParityInPresolveAndInTheTree) {
  Model problem = Parity(1e12);
  EXPECT_EQ(
      MakeSparseSolver(problem)->Solve(ObjectiveBox(1), {1}, kNever).value(),
      std::nullopt);
  problem.variables[0].is_integer = false;
  EXPECT_FALSE(Presolve(problem));
}

TEST(DivisibilityTest, HalvingEndsWhatItCannotSee) {
  Model problem = Parity(3000);
  problem.constraints[0].upper = 0.5;
  EXPECT_EQ(
      MakeSparseSolver(problem)->Solve(ObjectiveBox(1), {1}, kNever).value(),
      std::nullopt);
  problem.variables[0].lower = 1001;
  problem.constraints[1] = {"", {{0, 1}, {2, -777}}, 1, 1};
  const auto solution =
      MakeSparseSolver(problem)->Solve(ObjectiveBox(1), {1}, kNever).value();
  EXPECT_EQ(ExactEvaluator(problem).ObjectiveSums(
                solution.value_or(ExactVector()))[0],
            2332);
}

// Random rows around a known solution are never refuted. With even terms and an
// odd side in a sum of two of them, they always are.
TEST(DivisibilityTest, RefutesJustTheRowsWithoutASolution) {
  for (int seed = 0; seed < Seeds(500); ++seed) {
    std::mt19937 random(seed);
    const auto pick = [&] { return static_cast<int>(random() % 13) - 6.0; };
    Model problem;
    std::vector<double> values;
    for (int j = 0; j < 6; ++j) {
      const bool is_integer = j > 0 || seed % 2 == 0;
      values.push_back(pick() + (is_integer ? 0 : 0.25));
      const double room = j == 5 && seed % 3 == 0 ? 0 : 100;
      problem.variables.push_back(
          {"", values[j] - room, values[j] + room, is_integer});
    }
    problem.constraints.resize(2 + seed % 3);
    for (Constraint& row : problem.constraints) {
      row.lower = 0;
      for (int j = 0; j < 6; ++j) {
        row.terms.push_back({j, pick() / 2});
        row.lower += row.terms[j].coefficient * values[j];
      }
      row.upper = row.lower;
    }
    ASSERT_FALSE(BreaksDivisibility(problem, BoundsOf(problem))) << seed;
    Constraint clash = problem.constraints.front();
    for (int j = 1; j < 6; ++j) clash.terms[j].coefficient += 2 * pick();
    clash.lower = clash.upper = clash.lower + 2 * pick() + 1;
    problem.constraints.push_back(clash);
    ASSERT_TRUE(BreaksDivisibility(problem, BoundsOf(problem))) << seed;
  }
}

// Columns are replaced, rows appended and changes taken back, and each solve is
// multiplied out. Sparse and dense solves both occur.
TEST(BasisFactorsTest, SolvesAfterEveryKindOfChange) {
  for (int seed = 0; seed < Seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const int size = 5 + 3 * (seed % 60);
    const auto line = [&](int length) {
      SparseLine entries;
      for (int i = 0; i < length; ++i) {
        if (random() % length < 2) entries.push_back({i, 1.0 + random() % 4});
      }
      return entries;
    };
    std::vector<SparseLine> given(size);
    std::vector<const SparseLine*> pointers;
    pointers.reserve(size);
    for (SparseLine& column : given) pointers.push_back(&(column = line(size)));
    BasisFactors factors;
    std::vector<SparseLine> basis;
    for (const int owner : factors.Factorize(pointers, {})) {
      basis.push_back(owner < size ? given[owner]
                                   : SparseLine{{owner - size, 1}});
    }
    for (int step = 0; step < 40; ++step) {
      const int length = basis.size();
      const SparseLine entering = line(length);
      MaskedVector x;
      MaskedVector y;
      x.Resize(length);
      y.Resize(length);
      x.AddMultiple(entering, 1);
      factors.Solve(
          x, step % 7 == 0 ? BasisFactors::kMoves : BasisFactors::kEntering);
      const int leaving =
          std::ranges::max_element(x.values()) - x.values().begin();
      y.Set(leaving, 1);
      factors.SolveTransposed(y, BasisFactors::kLeaving);
      std::vector<double> rest(length);
      SubtractMultiple<double>(entering, -1, rest);
      for (int i = 0; i < length; ++i) {
        SubtractMultiple<double>(basis[i], x[i], rest);
        ASSERT_NEAR(Dot<double>(basis[i], y.values()), i == leaving, 1e-7);
      }
      for (const double error : rest) ASSERT_NEAR(error, 0, 1e-7);
      if (step % 7 == 0) {
        for (const auto& [i, value] : entering)
          basis[i].push_back({length, value});
        basis.push_back({{length, 1}});
        factors.AppendRow(entering);
      } else if (x[leaving] > 0.1) {
        factors.ReplaceColumn(leaving);
        if (step % 5 == 0) {
          factors.KeepFirstChanges(factors.num_changes() - 1);
        } else {
          basis[leaving] = entering;
        }
      }
    }
  }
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
  // x >= 5 y, and x <= 7. The limit keeps the cost off any grid.
  const Model problem{
      .variables = {{.upper = 7}, {.upper = 2, .is_integer = true}},
      .constraints = {{.terms = {{0, 1}, {1, -5}}, .lower = 0}},
      .objectives = {{.terms = {{0, 1}}}}};
  ExactBoxLp exact(problem);
  ObjectiveBox box(1);
  box.upper[0] = 100;
  exact.SetGoal(box, {1});
  Incumbent incumbent(problem, exact);
  const auto is_misled_by = [&](int y, double cost) {
    incumbent.Start(box, {1});
    EXPECT_TRUE(
        incumbent
            .Propose({{1, y}}, {0, true, cost, cost}, {cost, 1.0 * y}, kNever)
            .ok());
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
