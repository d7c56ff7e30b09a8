// The floating-point filters, against exact arithmetic.

#include <algorithm>
#include <cmath>
#include <optional>
#include <random>
#include <vector>

#include "gtest/gtest.h"
#include "pareto/front/continuous/walk/basis_prover.h"
#include "pareto/front/continuous/walk/enclosure.h"
#include "pareto/front/continuous/walk/weight_cell.h"
#include "pareto/lp/exact/rational_simplex.h"
#include "pareto/lp/hybrid_simplex.h"
#include "tests/support/continuous_models.h"

namespace pareto::testing {
namespace {

bool Never() { return false; }

// By the seed: short decimals, all 17 digits, magnitudes from 1e-9 to 1e9, or
// rows that are nearly parallel.
Model AwkwardModel(int seed) {
  std::minstd_rand random(seed + 1);
  Model model = FractionalPacking(seed, 5 + seed % 9, 20, 2 + seed % 3);
  const Constraint first = model.constraints[0];
  for (Constraint& row : model.constraints) {
    for (auto& [j, value] : row.terms) {
      const double noise = random() * 0x1p-31;
      if (seed % 4 == 1) value *= 1 + noise;
      if (seed % 4 == 2) value *= std::pow(10, std::round(18 * noise) - 9);
      if (seed % 4 == 3) value = first.terms[j].coefficient + 1e-5 * noise;
    }
    if (seed % 4 == 3) row.upper = first.upper;
  }
  for (Variable& variable : model.variables) variable.upper = 0.1 * (3 + seed);
  return model;
}

// Appends the objectives as rows, and minimises their sum.
void MinimizeSum(const Model& model, HybridSimplex& simplex) {
  WholeTerms cost;
  for (const Objective& objective : model.objectives) {
    const int row = simplex.AddRow(DecimalTerms(objective.terms));
    cost.push_back({simplex.form().logical(row), 1});
  }
  ASSERT_TRUE(simplex.Minimize(cost, Never).ok());
}

Rational Scaled(const Fractions& values, int index, int exponent) {
  Rational value;
  values.Get(index, value);
  return value * Rational(std::ldexp(1, exponent));
}

// Checks the enclosure before and after each refinement.
void ExpectEncloses(Enclosure& enclosure, double bound,
                    const std::vector<Rational>& exact) {
  for (int round = 0; round < 4; ++round, enclosure.Refine()) {
    for (int i = 0; i < exact.size(); ++i) {
      const Rational miss = exact[i] - Rational(enclosure.heads()[i]);
      EXPECT_TRUE(abs(miss) <= enclosure.HeadRadius(bound));
      EXPECT_TRUE(abs(miss - Rational(enclosure.tails()[i])) <=
                  enclosure.Radius(bound));
    }
  }
}

TEST(EnclosureTest, HoldsTheExactValuesAndRowsOfTheInverse) {
  int narrow = 0;
  for (int seed = 0; seed < 120 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = AwkwardModel(seed);
    HybridSimplex simplex(model);
    MinimizeSum(model, simplex);
    const StandardForm& form = simplex.form();
    const std::optional<PreciseForm> precise = PreciseForm::Make(form);
    ASSERT_TRUE(precise);
    Basis basis = simplex.basis();
    Enclosure enclosure(form, *precise, basis);
    const double bound = enclosure.BoundInverse(Never);
    if (std::isinf(bound)) continue;
    RationalSimplex exact(form, basis);
    std::vector<Rational> expected(form.num_rows());
    for (int position = 0; position < form.num_rows(); ++position) {
      const int j = basis.basic(position);
      Fractions duals;
      ASSERT_TRUE(exact.SolveDuals({{j, 1}}, Never, duals));
      for (int i = 0; i < form.num_rows(); ++i) {
        expected[i] =
            Scaled(duals, i, -form.exponent(j) - form.row_exponent(i));
        EXPECT_TRUE(abs(expected[i]) <= bound);
      }
      ASSERT_TRUE(enclosure.SolveInverseRow(position));
      ExpectEncloses(enclosure, bound, expected);
    }
    ASSERT_TRUE(exact.ComputeValues(Never));
    for (int i = 0; i < form.num_rows(); ++i) {
      expected[i] = Scaled(exact.values(), i, -form.exponent(basis.basic(i)));
    }
    std::vector<Enclosure::Known> knowns;
    for (const int j : basis.displaced()) {
      knowns.push_back({j, precise->upper[j]});
    }
    ASSERT_TRUE(enclosure.SolveBasics(knowns));
    ExpectEncloses(enclosure, bound, expected);
    narrow += enclosure.Radius(bound) < 1e-22 * enclosure.largest();
  }
  EXPECT_GT(narrow, 80);
}

// Small whole coefficients, so that ties abound, plus tiny ones that break
// some.
class TiedRows : public WeightCell::ExactRows {
 public:
  static constexpr int kCount = 16;
  static constexpr int kTinyBits = 45;

  TiedRows(int seed, int size) : size_(size), random_(seed + 1) {
    for (std::vector<Integer>& row : rows_) {
      for (int k = 0; k < size; ++k) {
        row.emplace_back(Integer(Between(-1, 3)) << kTinyBits);
        row.back() += seed % 2 * Between(-1, 1);
      }
      row.emplace_back(Between(-100000, 900000));
    }
    // Opposite rows leave at most a flat cell.
    for (int k = 0; k < size && seed % 5 == 0; ++k) rows_[1][k] = -rows_[0][k];
  }

  bool GetExactRow(int index, std::vector<Integer>& row) override {
    row = rows_[index];
    return true;
  }

  // Each coefficient is off by nearly the whole error, or by half a unit.
  WeightCell::RoundedRows Rounded(double error) {
    WeightCell::RoundedRows rounded = {.largest = 4, .error = error};
    for (int k = 0; k < size_; ++k) {
      std::vector<double>& coefficients = rounded.rows.emplace_back();
      for (const std::vector<Integer>& row : rows_) {
        coefficients.push_back(std::ldexp(row[k].get_d(), -kTinyBits) +
                               std::min(0.9 * error, 0.5) * Between(-1, 1));
      }
    }
    return rounded;
  }

 private:
  int Between(int low, int high) { return low + random_() % (high - low + 1); }

  int size_;
  std::minstd_rand random_;
  std::vector<Integer> rows_[kCount];
};

// With an error beyond all coefficients, every side is decided exactly.
TEST(WeightCellTest, NoErrorWithinTheBoundChangesTheCell) {
  int solid = 0;
  int flat = 0;
  for (int seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    TiedRows rows(seed, 2 + seed / 2 % 4);
    const auto find = [&](double error) {
      WeightCell cell;
      WeightCell::RoundedRows rounded = rows.Rounded(error);
      if (!cell.Find(rounded, rows)) return std::vector<int>{};
      std::vector<int> result = cell.facets();
      std::ranges::sort(result);
      result.push_back(cell.is_solid());
      return result;
    };
    const std::vector<int> exact = find(100);
    for (const double error : {0.0, 1e-13, 1e-7, 1e-2}) {
      EXPECT_EQ(find(error), exact) << error;
    }
    if (!exact.empty()) ++(exact.back() != 0 ? solid : flat);
  }
  EXPECT_GT(solid, 200);
  EXPECT_GT(flat, 10);
}

void ExpectRoundsCorrectly(BasisProver& prover, const std::vector<Term>& values,
                           const Fractions& low, const Fractions& high) {
  ASSERT_TRUE(prover.SolveExactly());
  const ExactVector& exact = prover.ExactSolution();
  ASSERT_EQ(values.size(), exact.size());
  for (int e = 0; e < exact.size(); ++e) {
    EXPECT_EQ(values[e].variable, exact[e].index);
    EXPECT_EQ(values[e].coefficient, NearestDouble(exact[e].value));
  }
  const Fractions objectives = prover.ExactObjectives();
  for (int k = 0; k < objectives.numerators.size(); ++k) {
    EXPECT_TRUE(Scaled(low, k, 0) <= Scaled(objectives, k, 0));
    EXPECT_TRUE(Scaled(high, k, 0) >= Scaled(objectives, k, 0));
  }
}

TEST(BasisProverTest, RoundsCorrectlyAlongARandomWalk) {
  const StopSignal never = Never;
  int rounded = 0;
  for (int seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::minstd_rand random(seed + 1);
    const Model model = AwkwardModel(seed);
    HybridSimplex simplex(model);
    MinimizeSum(model, simplex);
    const std::optional<WalkStart> start = WalkStart::Make(
        simplex, model.objectives.size(), HybridSimplex::Proof::kAlways);
    ASSERT_TRUE(start);
    BasisProver prover(*start, never);
    BasisProver::Crossing next = {start->placement};
    for (int step = 0; step < 30; ++step) {
      prover.MoveTo(next.basis);
      if (!prover.BoundInverse(next.lineage) || !prover.ProveVertex()) break;
      std::vector<Term> values;
      Fractions low;
      Fractions high;
      if (prover.RoundSolution(values, low, high)) {
        ExpectRoundsCorrectly(prover, values, low, high);
        ++rounded;
      }
      if (!prover.ProveCell()) break;
      const std::vector<int>& facets = prover.cell().facets();
      if (facets.empty()) break;
      if (!prover.Cross(facets[random() % facets.size()], next)) break;
    }
  }
  EXPECT_GT(rounded, 1000);
}

}  // namespace
}  // namespace pareto::testing
