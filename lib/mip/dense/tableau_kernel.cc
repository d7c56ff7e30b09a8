#include "pareto/mip/dense/tableau_kernel.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "pareto/model/instruction_set.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pareto/mip/dense/tableau_kernel.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace pareto::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, 8>;
using Vector = hn::Vec<Tag>;
constexpr Tag kTag;

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kFeasibilityTolerance = 1e-8;
constexpr double kPivotTolerance = 1e-9;
constexpr double kNoise = 1e-12;

HWY_INLINE int Lanes() { return hn::Lanes(kTag); }
HWY_INLINE Vector Load(const double* from) { return hn::LoadU(kTag, from); }
HWY_INLINE void Store(Vector v, double* to) { hn::StoreU(v, kTag, to); }
HWY_INLINE Vector Fill(double value) { return hn::Set(kTag, value); }
HWY_INLINE double Sum(Vector v) { return hn::GetLane(hn::SumOfLanes(kTag, v)); }
HWY_INLINE double Least(Vector v) {
  return hn::GetLane(hn::MinOfLanes(kTag, v));
}

// Writes `first` plus the lane of each set bit, and returns how many.
HWY_INLINE int AppendLanes(hn::Mask<Tag> mask, int first, int* out) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(kTag, mask, bytes);
  int count = 0;
  for (unsigned bits = bytes[0]; bits != 0; bits &= bits - 1) {
    out[count++] = first + std::countr_zero(bits);
  }
  return count;
}

// Finds the position of the least of a run of vectors, without branches.
class ArgMin {
 public:
  // Written out, as an implicit one would lack the instruction set.
  HWY_INLINE ArgMin()
      : least_(Fill(kNever)), where_(Fill(-1)), next_(hn::Iota(kTag, 0)) {}

  HWY_INLINE void Add(Vector values) {
    const auto better = hn::Lt(values, least_);
    least_ = hn::Min(values, least_);
    where_ = hn::IfThenElse(better, next_, where_);
    next_ = hn::Add(next_, Fill(Lanes()));
  }

  // Negative if no value was finite.
  HWY_INLINE int Position() const {
    const auto best = hn::Eq(least_, hn::MinOfLanes(kTag, least_));
    return static_cast<int>(hn::GetLane(
        hn::MaxOfLanes(kTag, hn::IfThenElse(best, where_, Fill(-1)))));
  }

 private:
  Vector least_;
  Vector where_;
  Vector next_;
};

HWY_INLINE double Violation(const TableauArrays& t, int i) {
  return std::max(t.row_lower[i] - t.value[i], t.value[i] - t.row_upper[i]);
}

HWY_INLINE double EdgeScore(const TableauArrays& t, int i) {
  const double* row = t.row(i);
  Vector norm = hn::Zero(kTag);
  for (int j = 0; j < t.width; j += Lanes()) {
    const Vector entry = hn::Mul(Load(row + j), Load(t.direction + j));
    norm = hn::MulAdd(entry, entry, norm);
  }
  const double violation = Violation(t, i);
  return violation * violation / (Sum(norm) + kNoise);
}

// Returns 0 if every row is within its bounds.
HWY_INLINE int ChooseLeavingRow(const TableauArrays& t) {
  int best = 0;
  double best_score = -1;  // Computed only once there is a rival.
  for (int first = 0; first < t.height; first += Lanes()) {
    const Vector value = Load(t.value + first);
    const Vector violation = hn::Max(hn::Sub(Load(t.row_lower + first), value),
                                     hn::Sub(value, Load(t.row_upper + first)));
    int rows[8];
    const int count = AppendLanes(
        hn::Gt(violation, Fill(kFeasibilityTolerance)), first, rows);
    for (int c = 0; c < count; ++c) {
      if (best == 0) {
        best = rows[c];
        continue;
      }
      if (best_score < 0) best_score = EdgeScore(t, best);
      const double score = EdgeScore(t, rows[c]);
      best = score > best_score ? rows[c] : best;
      best_score = std::max(score, best_score);
    }
  }
  return best;
}

HWY_INLINE void Flip(const TableauArrays& t, int column) {
  const double step = t.direction[column] * t.range[column];
  t.direction[column] = -t.direction[column];
  for (int i = 0; i < t.rows; ++i) t.value[i] += step * t.row(i)[column];
}

// Flips the columns that row `r` passes on the way to its bound, and returns
// the one that takes it there. If none does, undoes the flips and returns -1.
HWY_INLINE int ChooseEnteringColumn(const TableauArrays& t, int r, double sign,
                                    double* HWY_RESTRICT ratios) {
  const double* row = t.row(r);
  ArgMin first;
  for (int j = 0; j < t.width; j += Lanes()) {
    const Vector direction = Load(t.direction + j);
    const Vector gain = hn::Mul(hn::Mul(Load(row + j), Fill(sign)), direction);
    // The noise term breaks ties between free moves towards the largest pivot.
    const Vector cost =
        hn::Add(hn::ZeroIfNegative(hn::Mul(Load(t.matrix + j), direction)),
                Fill(kNoise));
    const Vector ratio = hn::IfThenElse(hn::Gt(gain, Fill(kPivotTolerance)),
                                        hn::Div(cost, gain), Fill(kNever));
    Store(ratio, ratios + j);
    first.Add(ratio);
  }
  double violation = Violation(t, r);
  int column = first.Position();
  bool flipped = false;
  while (column >= 0) {
    violation -= std::abs(row[column]) * t.range[column];
    if (violation <= kFeasibilityTolerance / 2) return column;
    Flip(t, column);
    flipped = true;
    ArgMin next;
    Vector position = hn::Iota(kTag, 0);
    for (int j = 0; j < t.width; j += Lanes()) {
      const Vector ratio = hn::IfThenElse(hn::Eq(position, Fill(column)),
                                          Fill(kNever), Load(ratios + j));
      Store(ratio, ratios + j);
      next.Add(ratio);
      position = hn::Add(position, Fill(Lanes()));
    }
    column = next.Position();
  }
  // Without a pivot the flipped columns have costs of the wrong sign.
  for (int j = 0; flipped && j < t.columns; ++j) {
    if (t.matrix[j] * t.direction[j] < -kNoise && t.range[j] < kNever) {
      Flip(t, j);
    }
  }
  return -1;
}

HWY_INLINE void SwapRoles(const TableauArrays& t, int r, int q, double sign,
                          double step) {
  const int entering = t.column_variable[q];
  const int leaving = t.row_variable[r];
  const double start =
      t.direction[q] > 0 ? t.lower[entering] : t.upper[entering];
  t.range[q] = t.row_upper[r] - t.row_lower[r];
  t.direction[q] = t.range[q] > 0 ? sign : 0;
  t.column_variable[q] = leaving;
  t.value[r] = start + step;
  t.row_lower[r] = t.lower[entering];
  t.row_upper[r] = t.upper[entering];
  t.row_variable[r] = entering;
  if (entering >= t.first_slack)
    t.slack_position[entering - t.first_slack] = ~r;
  if (leaving >= t.first_slack) t.slack_position[leaving - t.first_slack] = q;
}

HWY_INLINE void Pivot(const TableauArrays& t, int r, int q, double sign) {
  double* HWY_RESTRICT pivot_row = t.row(r);
  const int width = t.width;
  const double inverse = 1 / pivot_row[q];
  const double target = sign > 0 ? t.row_lower[r] : t.row_upper[r];
  const double step = (target - t.value[r]) * inverse;
  for (int j = 0; j < width; j += Lanes()) {
    Store(hn::Mul(Load(pivot_row + j), Fill(-inverse)), pivot_row + j);
  }
  double* HWY_RESTRICT row = t.matrix;
  for (int i = 0, rows = t.rows; i < rows; ++i, row += width) {
    const double factor = row[q];
    if (i == r || std::abs(factor) < kNoise) continue;
    t.value[i] += factor * step;
    for (int j = 0; j < width; j += Lanes()) {
      Store(hn::MulAdd(Fill(factor), Load(pivot_row + j), Load(row + j)),
            row + j);
    }
    row[q] = factor * inverse;
  }
  pivot_row[q] = inverse;
  SwapRoles(t, r, q, sign, step);
}

SimplexResult Solve(const TableauArrays& tableau, double cutoff, int max_pivots,
                    double* scratch) {
  const TableauArrays t = tableau;  // A copy, which no store can alias.
  for (int pivots = 0;; ++pivots) {
    if (t.value[0] > cutoff) return {SimplexStatus::kCutOff, 0, pivots};
    const int r = ChooseLeavingRow(t);
    if (r == 0) return {SimplexStatus::kOptimal, 0, pivots};
    if (pivots == max_pivots) return {SimplexStatus::kUnfinished, 0, pivots};
    const double sign = t.value[r] < t.row_lower[r] ? 1 : -1;
    const int q = ChooseEnteringColumn(t, r, sign, scratch);
    if (q < 0) return {SimplexStatus::kInfeasible, r, pivots};
    Pivot(t, r, q, sign);
  }
}

Penalties FindPenalties(const TableauArrays& t, int r) {
  const double* row = t.row(r);
  Vector down = Fill(kNever);
  Vector up = Fill(kNever);
  for (int j = 0; j < t.width; j += Lanes()) {
    const Vector gain = hn::Mul(Load(row + j), Load(t.direction + j));
    const Vector ratio = hn::Abs(hn::Div(Load(t.matrix + j), gain));
    up = hn::Min(up, hn::IfThenElse(hn::Gt(gain, Fill(kPivotTolerance)), ratio,
                                    Fill(kNever)));
    down = hn::Min(down, hn::IfThenElse(hn::Lt(gain, Fill(-kPivotTolerance)),
                                        ratio, Fill(kNever)));
  }
  return {Least(down), Least(up)};
}

int FindCostlyColumns(const TableauArrays& t, double gap, int* columns) {
  int count = 0;
  for (int j = 0; j < t.width; j += Lanes()) {
    const Vector rise = hn::Mul(hn::Abs(Load(t.matrix + j)), Load(t.range + j));
    count += AppendLanes(hn::Gt(rise, Fill(gap)), j, columns + count);
  }
  return count;
}

int FindWideTerms(const double* rates, const double* lower, const double* upper,
                  int width, double room, int* found) {
  int count = 0;
  for (int j = 0; j < width; j += Lanes()) {
    const Vector range = hn::Sub(Load(upper + j), Load(lower + j));
    const Vector span = hn::Mul(hn::Abs(Load(rates + j)), range);
    count += AppendLanes(hn::Gt(span, Fill(room)), j, found + count);
  }
  return count;
}

double CombineRows(const double* const* rows, const double* multipliers,
                   int count, int width, const double* lower,
                   const double* upper, double* combination) {
  Vector minimum = hn::Zero(kTag);
  const auto finish = [&](Vector sum, int j) HWY_ATTR {
    Store(sum, combination + j);
    minimum = hn::Add(minimum, hn::Min(hn::Mul(sum, Load(lower + j)),
                                       hn::Mul(sum, Load(upper + j))));
  };
  int j = 0;
  // Two sums at a time hide the latency of the additions.
  for (; j + Lanes() < width; j += 2 * Lanes()) {
    Vector left = hn::Zero(kTag);
    Vector right = hn::Zero(kTag);
    for (int i = 0; i < count; ++i) {
      const Vector multiplier = Fill(multipliers[i]);
      left = hn::MulAdd(multiplier, Load(rows[i] + j), left);
      right = hn::MulAdd(multiplier, Load(rows[i] + j + Lanes()), right);
    }
    finish(left, j);
    finish(right, j + Lanes());
  }
  if (j < width) {
    Vector sum = hn::Zero(kTag);
    for (int i = 0; i < count; ++i) {
      sum = hn::MulAdd(Fill(multipliers[i]), Load(rows[i] + j), sum);
    }
    finish(sum, j);
  }
  return Sum(minimum);
}

const TableauKernel* Kernel() {
  static const TableauKernel kernel = {Lanes(),       Solve,
                                       FindPenalties, FindCostlyColumns,
                                       FindWideTerms, CombineRows};
  return &kernel;
}

}  // namespace pareto::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pareto {

const TableauKernel& CurrentTableauKernel() {
  return *PARETO_DISPATCH(Kernel)();
}

}  // namespace pareto
#endif
