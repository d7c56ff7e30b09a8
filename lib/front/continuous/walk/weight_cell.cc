#include "pareto/front/continuous/walk/weight_cell.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "pareto/front/continuous/walk/enclosure.h"
#include "pareto/lp/algebra/big_float.h"

namespace pareto {
namespace {

// Any multiple would do. A large one leaves out the cells along a wall that
// differ only in the tie-breaking cost.
constexpr int64_t kWallMultiple = int64_t{1} << 60;
// Of a weight, or of a sum of kMostWeights products with weights.
constexpr double kRounding = 0x1p-49;
// A cut takes time in their square, and cannot be stopped.
constexpr size_t kMostCorners = 3000;

// Or 128 for an empty set.
int First(unsigned __int128 set) {
  const auto low = static_cast<uint64_t>(set);
  return low != 0 ? std::countr_zero(low)
                  : 64 + std::countr_zero(static_cast<uint64_t>(set >> 64));
}

using Square = std::array<std::array<double, kMostWeights>, kMostWeights>;

// Not finite if the matrix is singular.
Square RoughInverse(Square matrix, int size) {
  Square inverse = {};
  for (int k = 0; k < size; ++k) inverse[k][k] = 1;
  for (int k = 0; k < size; ++k) {
    int lead = k;
    for (int i = k + 1; i < size; ++i) {
      if (std::abs(matrix[i][k]) > std::abs(matrix[lead][k])) lead = i;
    }
    std::swap(matrix[k], matrix[lead]);
    std::swap(inverse[k], inverse[lead]);
    const double scale = 1 / matrix[k][k];
    for (int j = 0; j < size; ++j) {
      matrix[k][j] *= scale;
      inverse[k][j] *= scale;
    }
    for (int i = 0; i < size; ++i) {
      const double factor = i == k ? 0 : matrix[i][k];
      for (int j = 0; j < size; ++j) {
        matrix[i][j] -= factor * matrix[k][j];
        inverse[i][j] -= factor * inverse[k][j];
      }
    }
  }
  return inverse;
}

void AddProducts(const std::vector<Integer>& row,
                 const std::vector<Integer>& weights, Integer& sum) {
  for (int k = 0; k < weights.size(); ++k) {
    mpz_addmul(sum.get_mpz_t(), row[k].get_mpz_t(), weights[k].get_mpz_t());
  }
}

}  // namespace

bool WeightCell::Find(RoundedRows& rounded, ExactRows& exact) {
  size_ = rounded.rows.size();
  rounded_ = &rounded;
  exact_ = &exact;
  StartFromSimplex();
  // The last cell is mostly a neighbour, whose facets cut close to this one.
  for (const int row : facets_) {
    if (!failed_ && rounded.rows[0][row] != kIgnored) Cut(row);
  }
  while (!failed_) {
    const auto open = std::ranges::find(corners_, false, &Corner::settled);
    if (open == corners_.end()) break;
    Settle(open - corners_.begin());
  }
  if (!failed_) ListFacets();
  for (const auto& [row, coefficients] : taken_) {
    for (int k = 0; k < size_; ++k) rounded.rows[k][row] = coefficients[k];
  }
  taken_.clear();
  return !failed_;
}

void WeightCell::StartFromSimplex() {
  failed_ = tied_ = false;
  num_exact_corners_ = 0;
  used_ = (Slots{1} << size_) - 1;
  corners_.assign(size_, {});
  for (int k = 0; k < size_; ++k) {
    corners_[k].weights[k] = 1;
    corners_[k].slots = used_ ^ Slots { 1 } << k;
    Constraint& wall = constraints_[k];
    if (wall.exact.size() == size_ + 1 && wall.row < 0) continue;
    wall = {.rounded = corners_[k].weights, .norm = 1, .has_exact = true};
    wall.exact.resize(size_ + 1);
    wall.exact[k] = 1;
    wall.exact[size_] = -kWallMultiple;
  }
}

// The true weights are not negative and add up to 1, so the errors of a row's
// coefficients move its slack by no more than the largest of them.
double WeightCell::Tolerance(const Corner& corner, double norm) const {
  return kRoundUp * (rounded_->error + norm * (corner.error + kRounding));
}

// Settles or sharpens the corner, or else cuts with at least one row.
void WeightCell::Settle(int corner) {
  const Point weights = corners_[corner].weights;
  const double tolerance =
      Tolerance(corners_[corner], size_ * rounded_->largest);
  const auto [row, slack] = LeastSum(rounded_->rows, weights, tolerance);
  corners_[corner].settled = row < 0;
  if (row < 0) return;
  if (slack >= -tolerance && Sharpen(corners_[corner])) return;
  Cut(row);
  if (slack < -tolerance) return;
  // Ties seldom come alone, so all are taken in one pass.
  for (int j = 0; j < rounded_->rows[0].size() && !failed_; ++j) {
    double sum = 0;
    for (int k = 0; k < size_; ++k) sum += weights[k] * rounded_->rows[k][j];
    if (sum <= tolerance) Cut(j);
  }
}

// Moves the row to a free slot. Every later corner will satisfy it.
int WeightCell::TakeRow(int row) {
  const int slot = First(~used_);
  if (slot == constraints_.size()) return -1;
  Constraint& constraint = constraints_[slot];
  constraint.row = row;
  constraint.has_exact = false;
  constraint.norm = 0;
  for (int k = 0; k < size_; ++k) {
    constraint.rounded[k] = std::exchange(rounded_->rows[k][row], kIgnored);
    constraint.norm += std::abs(constraint.rounded[k]);
  }
  taken_.emplace_back(row, constraint.rounded);
  return slot;
}

void WeightCell::Cut(int row) {
  const int slot = TakeRow(row);
  failed_ |= slot < 0 || !(constraints_[slot].norm < kIgnored);
  for (Corner& corner : corners_) {
    if (failed_) return;
    const int side = LimitSide(corner, slot);
    corner.inside = (side != 0 ? side : DriftSide(corner, slot)) > 0;
  }
  if (std::ranges::all_of(corners_, &Corner::inside)) return;
  created_.clear();
  for (const Corner& outer : corners_) {
    if (outer.inside) continue;
    for (const Corner& inner : corners_) {
      // Two corners share an edge if they differ in one constraint.
      const Slots own = inner.slots & ~outer.slots;
      if (inner.inside && (own & (own - 1)) == 0) {
        created_.push_back(Between(inner, outer, slot));
      }
    }
  }
  std::erase_if(corners_, [](const Corner& corner) { return !corner.inside; });
  corners_.insert(corners_.end(), created_.begin(), created_.end());
  failed_ |= corners_.empty() || corners_.size() > kMostCorners;
  used_ = (Slots{1} << size_) - 1;
  for (const Corner& corner : corners_) used_ |= corner.slots;
}

// The new corner lies a share t of the way along the edge, where the true
// slacks give (1 - t) s + t s' = 0. With the rounded ones, that sum is within
// the larger tolerance of 0, which bounds the error in t. Moving between the
// rounded ends, not the true ones, adds no more than the larger of their
// errors.
WeightCell::Corner WeightCell::Between(const Corner& inner, const Corner& outer,
                                       int slot) const {
  const Corner& worse = inner.error > outer.error ? inner : outer;
  const double tolerance = Tolerance(worse, constraints_[slot].norm);
  const double fall = inner.slack - outer.slack;
  const bool clear = fall > tolerance;
  const double share = clear ? std::clamp(inner.slack / fall, 0.0, 1.0) : 0;
  Corner corner = {.slots = (inner.slots & outer.slots) | Slots{1} << slot};
  double length = 0;
  for (int k = 0; k < size_; ++k) {
    corner.weights[k] =
        (1 - share) * inner.weights[k] + share * outer.weights[k];
    length = std::max(length, std::abs(outer.weights[k] - inner.weights[k]));
  }
  const double share_error = clear ? tolerance / fall : 1;
  corner.error = kRoundUp * (worse.error + share_error * length + kRounding);
  return corner;
}

// Errors pile up from cut to cut, so this solves for the corner afresh, once.
// Its true constraints and the sum of the weights make a system A w = e_p. For
// any X, w - X e_p = (I - X A) w, and as w adds up to 1, no entry of that
// exceeds the largest of I - X A. Returns whether the error fell.
bool WeightCell::Sharpen(Corner& corner) const {
  if (std::exchange(corner.sharp, true)) return false;
  Square system;
  auto equation = system.begin();
  for (Slots rest = corner.slots; rest != 0; rest &= rest - 1) {
    *equation++ = constraints_[First(rest)].rounded;
  }
  equation->fill(1);
  const Square inverse = RoughInverse(system, size_);
  double error = 0;
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < size_; ++j) {
      double miss = i == j ? 1 : 0;
      double doubt = kRounding;
      for (int k = 0; k < size_; ++k) {
        miss -= inverse[i][k] * system[k][j];
        doubt += std::abs(inverse[i][k]) *
                 (rounded_->error + kRounding * std::abs(system[k][j]));
      }
      doubt = kRoundUp * (doubt + std::abs(miss));
      if (!(doubt < corner.error)) return false;
      error = std::max(error, doubt);
    }
  }
  corner.error = error;
  for (int k = 0; k < size_; ++k) {
    corner.weights[k] = std::clamp(inverse[k][size_ - 1], 0.0, 1.0);
  }
  return true;
}

// The sign of the corner's slack for e = 0. Also sets the rounded slack.
int WeightCell::LimitSide(Corner& corner, int slot) {
  const Constraint& constraint = constraints_[slot];
  const auto is_clear = [&] {
    corner.slack = 0;
    for (int k = 0; k < size_; ++k) {
      corner.slack += constraint.rounded[k] * corner.weights[k];
    }
    return std::abs(corner.slack) > Tolerance(corner, constraint.norm);
  };
  if (is_clear() || (Sharpen(corner) && is_clear())) {
    return corner.slack > 0 ? 1 : -1;
  }
  MakeExact(corner);
  if (failed_) return 1;
  if (is_clear()) return corner.slack > 0 ? 1 : -1;
  sum_ = 0;
  AddProducts(Exact(slot), exact_corners_[corner.exact].base, sum_);
  return sgn(sum_);
}

// The sign of the slack if that is 0 for e = 0.
int WeightCell::DriftSide(const Corner& corner, int slot) {
  const ExactCorner& exact = exact_corners_[corner.exact];
  sum_ = Exact(slot).back() * exact.denominator;
  AddProducts(Exact(slot), exact.drift, sum_);
  tied_ = true;
  failed_ |= sgn(sum_) == 0;
  return sgn(sum_);
}

const std::vector<Integer>& WeightCell::Exact(int slot) {
  Constraint& constraint = constraints_[slot];
  if (!std::exchange(constraint.has_exact, true)) {
    constraint.exact.resize(size_ + 1);
    failed_ |= !exact_->GetExactRow(constraint.row, constraint.exact);
  }
  return constraint.exact;
}

// Solves for the corner, and rounds its weights afresh.
void WeightCell::MakeExact(Corner& corner) {
  if (corner.exact >= 0) return;
  // Each equation has the right sides of the drift and then of the base.
  system_.resize(size_);
  auto equation = system_.begin();
  for (Slots rest = corner.slots; rest != 0; rest &= rest - 1, ++equation) {
    equation->resize(size_ + 2);
    std::ranges::copy(Exact(First(rest)), equation->begin());
    (*equation)[size_] = -(*equation)[size_];
    equation->back() = 0;
  }
  equation->resize(size_ + 2);
  std::ranges::fill(*equation, 1);
  (*equation)[size_] = 0;
  if (!failed_) Eliminate();
  if (failed_) return;
  corner.exact = num_exact_corners_++;
  if (corner.exact == exact_corners_.size()) exact_corners_.emplace_back();
  auto& [base, drift, denominator] = exact_corners_[corner.exact];
  base.resize(size_);
  drift.resize(size_);
  denominator = abs(pivot_);
  for (int k = 0; k < size_; ++k) {
    drift[k] = sgn(pivot_) * system_[k][size_];
    base[k] = sgn(pivot_) * system_[k][size_ + 1];
    corner.weights[k] = ScaledRatio(base[k], denominator);
  }
  corner.error = kRounding;
}

// Gauss and Jordan's method without fractions. The right sides end as the
// solutions times pivot_.
void WeightCell::Eliminate() {
  pivot_ = 1;
  for (int k = 0; k < size_; ++k) {
    const auto chosen =
        std::find_if(system_.begin() + k, system_.end(),
                     [&](const auto& row) { return sgn(row[k]) != 0; });
    failed_ |= chosen == system_.end();
    if (failed_) return;
    std::swap(system_[k], *chosen);
    const std::vector<Integer>& lead = system_[k];
    for (std::vector<Integer>& row : system_) {
      for (int c = k + 1; c < row.size() && &row != &lead; ++c) {
        sum_ = row[c] * lead[k];
        mpz_submul(sum_.get_mpz_t(), row[k].get_mpz_t(), lead[c].get_mpz_t());
        mpz_divexact(row[c].get_mpz_t(), sum_.get_mpz_t(), pivot_.get_mpz_t());
      }
    }
    pivot_ = lead[k];
  }
}

// For e = 0, the cell is flat just if all its corners lie on one of its facets.
// If e decided no side, the same cuts would have been made without it.
void WeightCell::ListFacets() {
  Slots slots = 0;
  for (const Corner& corner : corners_) slots |= corner.slots;
  facets_.clear();
  solid_ = true;
  for (; slots != 0; slots &= slots - 1) {
    const int slot = First(slots);
    if (slot >= size_) facets_.push_back(constraints_[slot].row);
    if (!tied_ || !solid_) continue;
    solid_ = std::ranges::any_of(corners_, [&](Corner& corner) {
      return (corner.slots >> slot & 1) == 0 && LimitSide(corner, slot) > 0;
    });
  }
}

}  // namespace pareto
