#include "pareto/front/hand_over.h"

#include <cstddef>

#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/method_choice.h"
#include "pareto/front/outline/highs_sums.h"

namespace pareto {
namespace {

// In coefficients, of the rows and the objectives.
constexpr size_t kMostTinyTerms = 300;
constexpr size_t kMostSmallTerms = 1000;
// In rows and variables. On larger models the exact engines' set-up alone takes
// longer than their allowance would be.
constexpr size_t kMostMediumLines = 10'000;

// HiGHS is at its best on many sparse rows, where exact fractions grow long.
constexpr size_t kMostRowsToKeep = 1000;
constexpr size_t kSparseRowTerms = 30;

constexpr double kEver = 1e9;
// HiGHS needs about a hundredth of a second for a small LP, and tenths for a
// small MIP. Vertices cannot be handed over once one has been streamed.
constexpr Allowance kAtOnce = {.at_first = 0};
constexpr Allowance kForContinuousCover = {.at_first = 0.01,
                                           .per_point = 0.002};
constexpr Allowance kForCoverWithGap = {.at_first = 0.2, .per_point = 0.03};
constexpr Allowance kForLargeCover = {.at_first = 2, .per_point = 2};
constexpr Allowance kForFirstVertex = {.at_first = 2, .per_point = kEver};
constexpr Allowance kForFirstSparseVertex = {.at_first = 0.1,
                                             .per_point = kEver};

size_t CountTerms(const Model& problem) {
  size_t terms = 0;
  for (const Constraint& row : problem.constraints) terms += row.terms.size();
  for (const Objective& row : problem.objectives) terms += row.terms.size();
  return terms;
}

bool IsLarge(const Model& problem) {
  return problem.constraints.size() + problem.variables.size() >
         kMostMediumLines;
}

}  // namespace

bool IsTiny(const Model& problem) {
  return CountTerms(problem) <= kMostTinyTerms;
}

Allowance AllowanceForVertices(const Model& problem, const Noise& noise,
                               Engine engine) {
  if (engine == Engine::kHighs) return kAtOnce;
  if (engine != Engine::kAuto || CountTerms(problem) <= kMostSmallTerms)
    return {};
  // With noise, the exact engines would prove no more than HiGHS does.
  if (LargestNoise(noise) > 0 &&
      (IsLarge(problem) || outline::CanTellCostsApart(problem)))
    return kAtOnce;
  if (IsLarge(problem)) return kForFirstVertex;
  const size_t rows = problem.constraints.size();
  const bool is_tall_and_sparse =
      rows > kMostRowsToKeep && CountTerms(problem) < kSparseRowTerms * rows;
  return is_tall_and_sparse ? kForFirstSparseVertex : Allowance();
}

Allowance AllowanceForCover(const Model& problem, Engine engine,
                            double mip_gap) {
  const bool is_continuous = IsContinuous(problem);
  if (problem.objectives.size() > outline::kMaxObjectivesForPicture) return {};
  if (engine == Engine::kHighs && (is_continuous || mip_gap > 0))
    return kAtOnce;
  if (engine != Engine::kAuto || IsTiny(problem)) return {};
  if (is_continuous) {
    if (CountTerms(problem) <= kMostSmallTerms) return {};
    return IsLarge(problem) ? kAtOnce : kForContinuousCover;
  }
  if (mip_gap > 0) return IsLarge(problem) ? kAtOnce : kForCoverWithGap;
  return IsLarge(problem) ? kForLargeCover : Allowance();
}

outline::MaybeEnding HandOver(const Allowance& allowance,
                              const FrontMethod& exact,
                              const FrontMethod& with_highs,
                              FrontStream& stream) {
  if (allowance.at_first == kInfinity) return exact();
  if (allowance.at_first > 0) {
    stream.AllowWork(allowance.at_first, allowance.per_point);
    outline::MaybeEnding ending = exact();
    stream.AllowWork(kInfinity);
    if (!absl::IsCancelled(ending.status()) || stream.ShouldStop())
      return ending;
  }
  outline::MaybeEnding ending = with_highs();
  if (ending.ok() ? ending->has_value() : stream.ShouldStop()) return ending;
  if (stream.num_points() == 0) return exact();
  if (!ending.ok()) return ending;
  return absl::InternalError(
      "HiGHS could not go on with this model; try the method \"exact\"");
}

}  // namespace pareto
