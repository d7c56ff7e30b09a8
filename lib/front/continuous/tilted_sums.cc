#include "pareto/front/continuous/tilted_sums.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// How much larger than those of the numbers an objective's errors may be.
constexpr double kAmplification = 20;
constexpr int kTiltBits = 12;

class TiltedSumLp : public WeightedSumLp {
 public:
  TiltedSumLp(const Model& problem, double noise)
      : problem_(problem),
        noise_(noise),
        lp_(MakeWeightedSumLp(problem)),
        magnitudes_(problem.objectives.size()) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    weights_ = weights;
    return WithErrors(lp_->Minimize(weights, stop));
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    // One solution may show nothing of an objective's magnitude.
    for (int i = 0; i < in_order.size() && !has_magnitudes_; ++i) {
      PARETO_RETURN_IF_ERROR(
          WithErrors(lp_->Minimize(in_order[i], stop)).status());
    }
    has_magnitudes_ = true;
    std::vector<Rational> sum(weights_.begin(), weights_.end());
    for (int i = 0; i < in_order.size(); ++i) {
      const Rational share =
          Short(TiltFor(noise_, i) * SizeOf(weights_) / SizeOf(in_order[i]));
      for (int k = 0; k < magnitudes_.size(); ++k)
        sum[k] += share * in_order[i][k];
    }
    Integer denominator = 1;
    for (const Rational& weight : sum)
      denominator = lcm(denominator, weight.get_den());
    Homogeneous tilted;
    for (const Rational& weight : sum)
      tilted.emplace_back(weight * denominator);
    PARETO_ASSIGN_OR_RETURN(const Answer answer, lp_->Minimize(tilted, stop));
    if (answer.status != LpStatus::kOptimal) {
      return absl::InternalError("a tilted sum has no optimum");
    }
    return WithErrors(lp_->BreakTies(in_order, stop));
  }

  const ExactVector& Preimage() override { return lp_->Preimage(); }

 private:
  // About the same positive number, in few binary digits.
  static Rational Short(const Rational& value) {
    const int64_t excess =
        static_cast<int64_t>(mpz_sizeinbase(value.get_num_mpz_t(), 2)) -
        static_cast<int64_t>(mpz_sizeinbase(value.get_den_mpz_t(), 2)) -
        kTiltBits;
    const Rational unit = excess >= 0 ? Rational(Integer(1) << excess)
                                      : Rational(1, Integer(1) << -excess);
    return Ceil(value / unit) * unit;
  }

  double Magnitude(int k) const {
    const double unit = LargestCoefficient(problem_.objectives[k].terms);
    return magnitudes_[k] > ErrorFor(noise_) * unit ? magnitudes_[k] : unit;
  }

  Rational SizeOf(const Homogeneous& weights) const {
    Rational size = 0;
    for (int k = 0; k < magnitudes_.size(); ++k) {
      size += Rational(Magnitude(k)) * abs(weights[k]);
    }
    return size;
  }

  absl::StatusOr<Answer> WithErrors(absl::StatusOr<Answer> answer) {
    if (!answer.ok() || answer->status != LpStatus::kOptimal) return answer;
    std::vector<double> values(problem_.variables.size());
    for (const auto& [j, value] : lp_->Preimage()) values[j] = value.get_d();
    answer->errors.resize(magnitudes_.size());
    for (int k = 0; k < magnitudes_.size(); ++k) {
      double magnitude = 0;
      for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
        magnitude += std::abs(coefficient * values[j]);
      }
      magnitudes_[k] = std::max(magnitudes_[k], magnitude);
      answer->errors[k] += ErrorFor(noise_) * Magnitude(k);
    }
    return answer;
  }

  const Model& problem_;
  const double noise_;
  const std::unique_ptr<WeightedSumLp> lp_;
  // The most that the magnitudes of each objective's terms have added up to.
  std::vector<double> magnitudes_;
  bool has_magnitudes_ = false;
  Homogeneous weights_;  // Of the last sum.
};

}  // namespace

double LargestNoise(const Noise& noise) {
  double largest = noise.rows;
  for (const double share : noise.objectives)
    largest = std::max(largest, share);
  return largest;
}

double ErrorFor(double noise) { return kAmplification * noise; }

// Halfway between the errors and 1, on a logarithmic scale.
double TiltFor(double noise, int objective) {
  return std::sqrt(noise) * std::log(2.5 + objective);
}

std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 const Noise& noise) {
  if (LargestNoise(noise) == 0) return MakeWeightedSumLp(problem);
  return std::make_unique<TiltedSumLp>(problem, LargestNoise(noise));
}

}  // namespace pareto
