#include "pareto/lp/float_simplex.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pareto/lp/big_float.h"

namespace pareto {
namespace {

constexpr double kBoundTolerance = 1e-9;
constexpr double kRoundingShare = 1e-14;
constexpr double kNoise = 1e-12;
constexpr double kTieTolerance = 1e-9;
constexpr double kPivotAgreement = 1e-7;
constexpr int kMaxBacktracks = 3;

}  // namespace

FloatSimplex::Result FloatSimplex::Minimize(const WholeTerms& cost,
                                            const StopSignal& stop) {
  SetCost(cost);
  budget_ = 100 + 20 * int64_t{form_.num_variables()};
  if (basis_.version() != values_version_) edge_weights_valid_ = false;
  if (basis_.Factors() == nullptr) basis_.Restart();
  row_weights_.assign(form_.num_rows(), 1);
  for (int backtracks = 0; backtracks <= kMaxBacktracks;) {
    if (!Refresh()) {
      basis_.Backtrack();
      edge_weights_valid_ = false;
      ++backtracks;
      continue;
    }
    const std::optional<Result> result =
        ChooseLeaving() >= 0 ? RunDual(stop) : RunPrimal(stop);
    if (result) return *result;
    basis_.DiscardFactors();
  }
  return Result::kGaveUp;
}

// Scales the cost so that its largest term is about 1.
void FloatSimplex::SetCost(const WholeTerms& cost) {
  int largest = std::numeric_limits<int>::min();
  for (const auto& [j, value] : cost) {
    largest = std::max(largest, BitLength(value) + form_.exponent(j));
  }
  cost_.clear();
  for (const auto& [j, value] : cost) {
    cost_.push_back({j, ScaledDouble(value, form_.exponent(j) - largest)});
  }
}

// Brings the values and reduced costs up to date. False if the basis is
// singular.
bool FloatSimplex::Refresh() {
  factors_ = basis_.Factors();
  if (factors_ == nullptr) return false;
  if (basis_.version() != values_version_ ||
      factors_->num_replacements() == 0) {
    ComputeValues();
  }
  ComputeReducedCosts();
  return true;
}

void FloatSimplex::ComputeValues() {
  const int size = form_.num_rows();
  values_.assign(size, 0);
  for (int j = 0; j < form_.num_variables(); ++j) {
    const double value = basis_.resting_value(j);
    if (value == 0) continue;
    for (const auto& [i, entry] : form_.scaled_columns()[j]) {
      values_[i] -= entry * value;
    }
  }
  factors_->Solve(values_);
  lower_.resize(size);
  upper_.resize(size);
  rooms_.resize(size);
  tolerance_ = kBoundTolerance;
  for (int position = 0; position < size; ++position) {
    lower_[position] = form_.scaled_lower(basis_.basic(position));
    upper_[position] = form_.scaled_upper(basis_.basic(position));
    tolerance_ =
        std::max(tolerance_, kRoundingShare * std::abs(values_[position]));
  }
  values_version_ = basis_.version();
}

void FloatSimplex::ComputeReducedCosts() {
  reduced_costs_.assign(form_.num_variables(), 0);
  for (const auto& [j, value] : cost_) reduced_costs_[j] = value;
  work_.resize(form_.num_rows());
  for (int position = 0; position < work_.size(); ++position) {
    work_[position] = reduced_costs_[basis_.basic(position)];
  }
  factors_->SolveTransposed(work_);
  for (int i = 0; i < work_.size(); ++i) {
    const double dual = work_[i];
    if (dual == 0) continue;
    for (const auto& [j, entry] : form_.scaled_rows()[i]) {
      reduced_costs_[j] -= entry * dual;
    }
  }
}

void FloatSimplex::SolveColumn(int variable) {
  column_.assign(form_.num_rows(), 0);
  for (const auto& [i, entry] : form_.scaled_columns()[variable]) {
    column_[i] = entry;
  }
  factors_->Solve(column_);
}

void FloatSimplex::ComputePivotRow(int position) {
  inverse_row_.assign(form_.num_rows(), 0);
  inverse_row_[position] = 1;
  factors_->SolveTransposed(inverse_row_);
  row_sums_.resize(form_.num_variables());
  for (int i = 0; i < inverse_row_.size(); ++i) {
    const double factor = inverse_row_[i];
    if (std::abs(factor) < kNoise) continue;
    for (const auto& [j, entry] : form_.scaled_rows()[i]) {
      row_sums_[j] += entry * factor;
    }
  }
  work_done_ += 3 * factors_->num_entries() + form_.scaled_rows().num_entries();
  pivot_row_.clear();
  for (int j = 0; j < row_sums_.size(); ++j) {
    if (std::abs(row_sums_[j]) > kNoise && basis_.can_move(j)) {
      pivot_row_.push_back({j, row_sums_[j]});
    }
    row_sums_[j] = 0;
  }
}

// The pivot is computed twice, from its row and from its column. Fresh factors
// are as good as they get.
bool FloatSimplex::PivotIsAccurate(int position, int entering) const {
  const double by_row = Dot(form_.scaled_columns()[entering], inverse_row_);
  const double by_column = column_[position];
  return std::abs(by_row - by_column) <
         std::abs(by_column) *
             (factors_->num_replacements() == 0 ? 1 : kPivotAgreement);
}

// Moves `entering` by `change` and swaps it into the basis. Needs its solved
// column and the pivot row.
void FloatSimplex::Pivot(int position, int entering, double change,
                         Place place) {
  const double dual_step = reduced_costs_[entering] / column_[position];
  for (const auto& [j, entry] : pivot_row_) {
    reduced_costs_[j] -= dual_step * entry;
  }
  reduced_costs_[entering] = 0;
  reduced_costs_[basis_.basic(position)] = -dual_step;
  if (change != 0) {
    for (int i = 0; i < values_.size(); ++i) values_[i] -= change * column_[i];
  }
  values_[position] = basis_.resting_value(entering) + change;
  lower_[position] = form_.scaled_lower(entering);
  upper_[position] = form_.scaled_upper(entering);
  basis_.Exchange(position, entering, place, &column_);
  values_version_ = basis_.version();
}

double FloatSimplex::Violation(int position) const {
  return std::max(lower_[position] - values_[position],
                  values_[position] - upper_[position]);
}

bool FloatSimplex::CheckResiduals(double tolerance) {
  ComputeValues();
  ComputeReducedCosts();
  std::vector<double> point(form_.num_variables());
  for (int j = 0; j < point.size(); ++j) {
    point[j] = basis_.resting_value(j);
    const double cost = reduced_costs_[j];
    const bool basic = basis_.place(j) == Place::kBasic;
    if ((basic || basis_.can_rise(j)) && !(cost >= -tolerance)) return false;
    if ((basic || basis_.can_fall(j)) && !(cost <= tolerance)) return false;
  }
  for (int position = 0; position < values_.size(); ++position) {
    if (!(Violation(position) <= tolerance)) return false;
    point[basis_.basic(position)] = values_[position];
  }
  for (int i = 0; i < form_.num_rows(); ++i) {
    const double size = 1 + std::abs(point[form_.logical(i)]);
    if (!(std::abs(Dot(form_.scaled_rows()[i], point)) <= tolerance * size)) {
      return false;
    }
  }
  return true;
}

double FloatSimplex::BasicValue(int position) const {
  return TimesPowerOfTwo(
      std::clamp(values_[position], lower_[position], upper_[position]),
      form_.exponent(basis_.basic(position)));
}

std::vector<int> FloatSimplex::Ties() const {
  std::vector<int> ties;
  for (int j = 0; j < reduced_costs_.size(); ++j) {
    if (basis_.can_move(j) && std::abs(reduced_costs_[j]) < kTieTolerance) {
      ties.push_back(j);
    }
  }
  return ties;
}

}  // namespace pareto
