#include "pareto/lp/exact_simplex.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pareto/lp/big_float.h"

namespace pareto {
namespace {

using System = BasisSolver::System;

constexpr int kStallsBeforeBland = 10;
// Rounded duals stay within this many bits of 1, or are not used.
constexpr int kRoundedBits = 400;

Rational Fraction(const Integer& numerator, const Integer& denominator) {
  Rational result(numerator, denominator);
  if (denominator != 1) result.canonicalize();
  return result;
}

// value * 2^-shift, or NaN if that is too small to be relied on.
double RoundedOrNan(const Integer& value, int shift) {
  if (sgn(value) != 0 && BitLength(value) - shift < -kRoundedBits) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  return ScaledDouble(value, -shift);
}

void SetToZero(std::vector<Integer>& values, int size) {
  values.resize(size);
  for (Integer& value : values) {
    if (sgn(value) != 0) value = 0;
  }
}

}  // namespace

absl::StatusOr<LpStatus> ExactSimplex::Minimize(const WholeTerms& cost,
                                                int culprit,
                                                const StopSignal& stop) {
  culprit_ = culprit;
  stalls_ = 0;
  bool restarted = false;
  while (!stop()) {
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
ExactSimplex::Progress ExactSimplex::Iterate(const WholeTerms& cost,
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

bool ExactSimplex::ComputeValues(const StopSignal& stop) {
  if (values_version_ == basis_.version()) return true;
  Integer scale = 1;
  resting_.clear();
  for (int j = 0; j < form_.num_variables(); ++j) {
    if (basis_.resting_value(j) == 0) continue;
    resting_.push_back(j);
    ExtendMultiple(scale, RestingBound(form_, basis_, j).get_den());
  }
  SetToZero(right_, form_.num_rows());
  for (const int j : resting_) {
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

int ExactSimplex::Side(int position) {
  const Integer& numerator = values_.numerators[position];
  const auto compare = [&](const Rational& bound) {
    if (sgn(bound) == 0) return sgn(numerator);
    sum_ = numerator * bound.get_den();
    mpz_submul(sum_.get_mpz_t(), values_.denominator.get_mpz_t(),
               bound.get_num_mpz_t());
    return sgn(sum_);
  };
  const ExactBound& lower = form_.lower(basis_.basic(position));
  if (lower && compare(*lower) < 0) return -1;
  const ExactBound& upper = form_.upper(basis_.basic(position));
  return upper && compare(*upper) > 0 ? 1 : 0;
}

ExactSimplex::Breach ExactSimplex::FindBreach() const {
  Breach breach;
  for (int i = 0; i < sides_.size(); ++i) {
    if (sides_[i] != 0 && (breach.side == 0 || basis_.basic(i) == culprit_)) {
      breach = {i, sides_[i]};
    }
  }
  return breach;
}

bool ExactSimplex::ComputeDuals(const WholeTerms& cost,
                                const StopSignal& stop) {
  costs_.resize(form_.num_variables());
  for (const int j : costed_) costs_[j] = nullptr;
  costed_.clear();
  for (const auto& [j, value] : cost) {
    costs_[j] = &value;
    costed_.push_back(j);
  }
  SetToZero(right_, form_.num_rows());
  for (int i = 0; i < right_.size(); ++i) {
    if (const Integer* value = costs_[basis_.basic(i)]) right_[i] = *value;
  }
  if (!solver_.Solve(System::kTransposed, right_, stop, duals_)) return false;
  int bits = BitLength(duals_.denominator);
  for (const Integer& dual : duals_.numerators) {
    bits = std::max(bits, BitLength(dual));
  }
  dual_shift_ = std::max(0, bits - kRoundedBits);
  rounded_denominator_ = RoundedOrNan(duals_.denominator, dual_shift_);
  rounded_duals_.resize(right_.size());
  for (int i = 0; i < right_.size(); ++i) {
    rounded_duals_[i] = RoundedOrNan(duals_.numerators[i], dual_shift_);
  }
  return true;
}

// Roughly a fixed multiple of the reduced cost, and exactly of its sign.
double ExactSimplex::ReducedCost(int variable) {
  const Integer* const cost = costs_[variable];
  double sum = cost ? ScaledDouble(*cost) * rounded_denominator_ : 0;
  double size = std::abs(sum);
  const auto column = form_.rounded_columns()[variable];
  for (const auto& [i, entry] : column) {
    const double term = entry * rounded_duals_[i];
    sum -= term;
    size += std::abs(term);
  }
  // Either rounding cannot have changed the sign, or there was none.
  if (std::abs(sum) > size * (column.size() + 8) * 0x1p-52 ||
      (size < 0x1p53 && dual_shift_ == 0)) {
    return sum;
  }
  sum_ = 0;
  if (cost) sum_ = *cost * duals_.denominator;
  for (const auto& [i, entry] : form_.columns()[variable]) {
    mpz_submul(sum_.get_mpz_t(), entry.get_mpz_t(),
               duals_.numerators[i].get_mpz_t());
  }
  return sgn(sum_) * std::max(std::abs(ScaledDouble(sum_, -dual_shift_)),
                              std::numeric_limits<double>::min());
}

ExactSimplex::Move ExactSimplex::ChooseEntering() {
  ties_.clear();
  Move best;
  double best_score = -1;
  for (int j = 0; j < form_.num_variables(); ++j) {
    if (!basis_.can_move(j)) continue;
    const double cost = ReducedCost(j);
    if (cost == 0) {
      ties_.push_back(j);
    } else if (cost < 0 ? basis_.can_rise(j) : basis_.can_fall(j)) {
      const Move move = {j, cost < 0 ? 1 : -1};
      if (stalls_ >= kStallsBeforeBland || j == culprit_) return move;
      const double score = TimesPowerOfTwo(std::abs(cost), form_.exponent(j));
      if (score > best_score) {
        best = move;
        best_score = score;
      }
    }
  }
  return best;
}

bool ExactSimplex::SolveColumn(int variable, const StopSignal& stop) {
  SetToZero(right_, form_.num_rows());
  for (const auto& [i, entry] : form_.columns()[variable]) right_[i] = entry;
  return solver_.Solve(System::kPlain, right_, stop, column_);
}

// Moves the entering variable until a bound blocks it; false if none does.
bool ExactSimplex::Advance(const Breach& breach) {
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
    Rational length = abs((BasicValue(i) - *bound) * column_.denominator /
                          column_.numerators[i]);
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

Rational ExactSimplex::BasicValue(int position) const {
  return Fraction(values_.numerators[position], values_.denominator);
}

Rational ExactSimplex::RayRate(int position) const {
  return Fraction(-entering_.direction * column_.numerators[position],
                  column_.denominator);
}

ExactVector ExactSimplex::Ray() const {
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
