#include "pareto/front/restate/solution_bounds.h"

#include <algorithm>
#include <cmath>

#include "pareto/front/front_stream.h"
#include "pareto/front/restate/objective_scale.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// Further rounds are made only while they close bounds.
constexpr int kRounds = 8;
// Covers the rounding, and any noise, in the numbers of an overhang.
constexpr double kOverhangMargin = 1.001;

Model RowsOf(const Model& model, bool has_noise) {
  return has_noise ? ToMinimization(Widened(model)) : ToMinimization(model);
}

}  // namespace

SolutionBounds::SolutionBounds(const Model& model, bool has_noise,
                               const Helpers& helpers, const StopSignal& stop)
    : model_(RowsOf(model, has_noise)), helpers_(helpers), stop_(stop) {
  const RoundingErrors errors =
      has_noise ? RoundingErrors(model) : RoundingErrors();
  const Widener widener(model, errors);
  for (auto& [binary, value, row] : model_.constructs.indicators) {
    std::vector<Constraint>& rows = rows_of_case_[{binary, value}];
    std::erase_if(row.terms, [](const Term& t) { return t.coefficient == 0; });
    if (row.lower <= -kHugeValue) row.lower = -kInfinity;
    if (row.upper >= kHugeValue) row.upper = kInfinity;
    if (has_noise) {
      if (auto lower = widener.Widen(row)) rows.push_back(*std::move(lower));
    }
    rows.push_back(std::move(row));
  }
  for (const auto& [given, rows] : rows_of_case_) {
    const Case other = {given.first, false};
    if (given.second && rows_of_case_.contains(other)) {
      alternatives_.push_back({given, other});
    }
  }
  for (const Choice& choice : helpers.choices) {
    std::vector<Case> cases;
    cases.reserve(choice.binaries.size());
    for (const int binary : choice.binaries) cases.emplace_back(binary, true);
    if (rows_of_case_.contains(cases[0])) alternatives_.push_back(cases);
  }
  for (const Variable& variable : model_.variables) {
    bounds_.push_back({variable.lower, variable.upper});
  }
  Propagate();
}

bool SolutionBounds::IsOpen(BoundOf bound) const {
  const auto [lower, upper] = bounds_[bound.first];
  return std::isinf(bound.second > 0 ? upper : lower);
}

int SolutionBounds::CountOpen() const {
  int count = 0;
  for (const auto& [lower, upper] : bounds_) {
    count += std::isinf(lower) + std::isinf(upper);
  }
  return count;
}

bool SolutionBounds::NarrowByRow(const Constraint& row) {
  return PropagateRow(model_, row.terms, {row.lower, row.upper}, bounds_);
}

// Only a variable of the first case can be narrowed in all.
bool SolutionBounds::NarrowByCases(const std::vector<Case>& cases) {
  std::map<int, Interval> hulls;
  for (const Constraint& row : rows_of_case_[cases[0]]) {
    for (const Term& term : row.terms) {
      hulls[term.variable] = {kInfinity, -kInfinity};
    }
  }
  for (const Case& given : cases) {
    const std::vector<Constraint>& rows = rows_of_case_[given];
    std::vector<std::pair<int, Interval>> saved;
    for (const Constraint& row : rows) {
      for (const Term& term : row.terms) {
        saved.emplace_back(term.variable, bounds_[term.variable]);
      }
    }
    for (const Constraint& row : rows) NarrowByRow(row);
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) NarrowByRow(*row);
    for (auto& [j, hull] : hulls) {
      hull = {std::min(hull.lower, bounds_[j].lower),
              std::max(hull.upper, bounds_[j].upper)};
    }
    for (const auto& [j, bounds] : saved) bounds_[j] = bounds;
  }
  bool changed = false;
  for (const auto& [j, hull] : hulls) {
    changed |= hull.lower > bounds_[j].lower || hull.upper < bounds_[j].upper;
    bounds_[j] = hull;
  }
  return changed;
}

bool SolutionBounds::NarrowOverhang(const Overhang& overhang) {
  const auto [lower, upper] = bounds_[overhang.variable];
  const double reach = overhang.edge > overhang.inner ? upper : lower;
  if (std::isinf(reach)) return false;
  const Rational edge = DecimalValue(overhang.edge);
  const Rational weight =
      (edge - DecimalValue(reach)) / (edge - DecimalValue(overhang.inner));
  const double least = std::min(0.0, kOverhangMargin * weight.get_d());
  if (least <= bounds_[overhang.weight].lower) return false;
  bounds_[overhang.weight].lower = least;
  return true;
}

void SolutionBounds::Propagate() {
  for (int round = 1; !is_empty_; ++round) {
    const int open = CountOpen();
    bool changed = false;
    for (const Constraint& row : model_.constraints) {
      changed |= NarrowByRow(row);
    }
    for (const std::vector<Case>& cases : alternatives_) {
      changed |= NarrowByCases(cases);
    }
    for (const Overhang& overhang : helpers_.overhangs) {
      changed |= NarrowOverhang(overhang);
    }
    is_empty_ = std::ranges::any_of(
        bounds_, [](Interval bounds) { return bounds.lower > bounds.upper; });
    if (CountOpen() == open && (!changed || round >= kRounds)) break;
    if (round >= kRounds && stop_()) break;
  }
  lp_.reset();
}

ExactBound SolutionBounds::Greatest(const std::vector<Term>& terms,
                                    int sign) const {
  Rational sum = 0;
  for (const auto& [j, coefficient] : terms) {
    if (coefficient == 0) continue;
    const double bound =
        sign * coefficient > 0 ? bounds_[j].upper : bounds_[j].lower;
    if (std::isinf(bound)) return std::nullopt;
    sum += DecimalValue(sign * coefficient) * DecimalValue(bound);
  }
  return sum;
}

ExactLp& SolutionBounds::Lp() {
  if (lp_ != nullptr) return *lp_;
  for (int j = 0; j < bounds_.size(); ++j) {
    model_.variables[j].lower = bounds_[j].lower;
    model_.variables[j].upper = bounds_[j].upper;
  }
  lp_ = std::make_unique<ExactLp>(model_);
  return *lp_;
}

absl::StatusOr<ExactLpResult> SolutionBounds::Maximize(
    const std::vector<Term>& terms, int sign) {
  if (stop_()) return absl::CancelledError();
  ExactVector cost;
  for (const auto& [j, coefficient] : terms) {
    if (coefficient != 0)
      cost.push_back({j, DecimalValue(-sign * coefficient)});
  }
  return Lp().Minimize(cost, stop_);
}

absl::StatusOr<bool> SolutionBounds::CloseByLp(
    const std::set<BoundOf>& wanted) {
  const int open = CountOpen();
  std::set<BoundOf> endless;
  for (const auto& [j, sign] : wanted) {
    if (!IsOpen({j, sign}) || endless.contains({j, sign})) continue;
    PARETO_ASSIGN_OR_RETURN(const ExactLpResult most, Maximize({{j, 1}}, sign));
    is_empty_ = most.status == LpStatus::kInfeasible;
    if (is_empty_) return false;
    if (most.status == LpStatus::kUnbounded) {
      for (const auto& [i, change] : most.ray) endless.insert({i, sgn(change)});
      continue;
    }
    (sign > 0 ? bounds_[j].upper : bounds_[j].lower) =
        RoundTowards(-sign * most.value, sign);
  }
  if (CountOpen() == open) return false;
  Propagate();
  return true;
}

absl::StatusOr<ExactBound> SolutionBounds::GreatestWhileOff(
    const Indicator& indicator, int sign) {
  std::vector<int> added;
  for (const Constraint& row :
       rows_of_case_[{indicator.variable, !indicator.value}]) {
    Lp().SetRowBounds(added.emplace_back(Lp().AddRow(DecimalTerms(row.terms))),
                      DecimalBound(row.lower), DecimalBound(row.upper));
  }
  PARETO_ASSIGN_OR_RETURN(const ExactLpResult most,
                          Maximize(indicator.constraint.terms, sign));
  for (const int row : added)
    Lp().SetRowBounds(row, std::nullopt, std::nullopt);
  if (most.status == LpStatus::kUnbounded) return ExactBound();
  // If it is never off, any number will do.
  return ExactBound(most.status == LpStatus::kOptimal ? Rational(-most.value)
                                                      : Rational(0));
}

}  // namespace pareto
