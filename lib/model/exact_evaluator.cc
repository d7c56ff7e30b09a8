#include "pareto/model/exact_evaluator.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "absl/strings/str_cat.h"

namespace pareto {
namespace {

// How far `value` lies outside [lower, upper]; nullopt if it lies inside.
std::optional<double> Excess(const Rational& value, double lower,
                             double upper) {
  // Doubles settle most cases, and need no allocation.
  if (value.get_den() == 1 && value.get_num().fits_sint_p()) {
    const double whole = value.get_num().get_si();
    if (whole >= lower && whole <= upper) return std::nullopt;
    return std::max(lower - whole, whole - upper);
  }
  if (const ExactBound bound = DecimalBound(lower); bound && value < *bound) {
    return Rational(*bound - value).get_d();
  }
  if (const ExactBound bound = DecimalBound(upper); bound && value > *bound) {
    return Rational(value - *bound).get_d();
  }
  return std::nullopt;
}

}  // namespace

ExactEvaluator::ExactEvaluator(const Model& model)
    : model_(model),
      constraint_columns_(model.variables.size()),
      objective_columns_(model.variables.size()) {
  for (int i = 0; i < model.constraints.size(); ++i) {
    for (const Term& term : model.constraints[i].terms) {
      constraint_columns_[term.variable].push_back({i, term.coefficient});
    }
  }
  for (int k = 0; k < model.objectives.size(); ++k) {
    for (const Term& term : model.objectives[k].terms) {
      objective_columns_[term.variable].push_back({k, term.coefficient});
    }
  }
  for (int j = 0; j < model.variables.size(); ++j) {
    if (model.variables[j].lower > 0 || model.variables[j].upper < 0) {
      variables_excluding_zero_.push_back(j);
    }
  }
}

std::vector<Rational> ExactEvaluator::Multiply(const Columns& columns,
                                               int num_rows,
                                               const ExactVector& solution) {
  std::vector<Rational> sums(num_rows);
  for (const auto& [variable, value] : solution) {
    for (const auto& [row, coefficient] : columns[variable]) {
      Rational& sum = sums[row];
      const double size = std::abs(coefficient);
      if (value.get_den() == 1 && sum.get_den() == 1 && size < 0x1p53 &&
          size == static_cast<uint64_t>(size)) {
        (coefficient > 0 ? mpz_addmul_ui : mpz_submul_ui)(
            sum.get_num_mpz_t(), value.get_num_mpz_t(),
            static_cast<uint64_t>(size));
      } else {
        sum += DecimalValue(coefficient) * value;
      }
    }
  }
  return sums;
}

std::vector<Rational> ExactEvaluator::ObjectiveSums(
    const ExactVector& solution) const {
  return Multiply(objective_columns_, model_.objectives.size(), solution);
}

double ExactEvaluator::LargestTerm(int row, const ExactVector& solution) const {
  double largest = 1;
  for (const auto& [variable, value] : solution) {
    const std::vector<Entry>& column = constraint_columns_[variable];
    const auto entry = std::ranges::lower_bound(column, row, {}, &Entry::row);
    if (entry != column.end() && entry->row == row) {
      largest = std::max(largest, std::abs(entry->coefficient * value.get_d()));
    }
  }
  return largest;
}

std::optional<std::string> ExactEvaluator::FindViolation(
    const ExactVector& solution, double tolerance) const {
  const auto breaks_bounds = [&](int j, const Rational& value) {
    const Variable& variable = model_.variables[j];
    const auto excess = Excess(value, variable.lower, variable.upper);
    return excess &&
           *excess >= tolerance * std::max(1.0, std::abs(value.get_d()));
  };
  const auto describe = [&](int j, const char* fault) {
    return absl::StrCat("variable ", VariableName(model_, j), " is ", fault);
  };
  std::vector<bool> listed(model_.variables.size());
  for (const auto& [j, value] : solution) {
    listed[j] = true;
    if (breaks_bounds(j, value)) return describe(j, "outside its bounds");
    if (model_.variables[j].is_integer && value.get_den() != 1) {
      return describe(j, "not whole");
    }
  }
  for (const int j : variables_excluding_zero_) {
    if (!listed[j] && breaks_bounds(j, 0)) {
      return describe(j, "outside its bounds");
    }
  }
  const std::vector<Rational> sums =
      Multiply(constraint_columns_, model_.constraints.size(), solution);
  for (int i = 0; i < sums.size(); ++i) {
    const Constraint& row = model_.constraints[i];
    const auto excess = Excess(sums[i], row.lower, row.upper);
    if (excess && (*excess < tolerance ||
                   *excess < tolerance * LargestTerm(i, solution))) {
      continue;
    }
    if (excess) {
      return absl::StrCat("row ",
                          row.name.empty() ? absl::StrCat(i + 1) : row.name,
                          " is missed by ", *excess);
    }
  }
  return std::nullopt;
}

}  // namespace pareto
