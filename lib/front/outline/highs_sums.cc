#include "pareto/front/outline/highs_sums.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/lp/algebra/big_float.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

// HiGHS's answers count as those of a model with at least this much noise.
// Besides, they may be off by a share of an objective's magnitude or range,
// whichever is less, and their sums in doubles by a share of their value.
constexpr double kLeastNoise = 1e-13;
constexpr double kSolverShare = 1e-9;
constexpr double kSummingError = 1e-14;
// HiGHS overlooks costs below about 2e-11 of the largest. So the tilt is at
// least this share of the largest cost, if that is no more than kMostTilt of
// a usual one.
constexpr double kVisibleCost = 1e-8;
constexpr double kMostTilt = 1e-4;
// With a wider spread of costs, no tilt is sure to reach the end of a front.
constexpr double kWidestPlainSpread = 100;
// With a wider one, HiGHS cannot tell the usual costs apart to five digits.
constexpr double kWidestSafeSpread = 1e6;

// The most that an objective's largest coefficient is of a usual one: the lower
// quartile, as most may be penalties.
double CostSpread(const Model& problem) {
  double spread = 1;
  for (const Objective& objective : problem.objectives) {
    Vector sizes;
    for (const auto& [j, coefficient] : objective.terms) {
      if (coefficient != 0) sizes.push_back(std::abs(coefficient));
    }
    if (sizes.empty()) continue;
    std::ranges::sort(sizes);
    spread = std::max(spread, sizes.back() / sizes[(sizes.size() - 1) / 4]);
  }
  return spread;
}

class HighsSumLp : public WeightedSumLp {
 public:
  HighsSumLp(const Model& problem, Outliner& outliner, int thread,
             const Noise& noise)
      : outliner_(outliner),
        prober_(outliner.prober(thread)),
        ranges_(outliner.Ranges()),
        noise_(std::max(LargestNoise(noise), kLeastNoise)),
        spread_(CostSpread(problem)),
        magnitudes_(problem, noise_) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    weights_ = weights;
    PARETO_ASSIGN_OR_RETURN(optimum_, Solve(weights, stop));
    return optimum_.answer;
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    const double tilt = std::min(kVisibleCost * spread_, kMostTilt);
    PARETO_ASSIGN_OR_RETURN(
        const MeasuredAnswer vertex,
        BreakTiesByTilt(
            weights_, optimum_, in_order, std::max(noise_, tilt * tilt),
            [&](const Homogeneous& weights) { return Solve(weights, stop); }));
    if (spread_ <= kWidestPlainSpread) return vertex.answer;
    return ImproveUnweighted(vertex, stop);
  }

  const ExactVector& Preimage() override {
    return preimage_ = DecimalSolution(solution_.values);
  }

  const std::vector<double>* CheckedValues() override {
    return &solution_.values;
  }

 private:
  absl::StatusOr<MeasuredAnswer> Solve(const Homogeneous& facet,
                                       const StopSignal& stop) {
    const int size = ranges_.size();
    const int bits =
        BitLength(*std::max_element(facet.begin(), facet.begin() + size));
    Vector weights;
    for (int k = 0; k < size; ++k)
      weights.push_back(ScaledDouble(facet[k], -bits));
    const double total = Dot(weights, ranges_);
    for (double& weight : weights) weight /= total;
    PARETO_ASSIGN_OR_RETURN(Finding finding,
                            prober_.Relax({.weights = weights}, stop));
    if (!finding.solution) {
      return absl::InternalError(
          "HiGHS could not solve a weighted sum; try the method \"exact\"");
    }
    outliner_.Update(std::move(finding.floor));
    return Adopt(*std::move(finding.solution));
  }

  // Minimises the objectives without weight, with the others held as they are.
  absl::StatusOr<Answer> ImproveUnweighted(const MeasuredAnswer& vertex,
                                           const StopSignal& stop) {
    Highs::Task task;
    for (int k = 0; k < ranges_.size(); ++k) {
      const bool is_held = sgn(weights_[k]) != 0;
      task.weights.push_back(is_held ? 0
                                     : TiltFor(1, k) / vertex.magnitudes[k]);
      task.limits.push_back(is_held ? solution_.point[k] : kInfinity);
    }
    const double error = Dot(task.weights, vertex.answer.errors);
    if (error == 0) return vertex.answer;
    PARETO_ASSIGN_OR_RETURN(Finding finding, prober_.Relax(task, stop));
    if (!finding.solution || Dot(task.weights, finding.solution->point) >=
                                 Dot(task.weights, solution_.point) - error) {
      return vertex.answer;
    }
    return Adopt(*std::move(finding.solution)).answer;
  }

  MeasuredAnswer Adopt(Solution solution) {
    solution_ = std::move(solution);
    const Vector& point = solution_.point;
    Vector magnitudes = magnitudes_.At(solution_.values);
    Integer denominator = 1;
    for (const double value : point) {
      denominator = std::max(denominator, Rational(value).get_den());
    }
    Answer answer = {.status = LpStatus::kOptimal};
    for (int k = 0; k < point.size(); ++k) {
      answer.image.emplace_back(Rational(point[k]) * denominator);
      answer.errors.push_back(ErrorFor(noise_) * magnitudes[k] +
                              kSolverShare *
                                  std::min(magnitudes[k], ranges_[k]) +
                              kSummingError * std::abs(point[k]));
    }
    answer.image.push_back(denominator);
    return {std::move(answer), std::move(magnitudes)};
  }

  Outliner& outliner_;
  Prober& prober_;
  const Vector ranges_;
  const double noise_;
  const double spread_;
  const TermMagnitudes magnitudes_;
  // Of the last sum.
  Homogeneous weights_;
  MeasuredAnswer optimum_;
  Solution solution_;  // Behind the last answer.
  ExactVector preimage_;
};

}  // namespace

bool CanTellCostsApart(const Model& problem) {
  return CostSpread(problem) <= kWidestSafeSpread;
}

std::unique_ptr<WeightedSumLp> MakeHighsSumLp(const Model& problem,
                                              Outliner& outliner, int thread,
                                              FrontStream& stream) {
  if (thread == 0 && !CanTellCostsApart(problem)) {
    stream.NoteWarning(
        "an objective has a coefficient over a million times its usual ones, "
        "so HiGHS may miss vertices; the method \"exact\" finds them");
  }
  return std::make_unique<HighsSumLp>(problem, outliner, thread,
                                      stream.noise());
}

}  // namespace pareto::outline
