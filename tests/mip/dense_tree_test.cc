#include "pareto/mip/dense/dense_tree.h"

#include <algorithm>
#include <functional>
#include <map>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/exact_evaluator.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

using Solutions = std::set<std::vector<double>>;

ExactVector Exact(const std::vector<double>& values) {
  ExactVector solution;
  for (int j = 0; j < values.size(); ++j) solution.push_back({j, values[j]});
  return solution;
}

// Never splits its zone, so the tree must come to every solution in it.
class Lister : public DenseTree::Listener {
 public:
  Lister(const Model& problem, const std::vector<Rational>& corner)
      : size_(problem.variables.size()), evaluator_(problem), corner_(corner) {}

  Solutions List(DenseTree& tree) {
    std::vector<double> corner;
    corner.reserve(corner_.size());
    for (const Rational& limit : corner_)
      corner.push_back(NearestDouble(limit));
    seen_.clear();
    do {
      tree.AddZone(corner);
    } while (!tree.Search(*this).value());
    return seen_;
  }

  bool IsInZone(const std::vector<double>& values) const {
    const ExactVector solution = Exact(values);
    const std::vector<Rational> point = evaluator_.ObjectiveSums(solution);
    return !evaluator_.FindViolation(solution) &&
           std::ranges::equal(point, corner_, std::less_equal());
  }

 private:
  absl::Status OnAssignment(const Assignment& assignment) override {
    std::vector<double> values(size_);
    for (const auto& [j, value] : assignment) values[j] = value;
    if (IsInZone(values)) seen_.insert(values);
    return absl::OkStatus();
  }
  absl::Status OnPoll() override { return absl::OkStatus(); }

  const int size_;
  const ExactEvaluator evaluator_;
  const std::vector<Rational> corner_;
  Solutions seen_;
};

// Each corner is a solution's own point, so any rounding the wrong way shows.
TEST(DenseTreeTest, ComesToEverySolutionInAZoneWithAndWithoutTheSieve) {
  int64_t nodes_saved = 0;
  for (const Coefficients coefficients : kAllCoefficients) {
    for (int seed = 0; seed < 24; ++seed) {
      const Model problem = ToMinimization(
          RandomModel(seed, coefficients,
                      {.objectives = 1 + seed % 4, .max_assignments = 600}));
      const std::vector<Solution> all = EnumerateSolutions(problem);
      if (all.empty() || !SuitsDenseTree(problem)) continue;
      const ExactVector chosen = Exact(all[seed * 31 % all.size()].values);
      Lister lister(problem, ExactEvaluator(problem).ObjectiveSums(chosen));
      Solutions expected;
      for (const Solution& solution : all) {
        if (lister.IsInZone(solution.values)) expected.insert(solution.values);
      }
      for (const double limit : {0.0, 3.0, kInfinity}) {
        DenseTree tree(problem);
        tree.SetSieveLimit(limit);
        ASSERT_EQ(lister.List(tree), expected)
            << "seed " << seed << ", limit " << limit;
        if (limit != 3) nodes_saved += (limit == 0 ? 1 : -1) * tree.nodes();
      }
    }
  }
  EXPECT_GT(nodes_saved, 1000);
}

class WideZoneTest : public ::testing::Test {
 protected:
  Solutions List(int margin, double sieve_limit, size_t stack_bytes = 1 << 30) {
    DenseTree tree(problem_, stack_bytes);
    tree.SetSieveLimit(sieve_limit);
    return Lister(problem_, {best_[0] + margin, best_[1] + margin}).List(tree);
  }

  const Model problem_ = ToMinimization(Knapsack(1, 60, 2));
  const std::vector<double> best_ = SolveAll(problem_, {}).Front().at(3);
};

TEST_F(WideZoneTest, LosesNothingWhenShortOfMemory) {
  const Solutions expected = List(60, 0);
  EXPECT_GT(expected.size(), 20);
  EXPECT_EQ(List(60, 0, 0), expected);
  EXPECT_EQ(List(60, 0, 20'000), expected);
}

TEST_F(WideZoneTest, LosesNothingWhenTheSieveOverflows) {
  const Solutions expected = List(70, 0);
  EXPECT_GT(expected.size(), 2500);
  EXPECT_EQ(List(70, kInfinity), expected);
}

// So many variables that the root leaves most of its columns out, but so few
// units to spend on them that every solution can be tried.
class WideModel {
 public:
  explicit WideModel(int seed) : random_(seed), is_tall_(seed % 4 == 3) {
    const int size = is_tall_ ? 640 : 340;
    for (int j = 0; j < size; ++j) {
      const double lower = seed % 2 == 0 ? 0 : Draw(-2, 2);
      problem_.variables.push_back(
          {.lower = lower, .upper = lower + Draw(1, 2), .is_integer = true});
    }
    const int spread = seed % 3 == 0 ? 8 : 1000;
    for (int k = 0; k < 2 + seed % 5 / 3; ++k) {
      problem_.objectives.push_back(
          {.terms = DrawTerms(1, seed % 5 == 0 ? -spread : 0, spread)});
    }
    AddRow(DrawTerms(1, 1, 1), seed % 5 == 0 ? 0 : 2, 2);
    for (int i = 0; i < (is_tall_ ? 32 : 7); ++i) {
      if (is_tall_) {
        AddRow(DrawTerms(8, 1, 3), -kInfinity, 2);
      } else {
        i < 2 ? AddRow(DrawTerms(2, 1, 1), 1, 1)
              : AddRow(DrawTerms(2, -9, 9), -6, 7);
      }
    }
  }

  const Model& problem() const { return problem_; }

  // The point of each solution, and the two variables that have a unit more
  // than their lower bounds. The one past the last stands for none.
  std::multimap<std::vector<double>, std::pair<int, int>> Enumerate() const {
    const int size = problem_.variables.size();
    const auto spread = [&](const std::vector<Term>& terms) {
      std::vector<double> row(size +
                              2);  // The last is the sum at the lower bounds.
      for (const auto& [j, coefficient] : terms) {
        row[j] = coefficient;
        row.back() += coefficient * problem_.variables[j].lower;
      }
      return row;
    };
    std::vector<std::pair<int, int>> pairs;
    for (int a = 0; a <= size; ++a) {
      const bool takes_two = a == size || problem_.variables[a].upper >
                                              problem_.variables[a].lower + 1;
      for (int b = takes_two ? a : a + 1; b <= size; ++b)
        pairs.emplace_back(a, b);
    }
    for (const Constraint& constraint : problem_.constraints) {
      std::erase_if(
          pairs, [&, row = spread(constraint.terms)](const auto& pair) {
            const double sum = row.back() + row[pair.first] + row[pair.second];
            return sum < constraint.lower || sum > constraint.upper;
          });
    }
    std::vector<std::vector<double>> costs(problem_.objectives.size());
    std::ranges::transform(problem_.objectives, costs.begin(), spread,
                           &Objective::terms);
    std::multimap<std::vector<double>, std::pair<int, int>> solutions;
    for (const auto& pair : pairs) {
      std::vector<double> point(costs.size());
      std::ranges::transform(costs, point.begin(), [&](const auto& row) {
        return row.back() + row[pair.first] + row[pair.second];
      });
      solutions.emplace(point, pair);
    }
    return solutions;
  }

  std::vector<double> Values(std::pair<int, int> raised) const {
    std::vector<double> values(problem_.variables.size());
    for (int j = 0; j < values.size(); ++j) {
      values[j] = problem_.variables[j].lower + (j == raised.first) +
                  (j == raised.second);
    }
    return values;
  }

 private:
  double Draw(int least, int most) {
    return least + static_cast<int>(random_() % (most - least + 1));
  }

  std::vector<Term> DrawTerms(int one_in, int least, int most) {
    std::vector<Term> terms;
    for (int j = 0; j < problem_.variables.size(); ++j) {
      const double coefficient = Draw(least, most);
      if (coefficient != 0 && Draw(1, one_in) == 1)
        terms.push_back({j, coefficient});
    }
    return terms;
  }

  // The sides count from all the variables at their lower bounds.
  void AddRow(const std::vector<Term>& terms, double lower, double upper) {
    double base = 0;
    for (const auto& [j, coefficient] : terms)
      base += coefficient * problem_.variables[j].lower;
    problem_.constraints.push_back(
        {.terms = terms, .lower = base + lower, .upper = base + upper});
  }

  std::mt19937 random_;
  const bool is_tall_;
  Model problem_;
};

TEST(DenseTreeTest, LosesNothingToTheColumnsThatAWideRootLeavesOut) {
  for (int seed = 0; seed < 12; ++seed) {
    const WideModel model(seed);
    const auto solutions = model.Enumerate();
    const auto is_at_most = [](const auto& a, const auto& b) {
      return std::ranges::equal(a, b, std::less_equal());
    };
    std::vector<std::vector<double>> front;
    for (const auto& solution : solutions) {
      const auto beats = [&](const auto& point) {
        return is_at_most(point, solution.first);
      };
      if (std::ranges::none_of(front, beats)) front.push_back(solution.first);
    }
    ASSERT_EQ(SolveAll(model.problem(), {.threads = 1}).Front(), front)
        << "seed " << seed;

    // One tree, so that its root has to move.
    DenseTree tree(model.problem(), seed % 3 == 1 ? 0 : 1 << 30);
    for (std::vector<double> corner :
         {front.front(), front.back(), front[front.size() / 2]}) {
      for (double& limit : corner) limit += seed % 3 == 0 ? 1 : 60;
      Solutions expected;
      for (const auto& [point, raised] : solutions) {
        if (is_at_most(point, corner)) expected.insert(model.Values(raised));
      }
      ASSERT_EQ(
          Lister(model.problem(), {corner.begin(), corner.end()}).List(tree),
          expected)
          << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace pareto::testing
