// Keeps idle columns out of a wide tableau. A variable that is neither basic
// nor a column rests at its lower bound. The slacks' columns hold the inverse
// of the basis, so its column can be derived again whenever it becomes cheap.

#include <algorithm>
#include <utility>

#include "pareto/mip/dense/tableau.h"

namespace pareto {
namespace {

// Where a variable is, if not in a column.
constexpr int kIdle = -1;
constexpr int kBasic = -2;

constexpr double kAttractive = -1e-9;

}  // namespace

void Tableau::AllowIdleColumns() {
  by_variable_ = {.starts = {0}};
  for (int j = 0; j < num_variables(); ++j) {
    for (int i = 0; i < num_rows(); ++i) {
      const double coefficient = rows_->row(i)[j];
      if (coefficient != 0) by_variable_.terms.push_back({i, coefficient});
    }
    by_variable_.starts.push_back(by_variable_.terms.size());
  }
}

// The variable's entry in the row of the tableau that these multipliers give.
double Tableau::CombineEntry(int variable, const double* multipliers) const {
  double sum = 0;
  for (int t = by_variable_.starts[variable];
       t < by_variable_.starts[variable + 1]; ++t) {
    const auto [row, coefficient] = by_variable_.terms[t];
    sum += multipliers[row] * coefficient;
  }
  return sum;
}

// Leaves the column of each variable in the workspace, or kIdle or kBasic.
void Tableau::FindPlaces() const {
  const TableauArrays& a = arrays_;
  std::vector<int>& places = workspace_.new_index;
  places.assign(a.first_slack + num_rows(), kIdle);
  for (int j = 0; j < a.columns; ++j) places[a.column_variable[j]] = j;
  for (int i = 1; i < a.rows; ++i) places[a.row_variable[i]] = kBasic;
}

bool Tableau::PriceIdleColumns() const {
  const TableauArrays& a = arrays_;
  FindPlaces();
  GetMultipliers(0, workspace_.multipliers.data());
  bool is_any_attractive = false;
  for (int j = 0; j < num_variables(); ++j) {
    const double cost = workspace_.reduced_costs.data()[j] =
        CombineEntry(j, workspace_.multipliers.data());
    is_any_attractive |= cost < kAttractive &&
                         workspace_.new_index[j] == kIdle &&
                         a.lower[j] < a.upper[j];
  }
  return is_any_attractive;
}

double Tableau::EstimateNthReducedCost(int count) const {
  if (count >= num_variables()) return kInfinity;
  const int stride = std::max(1, count / 64);
  std::vector<double>& sample = workspace_.values;
  sample.clear();
  for (int j = 0; j < num_variables(); j += stride) {
    const double cost = reduced_costs()[j];
    sample.push_back(cost > 0 ? cost : 0);  // This also removes any NaN.
  }
  const auto nth = sample.begin() + count / stride;
  std::ranges::nth_element(sample, nth);
  return *nth;
}

void Tableau::KeepColumnsUpTo(double cost) {
  TableauArrays& a = arrays_;
  FindPlaces();
  const std::vector<int>& places = workspace_.new_index;
  // The variable must also be whole, so that the least step costs this much.
  // Shrunk as in TightenByReducedCosts.
  const auto can_rest = [&](int j) {
    return IsInteger(j) && reduced_costs()[j] * (1 - 0x1p-40) > cost;
  };
  std::vector<int>& staying = workspace_.kept_rows;
  staying.clear();
  for (int j = 0; j < a.columns; ++j) {
    if (a.direction[j] < 0 || !can_rest(a.column_variable[j]))
      staying.push_back(j);
  }
  std::vector<int>& returning = workspace_.kept_variables;
  returning.clear();
  for (int j = 0; j < num_variables(); ++j) {
    if (places[j] == kIdle && !can_rest(j)) returning.push_back(j);
  }

  const int width = Padded(staying.size() + returning.size());
  double* matrix =
      spare_matrix_.Reserve(static_cast<size_t>(num_rows()) * width);
  double* multipliers = workspace_.multipliers.data();
  for (int i = 0; i < a.rows; ++i) {
    double* const first = matrix + static_cast<size_t>(i) * width;
    double* entry = first;
    const double* old = a.row(i);
    for (const int j : staying) *entry++ = old[j];
    if (!returning.empty()) GetMultipliers(i, multipliers);
    for (const int j : returning) *entry++ = CombineEntry(j, multipliers);
    std::fill(entry, first + width, 0.0);
  }
  std::swap(matrix_, spare_matrix_);
  a.matrix = matrix;
  a.width = width;
  a.columns = 0;
  for (const int j : staying)
    SetColumn(a.columns++, a.column_variable[j], a.direction[j]);
  for (const int j : returning) {
    const int column = a.columns++;
    // At its upper bound, an attractive one leaves the basis dual feasible.
    SetColumn(column, j, a.matrix[column] < kAttractive ? -1 : 1);
    MoveColumn(column, ColumnValue(column) - a.lower[j]);
  }
  PadArrays();
}

}  // namespace pareto
