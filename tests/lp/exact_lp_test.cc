#include "pareto/lp/exact_lp.h"

#include <algorithm>
#include <map>
#include <optional>

#include "gtest/gtest.h"
#include "pareto/lp/algebra/modular.h"
#include "pareto/lp/exact/binary_expansion.h"
#include "pareto/model/exact_evaluator.h"
#include "tests/support/continuous_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

bool Never() { return false; }

ExactVector Cost(const Model& model) {
  return DecimalTerms(model.objectives[0].terms);
}

// The model whose solutions are the rays of `model`.
Model Recession(Model model) {
  const auto flatten = [](auto& item) {
    if (item.lower != -kInfinity) item.lower = 0;
    if (item.upper != kInfinity) item.upper = 0;
  };
  std::ranges::for_each(model.variables, flatten);
  std::ranges::for_each(model.constraints, flatten);
  return model;
}

void ExpectMatchesEnumeration(const Model& model, const ExactLpResult& result) {
  const Generators image = Image(model);
  ASSERT_EQ(result.status == LpStatus::kInfeasible, image.points.empty());
  if (image.points.empty()) return;
  const ExactEvaluator evaluator(model);
  EXPECT_EQ(evaluator.FindViolation(result.solution), std::nullopt);
  EXPECT_EQ(evaluator.ObjectiveSums(result.solution)[0], result.value);
  const bool unbounded = std::ranges::any_of(
      image.rays, [](const Coordinates& ray) { return ray[0] < 0; });
  ASSERT_EQ(result.status == LpStatus::kUnbounded, unbounded);
  if (unbounded) {
    const Model cone = Recession(model);
    EXPECT_EQ(ExactEvaluator(cone).FindViolation(result.ray), std::nullopt);
    EXPECT_LT(evaluator.ObjectiveSums(result.ray)[0], 0);
  } else {
    EXPECT_EQ(result.value,
              (*std::min_element(image.points.begin(), image.points.end()))[0]);
  }
}

// Gives `model` and `lp` the cost, a variable's bounds and a row of `donor`.
void Mutate(const Model& donor, int round, Model& model, ExactLp& lp) {
  const int size = model.variables.size();
  const auto fitting = [&](std::vector<Term> terms) {
    std::erase_if(terms, [&](Term term) { return term.variable >= size; });
    return terms;
  };
  model.objectives[0].terms = fitting(donor.objectives[0].terms);
  const Variable& variable = model.variables[round % size] = donor.variables[0];
  lp.SetVariableBounds(round % size, DecimalBound(variable.lower),
                       DecimalBound(variable.upper));
  if (donor.constraints.empty()) return;
  if (model.constraints.empty() || round == 2) {
    model.constraints.push_back({.terms = fitting(donor.constraints[0].terms)});
    lp.AddRow(DecimalTerms(model.constraints.back().terms));
  }
  Constraint& row = model.constraints.back();
  row.lower = donor.constraints[0].lower;
  row.upper = donor.constraints[0].upper;
  lp.SetRowBounds(model.constraints.size() - 1, DecimalBound(row.lower),
                  DecimalBound(row.upper));
}

class SmallLpTest : public ::testing::TestWithParam<Numbers> {};

TEST_P(SmallLpTest, MatchesEnumerationAsTheProgramChanges) {
  std::map<LpStatus, int> seen;
  for (int seed = 0; seed < 400 && !HasFailure(); ++seed) {
    Model model = SmallContinuousModel(seed, GetParam(), 1);
    ExactLp lp(model);
    for (int round = 0; round < 5; ++round) {
      SCOPED_TRACE(::testing::Message() << "seed " << seed << " " << round);
      const auto result = lp.Minimize(Cost(model), Never);
      ASSERT_TRUE(result.ok()) << result.status();
      ExpectMatchesEnumeration(model, *result);
      ++seen[result->status];
      Mutate(SmallContinuousModel(~(5 * seed + round), GetParam(), 1), round,
             model, lp);
    }
  }
  EXPECT_EQ(seen.size(), 3);
}

INSTANTIATE_TEST_SUITE_P(AllNumbers, SmallLpTest,
                         ::testing::ValuesIn(kAllNumbers));

void ExpectFindsOptimum(const PlantedProgram& planted) {
  ExactLp lp(planted.model);
  const auto result = lp.Minimize(Cost(planted.model), Never);
  ASSERT_TRUE(result.ok()) << result.status();
  ASSERT_EQ(result->status, LpStatus::kOptimal);
  EXPECT_EQ(result->value, planted.optimum);
  EXPECT_EQ(ExactEvaluator(planted.model).FindViolation(result->solution),
            std::nullopt);

  // Asking for ever so slightly less is infeasible.
  const Rational less = result->value - DecimalValue(1e-30);
  lp.SetRowBounds(lp.AddRow(Cost(planted.model)), std::nullopt, less);
  EXPECT_EQ(lp.Minimize(Cost(planted.model), Never)->status,
            LpStatus::kInfeasible);
}

TEST(ExactLpTest, SolvesLargeSparseDegeneratePrograms) {
  ExpectFindsOptimum(PlantProgram(1, 2000, 3000, 3));
}

TEST(ExactLpTest, SolvesDenseDegeneratePrograms) {
  for (int seed = 0; seed < 5; ++seed) {
    ExpectFindsOptimum(PlantProgram(seed, 80, 100, 40));
  }
}

// An exact solve survives a wrong answer here, by a slow way round.
TEST(BinaryExpansionTest, RecoversFractionsFromDigitsOfEitherSign) {
  gmp_randclass random(gmp_randinit_default);
  for (int bits = 3; bits < 400; bits += 7) {
    const Integer denominator = random.get_z_bits(bits) + 1;
    std::vector<Rational> values = {0};
    for (const int sign : {1, -1, -1, 1}) {
      const Integer numerator = sign * Integer(random.get_z_bits(bits + 20));
      values.emplace_back(Rational(numerator) / denominator / (2 + sign));
    }
    BinaryExpansion expansion;
    std::vector<Rational> rests = values;
    const Integer start = Integer(1) << (bits + 20);
    for (Rational& rest : rests) rest /= start;
    for (int exponent = bits + 20; exponent > -2 * bits - 30;) {
      const int shift = 10 + bits % 41;
      std::vector<int64_t> digits;
      for (Rational& rest : rests) {
        rest <<= shift;
        rest -= digits.emplace_back(Floor(rest + Rational(1, 2)).get_si());
      }
      expansion.Append(digits, exponent -= shift);
    }
    Fractions found = {std::vector<Integer>(values.size())};
    ASSERT_TRUE(expansion.Reconstruct(found)) << bits;
    for (int i = 0; i < values.size(); ++i) {
      EXPECT_EQ(Rational(found.numerators[i]) / found.denominator, values[i]);
    }
  }
}

// The one row has a coefficient that the modular solver takes for 0.
TEST(ExactLpTest, SolvesABasisThatIsSingularModuloThePrime) {
  ExactLp lp(Model{.variables = {{}}});
  const Rational prime = Integer(Modular::kPrime);
  lp.SetRowBounds(lp.AddRow({{0, prime}}), Rational(3), std::nullopt);
  const absl::StatusOr<ExactLpResult> result = lp.Minimize({{0, 1}}, Never);
  ASSERT_TRUE(result.ok());
  EXPECT_EQ(result->value, 3 / prime);
}

TEST(ExactLpTest, CrossedBoundsAreInfeasibleUntilMended) {
  ExactLp lp(Model{.variables = {{}}});
  const Rational third(1, 3);
  lp.SetVariableBounds(0, third + DecimalValue(1e-40), third);
  EXPECT_EQ(lp.Minimize({{0, 1}}, Never)->status, LpStatus::kInfeasible);
  lp.SetVariableBounds(0, third - DecimalValue(1e-40), third);
  EXPECT_EQ(lp.Minimize({{0, -1}}, Never)->value, -third);
}

TEST(ExactLpTest, StopsWhenAskedAndCanBeUsedAgain) {
  const PlantedProgram planted = PlantProgram(7, 30, 40, 10);
  int stopped = 0;
  for (int patience = 0;; ++patience) {
    ExactLp lp(planted.model);
    int calls = 0;
    const auto result =
        lp.Minimize(Cost(planted.model), [&] { return ++calls > patience; });
    EXPECT_EQ(lp.Minimize(Cost(planted.model), Never)->value, planted.optimum);
    if (result.ok()) break;
    EXPECT_TRUE(absl::IsCancelled(result.status()));
    ++stopped;
  }
  EXPECT_GT(stopped, 10);
}

}  // namespace
}  // namespace pareto::testing
