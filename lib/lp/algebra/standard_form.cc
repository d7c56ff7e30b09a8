#include "pareto/lp/algebra/standard_form.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pareto/lp/algebra/big_float.h"

namespace pareto {
namespace {

constexpr int kScalingPasses = 3;
constexpr double kBoundRange = 1e100;

// Exponents of two for the columns that bring each row's and each column's
// geometric mean near 1.
std::vector<int> ColumnExponents(const Model& model) {
  const int size = model.variables.size();
  std::vector<double> shifts(size);
  for (int pass = 0; pass < kScalingPasses; ++pass) {
    std::vector<double> sums(size);
    std::vector<int> counts(size);
    for (const Constraint& row : model.constraints) {
      double mean = 0;
      for (const auto& [j, value] : row.terms) {
        if (value != 0) mean += std::ilogb(value) + shifts[j];
      }
      for (const auto& [j, value] : row.terms) {
        if (value == 0) continue;
        sums[j] += mean / row.terms.size() - std::ilogb(value);
        ++counts[j];
      }
    }
    for (int j = 0; j < size; ++j) shifts[j] = sums[j] / std::max(1, counts[j]);
  }
  std::vector<int> exponents(size);
  for (int j = 0; j < size; ++j) exponents[j] = std::lround(shifts[j]);
  return exponents;
}

double ScaledBound(const ExactBound& bound, int exponent, double open) {
  if (!bound) return open;
  const double value =
      ScaledRatio(bound->get_num(), bound->get_den(), -exponent);
  return sgn(*bound) *
         std::clamp(std::abs(value), 1 / kBoundRange, kBoundRange);
}

}  // namespace

Integer ClearDenominators(const ExactVector& terms, WholeTerms& whole) {
  Integer factor = 1;
  for (const ExactEntry& term : terms) {
    ExtendMultiple(factor, term.value.get_den());
  }
  whole.clear();
  for (const auto& [index, value] : terms) {
    if (sgn(value) == 0) continue;
    whole.push_back({index, value.get_num()});
    if (factor != 1) whole.back().value *= factor / value.get_den();
  }
  return factor;
}

StandardForm::StandardForm(const Model& model)
    : num_structurals_(model.variables.size()) {
  for (const int exponent : ColumnExponents(model)) AddVariable(exponent);
  for (int j = 0; j < num_structurals_; ++j) {
    SetBounds(j, DecimalBound(model.variables[j].lower),
              DecimalBound(model.variables[j].upper));
  }
  for (const Constraint& row : model.constraints) {
    SetRowBounds(AddRow(DecimalTerms(row.terms)), DecimalBound(row.lower),
                 DecimalBound(row.upper));
  }
}

void StandardForm::AddVariable(int exponent) {
  lower_.emplace_back();
  upper_.emplace_back();
  order_.push_back(-1);
  scaled_lower_.push_back(-kInfinity);
  scaled_upper_.push_back(kInfinity);
  exponents_.push_back(exponent);
  moderate_exponents_ &= std::abs(exponent) < 128;
}

int StandardForm::AddRow(const ExactVector& terms) {
  const int row = num_rows();
  WholeTerms whole;
  row_factors_.push_back(ClearDenominators(terms, whole));
  int largest = whole.empty() ? 0 : std::numeric_limits<int>::min();
  for (const auto& [j, value] : whole) {
    largest = std::max(largest, BitLength(value) - 1 + exponents_[j]);
  }
  AddVariable(largest);
  whole.push_back({logical(row), -1});
  for (auto& [j, value] : whole) {
    scaled_rows_.Add(j, ScaledDouble(value, exponents_[j] - largest));
    rows_.Add(j, std::move(value));
  }
  scaled_rows_.EndLine();
  rows_.EndLine();
  return row;
}

void StandardForm::Prepare() {
  if (columns_.num_lines() == num_variables()) return;
  columns_.Transpose(rows_, num_variables());
  scaled_columns_.Transpose(scaled_rows_, num_variables());
  rounded_.Clear();
  for (int j = 0; j < num_variables(); ++j) {
    for (const auto& [i, value] : columns_[j]) {
      const double rounded = ScaledDouble(value);
      rounded_.Add(i, rounded);
      largest_entry_ = std::max(largest_entry_, std::abs(rounded));
    }
    rounded_.EndLine();
    longest_column_ = std::max<int>(longest_column_, columns_[j].size());
  }
  combiner_.Reset(scaled_rows_, num_variables());
}

void StandardForm::SetBounds(int variable, const ExactBound& lower,
                             const ExactBound& upper) {
  lower_[variable] = lower;
  upper_[variable] = upper;
  num_crossed_ -= order_[variable] > 0;
  order_[variable] =
      lower && upper ? std::clamp(cmp(*lower, *upper), -1, 1) : -1;
  num_crossed_ += order_[variable] > 0;
  scaled_lower_[variable] = ScaledBound(lower, exponent(variable), -kInfinity);
  scaled_upper_[variable] = ScaledBound(upper, exponent(variable), kInfinity);
}

void StandardForm::SetRowBounds(int row, ExactBound lower, ExactBound upper) {
  if (lower) *lower *= row_factors_[row];
  if (upper) *upper *= row_factors_[row];
  SetBounds(logical(row), lower, upper);
}

}  // namespace pareto
