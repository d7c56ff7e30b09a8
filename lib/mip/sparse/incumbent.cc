#include "pareto/mip/sparse/incumbent.h"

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
constexpr double kFinestSpacing = 1e-10;

double RoundedUp(const Rational& value) {
  return std::nextafter(NearestDouble(value), kInfinity);
}

Rational CostSpacing(const std::vector<ExactBound>& spacings,
                     const std::vector<double>& weights) {
  Rational measure = 0;
  for (int k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    const ExactBound& spacing = spacings[k];
    if (!spacing) return 0;
    measure = CommonMeasure(measure, Rational(weights[k]) * *spacing);
  }
  return measure == 0 ? Rational(1) : measure;
}

bool HasLimits(const ObjectiveBox& box) {
  const ObjectiveBox everything(box.upper.size());
  return box.lower != everything.lower || box.upper != everything.upper;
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

Incumbent::Incumbent(const Model& problem, ExactBoxLp& exact)
    : problem_(problem),
      exact_(exact),
      all_integer_(
          std::ranges::all_of(problem.variables, &Variable::is_integer)) {
  for (const Objective& objective : problem.objectives) {
    spacings_.push_back(ValueSpacing(problem, objective.terms));
  }
}

const VertexGrid* Incumbent::grid() {
  if (!std::exchange(has_sought_grid_, true))
    grid_ = VertexGrid::Find(problem_);
  return grid_ ? &*grid_ : nullptr;
}

// Short weights keep unequal costs apart, if the objectives have spacings.
// Otherwise uneven ones make ties between distinct points rare.
std::vector<double> Incumbent::DecisiveWeights(std::vector<double> weights) {
  const std::vector<double> ones(weights.size(), 1);
  Rational spacing = CostSpacing(spacings_, ones);
  if (spacing == 0 && grid() != nullptr) {
    spacing = CostSpacing(grid()->objective_spacings(), ones);
  }
  double size = 0;
  for (int k = 0; k < sizes_.size(); ++k) size += weights[k] * sizes_[k];
  const auto [least, most] = std::ranges::minmax(weights);
  const auto is_enough = [&](double unit) {
    return unit * spacing.get_d() > 2 * kFinestSpacing * size;
  };
  const double coarsest = std::min(least / 2, most / 256);
  double unit = std::ldexp(1.0, std::ilogb(coarsest));
  const bool is_spaced = is_enough(unit);
  while (unit > coarsest / 16 && size > 0 && is_enough(unit / 16)) unit /= 2;
  for (int k = 0; k < weights.size(); ++k) {
    weights[k] = is_spaced ? std::round(weights[k] / unit) * unit
                           : weights[k] * (1 + (k * 1567 % 4099) * 0x1p-22);
  }
  return weights;
}

void Incumbent::Start(const ObjectiveBox& box,
                      const std::vector<double>& weights) {
  spacing_ = CostSpacing(spacings_, weights);
  is_on_integers_ = spacing_ > 0;
  if (!is_on_integers_ && !HasLimits(box) && grid() != nullptr) {
    spacing_ = CostSpacing(grid()->objective_spacings(), weights);
  }
  unrounded_.clear();
  proposals_.clear();
  best_.reset();
  cutoff_ = proven_cutoff_ = CostOfCorner(box, weights);
  allows_near_best_ = box.allows_near_best;
  is_trusting_ = !all_integer_;
  was_misled_ = false;
}

void Incumbent::StopTrusting() {
  cutoff_ = proven_cutoff_;
  // Their bounds hold only under the cutoff that is taken back.
  std::erase_if(proposals_, [](const Proposal& p) { return !p.is_settled; });
  is_trusting_ = was_misled_ = false;
}

double Incumbent::CutoffFor(const Rational& cost) const {
  // A cost between two multiples of the spacing is not yet at its best.
  if (spacing_ == 0) return RoundedUp(cost);
  return RoundedUp((Ceil(cost / spacing_) - 1) * spacing_);
}

double Incumbent::TrustedCutoff(const NodeLp::Result& lp) const {
  const double margin = kCostMargin * lp.magnitude + 1e-200;
  if (!(spacing_.get_d() > margin / 20) || !std::isfinite(lp.cost)) {
    return lp.cost + margin;
  }
  return CutoffFor(Floor(Rational(lp.cost) / spacing_ + Rational(1, 2)) *
                   spacing_);
}

absl::Status Incumbent::Propose(const Assignment& assignment,
                                const NodeLp::Result& lp,
                                const std::vector<double>& values,
                                const StopSignal& stop) {
  const auto earlier =
      std::ranges::find(proposals_, assignment, &Proposal::assignment);
  if (earlier != proposals_.end()) {
    earlier->bound = std::max(earlier->bound, lp.bound);
    return absl::OkStatus();
  }
  proposals_.push_back({assignment, lp.bound, lp.cost});
  if (!is_trusting_) return Settle(stop);
  double cutoff = TrustedCutoff(lp);
  if (is_on_integers_) {
    ExactVector integers;
    CopyToExact(assignment, integers);
    const Rational cost = exact_.Cost(integers);
    proposals_.back().bound = -RoundedUp(-cost);
    cutoff = CutoffFor(cost);
  } else if (spacing_ > 0 && cutoff < cutoff_) {
    unrounded_ = values;
  }
  cutoff_ = std::min(cutoff_, cutoff);
  return absl::OkStatus();
}

void Incumbent::Offer(ExactVector solution) {
  Rational cost = exact_.Cost(solution);
  if (best_ && cost >= best_cost_) return;
  if (!all_integer_) {
    sizes_.clear();
    for (const Rational& sum : exact_.evaluator().ObjectiveSums(solution)) {
      sizes_.push_back(std::abs(sum.get_d()));
    }
  }
  best_ = std::move(solution);
  best_cost_ = std::move(cost);
  proven_cutoff_ = CutoffFor(best_cost_);
  cutoff_ = std::min(cutoff_, proven_cutoff_);
}

absl::Status Incumbent::Settle(const StopSignal& stop) {
  if (!unrounded_.empty()) {
    ExactVector rounded = grid()->Round(std::exchange(unrounded_, {}));
    if (!exact_.evaluator().FindViolation(rounded)) Offer(std::move(rounded));
  }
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
  if (!best_) return false;
  if (spacing_ == 0) return bound >= best_cost_;
  return Ceil(bound / spacing_) >= Ceil(best_cost_ / spacing_);
}

bool Incumbent::MayOverlook(const NodeLp::Result& lp) const {
  const double cost = cutoff_ + spacing_.get_d();
  return allows_near_best_ && !is_on_integers_ &&
         (best_ || cutoff_ < proven_cutoff_) &&
         lp.bound >= cost - kTieWidth * std::abs(cost) - 1e-100;
}

bool Incumbent::TiesWith(const NodeLp::Result& lp) const {
  const double width = kTieWidth * lp.magnitude + 1e-100;
  if (is_on_integers_ || (proposals_.empty() && !best_)) {
    return lp.cost > cutoff_ + width;
  }
  if (spacing_.get_d() > kFinestSpacing * lp.magnitude) {
    return lp.cost > cutoff_ + spacing_.get_d() / 4;
  }
  return lp.cost >= cutoff_ - width;
}

}  // namespace pareto
