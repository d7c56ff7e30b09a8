#include "pareto/front/continuous/tilted_sums.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "pareto/mip/outside/proposal.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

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
        reach_(LargestStatedValue(problem)),
        lp_(MakeWeightedSumLp(problem)),
        magnitudes_(problem.objectives.size()) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    weights_ = weights;
    return MinimizeClearly(weights, stop);
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    // One solution may show nothing of an objective's magnitude.
    for (int i = 0; i < in_order.size() && !has_magnitudes_; ++i) {
      PARETO_RETURN_IF_ERROR(MinimizeClearly(in_order[i], stop).status());
    }
    has_magnitudes_ = true;
    PARETO_ASSIGN_OR_RETURN(const Answer answer,
                            MinimizeClearly(Tilted(weights_, in_order), stop));
    if (answer.status != LpStatus::kOptimal) return Undecided();
    return answer;
  }

  const ExactVector& Preimage() override { return lp_->Preimage(); }

 private:
  Homogeneous Tilted(const Homogeneous& weights,
                     const std::vector<Homogeneous>& towards) const {
    std::vector<Rational> sum(weights.begin(), weights.end());
    for (int i = 0; i < towards.size(); ++i) {
      const Rational share =
          Short(TiltFor(noise_, i) * SizeOf(weights) / SizeOf(towards[i]));
      for (int k = 0; k < magnitudes_.size(); ++k)
        sum[k] += share * towards[i][k];
    }
    Integer denominator = 1;
    for (const Rational& weight : sum)
      denominator = lcm(denominator, weight.get_den());
    Homogeneous tilted;
    for (const Rational& weight : sum)
      tilted.emplace_back(weight * denominator);
    return tilted;
  }

  // A ray along which the sum falls only by errors is one along which it stays
  // the same. A tilt towards the objectives that rise along it shuts it out.
  absl::StatusOr<Answer> MinimizeClearly(const Homogeneous& weights,
                                         const StopSignal& stop) {
    Homogeneous tilted = weights;
    const int size = magnitudes_.size();
    for (int tilts = 0; tilts <= size; ++tilts) {
      PARETO_ASSIGN_OR_RETURN(Answer answer, lp_->Minimize(tilted, stop));
      if (answer.status != LpStatus::kUnbounded)
        return WithErrors(std::move(answer));
      const std::vector<double> ray = Values();
      const std::vector<double> changes = PointOf(problem_, ray);
      double longest = 0;
      for (const double value : ray)
        longest = std::max(longest, std::abs(value));
      Rational fall = 0;
      std::vector<Homogeneous> rising;
      for (int k = 0; k < size; ++k) {
        const double error = ErrorFor(noise_) * longest *
                             LargestCoefficient(problem_.objectives[k].terms);
        fall -= weights[k] * Rational(changes[k]) +
                abs(weights[k]) * Rational(error);
        if (changes[k] > error) rising.emplace_back(size + 1)[k] = 1;
      }
      if (fall > 0) return answer;
      if (rising.empty()) break;
      tilted = Tilted(tilted, rising);
    }
    return Undecided();
  }

  static absl::Status Undecided() {
    return absl::FailedPreconditionError(
        "rounding errors decide whether the front is endless; give the "
        "variables bounds, "
        "or read the numbers as literal");
  }

  std::vector<double> Values() {
    std::vector<double> values(problem_.variables.size());
    for (const auto& [j, value] : lp_->Preimage()) values[j] = value.get_d();
    return values;
  }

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

  absl::StatusOr<Answer> WithErrors(Answer answer) {
    if (answer.status != LpStatus::kOptimal) return answer;
    const std::vector<double> values = Values();
    // Only errors keep so distant a vertex from being a ray.
    for (const double value : values) {
      if (std::abs(value) * ErrorFor(noise_) > std::max(reach_, 1.0))
        return Undecided();
    }
    answer.errors.resize(magnitudes_.size());
    for (int k = 0; k < magnitudes_.size(); ++k) {
      double magnitude = 0;
      for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
        magnitude += std::abs(coefficient * values[j]);
      }
      magnitudes_[k] = std::max(magnitudes_[k], magnitude);
      answer.errors[k] += ErrorFor(noise_) * Magnitude(k);
    }
    return answer;
  }

  const Model& problem_;
  const double noise_;
  const double reach_;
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
