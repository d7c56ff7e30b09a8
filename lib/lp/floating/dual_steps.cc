// FloatSimplex's dual pivots: dual steepest edge and Harris's ratio test, on
// costs shifted until the basis is dual feasible and not dual degenerate.

#include <algorithm>
#include <cmath>
#include <span>

#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/lp/floating/float_simplex.h"

namespace pareto {
namespace {

constexpr double kPerturbation = 1e-7;
constexpr double kSmallestEjectingPivot = 1e-6;

}  // namespace

std::optional<FloatSimplex::Result> FloatSimplex::RunDual(
    const StopSignal& stop) {
  edge_weights_valid_ = false;
  ShiftCosts();
  // The shifts live in the reduced costs, so these outlast the factors.
  for (int position; (position = ChooseLeaving()) >= 0;) {
    if (OutOfPivots(stop)) return Result::kGaveUp;
    const bool falls = values_[position] > upper_[position];
    SolveRow(position);
    form_.scaled_rows().Add({inverse_row_, pivot_row_});
    const int entering = DualRatioTest(falls ? 1 : -1);
    if (entering < 0) {
      culprit_ = basis_.basic(position);
      return Result::kInfeasible;
    }
    SolveColumn(entering);
    if (!PivotIsAccurate(position, entering)) return std::nullopt;
    UpdateRowWeights(position);
    const double excess =
        values_[position] - (falls ? upper_[position] : lower_[position]);
    const double change = excess / column_[position];
    // A step of at least a little, the right way, prevents cycling.
    if (reduced_costs_[entering] * (change > 0 ? 1 : -1) < kCostTolerance) {
      reduced_costs_[entering] = std::copysign(kCostTolerance, change);
    }
    Pivot(position, entering, change, falls ? Place::kUpper : Place::kLower);
    if (factors_->IsWorn()) {
      basis_.DiscardFactors();
      if (basis_.Factors() == nullptr) return std::nullopt;
      ComputeValues();
    }
  }
  ComputeReducedCosts();
  return RunPrimal(stop);
}

bool FloatSimplex::EjectFixed() {
  const int64_t version = basis_.version();
  for (int position = 0; position < form_.num_rows(); ++position) {
    if (!form_.is_fixed(basis_.basic(position))) continue;
    if (basis_.has_factors() && basis_.Factors()->IsWorn()) {
      basis_.DiscardFactors();
    }
    factors_ = basis_.Factors();
    if (factors_ == nullptr) break;
    SolveRow(position);
    form_.scaled_rows().Add({inverse_row_, pivot_row_});
    int entering = -1;
    double largest = kSmallestEjectingPivot;
    for (const int j : ListNonzeros(pivot_row_, largest, candidates_)) {
      if (!basis_.can_move(j) || std::abs(pivot_row_[j]) <= largest) continue;
      entering = j;
      largest = std::abs(pivot_row_[j]);
    }
    if (entering < 0) continue;
    SolveColumn(entering);
    basis_.Exchange(position, entering, Place::kLower, column_,
                    column_nonzeros_);
  }
  return basis_.version() != version;
}

void FloatSimplex::ShiftCosts() {
  for (int j = 0; j < reduced_costs_.size(); ++j) {
    if (!basis_.can_move(j)) continue;
    double& cost = reduced_costs_[j];
    const int side = basis_.can_rise(j) - basis_.can_fall(j);
    cost = side * (std::abs(cost) + kPerturbation * Random());
  }
}

int FloatSimplex::ChooseLeaving() const {
  return WorstViolation(values_, lower_, upper_, row_weights_, tolerance_);
}

// `direction` is 1 if the leaving variable must fall, and -1 if it must rise.
int FloatSimplex::DualRatioTest(double direction) {
  // Listed are the variables whose move takes the leaving one the right way.
  Zero(overlaps_, pivot_row_.size());
  AddMultiple(-direction, pivot_row_.data(), overlaps_);
  const std::span<const int> candidates =
      ListGains(overlaps_, basis_.moves(), kPivotTolerance, candidates_);
  Zero(overlaps_, pivot_row_.size());
  // How far the reduced cost is from changing sign.
  const auto slack = [&](int j) {
    return std::max(
        0.0, std::copysign(1.0, direction * pivot_row_[j]) * reduced_costs_[j]);
  };
  double limit = kInfinity;
  for (const int j : candidates) {
    limit =
        std::min(limit, (slack(j) + kCostTolerance) / std::abs(pivot_row_[j]));
  }
  int best = -1;
  double largest = 0;
  for (const int j : candidates) {
    const double rate = std::abs(pivot_row_[j]);
    if (rate > largest && slack(j) / rate <= limit) {
      best = j;
      largest = rate;
    }
  }
  return best;
}

void FloatSimplex::UpdateRowWeights(int position) {
  double weight = 0;
  for (const int i : ListNonzeros(inverse_row_, 0, blockers_)) {
    weight += inverse_row_[i] * inverse_row_[i];
  }
  work_ = inverse_row_;
  factors_->Solve(work_);
  const double inverse = 1 / column_[position];
  for (const int i : column_nonzeros_) {
    const double ratio = column_[i] * inverse;
    row_weights_[i] =
        std::max(row_weights_[i] + ratio * (ratio * weight - 2 * work_[i]),
                 kSmallestWeight);
  }
  row_weights_[position] =
      std::max(weight * inverse * inverse, kSmallestWeight);
}

}  // namespace pareto
