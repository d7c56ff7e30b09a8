#include "pareto/mip/sparse/cuts/rounding_cuts.h"

#include <algorithm>
#include <cmath>

namespace pareto {
namespace {

constexpr int kMaxDivisors = 8;
constexpr double kZero = 1e-6;

// The coefficient of an integer variable in the cut times 1 - excess, where the
// side of the divided row has the fractional part `excess`.
double Rounded(double coefficient, double excess) {
  const double whole = std::floor(coefficient);
  return whole * (1 - excess) + std::max(coefficient - whole - excess, 0.0);
}

}  // namespace

RoundingCuts::RoundingCuts(const CutPoint& point)
    : point_(point), work_(point.problem().variables.size()) {}

std::optional<RoundingCuts::Gap> RoundingCuts::NearestBound(
    int variable, double coefficient) const {
  const double tie = 1e-7 * point_.units()[variable];
  std::optional<Gap> nearest;
  double least = kInfinity;
  const auto consider = [&](double sign, VariableBound bound) {
    const bool is_constant = bound.variable < 0;
    const double size =
        sign *
        (point_.value(variable) -
         bound.factor * (is_constant ? 1 : point_.value(bound.variable)));
    // In a tie, a term that drops out is best, and then a variable bound.
    const double rank = size -
                        (sign * coefficient > 0 && size < tie ? tie : 0) -
                        (is_constant ? 0 : 2 * tie);
    if (!(rank < least)) return;
    least = rank;
    nearest = {variable, nullptr, sign, bound, 0, std::max(size, 0.0)};
  };
  consider(1, {-1, point_.problem().variables[variable].lower});
  consider(-1, {-1, point_.problem().variables[variable].upper});
  if (point_.floor(variable).variable >= 0) consider(1, point_.floor(variable));
  if (point_.ceiling(variable).variable >= 0) {
    consider(-1, point_.ceiling(variable));
  }
  return nearest;
}

bool RoundingCuts::Shift(std::span<const Addend> addends, const RowSum& sum) {
  integers_.clear();
  continuous_.clear();
  work_.Clear();
  side_ = sum.side();
  continuous_sum_ = continuous_norm_ = 0;
  const auto shift = [&](int j, Inexact coefficient, bool is_integer) {
    std::optional<Gap> gap = NearestBound(j, coefficient.value);
    if (!gap) return false;
    if (gap->bound.variable >= 0) {
      work_.AddTerm(gap->bound.variable, coefficient * gap->bound.factor);
    } else {
      side_ += coefficient * -gap->bound.factor;
    }
    gap->coefficient = (coefficient * gap->sign).low();
    if (is_integer) {
      integers_.push_back(*gap);
    } else if (gap->coefficient < 0) {
      continuous_.push_back(*gap);
      continuous_sum_ += gap->coefficient * gap->size;
      continuous_norm_ += std::pow(gap->coefficient * point_.units()[j], 2);
    }
    return true;
  };
  for (const int j : sum.variables()) {
    if (point_.problem().variables[j].is_integer) {
      work_.AddTerm(j, sum[j]);
    } else if (!shift(j, sum[j], false)) {
      return false;
    }
  }
  for (const int j : work_.variables()) {
    if (!shift(j, work_[j], true)) return false;
  }
  for (const Addend& addend : addends) {
    const double coefficient = addend.multiplier * addend.sense;
    if (coefficient >= 0) continue;
    double activity = 0;
    for (const auto& [j, a] : addend.terms) activity += a * point_.value(j);
    continuous_.push_back(
        {.addend = &addend, .coefficient = coefficient * (1 + 0x1p-50)});
    continuous_sum_ += addend.multiplier * (addend.side - activity);
  }
  return true;
}

// Measures an integer variable from its other bound.
void RoundingCuts::Complement(Gap& gap) {
  const Variable& variable = point_.problem().variables[gap.variable];
  const double width = variable.upper - variable.lower;
  side_ += Inexact::Product(-gap.coefficient, width);
  gap.coefficient = -gap.coefficient;
  gap.size = width - gap.size;
  gap.sign = -gap.sign;
  gap.bound.factor = gap.sign > 0 ? variable.lower : variable.upper;
}

// About how far the point is beyond the cut; 0 if it is hardly beyond.
double RoundingCuts::Score(double divisor) const {
  const double scale = 1 / divisor;
  const double side = std::floor(side_.value * scale);
  const double excess = side_.value * scale - side;
  if (excess < 1e-5 || excess > 1 - 1e-5 || std::abs(side) > 1e6) return 0;
  double violation = continuous_sum_ * scale - side * (1 - excess);
  double norm = continuous_norm_ * scale * scale;
  for (const Gap& gap : integers_) {
    const double coefficient = Rounded(gap.coefficient * scale, excess);
    violation += coefficient * gap.size;
    norm += coefficient * coefficient;
  }
  if (violation < 0.01 * excess * (1 - excess)) return 0;
  return violation / std::sqrt(norm + 1e-12);
}

std::optional<double> RoundingCuts::ChooseDivisor() {
  std::vector<double> divisors;
  for (const Gap& gap : integers_) {
    const double size = std::abs(gap.coefficient);
    const auto is_same = [&](double d) {
      return std::abs(d - size) < 1e-9 * d;
    };
    if (gap.size > kZero && size > kZero && divisors.size() < kMaxDivisors &&
        std::ranges::none_of(divisors, is_same)) {
      divisors.push_back(size);
    }
  }
  if (divisors.empty()) return std::nullopt;
  // The largest of all makes a cover of a knapsack row.
  double largest = 0;
  for (const Gap& gap : integers_) {
    largest = std::max(largest, std::abs(gap.coefficient));
  }
  if (largest > std::ranges::max(divisors)) divisors.push_back(largest);
  double best = 0;
  double best_score = 0;
  const auto improves = [&](double divisor) {
    const double score = Score(divisor);
    if (score <= best_score * (1 + 1e-6)) return false;
    best = divisor;
    best_score = score;
    return true;
  };
  for (const double divisor : divisors) improves(divisor);
  if (best == 0) return std::nullopt;
  for (const double divisor : {best / 2, best / 4, best / 8}) improves(divisor);
  for (Gap& gap : integers_) {
    const Variable& variable = point_.problem().variables[gap.variable];
    if (gap.size <= kZero || !(variable.upper - variable.lower < 1e6)) continue;
    const Inexact side = side_;
    Complement(gap);
    if (improves(best)) continue;
    Complement(gap);
    side_ = side;
  }
  return best;
}

void RoundingCuts::AddToCut(const Gap& gap, double coefficient) {
  if (gap.addend != nullptr) {
    Addend row = *gap.addend;
    row.multiplier = -coefficient * row.sense;
    return work_.Add(row);
  }
  const double factor = coefficient * gap.sign;
  work_.AddTerm(gap.variable, Inexact::Product(factor, 1));
  if (gap.bound.variable >= 0) {
    work_.AddTerm(gap.bound.variable,
                  Inexact::Product(-factor, gap.bound.factor));
  } else {
    work_.AddToSide(Inexact::Product(factor, gap.bound.factor));
  }
}

// As no gap is negative, it is safe to lower a coefficient or raise the side.
std::optional<Constraint> RoundingCuts::Round(double divisor) {
  const double scale = 1 / divisor;
  // On this grid, the excess and 1 - excess are exact.
  const double side = std::ceil((side_ * scale).high() * 0x1p52) * 0x1p-52;
  const double excess = side - std::floor(side);
  work_.Clear();
  work_.AddToSide(Inexact::Product(std::floor(side), 1 - excess));
  for (const Gap& gap : integers_) {
    const double divided = Inexact::Product(gap.coefficient, scale).low();
    const double error = 4 * Inexact::kRounding * (std::abs(divided) + 1);
    const double rounded = Rounded(divided, excess);
    // Rounding is never negative for a coefficient that is not.
    AddToCut(gap,
             divided >= 0 ? std::max(rounded - error, 0.0) : rounded - error);
  }
  for (const Gap& gap : continuous_) {
    AddToCut(gap, Inexact::Product(gap.coefficient, scale).low());
  }
  return work_.ToCut(point_.problem(), point_.units());
}

std::optional<Constraint> RoundingCuts::Find(std::span<const Addend> addends,
                                             const RowSum& sum) {
  if (!Shift(addends, sum)) return std::nullopt;
  const std::optional<double> divisor = ChooseDivisor();
  return divisor ? Round(*divisor) : std::nullopt;
}

}  // namespace pareto
