#include "pareto/front/continuous/vertex_front.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>
#include <random>
#include <utility>
#include <vector>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/model/instruction_set.h"
#include "tests/support/continuous_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

using ::testing::ElementsAre;
using Rows = std::vector<std::vector<double>>;

constexpr char kWalk[] = "basis-walk";

struct Front : FrontSink {
  bool OnPoint(const Point& point) override {
    points.push_back(point.objectives);
    std::vector<double>& solution = solutions.emplace_back(point.objectives);
    for (const auto& [j, value] : point.variables) {
      solution.insert(solution.end(), {1.0 * j, value});
    }
    return points.size() != most_points;
  }
  bool OnDirection(const Direction& direction) override {
    directions.push_back(direction.objectives);
    return true;
  }
  bool OnFacet(const Facet& facet) override {
    facets.push_back(facet.weights);
    facets.back().push_back(facet.bound);
    return true;
  }

  int most_points = -1;
  Rows points;
  Rows solutions;  // Each point, followed by indices and values.
  Rows directions;
  Rows facets;
  Summary summary;
};

Front FindFront(const Model& model, const VertexOptions& options,
                const WeightedSumLpFactory& make_lp = nullptr,
                int most_points = -1) {
  Front front;
  front.most_points = most_points;
  const SolveOptions solve_options;
  const Model problem = ToMinimization(model);
  FrontStream stream(model, solve_options, Coverage::kVertices, front);
  front.summary =
      stream.Finish(make_lp ? FindVertices(problem, options, make_lp, stream)
                            : FindVertices(problem, options, stream));
  for (Rows* rows :
       {&front.points, &front.solutions, &front.directions, &front.facets}) {
    std::ranges::sort(*rows);
  }
  return front;
}

std::vector<double> Rounded(const Coordinates& exact) {
  std::vector<double> row(exact.size());
  std::ranges::transform(exact, row.begin(), NearestDouble);
  return row;
}

Rows Rounded(const std::vector<Coordinates>& exact) {
  Rows rows;
  for (const Coordinates& row : exact) rows.push_back(Rounded(row));
  std::ranges::sort(rows);
  return rows;
}

bool IsUnitRay(const Coordinates& ray) {
  return std::ranges::all_of(ray, [](const Rational& c) { return c >= 0; });
}

// Outputs are correctly rounded, so they must match to the last bit.
void ExpectMatchesEnumeration(const Model& model, const Front& front) {
  EXPECT_EQ(front.summary.proof, Proof::kExact);
  const Generators image = Image(model);
  std::vector<Coordinates> facets;
  Generators extremes;
  Outcome outcome = Outcome::kInfeasible;
  if (!image.points.empty()) {
    facets = UpperFacets(image);
    extremes = Extremes(facets, model.objectives.size());
    outcome =
        extremes.points.empty() ? Outcome::kUnbounded : Outcome::kComplete;
  }
  ASSERT_EQ(front.summary.outcome, outcome) << front.summary.detail;
  if (outcome == Outcome::kUnbounded) {
    const int named = front.summary.unbounded_objective.value_or(-1);
    EXPECT_TRUE(std::ranges::any_of(
        image.rays, [&](const Coordinates& ray) { return ray.at(named) < 0; }));
    facets.clear();
  }
  std::erase_if(extremes.rays, IsUnitRay);
  EXPECT_EQ(front.points, Rounded(extremes.points));
  EXPECT_EQ(front.directions, Rounded(extremes.rays));
  EXPECT_EQ(front.facets, Rounded(facets));
}

class SmallFrontTest : public ::testing::TestWithParam<Numbers> {};

TEST_P(SmallFrontTest, MatchesEnumeration) {
  // Enumeration is slow with numbers of hundreds of digits.
  const int models = GetParam() == Numbers::kExtreme ? 150 : 600;
  std::map<Outcome, int> outcomes;
  int with_directions = 0;
  int walked = 0;
  for (int seed = 0; seed < models && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = SmallContinuousModel(seed, GetParam(), 1 + seed % 5);
    const Front front =
        FindFront(model, {.facets = true, .threads = 1 + seed % 3});
    ExpectMatchesEnumeration(model, front);
    ++outcomes[front.summary.outcome];
    with_directions += !front.directions.empty();
    const Front walk = FindFront(model, {});
    EXPECT_EQ(walk.summary.outcome, front.summary.outcome);
    EXPECT_EQ(walk.points, front.points);
    EXPECT_EQ(walk.directions, front.directions);
    walked += walk.summary.method == kWalk && walk.points.size() > 1;
  }
  if (GetParam() != Numbers::kExtreme) {
    EXPECT_GT(walked, 20);
  }
  EXPECT_EQ(outcomes.size(), 3);
  EXPECT_GT(with_directions, 0);
}

// Every point is within less than a step if each true vertex is.
void ExpectWithinSteps(const Model& model, const std::vector<double>& steps,
                       const Front& front) {
  const Generators exact = Extremes(UpperFacets(Image(model)), steps.size());
  Generators found = {.rays = exact.rays};
  for (const Coordinates& vertex : exact.points) {
    if (std::ranges::binary_search(front.points, Rounded(vertex))) {
      found.points.push_back(vertex);
    }
  }
  ASSERT_EQ(found.points.size(), front.points.size());
  Coordinates exact_steps(steps.size());
  std::ranges::transform(steps, exact_steps.begin(), DecimalValue);
  for (const Coordinates& facet : UpperFacets(found)) {
    const Rational allowed = InnerProduct(facet, exact_steps);
    for (const Coordinates& vertex : exact.points) {
      const Rational gap = facet.back() - InnerProduct(facet, vertex);
      EXPECT_TRUE(gap <= 0 || gap < allowed);
    }
  }
}

TEST(VertexFrontTest, StepsThinTheFrontAndStillCoverIt) {
  int thinned = 0;
  for (int seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const int objectives = 2 + seed % 3;
    const Model model = SmallContinuousModel(
        seed, seed % 2 == 0 ? Numbers::kTied : Numbers::kDecimal, objectives);
    const Front whole = FindFront(model, {.facets = true});
    std::vector<double> steps(objectives);
    for (int k = 0; k < objectives; ++k) steps[k] = (seed / (k + 5) % 5) / 2.0;
    const Front front = FindFront(
        model, {.steps = steps, .facets = true, .threads = 1 + seed % 2});
    ASSERT_EQ(front.summary.outcome, whole.summary.outcome);
    if (front.summary.outcome != Outcome::kComplete) continue;
    ExpectWithinSteps(model, steps, front);
    EXPECT_EQ(front.directions, whole.directions);
    EXPECT_TRUE(std::ranges::includes(whole.facets, front.facets));
    thinned += front.points.size() < whole.points.size();
  }
  EXPECT_GT(thinned, 50);
}

// The search starts at (1, 1), which is 1 worse than (0, 3) and than (3, 0).
TEST(VertexFrontTest, AGapOfAWholeStepIsTooWide) {
  const Model model = {
      .variables = {{}, {}},
      .constraints = {{.terms = {{0, 2}, {1, 1}}, .lower = 3},
                      {.terms = {{0, 1}, {1, 2}}, .lower = 3}},
      .objectives = {{.terms = {{0, 1}}}, {.terms = {{1, 1}}}}};
  EXPECT_EQ(FindFront(model, {.steps = {1, 1}}).points.size(), 3);
  EXPECT_EQ(FindFront(model, {.steps = {1.01, 1.01}}).points.size(), 1);
}

INSTANTIATE_TEST_SUITE_P(AllNumbers, SmallFrontTest,
                         ::testing::ValuesIn(kAllNumbers));

TEST(VertexFrontTest, MatchesEnumerationWithManyObjectives) {
  int solved = 0;
  for (int seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        SmallContinuousModel(seed, Numbers::kTied, seed % 2 == 0 ? 32 : 9);
    // Enumeration cannot keep up with the facets of larger ones.
    if (model.variables.size() > 2 || FeasibleSet(model).points.size() > 3)
      continue;
    const Front front = FindFront(model, {.facets = true});
    ExpectMatchesEnumeration(model, front);
    solved += front.points.size() > 1;
  }
  EXPECT_GT(solved, 5);
}

TEST(VertexFrontTest, MatchesEnumerationWithAVariableForEachOf32Objectives) {
  Model model = {.constraints = {{.lower = 6}, {.lower = 2}}};
  for (int k = 0; k < 32; ++k) {
    model.variables.emplace_back();
    model.objectives.push_back({.terms = {{k, 1}}});
    model.constraints[0].terms.push_back({k, 1.0 + k % 3});
  }
  model.constraints[1].terms = {{0, 1}, {1, 3}};
  const Front front = FindFront(model, {.facets = true, .threads = 2});
  EXPECT_GT(front.points.size(), 32);
  ExpectMatchesEnumeration(model, front);
}

TEST(VertexFrontTest, MatchesEnumerationOnLargerFronts) {
  for (int seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const VertexOptions options = {.facets = true, .threads = 1 + seed % 4};
    for (const Model& model : {FractionalAssignment(seed, 4, 3 + seed % 4),
                               FractionalPacking(seed, 4, 7, 2 + seed % 3)}) {
      ExpectMatchesEnumeration(model, FindFront(model, options));
    }
  }
}

TEST(VertexFrontTest, ThreadsFindTheSameFront) {
  const Model model = FractionalPacking(1, 10, 25, 3);
  const Front one = FindFront(model, {.facets = true});
  const Front many = FindFront(model, {.facets = true, .threads = 4});
  EXPECT_GT(one.points.size(), 100);
  EXPECT_EQ(many.points, one.points);
  EXPECT_EQ(many.facets, one.facets);
}

enum class Twist {
  kNone,
  kLongDigits,
  kBadScales,
  kNearTies,
  kTies,
  kIdleObjective,
  kRays
};

// A packing model with senses, constants, and one kind of numerical trouble.
Model TwistedPacking(int seed, Twist twist) {
  std::minstd_rand random(seed + 1);
  const int objectives = 2 + seed % 4;
  Model model = FractionalPacking(seed, 6, 22 - 2 * objectives, objectives);
  const auto change = [&](auto& line) {
    for (auto& [j, value] : line.terms) {
      if (twist == Twist::kLongDigits) value *= 1 + random() * 0x1p-33;
      if (twist == Twist::kBadScales) value *= std::pow(10, j % 5 * 3 - 6);
      if (twist == Twist::kTies || twist == Twist::kNearTies) {
        value = std::round(value / 40);
      }
      if (twist == Twist::kNearTies && random() % 4 == 0) {
        value *= 1 + std::ldexp(1, -20 - seed % 32);
      }
    }
  };
  std::ranges::for_each(model.constraints, change);
  std::ranges::for_each(model.objectives, change);
  if (twist == Twist::kTies || twist == Twist::kNearTies) {
    for (Constraint& row : model.constraints) row.upper = 4;
  }
  if (twist == Twist::kIdleObjective)
    model.objectives[0].terms.resize(seed % 3);
  if (twist == Twist::kRays) {
    const int j = model.variables.size();
    model.variables.emplace_back();
    model.constraints[0].terms.push_back({j, -0.7});
    model.objectives[0].terms.push_back({j, -0.3});
    model.objectives[1].terms.push_back({j, 5});
  }
  if (seed % 2 == 0) model.variables[0].upper = 0.3;
  model.objectives[0].constant = 0.1 * seed;
  model.objectives[1].sense = Sense::kMaximize;
  for (Term& term : model.objectives[1].terms) term.coefficient *= -1;
  return model;
}

class WalkTest : public ::testing::TestWithParam<Twist> {};

// Facets are only found by inner approximation, in which every number is exact.
TEST_P(WalkTest, MatchesExactArithmeticToTheLastBit) {
  const Twist twist = GetParam();
  int walked = 0;
  for (int seed = 0; seed < 20 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = TwistedPacking(seed, twist);
    const Front exact = FindFront(model, {.facets = true});
    const Front walk = FindFront(model, {.threads = 1 + seed % 3});
    EXPECT_EQ(walk.summary.outcome, Outcome::kComplete) << walk.summary.detail;
    EXPECT_EQ(walk.summary.proof, Proof::kExact);
    EXPECT_EQ(walk.points, exact.points);
    // With ties, a vertex may have several solutions.
    if (twist != Twist::kTies && twist != Twist::kNearTies &&
        twist != Twist::kIdleObjective) {
      EXPECT_EQ(walk.solutions, exact.solutions);
    }
    walked += walk.summary.method == kWalk;
  }
  EXPECT_GE(walked, 5);
}

INSTANTIATE_TEST_SUITE_P(AllTwists, WalkTest,
                         ::testing::Values(Twist::kNone, Twist::kLongDigits,
                                           Twist::kBadScales, Twist::kNearTies,
                                           Twist::kTies, Twist::kIdleObjective,
                                           Twist::kRays));

// Each link's variable is a share of a packing variable, and so is often basic
// at a bound, though the solution's fractions are long. For some seeds it
// misses the bound by one bit.
TEST(VertexFrontTest, AWalkProvesTiesInSparseRows) {
  int walked = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Model model = FractionalPacking(seed, 6, 14, 2 + seed % 2);
    for (int j = 0; j < 14; ++j) {
      const int link = model.variables.size();
      model.variables.push_back({.upper = seed % 3 == 0 ? 0.7 + 1e-16 : 0.7});
      model.constraints.push_back(
          {.terms = {{j, 0.7}, {link, -1}}, .lower = 0, .upper = 0});
      if (j % 3 == 1) model.variables[j].upper = 2;
      if (j % 2 == 0) model.variables[link].lower = -1;
    }
    const Front walk = FindFront(model, {});
    EXPECT_EQ(walk.solutions, FindFront(model, {.facets = true}).solutions);
    walked += walk.summary.method == kWalk;
  }
  EXPECT_GT(walked, 6);
}

// Plants and a leaky store meet each period's demand. Costs are the same in all
// periods and the last two plants are twins, so reduced costs tie or are 0.
Model Dispatch(int seed, int periods, int objectives) {
  constexpr int kPlants = 5;
  std::minstd_rand random(seed + 1);
  Model model = {.objectives = std::vector<Objective>(objectives)};
  for (int t = 0; t < periods; ++t) {
    const int stock = model.variables.size();
    model.variables.resize(stock + 1 + kPlants, {.upper = 1.1});
    const double demand = 1 + random() % 30 / 10.0;
    Constraint row = {.terms = {{stock, -1}}, .lower = demand, .upper = demand};
    if (t % 4 != 0) row.terms.push_back({stock - 1 - kPlants, 0.97});
    std::minstd_rand costs(seed + 1);
    for (int plant = 0; plant < kPlants; ++plant) {
      row.terms.push_back({stock + 1 + plant, 1});
      for (Objective& objective : model.objectives) {
        const double cost = plant + 1 < kPlants
                                ? 1 + costs() % 50 / 4.0
                                : objective.terms.back().coefficient;
        objective.terms.push_back({stock + 1 + plant, cost});
      }
    }
    model.constraints.push_back(row);
  }
  return model;
}

TEST(VertexFrontTest, AWalkProvesTiesInSparseColumns) {
  int walked = 0;
  for (int seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = Dispatch(seed, 32, 2 + seed % 2);
    const Front walk = FindFront(model, {.threads = 1 + seed % 3});
    EXPECT_EQ(walk.points, FindFront(model, {.facets = true}).points);
    walked += walk.summary.method == kWalk && walk.points.size() > 1;
  }
  EXPECT_GT(walked, 4);
}

TEST(VertexFrontTest, AWalkThatGivesUpRepeatsNoVertex) {
  int given_up = 0;
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Model model =
        FractionalAssignment(seed, 4 + seed * 2 / 3, 3 + seed % 2);
    const Front front = FindFront(model, {.threads = 1 + seed % 3});
    EXPECT_EQ(front.points, FindFront(model, {.facets = true}).points);
    given_up += front.summary.method == "basis-walk+inner-approximation";
  }
  EXPECT_GT(given_up, 2);
  EXPECT_LT(given_up, 12);
}

// The points lie on a curve whose hull has a huge number of facets. All are
// vertices, as is the origin, and so each cell has thousands of corners.
TEST(VertexFrontTest, AWalkGivesUpOnACellWithTooManyCorners) {
  constexpr int kPoints = 45;
  Model model{.variables = std::vector<Variable>(kPoints),
              .constraints = {{.upper = 1}},
              .objectives = std::vector<Objective>(7)};
  for (int j = 0; j < kPoints; ++j) {
    model.constraints[0].terms.push_back({j, 1});
    for (int k = 0; k < 7; ++k) {
      const double angle = 2 * std::numbers::pi * (1.0 * j / kPoints - k / 7.0);
      model.objectives[k].terms.push_back(
          {j, std::round(1e7 * (0.3 + std::cos(angle) + std::cos(2 * angle) +
                                std::cos(3 * angle)))});
    }
  }
  const Front front = FindFront(model, {});
  EXPECT_EQ(front.summary.method, "basis-walk+inner-approximation");
  EXPECT_EQ(front.points.size(), kPoints + 1);
}

TEST(VertexFrontTest, RestoresSensesAndConstants) {
  // x may grow for ever, at a cost in y that rises from 1 to 2 at x = 1.
  const Model model = {
      .variables = {{}, {}},
      .constraints = {{.terms = {{0, -1}, {1, 1}}, .lower = 0},
                      {.terms = {{0, -2}, {1, 1}}, .lower = -1}},
      .objectives = {
          {.sense = Sense::kMaximize, .terms = {{0, 1}}, .constant = 10},
          {.terms = {{1, 1}}}}};
  const Front front = FindFront(model, {});
  EXPECT_EQ(front.summary.outcome, Outcome::kComplete);
  EXPECT_THAT(front.points,
              ElementsAre(ElementsAre(10, 0), ElementsAre(11, 1)));
  EXPECT_THAT(front.directions, ElementsAre(ElementsAre(0.5, 1)));
  EXPECT_TRUE(front.facets.empty());
}

TEST(VertexFrontTest, OnlyLargeWellScaledModelsForgoProof) {
  const VertexOptions options = {.steps = {0.5, 0.5}};
  Model model = FractionalPacking(7, 100, 140, 2);
  EXPECT_EQ(FindFront(model, options).summary.proof, Proof::kTolerance);
  model.constraints.push_back({.terms = {{0, 1e9}, {1, 1}}, .upper = 1e9});
  EXPECT_EQ(FindFront(model, options).summary.proof, Proof::kExact);
}

TEST(VertexFrontTest, FloatingPointIsDeclaredAndAgreesWithProof) {
  for (const Model& model :
       {FractionalPacking(2, 20, 40, 2), FractionalPacking(3, 8, 16, 4),
        FractionalAssignment(4, 6, 4)}) {
    const Front exact = FindFront(model, {});
    const Front rounded = FindFront(model, {.threads = 2}, [&] {
      return MakeWeightedSumLp(model, HybridSimplex::Proof::kIfSuspect);
    });
    EXPECT_EQ(exact.summary.proof, Proof::kExact);
    EXPECT_EQ(rounded.summary.proof, Proof::kTolerance);
    EXPECT_EQ(rounded.summary.outcome, Outcome::kComplete);
    EXPECT_EQ(rounded.points.size(), exact.points.size());
    for (const std::vector<double>& point : exact.points) {
      EXPECT_THAT(rounded.points, ::testing::Contains(::testing::Pointwise(
                                      ::testing::DoubleNear(1e-8), point)));
    }
  }
}

// Fails one call, of those that all threads make, and answers the others.
class FailingLp : public WeightedSumLp {
 public:
  FailingLp(const Model& model, absl::Status failure,
            std::atomic<int>& countdown)
      : lp_(MakeWeightedSumLp(model)),
        failure_(std::move(failure)),
        countdown_(countdown) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    if (countdown_-- == 0) return failure_;
    return lp_->Minimize(weights, stop);
  }
  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    if (countdown_-- == 0) return failure_;
    return lp_->BreakTies(in_order, stop);
  }
  const ExactVector& Preimage() override { return lp_->Preimage(); }

 private:
  const std::unique_ptr<WeightedSumLp> lp_;
  const absl::Status failure_;
  std::atomic<int>& countdown_;
};

// Never fails, and suggests any weights at all.
class MisleadingLp : public FailingLp {
 public:
  using FailingLp::FailingLp;

  Homogeneous SuggestWeights(const Homogeneous& facet, bool /*nearest*/,
                             const StopSignal& /*stop*/) override {
    Homogeneous weights(facet.size());
    for (Integer& weight : weights) weight = random_() % 4;
    return weights;
  }

 private:
  std::minstd_rand random_;
};

TEST(VertexFrontTest, SuggestedWeightsNeverChangeTheFront) {
  std::vector<Model> models = {FractionalPacking(1, 30, 50, 2),
                               FractionalPacking(2, 12, 20, 3),
                               FractionalAssignment(3, 15, 2)};
  for (int seed = 0; seed < 100; ++seed) {
    models.push_back(SmallContinuousModel(seed, Numbers::kTied, 2 + seed % 2));
  }
  for (const Model& model : models) {
    std::atomic<int> never = -1;
    const Front misled = FindFront(model, {.facets = true}, [&] {
      return std::make_unique<MisleadingLp>(model, absl::OkStatus(), never);
    });
    const Front front = FindFront(model, {.facets = true});
    EXPECT_EQ(front.summary.outcome, misled.summary.outcome);
    EXPECT_EQ(front.points, misled.points);
    EXPECT_EQ(front.facets, misled.facets);
  }
}

TEST(VertexFrontTest, AWalkStopsAtAVertexNearTheLast) {
  const Model model = FractionalPacking(1, 30, 50, 2);
  const Rows vertices = FindFront(model, {}).points;
  const auto never = [] { return false; };
  const auto lp = MakeWeightedSumLp(model);
  const auto place = [&](const Homogeneous& image) {
    const double first = NearestDouble(Rational(image[0]) / image[2]);
    return std::ranges::lower_bound(vertices, std::vector{first}) -
           vertices.begin();
  };
  Homogeneous last = lp->Minimize({1, 1, 0}, never)->image;
  ASSERT_GT(place(last), 20);
  for (int round = 0; round < 10; ++round) {
    // This says that the first objective cannot fall.
    const Homogeneous facet = {last[2], 0, -last[0]};
    const Homogeneous weights = lp->SuggestWeights(facet, true, never);
    ASSERT_FALSE(weights.empty());
    const Homogeneous next = lp->Minimize(weights, never)->image;
    EXPECT_THAT(place(last) - place(next), ::testing::AnyOf(1, 2, 3));
    last = next;
  }
}

TEST(VertexFrontTest, EveryInstructionSetGivesTheFront) {
  const Model model = FractionalPacking(4, 41, 61, 2);
  const Front best = FindFront(model, {});
  for (const InstructionSet set :
       {InstructionSet::kBaseline, InstructionSet::kSse4,
        InstructionSet::kAvx2}) {
    if (set >= BestInstructionSet()) break;
    current_instruction_set = set;
    EXPECT_EQ(FindFront(model, {}).points, best.points);
  }
  current_instruction_set = BestInstructionSet();
}

TEST(VertexFrontTest, BackEndFailureLeavesFrontIncomplete) {
  Model model = FractionalPacking(5, 4, 8, 3);
  // A direction, so that the search for those can fail too.
  model.variables.emplace_back();
  model.objectives[0].terms.push_back({8, -1});
  model.objectives[1].terms.push_back({8, 9});
  const Front whole = FindFront(model, {});
  ASSERT_EQ(whole.directions.size(), 1);
  int calls = 0;
  for (;; ++calls) {
    const absl::Status failure = calls % 3 == 0 ? absl::CancelledError("fault")
                                                : absl::InternalError("fault");
    std::atomic<int> countdown = calls;
    const Front front = FindFront(model, {.threads = 1 + calls % 2}, [&] {
      return std::make_unique<FailingLp>(model, failure, countdown);
    });
    if (countdown >= 0) break;
    EXPECT_EQ(front.summary.outcome, Outcome::kFailed);
    EXPECT_EQ(front.summary.detail, "fault");
    EXPECT_TRUE(std::ranges::includes(whole.points, front.points));
  }
  EXPECT_GT(calls, 2 * whole.points.size());
}

TEST(VertexFrontTest, AStoppedRunHasOnlyTrueVertices) {
  const Model model = FractionalAssignment(6, 6, 4);
  const Front whole = FindFront(model, {});
  for (int most = 1; most < whole.points.size(); most += 3) {
    const Front front =
        FindFront(model, {.facets = most % 4 < 2, .threads = 1 + most % 2},
                  nullptr, most);
    EXPECT_EQ(front.summary.outcome, Outcome::kCancelled);
    EXPECT_EQ(front.points.size(), most);
    EXPECT_TRUE(std::ranges::includes(whole.points, front.points));
  }
}

}  // namespace
}  // namespace pareto::testing
