// Arithmetic on inequalities in doubles that keeps track of its rounding, so
// that what it derives holds for every solution, whether each number is read as
// the double that it is or as its shortest decimal.

#ifndef PARETO_MIP_SPARSE_CUTS_ROW_SUM_H_
#define PARETO_MIP_SPARSE_CUTS_ROW_SUM_H_

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pareto/model/model.h"

namespace pareto {

// A number that is known to within an error.
struct Inexact {
  // Twice the relative error of one rounding.
  static constexpr double kRounding = 0x1p-52;

  static Inexact Product(double a, double b) {
    return {a * b, 2 * kRounding * std::abs(a * b)};
  }
  Inexact operator*(double factor) const {
    Inexact product = Product(value, factor);
    product.error += error * std::abs(factor);
    return product;
  }
  Inexact& operator+=(Inexact other) {
    value += other.value;
    error += other.error + kRounding * std::abs(value);
    return *this;
  }
  double low() const { return value - 2 * error; }
  double high() const { return value + 2 * error; }

  double value = 0;
  double error = 0;
};

// A multiple of one side of a row.
struct Addend {
  std::span<const Term> terms;
  double side = 0;
  int sense = 0;  // 1 if the side is an upper one, -1 if lower, 0 if both.
  double multiplier = 0;
};

// A sum of terms, and a side.
class RowSum {
 public:
  explicit RowSum(int num_variables)
      : coefficients_(num_variables), is_listed_(num_variables) {}

  void Clear();
  void Add(const Addend& addend);
  void AddTerm(int variable, Inexact coefficient) {
    if (!is_listed_[variable]) variables_.push_back(variable);
    is_listed_[variable] = true;
    coefficients_[variable] += coefficient;
  }
  void AddToSide(Inexact amount) { side_ += amount; }

  const std::vector<int>& variables() const { return variables_; }
  Inexact operator[](int variable) const { return coefficients_[variable]; }
  Inexact side() const { return side_; }

  // A row that terms <= side implies within the problem's bounds, and that has
  // no tiny coefficient, where each variable is counted in its unit.
  std::optional<Constraint> ToCut(const Model& problem,
                                  const std::vector<double>& units) const;

 private:
  std::vector<Inexact> coefficients_;
  std::vector<uint8_t> is_listed_;
  std::vector<int> variables_;
  Inexact side_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_CUTS_ROW_SUM_H_
