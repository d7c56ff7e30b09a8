#include <map>
#include <memory>
#include <set>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/front_stream.h"
#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/presolve/clique_rows.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/mip/solution_enumerator.h"
#include "pareto/model/instruction_set.h"
#include "pareto/model/work.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

TEST(PresolveTest, KeepsTheFront) {
  for (int seed = 0; seed < 1400; ++seed) {
    Model problem = ToMinimization(RandomModel(seed, kAllCoefficients[seed % 7],
                                               {.max_assignments = 100}));
    const std::vector<Coordinates> front = EnumerateFront(problem);
    ASSERT_EQ(Presolve(problem) ? EnumerateFront(problem)
                                : std::vector<Coordinates>(),
              front)
        << "seed " << seed;
  }
}

TEST(PresolveTest, ShrinksBigMToWhatTheFlowNeeds) {
  Model problem{.variables = {{}, {.upper = 1, .is_integer = true}},
                .constraints = {{.terms = {{0, 1}, {1, -1e9}}, .upper = 0},
                                {.terms = {{0, 1}}, .lower = 0, .upper = 4.5}},
                .objectives = {{.terms = {{0, -1}}}, {.terms = {{1, 1}}}}};
  ASSERT_TRUE(Presolve(problem));
  EXPECT_GE(problem.constraints[0].terms[1].coefficient, -6);
  EXPECT_LE(problem.constraints[0].terms[1].coefficient, -4.5);
}

TEST(CliqueRowsTest, KeepEverySolutionInFewerRows) {
  const auto solutions = [](const Model& model) {
    std::vector<std::vector<double>> all;
    for (const Solution& solution : EnumerateSolutions(model))
      all.push_back(solution.values);
    return all;
  };
  size_t rows_left = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Model problem = ManyShortRows(seed, 7, 15, 1);
    const auto expected = solutions(problem);
    WidenCliqueRows(problem);
    ASSERT_EQ(solutions(problem), expected) << "seed " << seed;
    rows_left += problem.constraints.size();
  }
  EXPECT_LT(rows_left, 40 * 12);
}

TEST(KernelTest, EveryInstructionSetGivesTheFront) {
  const Model model = Knapsack(7, 14, 3);
  // Ends with the best, which is the default.
  for (int set = 0; set <= static_cast<int>(BestInstructionSet()); ++set) {
    current_instruction_set = static_cast<InstructionSet>(set);
    const Result result = SolveAll(model, {.threads = 1});
    EXPECT_EQ(result.summary.outcome, Outcome::kComplete);
    EXPECT_EQ(CheckIntegerFront(model, result), "") << "set " << set;
  }
}

// Answers with its number, or if that is 0, works until it is stopped.
class NumberedSolver : public BoxSolver {
 public:
  NumberedSolver(int number, int& calls) : number_(number), calls_(calls) {}

  BoxAnswer Solve(const ObjectiveBox&, const std::vector<double>&,
                  const StopSignal& stop) override {
    ++calls_;
    if (number_ != 0) return ExactVector{{0, number_}};
    while (!stop()) CountWork(1000);
    return absl::CancelledError();
  }

 private:
  const int number_;
  int& calls_;
};

class EscalatingSolverTest : public ::testing::Test {
 protected:
  std::unique_ptr<BoxSolver> Make(int preferred, int rival) {
    return MakeEscalatingSolver(
        std::make_unique<NumberedSolver>(preferred, preferred_calls_),
        [=, this] {
          return std::make_unique<NumberedSolver>(rival, rival_calls_);
        },
        0.001);
  }

  static Rational Ask(BoxSolver& solver) {
    const BoxAnswer answer =
        solver.Solve(ObjectiveBox(1), {1}, [] { return false; });
    return answer.value().value_or(ExactVector(1)).front().value;
  }

  int preferred_calls_ = 0;
  int rival_calls_ = 0;
};

TEST_F(EscalatingSolverTest, KeepsToThePreferredSolverWhileItFinishes) {
  EXPECT_EQ(Ask(*Make(1, 2)), 1);
  EXPECT_EQ(rival_calls_, 0);
}

TEST_F(EscalatingSolverTest, TurnsToTheRivalButKeepsTryingThePreferredSolver) {
  const auto solver = Make(0, 2);
  EXPECT_EQ(Ask(*solver), 2);
  EXPECT_EQ(Ask(*solver), 2);
  EXPECT_EQ(preferred_calls_, 2);
}

TEST_F(EscalatingSolverTest, AStopIsNotAnEmptyBox) {
  const BoxAnswer answer = Make(0, 0)->Solve(ObjectiveBox(1), {1},
                                             [&] { return rival_calls_ == 3; });
  EXPECT_TRUE(absl::IsCancelled(answer.status()));
}

TEST(SolutionEnumeratorTest, ListsEachSolutionOfAPointOnce) {
  using Values = std::multiset<std::vector<double>>;
  for (int seed = 0; seed < 300; ++seed) {
    const Model problem = ToMinimization(
        RandomModel(seed, kAllCoefficients[seed % 2 == 0 ? 0 : seed % 7],
                    {.max_assignments = 60, .continuous = seed % 5 == 0}));
    std::map<Coordinates, Values> expected;
    for (const Solution& solution : EnumerateSolutions(problem)) {
      expected[solution.point].insert(solution.values);
    }
    const auto enumerator = MakeSolutionEnumerator(
        seed % 3 == 0 ? WithBoundsAsRows(problem) : problem);
    for (const auto& [point, solutions] : expected) {
      Values found;
      const auto record = [&](const ExactVector& solution) {
        std::vector<double> values(problem.variables.size());
        for (const auto& [j, value] : solution) {
          if (j < values.size() && problem.variables[j].is_integer) {
            values[j] = value.get_d();
          }
        }
        found.insert(values);
        return absl::OkStatus();
      };
      ASSERT_EQ(enumerator->ForEachAt(
                    point, [] { return false; }, record),
                absl::OkStatus());
      ASSERT_EQ(found, solutions) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace pareto::testing
