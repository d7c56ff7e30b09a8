#include "pareto/front/continuous/weighted_sum_lp.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Of an unproven objective, relative to its value or to its largest term.
constexpr double kRelativeError = 1e-11;
// A facet with a longer number is worth replacing by short weights in a proof.
constexpr int kLongBits = 100;
constexpr int kSmallModelTerms = 5000;
constexpr double kWidestSpread = 1e7;

// Whether the model is small, or is badly scaled: a tenth of its coefficients
// are tiny beside the largest.
bool NeedsProof(const Model& problem) {
  std::vector<double> sizes;
  const auto collect = [&](const auto& line) {
    for (const Term& term : line.terms) {
      sizes.push_back(std::abs(term.coefficient));
    }
  };
  std::ranges::for_each(problem.constraints, collect);
  std::ranges::for_each(problem.objectives, collect);
  if (sizes.size() <= kSmallModelTerms) return true;
  const double tiny = std::ranges::max(sizes) / kWidestSpread;
  const auto is_tiny = [&](double size) { return size < tiny; };
  return 10 * std::ranges::count_if(sizes, is_tiny) >= sizes.size();
}

bool IsBound(const Constraint& row) { return row.terms.size() == 1; }

Model WithoutBoundRows(Model problem) {
  std::erase_if(problem.constraints, IsBound);
  return problem;
}

// Turns each row of one term into bounds, which cost the simplex far less.
void ApplyBoundRows(const Model& problem, HybridSimplex& simplex) {
  for (const Constraint& row : problem.constraints) {
    if (!IsBound(row)) continue;
    const auto [variable, coefficient] = row.terms[0];
    ExactBound lower = DecimalBound(coefficient > 0 ? row.lower : row.upper);
    ExactBound upper = DecimalBound(coefficient > 0 ? row.upper : row.lower);
    if (lower) *lower /= DecimalValue(coefficient);
    if (upper) *upper /= DecimalValue(coefficient);
    const ExactBound& old_lower = simplex.form().lower(variable);
    const ExactBound& old_upper = simplex.form().upper(variable);
    if (!lower || (old_lower && *old_lower > *lower)) lower = old_lower;
    if (!upper || (old_upper && *old_upper < *upper)) upper = old_upper;
    simplex.SetVariableBounds(variable, lower, upper);
  }
}

// Each objective is a row without bounds, so a weighted sum has only as many
// terms as there are objectives, and their values come with the solution.
class SimplexWeightedSumLp : public WeightedSumLp {
 public:
  SimplexWeightedSumLp(const Model& problem, HybridSimplex::Proof proof)
      : problem_(problem),
        simplex_(WithoutBoundRows(problem)),
        first_row_(simplex_.form().num_rows()),
        proof_(proof) {
    ApplyBoundRows(problem, simplex_);
    for (const Objective& objective : problem.objectives) {
      const int row = simplex_.AddRow(DecimalTerms(objective.terms));
      ExtendMultiple(common_factor_, simplex_.form().row_factor(row));
    }
    for (int row = first_row_; row < simplex_.form().num_rows(); ++row) {
      multipliers_.emplace_back(common_factor_ /
                                simplex_.form().row_factor(row));
    }
  }

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    simplex_.ReleaseFace();
    proven_ = true;
    weights_ = weights;
    PARETO_RETURN_IF_ERROR(Solve(weights, stop));
    return MakeAnswer();
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    for (const Homogeneous& weights : in_order) {
      if (!simplex_.RestrictToOptimalFace()) break;
      PARETO_RETURN_IF_ERROR(Solve(weights, stop));
      if (status_ != LpStatus::kOptimal) {
        return absl::InternalError("rounding errors hid a vertex of the front");
      }
    }
    if (proven_ || HoldsInFloatingPoint()) return MakeAnswer();
    // The residuals were small only in the scaled form.
    const auto usual = std::exchange(proof_, HybridSimplex::Proof::kAlways);
    absl::StatusOr<Answer> answer = Minimize(weights_, stop);
    if (answer.ok()) answer = BreakTies(in_order, stop);
    proof_ = usual;
    return answer;
  }

  Homogeneous SuggestWeights(const Homogeneous& facet, bool nearest,
                             const StopSignal& stop) override {
    const bool costly_proof = proven_ && BitLength(facet.back()) > kLongBits;
    if (!nearest && !costly_proof) return {};
    SetCost(facet);
    const WholeTerms cost =
        simplex_.Approach(cost_, -facet.back() * common_factor_, nearest, stop);
    Homogeneous weights(cost.empty() ? 0 : facet.size());
    for (const auto& [j, value] : cost) {
      const int k = j - simplex_.form().logical(first_row_);
      weights[k] = value * simplex_.form().row_factor(first_row_ + k);
    }
    return weights;
  }

  std::optional<WalkStart> StartWalk(const std::vector<Homogeneous>& bounded,
                                     const StopSignal& stop) override {
    const int objectives = multipliers_.size();
    if (objectives < 2 || objectives > kMostWeights ||
        proof_ == HybridSimplex::Proof::kIfSuspect) {
      return std::nullopt;
    }
    simplex_.ReleaseFace();
    SetCost(Blend(bounded));
    const auto solve = [&] {
      return simplex_.Minimize(cost_, stop, HybridSimplex::Proof::kIfSuspect)
                 .value_or(LpStatus::kInfeasible) == LpStatus::kOptimal;
    };
    if (!solve() || (simplex_.EjectFixed() && !solve())) return std::nullopt;
    return WalkStart::Make(simplex_, objectives, proof_);
  }

  const ExactVector& Preimage() override {
    if (status_ != LpStatus::kUnbounded) return simplex_.Solution();
    return ray_ = simplex_.Ray();
  }

 private:
  bool HoldsInFloatingPoint() {
    std::vector<double> values(problem_.variables.size());
    for (const auto& [j, value] : simplex_.Solution())
      values[j] = value.get_d();
    return HoldsWithinTolerance(problem_, values);
  }

  // In parts that are of like size in the scaled form, and unlikely to tie.
  Homogeneous Blend(const std::vector<Homogeneous>& parts) {
    std::vector<int> sizes;
    for (const Homogeneous& weights : parts) {
      SetCost(weights);
      int& size = sizes.emplace_back(0);
      for (const auto& [j, value] : cost_) {
        size = std::max(size, BitLength(value) + simplex_.form().exponent(j));
      }
    }
    Homogeneous blend(parts[0].size());
    for (int part = 0; part < parts.size(); ++part) {
      const Integer share = Integer(std::lround(1000 * std::log(7 + part)))
                            << (std::ranges::max(sizes) - sizes[part]);
      for (int k = 0; k < blend.size(); ++k) blend[k] += share * parts[part][k];
    }
    return blend;
  }

  void SetCost(const Homogeneous& weights) {
    cost_.resize(multipliers_.size());
    int terms = 0;
    for (int k = 0; k < multipliers_.size(); ++k) {
      if (sgn(weights[k]) == 0) continue;
      cost_[terms].index = simplex_.form().logical(first_row_ + k);
      cost_[terms++].value = weights[k] * multipliers_[k];
    }
    cost_.resize(terms);
  }

  absl::Status Solve(const Homogeneous& weights, const StopSignal& stop) {
    SetCost(weights);
    PARETO_ASSIGN_OR_RETURN(status_, simplex_.Minimize(cost_, stop, proof_));
    proven_ &= simplex_.proven();
    return absl::OkStatus();
  }

  Answer MakeAnswer() const {
    Answer answer = {.status = status_};
    if (status_ == LpStatus::kInfeasible) return answer;
    const bool ray = status_ == LpStatus::kUnbounded;
    Fractions sums = ray ? simplex_.LastRowsOfRay(first_row_)
                         : simplex_.LastRowsOfSolution(first_row_);
    answer.image = std::move(sums.numerators);
    answer.image.push_back(ray ? 0 : std::move(sums.denominator));
    if (common_factor_ != 1) {
      for (int k = 0; k < multipliers_.size(); ++k) {
        answer.image[k] *= multipliers_[k];
      }
      answer.image.back() *= common_factor_;
    }
    if (!proven_) answer.errors = Errors(answer.image);
    return answer;
  }

  std::vector<double> Errors(const Homogeneous& point) const {
    const StandardForm& form = simplex_.form();
    std::vector<double> errors;
    for (int k = 0; k < multipliers_.size(); ++k) {
      const double unit = ScaledRatio(1, form.row_factor(first_row_ + k),
                                      -form.row_exponent(first_row_ + k));
      const double value = ScaledRatio(point[k], point.back());
      errors.push_back(kRelativeError * std::max(unit, std::abs(value)));
    }
    return errors;
  }

  const Model& problem_;
  HybridSimplex simplex_;
  const int first_row_;
  HybridSimplex::Proof proof_;
  Homogeneous weights_;  // Of the last sum.
  // An objective is its logical variable times its multiplier, over this.
  Integer common_factor_ = 1;
  std::vector<Integer> multipliers_;
  WholeTerms cost_;
  ExactVector ray_;
  LpStatus status_ = LpStatus::kInfeasible;
  bool proven_ = true;
};

}  // namespace

std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem) {
  return MakeWeightedSumLp(problem, NeedsProof(problem)
                                        ? HybridSimplex::Proof::kAlways
                                        : HybridSimplex::Proof::kIfAffordable);
}

std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 HybridSimplex::Proof proof) {
  return std::make_unique<SimplexWeightedSumLp>(problem, proof);
}

}  // namespace pareto
