// FloatSimplex's primal pivots: projected steepest edge (Forrest and Goldfarb),
// Harris's ratio test, and Wolfe's virtual perturbation against stalling.

#include <algorithm>
#include <cmath>

#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/lp/floating/float_simplex.h"

namespace pareto {
namespace {

// A degenerate pivot this much smaller than another is passed over.
constexpr double kTiePivotShare = 1e-3;

}  // namespace

std::optional<FloatSimplex::Result> FloatSimplex::RunPrimal(
    const StopSignal& stop) {
  if (!edge_weights_valid_) ResetEdgeWeights();
  while (true) {
    const int entering = SteepestEdge(reduced_costs_, edge_weights_,
                                      basis_.moves(), kCostTolerance);
    if (entering < 0) return Result::kOptimal;
    if (OutOfPivots(stop)) return Result::kGaveUp;
    if (factors_->IsWorn()) return std::nullopt;
    const double direction = reduced_costs_[entering] < 0 ? 1 : -1;
    SolveColumn(entering);
    const Step step = PrimalRatioTest(direction);
    if (!step.degenerate) Zero(rooms_, values_.size());
    const double span =
        form_.scaled_upper(entering) - form_.scaled_lower(entering);
    if (step.position < 0 && std::isinf(span)) {
      if (factors_->num_replacements() > 0) return std::nullopt;
      culprit_ = entering;
      return Result::kUnbounded;
    }
    if (step.position < 0 || span <= step.length) {
      MoveValues(direction * span);
      basis_.Flip(entering);
      values_version_ = basis_.version();
      continue;
    }
    SolveRow(step.position);
    const double weight = SolveOverlaps(entering);
    form_.scaled_rows().Add({inverse_row_, pivot_row_}, {work_, overlaps_});
    if (!PivotIsAccurate(step.position, entering)) {
      Zero(overlaps_, pivot_row_.size());
      return std::nullopt;
    }
    UpdateEdgeWeights(step.position, entering, weight);
    const bool falls = direction * column_[step.position] > 0;
    Pivot(step.position, entering, direction * step.length,
          falls ? Place::kLower : Place::kUpper);
  }
}

void FloatSimplex::ResetEdgeWeights() {
  edge_weights_.assign(basis_.moves().size(), 1);
  in_reference_.resize(edge_weights_.size());
  overlaps_.resize(edge_weights_.size());
  for (int j = 0; j < form_.num_variables(); ++j) {
    in_reference_[j] = basis_.place(j) != Place::kBasic;
  }
  edge_weights_valid_ = true;
}

FloatSimplex::Step FloatSimplex::PrimalRatioTest(double direction) {
  const auto room = [&](int i) {
    // An index, since a branch on the sign cannot be predicted.
    const double rooms[] = {upper_[i] - values_[i], values_[i] - lower_[i]};
    return rooms[direction * column_[i] > 0 ? 1 : 0];
  };
  const auto slack = [&](int i) { return std::max(0.0, room(i)); };
  blockers_.clear();
  double limit = kInfinity;
  for (const int i : column_nonzeros_) {
    const double rate = std::abs(column_[i]);
    if (!(room(i) < limit * rate) || rate < kPivotTolerance) continue;
    blockers_.push_back(i);
    limit = std::min(limit, (slack(i) + tolerance_ / 2) / rate);
  }
  Step step;
  double largest = 0;
  for (const int i : blockers_) {
    const double rate = std::abs(column_[i]);
    if (rate > largest && slack(i) <= limit * rate) {
      largest = rate;
      step = {i, slack(i) / rate};
    }
  }
  if (step.position < 0 || slack(step.position) > tolerance_) return step;
  std::erase_if(blockers_, [&](int i) {
    return slack(i) > tolerance_ ||
           std::abs(column_[i]) < kTiePivotShare * largest;
  });
  return BreakTie(direction);
}

// Chooses among `blockers_`, which are all at their bounds, by a ratio test on
// the imagined distances.
FloatSimplex::Step FloatSimplex::BreakTie(double direction) {
  int best = -1;
  double length = kInfinity;
  for (const int i : blockers_) {
    if (rooms_[i] <= 0) rooms_[i] = Random();
    const double room = lower_[i] == upper_[i] ? 0 : rooms_[i];
    if (best < 0 || room < length * std::abs(column_[i])) {
      best = i;
      length = room / std::abs(column_[i]);
    }
  }
  for (const int i : column_nonzeros_) {
    if (rooms_[i] <= 0) rooms_[i] = Random();
    const bool at_lower = values_[i] - lower_[i] <= upper_[i] - values_[i];
    rooms_[i] -= (at_lower ? length : -length) * direction * column_[i];
  }
  rooms_[best] = length;
  return {.position = best, .length = 0, .degenerate = true};
}

// Leaves in work_ the multipliers of the rows whose sum is overlaps_. Returns
// the entering edge's weight.
double FloatSimplex::SolveOverlaps(int entering) {
  double weight = in_reference_[entering];
  Zero(work_, column_.size());
  for (const int i : column_nonzeros_) {
    work_[i] = in_reference_[basis_.basic(i)] * column_[i];
    weight += work_[i] * work_[i];
  }
  factors_->SolveTransposed(work_);
  return weight;
}

void FloatSimplex::UpdateEdgeWeights(int position, int entering,
                                     double weight) {
  const double inverse = 1 / column_[position];
  UpdateWeights({inverse, weight, 1.0 * in_reference_[entering]}, pivot_row_,
                in_reference_, overlaps_, edge_weights_);
  edge_weights_[basis_.basic(position)] =
      std::max(weight * inverse * inverse, kSmallestWeight);
}

}  // namespace pareto
