// Narrows the integer variables of a tableau by what single rows imply. The LP
// would learn most of it too, but only through a run of degenerate pivots.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "pareto/mip/dense/tableau.h"

namespace pareto {

// Takes the upper side of a row if `sign` is 1, and the lower if it is -1.
bool Tableau::PropagateSide(int row, double sign, bool& has_positions) {
  const TableauArrays& a = arrays_;
  const double side = sign > 0 ? Sides(row).upper : Sides(row).lower;
  if (std::isinf(side)) return true;
  const double* coefficients = rows_->row(row);
  double* rates = workspace_.ratios.data();
  const double room =
      sign * (side - rows_->rows[row].offset) + rows_->rows[row].error -
      workspace_.kernel->combine_rows(&coefficients, &sign, 1, rows_->width,
                                      a.lower, a.upper, rates);
  if (room < 0) return false;
  int* found = workspace_.columns.data();
  const int count = workspace_.kernel->find_wide_terms(
      rates, a.lower, a.upper, rows_->width, room, found);
  // The column of each variable, or the complement of its row.
  std::vector<int>& position = workspace_.new_index;
  if (count > 0 && !std::exchange(has_positions, true)) {
    position.resize(a.row_variable[0] + 1);
    for (int j = 0; j < a.columns; ++j) position[a.column_variable[j]] = j;
    for (int i = 0; i < a.rows; ++i) position[a.row_variable[i]] = ~i;
  }
  for (int c = 0; c < count; ++c) {
    const int j = found[c];
    if (!IsInteger(j)) continue;
    // Shrunk, so that rounding in the division cannot lose a value.
    const double rate = std::abs(rates[j]) * (1 - 0x1p-40);
    const auto reach = static_cast<double>(static_cast<int64_t>(room / rate));
    if (reach >= a.upper[j] - a.lower[j]) continue;
    const double lower = rates[j] < 0 ? a.upper[j] - reach : a.lower[j];
    if (position[j] < 0) {
      SetRowBounds(~position[j], lower, lower + reach);
    } else {
      SetColumnBounds(position[j], lower, lower + reach);
    }
  }
  return true;
}

// Following up on the variables that this narrows costs as much as it saves.
bool Tableau::Propagate(int variable, bool raised) {
  bool has_positions = false;
  for (int i = rows_->num_objectives; i < rows_->rows.size(); ++i) {
    const double coefficient = rows_->row(i)[variable];
    if (coefficient == 0) continue;
    const double sign = (coefficient > 0) == raised ? 1 : -1;
    if (!PropagateSide(i, sign, has_positions)) return false;
  }
  return true;
}

}  // namespace pareto
