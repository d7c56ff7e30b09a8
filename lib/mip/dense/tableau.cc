#include "pareto/mip/dense/tableau.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <new>

#include "pareto/model/linear_form.h"

namespace pareto {
namespace {

// With fewer inequalities, dropping the loose ones saves nothing.
constexpr int kMinTallRows = 30;

// Fills in row i of `rows`, divided by `scale`.
void LoadRow(const Model& model, const std::vector<Term>& terms, double scale,
             int i, DenseRows& rows) {
  double magnitude = 1;
  for (const auto& [j, coefficient] : terms) {
    const Variable& variable = model.variables[j];
    rows.row(i)[j] = coefficient / scale;
    magnitude += std::abs(coefficient / scale) *
                 std::max(std::abs(variable.lower), std::abs(variable.upper));
  }
  // A term of a certificate goes through fewer roundings than this, counting
  // those from decimal to binary and of scaling. Each errs by 2^-53 at most.
  // The side or corner is at most `magnitude` wherever the outcome is in doubt.
  const double roundings = model.variables.size() + 2.0 * rows.rows.size() + 16;
  rows.rows[i] = {.scale = scale, .error = roundings * 0x1p-51 * magnitude};
}

bool IsTall(const Model& model) {
  int inequalities = 0;
  size_t terms = 0;
  for (const Constraint& row : model.constraints) {
    inequalities += row.lower < row.upper;
    terms += row.terms.size();
  }
  return inequalities >= kMinTallRows &&
         terms * 4 < model.constraints.size() * model.variables.size();
}

void LoadSparseRows(const Model& model, DenseRows& rows) {
  SparseRows& sparse = rows.sparse;
  sparse.starts.assign(rows.num_objectives + 1, 0);
  for (const Constraint& constraint : model.constraints) {
    const double* scaled = rows.row(sparse.starts.size() - 1);
    for (const Term& term : constraint.terms) {
      sparse.terms.push_back({term.variable, scaled[term.variable]});
    }
    sparse.starts.push_back(sparse.terms.size());
  }
}

}  // namespace

double* AlignedDoubles::Reserve(size_t size) {
  if (size > capacity_ || data_ == nullptr) {
    constexpr size_t kLine = 64;  // Bytes in a cache line, and in any vector.
    capacity_ = (size / 8 + 1) * 8;
    data_.reset(static_cast<double*>(
        std::aligned_alloc(kLine, capacity_ * sizeof(double))));
    if (data_ == nullptr) throw std::bad_alloc();
  }
  return data_.get();
}

int Tableau::Padded(int size) const {
  const int lanes = workspace_.kernel->lanes;  // A power of two.
  return (size + lanes - 1) & -lanes;
}

void Tableau::Allocate(const DenseRows& rows, int num_columns) {
  rows_ = &rows;
  TableauArrays& a = arrays_;
  a.rows = rows.rows.size();
  a.columns = num_columns;
  a.width = Padded(num_columns);
  a.height = Padded(a.rows);
  a.first_slack = rows.width;
  const int variables = rows.width + a.height;

  a.matrix = matrix_.Reserve(static_cast<size_t>(a.rows) * a.width);
  num_numbers_ = 2 * a.width + 3 * a.height + 2 * variables;
  a.direction = numbers_.Reserve(num_numbers_);
  a.range = a.direction + a.width;
  a.value = a.range + a.width;
  a.row_lower = a.value + a.height;
  a.row_upper = a.row_lower + a.height;
  a.lower = a.row_upper + a.height;
  a.upper = a.lower + variables;
  indices_.resize(a.columns + 2 * a.rows);
  a.column_variable = indices_.data();
  a.row_variable = a.column_variable + a.columns;
  a.slack_position = a.row_variable + a.rows;
}

// Also sets up row 0, whose variable t is free and always basic.
void Tableau::PadArrays() {
  const TableauArrays& a = arrays_;
  for (int j = a.columns; j < a.width; ++j) a.direction[j] = a.range[j] = 0;
  for (int i = a.rows; i < Padded(num_rows()); ++i) {
    a.value[i] = a.row_lower[i] = a.row_upper[i] = 0;
  }
  for (int j = num_variables(); j < a.first_slack; ++j) {
    a.lower[j] = a.upper[j] = 0;
  }
  a.row_variable[0] = a.first_slack + num_rows();
  a.row_lower[0] = -kInfinity;
  a.row_upper[0] = kInfinity;
}

void Tableau::SetColumn(int column, int variable, double direction) {
  const TableauArrays& a = arrays_;
  a.column_variable[column] = variable;
  a.range[column] = a.upper[variable] - a.lower[variable];
  a.direction[column] = a.range[column] > 0 ? direction : 0;
  if (variable >= a.first_slack) {
    a.slack_position[variable - a.first_slack] = column;
  }
}

void Tableau::SetRow(int row, int variable, double value) {
  const TableauArrays& a = arrays_;
  a.row_variable[row] = variable;
  a.value[row] = value;
  a.row_lower[row] = a.lower[variable];
  a.row_upper[row] = a.upper[variable];
  if (variable >= a.first_slack) {
    a.slack_position[variable - a.first_slack] = ~row;
  }
}

void Tableau::Load(const Model& model, const std::vector<double>& scales) {
  const int n = model.variables.size();
  const int p = model.objectives.size();
  DenseRows& rows = own_rows_;
  rows.num_objectives = p;
  rows.width = Padded(n);
  rows.rows.resize(p + model.constraints.size());
  rows.columns.resize(n);
  rows.removed.clear();
  const size_t size = rows.rows.size() * rows.width;
  std::fill_n(rows.coefficients.Reserve(size), size, 0.0);
  Allocate(rows, n + 1);

  for (int j = 0; j < n; ++j) {
    rows.columns[j] = {j, model.variables[j].is_integer};
    arrays_.lower[j] = model.variables[j].lower;
    arrays_.upper[j] = model.variables[j].upper;
  }
  double* slack_lower = arrays_.lower + arrays_.first_slack;
  double* slack_upper = arrays_.upper + arrays_.first_slack;
  for (int k = 0; k < p; ++k) {
    LoadRow(model, model.objectives[k].terms, scales[k], k, rows);
    slack_lower[k] = -kInfinity;
    slack_upper[k] = 0;
  }
  for (int i = p; i < arrays_.rows; ++i) {
    const Constraint& constraint = model.constraints[i - p];
    const double scale = LargestCoefficient(constraint.terms);
    LoadRow(model, constraint.terms, scale, i, rows);
    slack_lower[i] = constraint.lower / scale;
    slack_upper[i] = constraint.upper / scale;
  }
  rows.sparse = {};
  if (IsTall(model)) LoadSparseRows(model, rows);

  workspace_.ratios.Reserve(arrays_.width);
  workspace_.reduced_costs.Reserve(arrays_.width);
  workspace_.columns.resize(arrays_.width);
  workspace_.rows.resize(arrays_.rows);
  workspace_.multipliers.resize(arrays_.rows);
  num_fixed_ = 0;
  Restart();
}

// With w the slack of objective 0, t = C[0] x - w. Each variable starts at the
// bound that its cost favours, so the basis is dual feasible.
void Tableau::Restart() {
  arrays_.rows = num_rows();
  arrays_.height = Padded(num_rows());
  const int n = num_variables();
  arrays_.columns = n + 1;
  arrays_.width = Padded(n + 1);
  const TableauArrays& a = arrays_;
  const size_t size = static_cast<size_t>(a.rows) * a.width;
  arrays_.matrix = matrix_.Reserve(size);
  std::fill_n(a.matrix, size, 0.0);
  const double* costs = rows_->row(0);
  for (int j = 0; j < n; ++j) SetColumn(j, j, costs[j] >= 0 ? 1 : -1);
  SetColumn(n, a.first_slack, -1);
  for (int i = 0; i < a.rows; ++i) {
    double* row = a.row(i);
    double value = rows_->rows[i].offset;
    for (int j = 0; j < n; ++j) {
      row[j] = rows_->row(i)[j];
      value += row[j] * ColumnValue(j);
    }
    if (i == 0) {
      row[n] = -1;
      a.value[0] = value - ColumnValue(n);
      continue;
    }
    if (i < rows_->num_objectives) {
      for (int j = 0; j <= n; ++j) row[j] -= a.matrix[j];
      value -= a.value[0];
    }
    SetRow(i, a.first_slack + i, value);
  }
  PadArrays();
}

void Tableau::CopyFrom(const Tableau& other) {
  Allocate(*other.rows_, other.arrays_.columns);
  arrays_.rows = other.arrays_.rows;
  arrays_.height = other.arrays_.height;
  std::memcpy(arrays_.matrix, other.arrays_.matrix,
              sizeof(double) * arrays_.rows * arrays_.width);
  std::memcpy(numbers_.data(), other.numbers_.data(),
              sizeof(double) * num_numbers_);
  std::memcpy(indices_.data(), other.indices_.data(),
              sizeof(int) * indices_.size());
  num_fixed_ = other.num_fixed_;
}

double Tableau::ColumnValue(int column) const {
  const int variable = arrays_.column_variable[column];
  return arrays_.direction[column] < 0 ? arrays_.upper[variable]
                                       : arrays_.lower[variable];
}

void Tableau::MoveColumn(int column, double step) {
  if (step == 0) return;
  const TableauArrays& a = arrays_;
  for (int i = 0; i < a.rows; ++i) a.value[i] += step * a.row(i)[column];
}

void Tableau::Aim(const double* corner) {
  const TableauArrays& a = arrays_;
  for (int k = 0; k < rows_->num_objectives; ++k) {
    double& upper = a.upper[a.first_slack + k];
    const int position = a.slack_position[k];
    if (position >= 0) {
      MoveColumn(position, corner[k] - upper);
    } else {
      a.row_upper[~position] = corner[k];
    }
    upper = corner[k];
  }
}

void Tableau::SetRowBounds(int row, double lower, double upper) {
  const int variable = arrays_.row_variable[row];
  arrays_.lower[variable] = arrays_.row_lower[row] = lower;
  arrays_.upper[variable] = arrays_.row_upper[row] = upper;
  num_fixed_ += lower == upper;
}

void Tableau::SetBounds(int variable, double lower, double upper) {
  const TableauArrays& a = arrays_;
  const int row = std::find(a.row_variable, a.row_variable + a.rows, variable) -
                  a.row_variable;
  if (row < a.rows) return SetRowBounds(row, lower, upper);
  const int column =
      std::find(a.column_variable, a.column_variable + a.columns, variable) -
      a.column_variable;
  SetColumnBounds(column, lower, upper);
}

void Tableau::SetColumnBounds(int column, double lower, double upper) {
  const TableauArrays& a = arrays_;
  const int variable = a.column_variable[column];
  const double before = ColumnValue(column);
  a.lower[variable] = lower;
  a.upper[variable] = upper;
  SetColumn(column, variable, a.direction[column]);
  MoveColumn(column, ColumnValue(column) - before);
  num_fixed_ += lower == upper;
}

void Tableau::SetConstraintLower(int constraint, double lower) {
  const int row = rows_->num_objectives + constraint;
  const int slack = arrays_.first_slack + row;
  const double side = lower / rows_->rows[row].scale;
  if (arrays_.slack_position[row] == kDropped) {
    arrays_.lower[slack] = side;
  } else {
    SetBounds(slack, side, kInfinity);
  }
}

// Given a multiplier y[i] for each row, returns a lower bound on the sum of
// y[k] * (C x)[k] over the node. Leaves the reduced costs in the workspace.
double Tableau::LevelOfMultipliers() const {
  const TableauArrays& a = arrays_;
  double* multipliers = workspace_.multipliers.data();
  const double** used_rows = workspace_.rows.data();
  double level = -1e-290;  // Covers underflow.
  int used = 0;
  for (int i = 0, end = num_rows(); i < end; ++i) {
    const double y = multipliers[i];
    if (y == 0) continue;
    double side = 0;
    if (i >= rows_->num_objectives) {
      side = (y > 0 ? a.upper : a.lower)[a.first_slack + i];
      if (std::isinf(side)) continue;
    }
    const DenseRows::Row& row = rows_->rows[i];
    level += y * (row.offset - side) - std::abs(y) * row.error;
    used_rows[used] = rows_->row(i);
    multipliers[used++] = y;
  }
  level += workspace_.kernel->combine_rows(used_rows, multipliers, used,
                                           rows_->width, a.lower, a.upper,
                                           workspace_.reduced_costs.data());
  return std::isfinite(level) ? level : -kInfinity;
}

namespace {

// Multipliers are free to choose, so noise and overflow are simply dropped.
double Usable(double multiplier) {
  const double size = std::abs(multiplier);
  return size > 1e-13 && size < 1e100 ? multiplier : 0;
}

}  // namespace

void Tableau::GetMultipliers(int row, double* multipliers) const {
  const TableauArrays& a = arrays_;
  const double* entries = a.row(row);
  for (int i = 0; i < num_rows(); ++i) {
    const int position = a.slack_position[i];
    multipliers[i] = position >= 0 ? -entries[position] : ~position == row;
  }
}

void Tableau::Certify(Hyperplane& plane) const {
  double* y = workspace_.multipliers.data();
  GetMultipliers(0, y);
  std::transform(y, y + num_rows(), y, Usable);
  for (int k = 0; k < rows_->num_objectives; ++k) {
    plane.weights[k] = y[k] = std::max(y[k], 0.0);
  }
  plane.level = LevelOfMultipliers();
}

bool Tableau::CertifyInfeasible(int row) const {
  const TableauArrays& a = arrays_;
  const double sign = a.value[row] < a.row_lower[row] ? -1 : 1;
  double* y = workspace_.multipliers.data();
  GetMultipliers(row, y);
  for (int i = 0; i < num_rows(); ++i) {
    y[i] = i < rows_->num_objectives ? 0 : Usable(sign * y[i]);
  }
  return LevelOfMultipliers() > 0;
}

void Tableau::TightenByReducedCosts(double gap) {
  const TableauArrays& a = arrays_;
  int* columns = workspace_.columns.data();
  const int count = workspace_.kernel->find_costly_columns(a, gap, columns);
  for (int c = 0; c < count; ++c) {
    const int column = columns[c];
    const int variable = a.column_variable[column];
    if (!IsInteger(variable)) continue;
    const double direction = a.direction[column];
    // Shrunk, so that rounding in the division cannot lose a value.
    const double rate =
        direction * workspace_.reduced_costs.data()[variable] * (1 - 0x1p-40);
    if (!(rate * a.range[column] > gap)) continue;
    const double room =
        rate > gap ? 0 : static_cast<double>(static_cast<int64_t>(gap / rate));
    const double start = ColumnValue(column);
    const double end = start + direction * room;
    a.lower[variable] = std::min(start, end);
    a.upper[variable] = std::max(start, end);
    a.range[column] = room;
    a.direction[column] = room > 0 ? direction : 0;
    num_fixed_ += room == 0;
  }
}

void Tableau::GetValues(std::vector<double>& values) const {
  const TableauArrays& a = arrays_;
  values.assign(a.lower, a.lower + num_variables());
  for (int j = 0; j < a.columns; ++j) {
    const int variable = a.column_variable[j];
    if (variable < a.first_slack) values[variable] = ColumnValue(j);
  }
  for (int i = 1; i < a.rows; ++i) {
    const int variable = a.row_variable[i];
    if (variable < a.first_slack) values[variable] = a.value[i];
  }
}

}  // namespace pareto
