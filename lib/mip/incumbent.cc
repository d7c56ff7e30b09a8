#include "pareto/mip/incumbent.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Relative to the magnitude of a cost: how wrong the simplex is taken to be at
// most, and how near a tie is.
constexpr double kCostMargin = 1e-9;
constexpr double kTieWidth = 1e-7;

double RoundedUp(const Rational& value) {
  return std::nextafter(NearestDouble(value), kInfinity);
}

Rational CostSpacing(const std::vector<ExactBound>& spacings,
                     const std::vector<double>& weights) {
  Integer numerator = 0;
  Integer denominator = 1;
  for (int k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const ExactBound& spacing = spacings[k];
    if (!spacing) return 0;
    const Rational weighted = Rational(weights[k]) * *spacing;
    numerator = gcd(numerator, weighted.get_num());
    denominator = lcm(denominator, weighted.get_den());
  }
  return numerator == 0 ? Rational(1) : Rational(numerator, denominator);
}

double CostOfCorner(const ObjectiveBox& box,
                    const std::vector<double>& weights) {
  Rational cost = 0;
  for (int k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const ExactBound& upper = box.upper[k];
    if (!upper) return kInfinity;
    cost += Rational(weights[k]) * *upper;
  }
  return RoundedUp(cost);
}

}  // namespace

Incumbent::Incumbent(const Model& problem, ExactRelaxation& exact)
    : exact_(exact),
      all_integer_(
          std::ranges::all_of(problem.variables, &Variable::is_integer)) {
  for (const Objective& objective : problem.objectives) {
    spacings_.push_back(ValueSpacing(problem, objective.terms));
  }
}

void Incumbent::Start(const ObjectiveBox& box,
                      const std::vector<double>& weights) {
  spacing_ = CostSpacing(spacings_, weights);
  proposals_.clear();
  best_.reset();
  cutoff_ = proven_cutoff_ = CostOfCorner(box, weights);
  allows_near_best_ = box.allows_near_best;
  is_trusting_ = !all_integer_;
  was_misled_ = false;
}

void Incumbent::StopTrusting() {
  cutoff_ = proven_cutoff_;
  is_trusting_ = was_misled_ = false;
}

double Incumbent::CutoffFor(const Rational& cost) const {
  return RoundedUp(cost - spacing_);
}

absl::Status Incumbent::Propose(const Assignment& assignment,
                                const CertifiedLp::Result& lp,
                                const StopSignal& stop) {
  if (std::ranges::count(proposals_, assignment, &Proposal::assignment) > 0) {
    return absl::OkStatus();
  }
  proposals_.push_back({assignment, lp.bound, lp.cost});
  if (!is_trusting_) return Settle(stop);
  double cutoff = lp.cost + kCostMargin * lp.magnitude + 1e-200;
  if (spacing_ > 0) {
    ExactVector values;
    for (const auto& [j, value] : assignment) values.push_back({j, value});
    const Rational cost = exact_.Cost(values);
    proposals_.back().bound = -RoundedUp(-cost);
    cutoff = CutoffFor(cost);
  }
  cutoff_ = std::min(cutoff_, cutoff);
  return absl::OkStatus();
}

void Incumbent::Offer(ExactVector solution) {
  Rational cost = exact_.Cost(solution);
  if (best_ && cost >= best_cost_) return;
  best_ = std::move(solution);
  best_cost_ = std::move(cost);
  proven_cutoff_ = CutoffFor(best_cost_);
  cutoff_ = std::min(cutoff_, proven_cutoff_);
}

absl::Status Incumbent::Settle(const StopSignal& stop) {
  std::ranges::sort(proposals_, {}, &Proposal::cost);
  for (Proposal& proposal : proposals_) {
    if (proposal.is_settled || proposal.bound > proven_cutoff_) continue;
    PARETO_ASSIGN_OR_RETURN(auto solution,
                            exact_.Complete(proposal.assignment, stop));
    proposal.is_settled = true;
    if (solution) Offer(*std::move(solution));
  }
  was_misled_ = cutoff_ < proven_cutoff_;
  return absl::OkStatus();
}

const Assignment* Incumbent::leader() const {
  if (proposals_.empty()) return nullptr;
  return &std::ranges::min_element(proposals_, {}, &Proposal::cost)->assignment;
}

bool Incumbent::RulesOutExactly(const Rational& bound) const {
  return best_ && (bound >= best_cost_ || bound > best_cost_ - spacing_);
}

bool Incumbent::MayOverlook(const CertifiedLp::Result& lp) const {
  return allows_near_best_ && spacing_ == 0 &&
         (best_ || cutoff_ < proven_cutoff_) &&
         lp.bound >= cutoff_ - kTieWidth * std::abs(cutoff_) - 1e-100;
}

bool Incumbent::TiesWith(const CertifiedLp::Result& lp) const {
  const double width = kTieWidth * lp.magnitude + 1e-100;
  if (spacing_ > 0 || (proposals_.empty() && !best_)) {
    return lp.cost > cutoff_ + width;
  }
  return lp.cost >= cutoff_ - width;
}

}  // namespace pareto
