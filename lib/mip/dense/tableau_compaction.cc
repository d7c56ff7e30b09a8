// Shrinks a tableau as the search fixes its variables, or to save memory.
// Reduced costs fix most of them near the root, so the loops of the nodes below
// are short.

#include <algorithm>

#include "pareto/mip/dense/tableau.h"

namespace pareto {

bool Tableau::WorthCompacting() const {
  // Compaction costs a few pivots, and each later pivot saves this share.
  return num_fixed_ >= 12 && num_fixed_ * 5 >= arrays_.columns * 2;
}

// Whether the bounds alone keep a constraint satisfied. A wrong "yes" only
// weakens the LP, as solutions are checked against the model itself.
bool Tableau::IsRedundant(int row) const {
  const TableauArrays& a = arrays_;
  const double* coefficients = rows_->row(row);
  const auto least = [&](double sign) {
    return sign * rows_->rows[row].offset +
           workspace_.kernel->combine_rows(&coefficients, &sign, 1,
                                           rows_->width, a.lower, a.upper,
                                           workspace_.ratios.data());
  };
  const double lower = a.lower[a.first_slack + row];
  const double upper = a.upper[a.first_slack + row];
  return (upper == kInfinity || -least(-1) <= upper) &&
         (lower == -kInfinity || least(1) >= lower);
}

// Fills the workspace with the variables and rows that stay, and the new index
// of each variable and slack, or -1.
void Tableau::ChooseWhatToKeep(const Tableau& other) {
  const TableauArrays& a = other.arrays_;
  std::vector<int>& new_index = workspace_.new_index;
  new_index.assign(a.first_slack + other.num_rows(), -1);
  for (int i = 1; i < a.rows; ++i) new_index[a.row_variable[i]] = 0;
  for (int j = 0; j < a.columns; ++j) {
    const int variable = a.column_variable[j];
    // A fixed slack stays, since its column holds the multiplier of its row.
    new_index[variable] = -(variable < a.first_slack && a.range[j] == 0);
  }
  std::vector<int>& variables = workspace_.kept_variables;
  variables.clear();
  for (int j = 0; j < other.num_variables(); ++j) {
    if (new_index[j] < 0) continue;
    new_index[j] = variables.size();
    variables.push_back(j);
  }
  std::vector<int>& rows = workspace_.kept_rows;
  rows.clear();
  for (int i = 0; i < other.num_rows(); ++i) {
    const bool drop = i >= other.rows_->num_objectives &&
                      a.slack_position[i] < 0 && other.IsRedundant(i);
    new_index[a.first_slack + i] =
        drop ? -1 : Padded(variables.size()) + rows.size();
    if (!drop) rows.push_back(i);
  }
}

void Tableau::CompactRows(const Tableau& other) {
  const DenseRows& from = *other.rows_;
  const std::vector<int>& variables = workspace_.kept_variables;
  const std::vector<int>& kept_rows = workspace_.kept_rows;
  DenseRows& to = own_rows_;
  to.num_objectives = from.num_objectives;
  to.width = Padded(variables.size());
  to.coefficients.Reserve(kept_rows.size() * to.width);
  to.columns.clear();
  for (const int j : variables) to.columns.push_back(from.columns[j]);
  to.rows.clear();
  for (int i = 0; i < kept_rows.size(); ++i) {
    to.rows.push_back(from.rows[kept_rows[i]]);
    const double* source = from.row(kept_rows[i]);
    double* target = to.row(i);
    for (const int j : variables) *target++ = source[j];
    std::fill(target, to.row(i + 1), 0.0);
  }
  to.removed = from.removed;
  for (int j = 0; j < other.num_variables(); ++j) {
    const double value = other.arrays_.lower[j];
    if (workspace_.new_index[j] >= 0 || value == 0) continue;
    if (from.columns[j].is_integer) {
      to.removed.push_back({from.columns[j].variable, value});
    }
    for (int i = 0; i < kept_rows.size(); ++i) {
      to.rows[i].offset += value * from.row(kept_rows[i])[j];
    }
  }
}

void Tableau::CompactSparseRows(const Tableau& other) {
  const SparseRows& from = other.rows_->sparse;
  SparseRows& to = own_rows_.sparse;
  to.starts.clear();
  to.terms.clear();
  if (!other.is_tall()) return;
  to.starts.push_back(0);
  for (const int i : workspace_.kept_rows) {
    for (int t = from.starts[i]; t < from.starts[i + 1]; ++t) {
      const int j = workspace_.new_index[from.terms[t].variable];
      if (j >= 0) to.terms.push_back({j, from.terms[t].coefficient});
    }
    to.starts.push_back(to.terms.size());
  }
}

void Tableau::CompactFrom(const Tableau& other) {
  ChooseWhatToKeep(other);
  CompactRows(other);
  CompactSparseRows(other);
  Allocate(own_rows_, own_rows_.columns.size() + 1);
  const TableauArrays& from = other.arrays_;
  const TableauArrays& to = arrays_;
  const std::vector<int>& new_index = workspace_.new_index;
  const auto copy_bounds = [&](int variable) {
    to.lower[new_index[variable]] = from.lower[variable];
    to.upper[new_index[variable]] = from.upper[variable];
  };
  for (const int j : workspace_.kept_variables) copy_bounds(j);
  for (const int i : workspace_.kept_rows) copy_bounds(from.first_slack + i);

  std::fill_n(to.slack_position, num_rows(), kDropped);

  int* columns = workspace_.columns.data();
  int num_columns = 0;
  for (int j = 0; j < from.columns; ++j) {
    const int variable = new_index[from.column_variable[j]];
    if (variable < 0) continue;
    SetColumn(num_columns, variable, from.direction[j]);
    columns[num_columns++] = j;
  }
  to.value[0] = from.value[0];
  int kept = 0;
  for (int i = 0; i < from.rows; ++i) {
    if (i > 0) {
      const int variable = new_index[from.row_variable[i]];
      if (variable < 0) continue;
      SetRow(kept, variable, from.value[i]);
    }
    const double* source = from.row(i);
    double* target = to.row(kept++);
    for (int j = 0; j < num_columns; ++j) target[j] = source[columns[j]];
    std::fill(target + num_columns, target + to.width, 0.0);
  }
  arrays_.rows = kept;
  arrays_.height = Padded(kept);
  PadArrays();
  num_fixed_ = 0;
}

size_t Tableau::bytes() const {
  return sizeof(double) *
             (matrix_.capacity() + numbers_.capacity() +
              own_rows_.coefficients.capacity() + own_rows_.columns.capacity() +
              2 * own_rows_.sparse.terms.capacity()) +
         sizeof(int) * indices_.capacity();
}

void Tableau::Release(const Tableau& heir) {
  matrix_ = {};
  numbers_ = {};
  indices_ = std::vector<int>();
  if (heir.rows_ != &own_rows_) own_rows_ = {};
}

void Tableau::GetIntegerBounds(std::vector<Interval>& bounds) const {
  std::ranges::fill(bounds, Interval{0, 0});
  for (const auto& [variable, value] : rows_->removed)
    bounds[variable] = {value, value};
  for (int j = 0; j < num_variables(); ++j) {
    if (!IsInteger(j)) continue;
    bounds[rows_->columns[j].variable] = {arrays_.lower[j], arrays_.upper[j]};
  }
}

void Tableau::SetIntegerBounds(const std::vector<Interval>& bounds) {
  const TableauArrays& a = arrays_;
  for (int i = 1; i < a.rows; ++i) {
    const int j = a.row_variable[i];
    if (!IsInteger(j)) continue;
    const auto [lower, upper] = bounds[rows_->columns[j].variable];
    SetRowBounds(i, lower, upper);
  }
  for (int column = 0; column < a.columns; ++column) {
    const int j = a.column_variable[column];
    if (!IsInteger(j)) continue;
    const auto [lower, upper] = bounds[rows_->columns[j].variable];
    SetColumnBounds(column, lower, upper);
  }
}

}  // namespace pareto
