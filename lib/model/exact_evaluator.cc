#include "pareto/model/exact_evaluator.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "pareto/model/small_whole.h"

namespace pareto {
namespace {

// How far a fraction, in any terms, lies outside [lower, upper]; nullopt if it
// lies inside.
std::optional<double> Excess(const Integer& numerator,
                             const Integer& denominator, double lower,
                             double upper) {
  // Doubles settle most cases, and need no allocation.
  if (denominator == 1 && numerator.fits_sint_p()) {
    const double whole = numerator.get_si();
    if (whole >= lower && whole <= upper) return std::nullopt;
    return std::max(lower - whole, whole - upper);
  }
  long top = 0;
  long bottom = 0;
  const double ratio = mpz_get_d_2exp(&top, numerator.get_mpz_t()) /
                       mpz_get_d_2exp(&bottom, denominator.get_mpz_t());
  const double rough = std::ldexp(ratio, static_cast<int>(top - bottom));
  const double error = 1e-14 * std::abs(rough) + 1e-300;
  const auto beyond = [&](double limit, int side) -> std::optional<double> {
    if (std::isinf(limit) || side * (limit - rough) > error)
      return std::nullopt;
    const Rational bound = DecimalValue(limit);
    const Integer gap =
        side * (numerator * bound.get_den() - bound.get_num() * denominator);
    if (gap <= 0) return std::nullopt;
    return Rational(gap, denominator * bound.get_den()).get_d();
  };
  const std::optional<double> below = beyond(lower, -1);
  return below ? below : beyond(upper, 1);
}

bool IsSmallWhole(double value) {
  return std::abs(value) < 0x1p53 && value == static_cast<int64_t>(value);
}

void ExtendMultiple(Integer& multiple, const Integer& divisor) {
  if (divisor != 1 &&
      !mpz_divisible_p(multiple.get_mpz_t(), divisor.get_mpz_t())) {
    multiple = lcm(multiple, divisor);
  }
}

Integer Scaled(const Rational& value, const Integer& multiple) {
  return multiple / value.get_den() * value.get_num();
}

}  // namespace

ExactEvaluator::ExactEvaluator(const Model& model) : model_(model) {
  constraints_.columns.resize(model.variables.size());
  objectives_.columns.resize(model.variables.size());
  for (const Constraint& row : model.constraints)
    AddRow(row.terms, constraints_);
  for (const Objective& row : model.objectives) AddRow(row.terms, objectives_);
  for (int j = 0; j < model.variables.size(); ++j) {
    if (model.variables[j].lower > 0 || model.variables[j].upper < 0) {
      variables_excluding_zero_.push_back(j);
    }
  }
}

void ExactEvaluator::AddRow(const std::vector<Term>& terms, Matrix& matrix) {
  const int row = matrix.scales.size();
  Integer& scale = matrix.scales.emplace_back(1);
  if (std::ranges::all_of(terms, IsSmallWhole, &Term::coefficient)) {
    for (const auto& [j, value] : terms) {
      matrix.columns[j].push_back({row, value, static_cast<int64_t>(value)});
    }
    return;
  }
  const ExactVector exact = DecimalTerms(terms);
  for (const ExactEntry& term : exact)
    ExtendMultiple(scale, term.value.get_den());
  for (int t = 0; t < terms.size(); ++t) {
    const Integer whole = Scaled(exact[t].value, scale);
    const bool fits = mpz_sizeinbase(whole.get_mpz_t(), 2) < 64;
    matrix.columns[terms[t].variable].push_back(
        {row, terms[t].coefficient, fits ? whole.get_si() : 0});
  }
}

// The usual case, in machine words. Returns false if a number does not fit.
bool ExactEvaluator::MultiplySmall(const Matrix& matrix,
                                   const ExactVector& solution, Sums& sums) {
  std::vector<int64_t>& words = sums.words;
  words.assign(matrix.scales.size(), 0);
  for (const auto& [variable, value] : solution) {
    const std::optional<int64_t> factor = SmallWhole(value);
    if (!factor) return false;
    for (const Entry& entry : matrix.columns[variable]) {
      int64_t& sum = words[entry.row];
      int64_t term = 0;
      if (entry.whole == 0 ||
          __builtin_mul_overflow(entry.whole, *factor, &term) ||
          __builtin_add_overflow(sum, term, &sum)) {
        return false;
      }
    }
  }
  std::ranges::copy(words, sums.numerators.begin());
  return true;
}

// Works in whole numbers, as adding fractions takes a gcd for each term.
ExactEvaluator::Sums& ExactEvaluator::Multiply(const Matrix& matrix,
                                               const ExactVector& solution) {
  thread_local Sums sums;  // Kept, to spare an allocation for each row.
  sums.numerators.resize(
      std::max(sums.numerators.size(), matrix.scales.size()));
  sums.denominator = 1;
  if (MultiplySmall(matrix, solution, sums)) return sums;
  std::fill_n(sums.numerators.begin(), matrix.scales.size(), 0);
  for (const ExactEntry& entry : solution) {
    ExtendMultiple(sums.denominator, entry.value.get_den());
  }
  Integer scaled;
  for (const auto& [variable, value] : solution) {
    const bool as_is = value.get_den() == sums.denominator;
    if (!as_is) {
      mpz_divexact(scaled.get_mpz_t(), sums.denominator.get_mpz_t(),
                   value.get_den_mpz_t());
      scaled *= value.get_num();
    }
    const Integer& factor = as_is ? value.get_num() : scaled;
    for (const auto& [row, coefficient, whole] : matrix.columns[variable]) {
      Integer& sum = sums.numerators[row];
      if (whole != 0) {
        (whole > 0 ? mpz_addmul_ui : mpz_submul_ui)(
            sum.get_mpz_t(), factor.get_mpz_t(), std::abs(whole));
      } else {
        sum += Scaled(DecimalValue(coefficient), matrix.scales[row]) * factor;
      }
    }
  }
  return sums;
}

std::vector<Rational> ExactEvaluator::ObjectiveSums(
    const ExactVector& solution) const {
  const Sums& sums = Multiply(objectives_, solution);
  std::vector<Rational> values(objectives_.scales.size());
  for (int k = 0; k < values.size(); ++k) {
    values[k].get_num() = sums.numerators[k];
    values[k].get_den() = sums.denominator * objectives_.scales[k];
    values[k].canonicalize();
  }
  return values;
}

// Whether doubles show, despite their rounding, that the rows hold.
bool ExactEvaluator::RowsPlainlyHold(const ExactVector& solution,
                                     double tolerance) const {
  const int num_rows = model_.constraints.size();
  std::vector<double> sums(num_rows);
  std::vector<double> largest(num_rows, 1);
  for (const auto& [variable, value] : solution) {
    const double rough = NearestDouble(value);
    for (const Entry& entry : constraints_.columns[variable]) {
      const double term = entry.coefficient * rough;
      sums[entry.row] += term;
      largest[entry.row] = std::max(largest[entry.row], std::abs(term));
    }
  }
  for (int i = 0; i < num_rows; ++i) {
    const Constraint& row = model_.constraints[i];
    const double n = std::min(row.terms.size(), solution.size()) + 4.0;
    const double room = (tolerance - n * n * 0x1p-52) * largest[i];
    if (!(row.lower - sums[i] < room && sums[i] - row.upper < room))
      return false;
  }
  return true;
}

bool ExactEvaluator::HoldsButForRounding(
    const std::vector<Term>& rounded) const {
  const auto within = [](const auto& bounded, double value, double error) {
    return (value >= bounded.lower - error || bounded.lower <= -kHugeValue) &&
           (value <= bounded.upper + error || bounded.upper >= kHugeValue);
  };
  struct Sum {
    double value = 0;
    double size = 0;
  };
  std::vector<Sum> sums(model_.constraints.size());
  int excluding_zero = 0;
  for (const auto& [j, value] : rounded) {
    const Variable& variable = model_.variables[j];
    if (!within(variable, value, 0)) return false;
    excluding_zero += variable.lower > 0 || variable.upper < 0;
    for (const Entry& entry : constraints_.columns[j]) {
      sums[entry.row].value += entry.coefficient * value;
      sums[entry.row].size += std::abs(entry.coefficient * value);
    }
  }
  const double share = (rounded.size() + 4) * 0x1p-52;
  for (int i = 0; i < sums.size(); ++i) {
    const auto [value, size] = sums[i];
    if (!within(model_.constraints[i], value, share * size + 1e-300)) {
      return false;
    }
  }
  return excluding_zero == variables_excluding_zero_.size();
}

double ExactEvaluator::LargestTerm(int row, const ExactVector& solution) const {
  double largest = 1;
  for (const auto& [variable, value] : solution) {
    const std::vector<Entry>& column = constraints_.columns[variable];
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
    if (tolerance > 1e-15) {  // Rounding cannot matter then.
      const double rough = NearestDouble(value);
      if (rough >= variable.lower && rough <= variable.upper) return false;
    }
    const auto excess = Excess(value.get_num(), value.get_den(), variable.lower,
                               variable.upper);
    return excess &&
           *excess >= tolerance * std::max(1.0, std::abs(value.get_d()));
  };
  const auto describe = [&](int j, const char* fault) {
    return absl::StrCat("variable ", VariableName(model_, j), " is ", fault);
  };
  bool is_whole = true;  // Then the exact sums are the quicker ones.
  std::vector<char> listed(model_.variables.size());
  for (const auto& [j, value] : solution) {
    listed[j] = true;
    if (const auto whole = SmallWhole(value);
        whole && static_cast<double>(*whole) >= model_.variables[j].lower &&
        static_cast<double>(*whole) <= model_.variables[j].upper) {
      continue;
    }
    is_whole = false;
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
  if (tolerance > 0 && !is_whole && RowsPlainlyHold(solution, tolerance))
    return std::nullopt;
  const Sums& sums = Multiply(constraints_, solution);
  Integer denominator;
  for (int i = 0; i < model_.constraints.size(); ++i) {
    const Constraint& row = model_.constraints[i];
    denominator = sums.denominator * constraints_.scales[i];
    const auto excess =
        Excess(sums.numerators[i], denominator, row.lower, row.upper);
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
