#include "pareto/lp/floating/float_simplex.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/model/work.h"

namespace pareto {
namespace {

constexpr double kBoundTolerance = 1e-9;
constexpr double kRoundingShare = 1e-14;
constexpr double kTieTolerance = 1e-9;
constexpr double kPivotAgreement = 1e-7;
constexpr int kMaxBacktracks = 3;

}  // namespace

FloatSimplex::Result FloatSimplex::Minimize(const WholeTerms& cost,
                                            const StopSignal& stop) {
  const bool was_unheld = cost_ == unheld_cost_;
  SetCost(cost);
  if (was_unheld && cost_ == unheld_cost_ &&
      optimal_version_ == basis_.version()) {
    return Result::kOptimal;
  }
  if (!basis_.is_held()) unheld_cost_ = cost_;
  const Result result = Optimize(stop);
  optimal_version_ = result == Result::kOptimal ? basis_.version() : -1;
  return result;
}

FloatSimplex::Result FloatSimplex::Optimize(const StopSignal& stop) {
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

// Divides the cost by the power of two that makes its largest term about 1, and
// returns the exponent. The new cost gets a new budget of pivots.
int FloatSimplex::SetCost(const WholeTerms& cost) {
  budget_ = 100 + 20 * int64_t{form_.num_variables()};
  int largest = cost.empty() ? 0 : std::numeric_limits<int>::min();
  for (const auto& [j, value] : cost) {
    largest = std::max(largest, BitLength(value) + form_.exponent(j));
  }
  cost_.clear();
  for (const auto& [j, value] : cost) {
    cost_.push_back({j, ScaledDouble(value, form_.exponent(j) - largest)});
  }
  return largest;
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
  Zero(values_, size);
  for (const int j : basis_.displaced()) {
    SubtractMultiple(form_.scaled_columns()[j], basis_.resting_value(j),
                     values_);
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
  refined_version_ = -1;
}

void FloatSimplex::ComputeReducedCosts(const Terms& cost,
                                       std::vector<double>& reduced) {
  Zero(reduced, basis_.moves().size());
  for (const auto& [j, value] : cost) reduced[j] = value;
  work_.resize(form_.num_rows());
  for (int position = 0; position < work_.size(); ++position) {
    work_[position] = -reduced[basis_.basic(position)];
  }
  factors_->SolveTransposed(work_);
  form_.scaled_rows().Add({work_, reduced});
}

void FloatSimplex::SolveColumn(int variable) {
  Zero(column_, form_.num_rows());
  SubtractMultiple(form_.scaled_columns()[variable], -1.0, column_);
  factors_->Solve(column_);
  column_nonzeros_ = ListNonzeros(column_, kRoundingShare, column_buffer_);
}

// Follows a change in the variable whose column was solved.
void FloatSimplex::MoveValues(double change) {
  for (const int i : column_nonzeros_) values_[i] -= change * column_[i];
}

// Finds a row of the inverse, and clears pivot_row_ to take the tableau's row.
void FloatSimplex::SolveRow(int position) {
  Zero(inverse_row_, form_.num_rows());
  inverse_row_[position] = 1;
  factors_->SolveTransposed(inverse_row_);
  Zero(pivot_row_, basis_.moves().size());
}

// The pivot is computed twice, from its row and from its column. Fresh factors
// are as good as they get.
bool FloatSimplex::PivotIsAccurate(int position, int entering) const {
  const double by_row = pivot_row_[entering];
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
  AddMultiple(-dual_step, pivot_row_.data(), reduced_costs_);
  reduced_costs_[entering] = 0;
  reduced_costs_[basis_.basic(position)] = -dual_step;
  if (change != 0) MoveValues(change);
  values_[position] = basis_.resting_value(entering) + change;
  lower_[position] = form_.scaled_lower(entering);
  upper_[position] = form_.scaled_upper(entering);
  basis_.Exchange(position, entering, place, column_, column_nonzeros_);
  values_version_ = basis_.version();
}

double FloatSimplex::Violation(int position) const {
  return std::max(lower_[position] - values_[position],
                  values_[position] - upper_[position]);
}

// Checks the rows' residuals, and takes one step of iterative refinement.
bool FloatSimplex::RefineValues(double tolerance) {
  Zero(work_, form_.num_rows());
  for (const int j : basis_.displaced()) {
    SubtractMultiple(form_.scaled_columns()[j], basis_.resting_value(j), work_);
  }
  double size = 1;
  for (int i = 0; i < values_.size(); ++i) {
    SubtractMultiple(form_.scaled_columns()[basis_.basic(i)], values_[i],
                     work_);
    size = std::max(size, std::abs(values_[i]));
  }
  for (const double residual : work_) {
    if (!(std::abs(residual) <= tolerance * size)) return false;
  }
  for (double& residual : work_) residual /= kRoundingShare;  // Or it is noise.
  factors_->Solve(work_);
  for (int i = 0; i < values_.size(); ++i) {
    values_[i] += work_[i] * kRoundingShare;
    if (!(Violation(i) <= tolerance)) return false;
  }
  refined_version_ = basis_.version();
  return true;
}

bool FloatSimplex::CheckResiduals(double tolerance) {
  if (refined_version_ != basis_.version() && !RefineValues(tolerance)) {
    return false;
  }
  ComputeReducedCosts();
  for (int i = 0; i < values_.size(); ++i) {
    if (!(std::abs(reduced_costs_[basis_.basic(i)]) <= tolerance)) return false;
  }
  return ListGains(reduced_costs_, basis_.moves(), tolerance, candidates_)
      .empty();
}

double FloatSimplex::BasicValue(int position) const {
  return TimesPowerOfTwo(
      std::clamp(values_[position], lower_[position], upper_[position]),
      form_.exponent(basis_.basic(position)));
}

std::vector<int> FloatSimplex::Ties() {
  const std::span<const int> ties =
      ListGains(reduced_costs_, basis_.moves(), -kTieTolerance, candidates_);
  return {ties.begin(), ties.end()};
}

bool FloatSimplex::OutOfPivots(const StopSignal& stop) {
  // A pivot passes over the variables, the rows and the factors.
  const int entries =
      basis_.has_factors() ? basis_.Factors()->num_entries() : 0;
  CountWork(500 + 3 * form_.num_variables() + 10 * form_.num_rows() +
            3 * entries);
  return --budget_ < 0 || stop();
}

}  // namespace pareto
