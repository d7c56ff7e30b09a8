#include "pareto/front/papers/support_solution.h"

#include <utility>

namespace pareto {

SupportSolution::SupportSolution(int num_structurals,
                                 const std::vector<ExactVector>& rows)
    : rows_(num_structurals + rows.size(), -1),
      columns_(rows_.size(), -1),
      values_(rows_.size()),
      lower_(rows_.size()),
      upper_(rows_.size()) {
  for (int j = 0; j < num_structurals; ++j) {
    columns_[j] = j;
    column_variables_.push_back(j);
  }
  for (int i = 0; i < rows.size(); ++i) {
    rows_[num_structurals + i] = i;
    row_variables_.push_back(num_structurals + i);
    std::vector<Rational>& rates = rates_.emplace_back(num_structurals);
    for (const auto& [j, coefficient] : rows[i]) rates[j] = coefficient;
  }
}

SupportSolution SupportSolution::Of(const Model& problem) {
  std::vector<ExactVector> rows;
  rows.reserve(problem.constraints.size() + problem.objectives.size());
  for (const Constraint& row : problem.constraints) {
    rows.push_back(DecimalTerms(row.terms));
  }
  for (const Objective& objective : problem.objectives) {
    rows.push_back(DecimalTerms(objective.terms));
  }
  SupportSolution support(problem.variables.size(), rows);
  int variable = 0;
  const auto set_bounds = [&](const auto& bounded) {
    support.SetBounds(variable++, DecimalBound(bounded.lower),
                      DecimalBound(bounded.upper));
  };
  for (const Variable& structural : problem.variables) set_bounds(structural);
  for (const Constraint& row : problem.constraints) set_bounds(row);
  return support;
}

ExactVector SupportSolution::Structurals() const {
  ExactVector solution;
  for (int j = 0; j < num_columns(); ++j) {
    if (sgn(values_[j]) != 0) solution.push_back({j, values_[j]});
  }
  return solution;
}

std::optional<Rational> SupportSolution::Room(int variable,
                                              int direction) const {
  const ExactBound& limit = bound(variable, direction);
  if (!limit) return std::nullopt;
  return direction > 0 ? Rational(*limit - values_[variable])
                       : Rational(values_[variable] - *limit);
}

void SupportSolution::SetBounds(int variable, ExactBound lower,
                                ExactBound upper) {
  lower_[variable] = std::move(lower);
  upper_[variable] = std::move(upper);
}

std::vector<Rational> SupportSolution::Rates(const ExactVector& sum) const {
  std::vector<Rational> rates(num_columns());
  for (const auto& [variable, factor] : sum) {
    if (columns_[variable] >= 0) {
      rates[columns_[variable]] += factor;
      continue;
    }
    const std::vector<Rational>& row = rates_[rows_[variable]];
    for (int column = 0; column < row.size(); ++column) {
      if (sgn(row[column]) != 0) rates[column] += factor * row[column];
    }
  }
  return rates;
}

std::optional<SupportSolution::Block> SupportSolution::FindBlock(
    int column, int direction) const {
  std::optional<Block> block;
  int blocker = column_variables_[column];
  if (const auto room = Room(blocker, direction)) block = Block{*room};
  for (int row = 0; row < num_rows(); ++row) {
    const Rational& speed = rates_[row][column];
    if (sgn(speed) == 0) continue;
    const int variable = row_variables_[row];
    const auto room = Room(variable, sgn(speed) * direction);
    if (!room) continue;
    Rational length = *room / abs(speed);
    if (!block || length < block->length ||
        (length == block->length && variable < blocker)) {
      block = Block{std::move(length), row};
      blocker = variable;
    }
  }
  return block;
}

void SupportSolution::Move(int column, const Rational& change) {
  if (sgn(change) == 0) return;
  values_[column_variables_[column]] += change;
  for (int row = 0; row < num_rows(); ++row) {
    const Rational& speed = rates_[row][column];
    if (sgn(speed) != 0) values_[row_variables_[row]] += speed * change;
  }
}

void SupportSolution::MoveToOrigin() {
  for (Rational& value : values_) value = 0;
}

void SupportSolution::Pivot(int row, int column) {
  std::vector<Rational>& pivot_row = rates_[row];
  const Rational inverse = 1 / pivot_row[column];
  const Rational negated = -inverse;
  std::vector<int> nonzeros;
  for (int j = 0; j < pivot_row.size(); ++j) {
    if (j == column || sgn(pivot_row[j]) == 0) continue;
    pivot_row[j] *= negated;
    nonzeros.push_back(j);
  }
  pivot_row[column] = inverse;
  Rational product;
  for (std::vector<Rational>& other : rates_) {
    if (&other == &pivot_row || sgn(other[column]) == 0) continue;
    for (const int j : nonzeros) {
      product = other[column] * pivot_row[j];
      other[j] += product;
    }
    other[column] *= inverse;
  }
  std::swap(rows_[row_variables_[row]], rows_[column_variables_[column]]);
  std::swap(columns_[row_variables_[row]], columns_[column_variables_[column]]);
  std::swap(row_variables_[row], column_variables_[column]);
}

}  // namespace pareto
