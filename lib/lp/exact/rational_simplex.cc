#include "pareto/lp/exact/rational_simplex.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/model/work.h"

namespace pareto {
namespace {

using System = BasisSolver::System;

constexpr int kStallsBeforeBland = 10;

void SetToZero(std::vector<Integer>& values, int size) {
  values.resize(size);
  for (Integer& value : values) {
    if (sgn(value) != 0) value = 0;
  }
}

}  // namespace

absl::StatusOr<LpStatus> RationalSimplex::Minimize(const WholeTerms& cost,
                                                   int culprit,
                                                   const StopSignal& stop) {
  culprit_ = culprit;
  stalls_ = 0;
  bool restarted = false;
  while (!stop()) {
    CountWork(2000 + 100.0 * form_.num_variables());  // To price them all.
    switch (Iterate(cost, stop)) {
      case Progress::kPivoted:
        break;
      case Progress::kOptimal:
        return LpStatus::kOptimal;
      case Progress::kInfeasible:
        return LpStatus::kInfeasible;
      case Progress::kUnbounded:
        return LpStatus::kUnbounded;
      case Progress::kNoSolve:
        if (stop()) break;
        // Rounding can hide a singular basis, but exact pivots never make one.
        if (std::exchange(restarted, true)) {
          return absl::InternalError("an exact simplex basis is singular");
        }
        basis_.Restart();
    }
  }
  return absl::CancelledError();
}

// While variables are outside their bounds, the cost is the breach of one of
// them, and those inside stay inside. If no move lessens that breach, its row
// of the tableau proves the program infeasible.
RationalSimplex::Progress RationalSimplex::Iterate(const WholeTerms& cost,
                                                   const StopSignal& stop) {
  if (!ComputeValues(stop)) return Progress::kNoSolve;
  const Breach breach = FindBreach();
  const bool feasible = breach.side == 0;
  WholeTerms breach_cost;
  if (!feasible) {
    culprit_ = basis_.basic(breach.position);
    breach_cost.push_back({culprit_, breach.side});
  }
  if (!ComputeDuals(feasible ? cost : breach_cost, stop)) {
    return Progress::kNoSolve;
  }
  entering_ = ChooseEntering();
  if (entering_.variable < 0) {
    return feasible ? Progress::kOptimal : Progress::kInfeasible;
  }
  if (!SolveColumn(entering_.variable, stop)) return Progress::kNoSolve;
  return Advance(breach) ? Progress::kPivoted : Progress::kUnbounded;
}

bool RationalSimplex::ComputeValues(const StopSignal& stop) {
  if (has_values()) return true;
  Integer scale = 1;
  for (const int j : basis_.displaced()) {
    ExtendMultiple(scale, RestingBound(form_, basis_, j).get_den());
  }
  SetToZero(right_, form_.num_rows());
  for (const int j : basis_.displaced()) {
    const Rational& bound = RestingBound(form_, basis_, j);
    if (scale != 1) sum_ = scale / bound.get_den() * bound.get_num();
    const Integer& value = scale != 1 ? sum_ : bound.get_num();
    for (const auto& [i, entry] : form_.columns()[j]) {
      mpz_submul(right_[i].get_mpz_t(), entry.get_mpz_t(), value.get_mpz_t());
    }
  }
  values_version_ = -1;
  if (!solver_.Solve(System::kPlain, right_, stop, values_)) return false;
  values_.denominator *= scale;
  sides_.resize(form_.num_rows());
  for (int i = 0; i < sides_.size(); ++i) sides_[i] = Side(i);
  values_version_ = basis_.version();
  return true;
}

int RationalSimplex::Compare(int position, const Rational& bound) {
  const Integer& numerator = values_.numerators[position];
  if (sgn(bound) * sgn(numerator) <= 0) return sgn(numerator) - sgn(bound);
  if (IsOne(values_.denominator) && IsOne(bound.get_den())) {
    return cmp(numerator, bound.get_num());
  }
  sum_ = numerator * bound.get_den();
  mpz_submul(sum_.get_mpz_t(), values_.denominator.get_mpz_t(),
             bound.get_num_mpz_t());
  return sgn(sum_);
}

int RationalSimplex::Side(int position) {
  const ExactBound& lower = form_.lower(basis_.basic(position));
  if (lower && Compare(position, *lower) < 0) return -1;
  const ExactBound& upper = form_.upper(basis_.basic(position));
  return upper && Compare(position, *upper) > 0 ? 1 : 0;
}

RationalSimplex::Breach RationalSimplex::FindBreach() const {
  Breach breach;
  for (int i = 0; i < sides_.size(); ++i) {
    if (sides_[i] != 0 && (breach.side == 0 || basis_.basic(i) == culprit_)) {
      breach = {i, sides_[i]};
    }
  }
  return breach;
}

void RationalSimplex::UseCost(const WholeTerms& cost) {
  costs_.resize(form_.num_variables());
  for (const int j : costed_) costs_[j] = nullptr;
  costed_.clear();
  for (const auto& [j, value] : cost) {
    costs_[j] = &value;
    costed_.push_back(j);
  }
}

bool RationalSimplex::SolveDuals(const WholeTerms& cost, const StopSignal& stop,
                                 Fractions& duals) {
  UseCost(cost);
  SetToZero(right_, form_.num_rows());
  for (int i = 0; i < right_.size(); ++i) {
    if (const Integer* value = costs_[basis_.basic(i)]) right_[i] = *value;
  }
  return solver_.Solve(System::kTransposed, right_, stop, duals);
}

bool RationalSimplex::ComputeDuals(const WholeTerms& cost,
                                   const StopSignal& stop) {
  if (!SolveDuals(cost, stop, duals_)) return false;
  EstimateReducedCosts(cost);
  return true;
}

// Works in the scaled form, with all duals and costs brought below 1. A column
// has at most n entries, all below 2, so its terms add up to less than 2n + 1.
void RationalSimplex::EstimateReducedCosts(const WholeTerms& cost) {
  const int denominator_bits = BitLength(duals_.denominator);
  int longest = 0;  // Of the unscaled numbers, in bits.
  int largest = std::numeric_limits<int>::min() / 2;
  const auto note = [&](int bits, int exponent) {
    longest = std::max(longest, bits);
    largest = std::max(largest, bits + exponent);
  };
  for (int i = 0; i < form_.num_rows(); ++i) {
    const int bits = BitLength(duals_.numerators[i]);
    if (bits > 0) note(bits, -form_.row_exponent(i));
  }
  for (const auto& [j, value] : cost) {
    note(BitLength(value) + denominator_bits, form_.exponent(j));
  }
  multipliers_.resize(form_.num_rows());
  for (int i = 0; i < form_.num_rows(); ++i) {
    multipliers_[i] =
        -ScaledDouble(duals_.numerators[i], -form_.row_exponent(i) - largest);
  }
  Zero(estimates_, basis_.moves().size());
  for (const auto& [j, value] : cost) {
    sum_ = value * duals_.denominator;
    estimates_[j] = ScaledDouble(sum_, form_.exponent(j) - largest);
  }
  form_.scaled_rows().Add({multipliers_, estimates_});
  const double n = form_.longest_column();
  // Short whole numbers, times moderate powers of two, are added without error.
  const bool exact =
      form_.has_moderate_exponents() &&
      TimesPowerOfTwo((n + 1) * form_.largest_entry(), longest) < 0x1p53;
  error_ = exact ? 0 : (2 * n + 1) * (n + 8) * 0x1p-52;
}

// Over the denominator of the duals. Valid until the next use of sum_.
const Integer& RationalSimplex::ReducedCostNumerator(int variable) {
  sum_ = 0;
  if (const Integer* cost = costs_[variable]) sum_ = *cost * duals_.denominator;
  for (const auto& [i, entry] : form_.columns()[variable]) {
    if (sgn(duals_.numerators[i]) == 0) continue;
    mpz_submul(sum_.get_mpz_t(), entry.get_mpz_t(),
               duals_.numerators[i].get_mpz_t());
  }
  return sum_;
}

int RationalSimplex::ReducedCostSign(int variable) {
  const double estimate = estimates_[variable];
  if (std::abs(estimate) > error_ || error_ == 0) {
    return (estimate > 0) - (estimate < 0);
  }
  return sgn(ReducedCostNumerator(variable));
}

// Of the variables that the cost in use would bring in, those that may be the
// first to use up their `rooms`, which are estimates with an error of their
// own.
std::vector<int> RationalSimplex::FirstToEnter(const std::vector<double>& rooms,
                                               double room_error) {
  constexpr double kMargin = 1 + 1e-12;
  std::vector<int> first;
  double surely_by = kInfinity;
  for (int j = 0; j < form_.num_variables(); ++j) {
    const int sign = basis_.can_move(j) ? ReducedCostSign(j) : 0;
    if (sign == 0 || !(sign < 0 ? basis_.can_rise(j) : basis_.can_fall(j)))
      continue;
    first.push_back(j);
    const double least_rate = std::abs(estimates_[j]) - error_;
    if (least_rate <= 0) continue;
    surely_by =
        std::min(surely_by, (std::abs(rooms[j]) + room_error) / least_rate);
  }
  std::erase_if(first, [&](int j) {
    return (std::abs(rooms[j]) - room_error) /
               (std::abs(estimates_[j]) + error_) >
           kMargin * surely_by;
  });
  return first;
}

absl::StatusOr<ExactBound> RationalSimplex::LongestShift(
    const WholeTerms& cost, const WholeTerms& shift, const StopSignal& stop) {
  const auto failure = [&] {
    return stop() ? absl::CancelledError()
                  : absl::InternalError("an exact simplex basis is singular");
  };
  if (!ComputeDuals(cost, stop)) return failure();
  Fractions other_duals = duals_;
  const std::vector<double> rooms = estimates_;
  const double room_error = error_;
  if (!ComputeDuals(shift, stop)) return failure();
  WholeTerms rates;
  for (const int j : FirstToEnter(rooms, room_error)) {
    rates.push_back({j, abs(ReducedCostNumerator(j))});
  }
  UseCost(cost);
  std::swap(duals_, other_duals);
  ExactBound longest;
  for (const auto& [j, rate] : rates) {
    const Rational length =
        Rational(abs(ReducedCostNumerator(j)) * other_duals.denominator) /
        (rate * duals_.denominator);
    if (!longest || length < *longest) longest = length;
  }
  return longest;
}

RationalSimplex::Move RationalSimplex::ChooseEntering() {
  ties_.clear();
  Move best;
  for (const int j :
       ListGains(estimates_, basis_.moves(), -error_, doubtful_)) {
    const int sign = ReducedCostSign(j);
    if (sign == 0) {
      ties_.push_back(j);
    } else if (sign < 0 ? basis_.can_rise(j) : basis_.can_fall(j)) {
      if (stalls_ >= kStallsBeforeBland || j == culprit_) return {j, -sign};
      if (best.variable < 0 ||
          std::abs(estimates_[j]) > std::abs(estimates_[best.variable])) {
        best = {j, -sign};
      }
    }
  }
  return best;
}

bool RationalSimplex::SolveColumn(int variable, const StopSignal& stop) {
  SetToZero(right_, form_.num_rows());
  for (const auto& [i, entry] : form_.columns()[variable]) right_[i] = entry;
  return solver_.Solve(System::kPlain, right_, stop, column_);
}

bool RationalSimplex::IsEndless(int variable, int direction,
                                const StopSignal& stop) {
  const auto is_open = [&](int j, int way) {
    return way == 0 || !(way > 0 ? form_.upper(j) : form_.lower(j));
  };
  if (!is_open(variable, direction) || !SolveColumn(variable, stop)) {
    return false;
  }
  for (int i = 0; i < form_.num_rows(); ++i) {
    if (!is_open(basis_.basic(i), -direction * sgn(column_.numerators[i]))) {
      return false;
    }
  }
  return true;
}

// Moves the entering variable until a bound blocks it; false if none does.
bool RationalSimplex::Advance(const Breach& breach) {
  const int entering = entering_.variable;
  ExactBound shortest;
  const ExactBound& lower = form_.lower(entering);
  const ExactBound& upper = form_.upper(entering);
  if (lower && upper) shortest = *upper - *lower;
  int leaving = -1;
  Place place = Place::kLower;
  for (int i = 0; i < sides_.size(); ++i) {
    const int fall = sgn(column_.numerators[i]) * entering_.direction;
    if (fall == 0 || (sides_[i] != 0 && i != breach.position)) continue;
    const int j = basis_.basic(i);
    const bool to_lower = sides_[i] != 0 ? sides_[i] < 0 : fall > 0;
    const ExactBound& bound = to_lower ? form_.lower(j) : form_.upper(j);
    if (!bound) continue;
    Rational length;
    values_.Get(i, length);
    length =
        abs((length - *bound) * column_.denominator / column_.numerators[i]);
    const int order = shortest ? cmp(length, *shortest) : -1;
    if (order < 0 ||
        (order == 0 && leaving >= 0 && j < basis_.basic(leaving))) {
      shortest = std::move(length);
      leaving = i;
      place = to_lower ? Place::kLower : Place::kUpper;
    }
  }
  if (!shortest) return false;
  stalls_ = sgn(*shortest) == 0 ? stalls_ + 1 : 0;
  if (breach.side == 0) culprit_ = -1;
  if (leaving < 0) {
    basis_.Flip(entering);
  } else {
    if (leaving == breach.position) culprit_ = -1;
    basis_.Exchange(leaving, entering, place);
  }
  return true;
}

Rational RationalSimplex::RayRate(int position) const {
  Rational rate;
  column_.Get(position, rate);
  return -entering_.direction * rate;
}

ExactVector RationalSimplex::Ray() const {
  ExactVector ray;
  if (entering_.variable < form_.num_structurals()) {
    ray.push_back({entering_.variable, entering_.direction});
  }
  for (int i = 0; i < form_.num_rows(); ++i) {
    if (basis_.basic(i) < form_.num_structurals() &&
        sgn(column_.numerators[i]) != 0) {
      ray.push_back({basis_.basic(i), RayRate(i)});
    }
  }
  std::ranges::sort(ray, {}, &ExactEntry::index);
  return ray;
}

}  // namespace pareto
