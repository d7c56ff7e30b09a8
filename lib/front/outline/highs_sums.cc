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

// HiGHS's answers count as those of a model with at least this much noise, and
// may be off by this share of an objective's range besides.
constexpr double kLeastNoise = 1e-13;
constexpr double kRangeError = 1e-9;

class HighsSumLp : public WeightedSumLp {
 public:
  HighsSumLp(Outliner& outliner, int thread, const Noise& noise)
      : outliner_(outliner),
        prober_(outliner.prober(thread)),
        ranges_(outliner.Ranges()),
        magnitudes_(outliner.Magnitudes()),
        noise_(std::max(LargestNoise(noise), kLeastNoise)) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    PARETO_ASSIGN_OR_RETURN(Finding finding,
                            prober_.Relax({.weights = Tilted(weights)}, stop));
    if (!finding.solution) {
      return absl::InternalError(
          "HiGHS could not solve a weighted sum; try the method \"exact\"");
    }
    outliner_.Update(std::move(finding.floor));
    values_ = std::move(finding.solution->values);
    const Vector& point = finding.solution->point;
    Integer denominator = 1;
    for (const double value : point) {
      denominator = std::max(denominator, Rational(value).get_den());
    }
    answer_ = {.status = LpStatus::kOptimal};
    for (int k = 0; k < point.size(); ++k) {
      answer_.image.emplace_back(Rational(point[k]) * denominator);
      answer_.errors.push_back(ErrorFor(noise_) * magnitudes_[k] +
                               kRangeError * ranges_[k]);
    }
    answer_.image.push_back(denominator);
    return answer_;
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& /*in_order*/,
                                   const StopSignal& /*stop*/) override {
    return answer_;
  }

  const ExactVector& Preimage() override {
    return preimage_ = DecimalSolution(values_);
  }

  const std::vector<double>* CheckedValues() override { return &values_; }

 private:
  Vector Tilted(const Homogeneous& facet) const {
    const int size = ranges_.size();
    const int bits =
        BitLength(*std::max_element(facet.begin(), facet.begin() + size));
    Vector weights;
    for (int k = 0; k < size; ++k)
      weights.push_back(ScaledDouble(facet[k], -bits));
    const double total = Dot(weights, ranges_);
    for (int k = 0; k < size; ++k) {
      weights[k] = weights[k] / total + TiltFor(noise_, k) / ranges_[k];
    }
    return weights;
  }

  Outliner& outliner_;
  Prober& prober_;
  const Vector ranges_;
  const Vector magnitudes_;
  const double noise_;
  Answer answer_;
  std::vector<double> values_;
  ExactVector preimage_;
};

}  // namespace

std::unique_ptr<WeightedSumLp> MakeHighsSumLp(Outliner& outliner, int thread,
                                              FrontStream& stream) {
  return std::make_unique<HighsSumLp>(outliner, thread, stream.noise());
}

}  // namespace pareto::outline
