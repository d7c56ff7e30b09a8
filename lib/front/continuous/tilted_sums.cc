#include "pareto/front/continuous/tilted_sums.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "pareto/mip/outside/proposal.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// A vertex that only errors make is about as many times further out than the
// model's stated values as those errors are small. One counts as such from this
// share of that, but real values may always be so many times further out.
constexpr double kFarShare = 0.03;
constexpr double kLeastFar = 1e8;

// How much larger than those of the numbers an objective's errors may be.
constexpr double kAmplification = 20;
constexpr int kTiltBits = 12;
constexpr int kMostTilts = 8;
// A tilt is redone if it was sized for magnitudes so many times too large.
constexpr double kMostShrinkage = 16;
// A value this near a bound, as a share of it, is the bound as a double.
constexpr double kDoubleError = 1e-15;

// About the same positive number, in few binary digits.
Rational Short(const Rational& value) {
  const int64_t excess =
      static_cast<int64_t>(mpz_sizeinbase(value.get_num_mpz_t(), 2)) -
      static_cast<int64_t>(mpz_sizeinbase(value.get_den_mpz_t(), 2)) -
      kTiltBits;
  const Rational unit = excess >= 0 ? Rational(Integer(1) << excess)
                                    : Rational(1, Integer(1) << -excess);
  return Ceil(value / unit) * unit;
}

Rational SizeOf(const Homogeneous& weights,
                const std::vector<double>& magnitudes) {
  Rational size = 0;
  for (int k = 0; k < magnitudes.size(); ++k) {
    size += Rational(magnitudes[k]) * abs(weights[k]);
  }
  return size;
}

// What to add to the weights, for a `share` of the usual tilt.
std::vector<Rational> Tilt(const Homogeneous& weights,
                           const std::vector<Homogeneous>& towards,
                           const std::vector<double>& magnitudes, double noise,
                           double share) {
  std::vector<Rational> tilt(weights.size());
  const Rational size = SizeOf(weights, magnitudes);
  for (int i = 0; i < towards.size(); ++i) {
    const Rational part = Short(share * TiltFor(noise, i) * size /
                                SizeOf(towards[i], magnitudes));
    for (int k = 0; k < magnitudes.size(); ++k) tilt[k] += part * towards[i][k];
  }
  return tilt;
}

Homogeneous Tilted(const Homogeneous& weights,
                   const std::vector<Rational>& tilt) {
  Integer denominator = 1;
  for (const Rational& part : tilt)
    denominator = lcm(denominator, part.get_den());
  Homogeneous tilted;
  for (int k = 0; k < weights.size(); ++k)
    tilted.emplace_back((weights[k] + tilt[k]) * denominator);
  return tilted;
}

double LeastUnit(const std::vector<Term>& terms) {
  const double smallest = SmallestCoefficient(terms);
  return std::isfinite(smallest) ? smallest : 1;
}

Rational Coordinate(const Homogeneous& point, int k) {
  return Rational(point[k]) / point.back();
}

class TiltedSumLp : public WeightedSumLp {
 public:
  TiltedSumLp(const Model& problem, double noise)
      : problem_(problem),
        noise_(noise),
        reach_(LargestStatedValue(problem)),
        lp_(MakeWeightedSumLp(problem)),
        magnitudes_(problem, noise) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    weights_ = weights;
    PARETO_ASSIGN_OR_RETURN(optimum_, MinimizeClearly(weights, stop));
    return optimum_.answer;
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    PARETO_ASSIGN_OR_RETURN(
        const MeasuredAnswer vertex,
        BreakTiesByTilt(weights_, optimum_, in_order, noise_,
                        [&](const Homogeneous& weights) {
                          return MinimizeClearly(weights, stop);
                        }));
    if (vertex.answer.status != LpStatus::kOptimal) return Undecided();
    return vertex.answer;
  }

  const ExactVector& Preimage() override { return lp_->Preimage(); }

 private:
  // A ray along which the sum falls only by errors is one along which it stays
  // the same. A tilt towards the objectives that rise along it shuts it out.
  absl::StatusOr<MeasuredAnswer> MinimizeClearly(const Homogeneous& weights,
                                                 const StopSignal& stop) {
    Homogeneous tilted = weights;
    const int size = problem_.objectives.size();
    for (int tilts = 0; tilts <= size; ++tilts) {
      PARETO_ASSIGN_OR_RETURN(Answer answer, lp_->Minimize(tilted, stop));
      if (answer.status != LpStatus::kUnbounded)
        return Measured(std::move(answer));
      std::vector<double> ray = Values();
      double longest = 0;
      for (const double value : ray)
        longest = std::max(longest, std::abs(value));
      for (double& value : ray) value /= longest;
      const std::vector<double> changes = PointOf(problem_, ray);
      std::vector<double> magnitudes;
      Rational fall = 0;
      std::vector<Homogeneous> rising;
      for (int k = 0; k < size; ++k) {
        const std::vector<Term>& terms = problem_.objectives[k].terms;
        double& magnitude = magnitudes.emplace_back(LeastUnit(terms));
        for (const auto& [j, coefficient] : terms) {
          if (ray[j] != 0)
            magnitude = std::max(magnitude, std::abs(coefficient));
        }
        const double error = ErrorFor(noise_) * magnitude;
        fall -= weights[k] * Rational(changes[k]) +
                abs(weights[k]) * Rational(error);
        if (std::abs(changes[k]) <= error) answer.image[k] = 0;
        if (changes[k] > error) rising.emplace_back(size + 1)[k] = 1;
      }
      if (fall > 0) return MeasuredAnswer{.answer = std::move(answer)};
      if (rising.empty()) break;
      tilted = Tilted(tilted, Tilt(tilted, rising, magnitudes, noise_, 1));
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

  absl::StatusOr<MeasuredAnswer> Measured(Answer answer) {
    if (answer.status != LpStatus::kOptimal)
      return MeasuredAnswer{.answer = std::move(answer)};
    const std::vector<double> values = Values();
    // Only errors keep so distant a vertex from being a ray.
    const double farthest = std::max(reach_, 1.0) *
                            std::max(kFarShare / ErrorFor(noise_),
                                     std::min(kLeastFar, 1 / ErrorFor(noise_)));
    for (const double value : values) {
      if (std::abs(value) > farthest) return Undecided();
    }
    std::vector<double> magnitudes = magnitudes_.At(values);
    answer.errors.resize(magnitudes.size());
    for (int k = 0; k < magnitudes.size(); ++k)
      answer.errors[k] += ErrorFor(noise_) * magnitudes[k];
    return MeasuredAnswer{std::move(answer), std::move(magnitudes)};
  }

  const Model& problem_;
  const double noise_;
  const double reach_;
  const std::unique_ptr<WeightedSumLp> lp_;
  const TermMagnitudes magnitudes_;
  // Of the last sum.
  Homogeneous weights_;
  MeasuredAnswer optimum_;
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

TermMagnitudes::TermMagnitudes(const Model& problem, double noise)
    : problem_(problem), noise_(noise) {
  const auto nearest_zero = [](double a, double b) {
    return std::clamp(0.0, std::min(a, b), std::max(a, b));
  };
  for (const Variable& variable : problem.variables)
    resting_values_.push_back(nearest_zero(variable.lower, variable.upper));
  for (const Constraint& row : problem.constraints) {
    if (row.terms.size() != 1 || row.terms[0].coefficient == 0) continue;
    const auto [j, coefficient] = row.terms[0];
    const double value = nearest_zero(row.lower, row.upper) / coefficient;
    if (std::abs(value) > std::abs(resting_values_[j]))
      resting_values_[j] = value;
  }
}

std::vector<double> TermMagnitudes::At(
    const std::vector<double>& values) const {
  std::vector<double> sizes;
  for (int j = 0; j < resting_values_.size(); ++j) {
    const double size = std::abs(values[j]);
    const bool rests =
        std::abs(values[j] - resting_values_[j]) <= kDoubleError * size;
    sizes.push_back(rests ? 0 : size);
  }
  // Where an objective's terms are all 0, errors in the rows still move it, as
  // they would its least term at the median value.
  std::vector<double> visible;
  double dust = 1;
  for (const double size : sizes) dust = std::max(dust, size);
  dust *= kAmplification * ErrorFor(noise_);
  std::ranges::copy_if(sizes, std::back_inserter(visible),
                       [&](double size) { return size > dust; });
  if (visible.empty()) visible.push_back(1);
  const auto median = visible.begin() + (visible.size() - 1) / 2;
  std::ranges::nth_element(visible, median);
  std::vector<double> magnitudes;
  for (const Objective& objective : problem_.objectives) {
    double total = 0;
    for (const auto& [j, coefficient] : objective.terms)
      total += std::abs(coefficient) * sizes[j];
    magnitudes.push_back(std::max(total, LeastUnit(objective.terms) * *median));
  }
  return magnitudes;
}

absl::StatusOr<MeasuredAnswer> BreakTiesByTilt(
    const Homogeneous& weights, const MeasuredAnswer& optimum,
    const std::vector<Homogeneous>& towards, double noise,
    const std::function<absl::StatusOr<MeasuredAnswer>(const Homogeneous&)>&
        minimize) {
  std::vector<double> magnitudes = optimum.magnitudes;
  double share = 1;
  for (int tilts = 1; tilts <= kMostTilts; ++tilts) {
    const std::vector<Rational> tilt =
        Tilt(weights, towards, magnitudes, noise, share);
    PARETO_ASSIGN_OR_RETURN(MeasuredAnswer tilted,
                            minimize(Tilted(weights, tilt)));
    if (tilted.answer.status != LpStatus::kOptimal) return tilted;
    Rational loss = 0;
    Rational gain = 0;
    Rational error = 0;
    bool was_faint = false;
    for (int k = 0; k < magnitudes.size(); ++k) {
      const Rational change = Coordinate(tilted.answer.image, k) -
                              Coordinate(optimum.answer.image, k);
      loss += weights[k] * change;
      gain -= tilt[k] * change;
      error += weights[k] * Rational(std::max(optimum.answer.errors[k],
                                              tilted.answer.errors[k]));
      was_faint |= magnitudes[k] > kMostShrinkage * tilted.magnitudes[k] &&
                   sgn(weights[k]) == 0;
    }
    if (loss > error) {
      // Well below the tilt at which the two answers tie.
      share *= (gain > loss ? Rational(loss / gain).get_d() : 1) / 4;
    } else if (was_faint && tilts == 1) {
      // The optimum paid a penalty that its weights did not see.
      magnitudes = tilted.magnitudes;
    } else {
      return tilted;
    }
  }
  return minimize(weights);
}

std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 const Noise& noise) {
  if (LargestNoise(noise) == 0) return MakeWeightedSumLp(problem);
  return std::make_unique<TiltedSumLp>(problem, LargestNoise(noise));
}

}  // namespace pareto
