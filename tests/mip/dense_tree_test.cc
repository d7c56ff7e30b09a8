#include "pareto/mip/dense_tree.h"

#include <algorithm>
#include <functional>
#include <set>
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

}  // namespace
}  // namespace pareto::testing
