#ifndef PARETO_LP_ALGEBRA_STANDARD_FORM_H_
#define PARETO_LP_ALGEBRA_STANDARD_FORM_H_

#include <cstdint>
#include <vector>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/row_combiner.h"
#include "pareto/lp/algebra/sparse_matrix.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

using WholeTerms = std::vector<SparseEntry<Integer>>;

// Makes `multiple` the least common multiple of itself and `divisor`.
inline void ExtendMultiple(Integer& multiple, const Integer& divisor) {
  if (!IsOne(divisor) &&
      !mpz_divisible_p(multiple.get_mpz_t(), divisor.get_mpz_t())) {
    multiple = lcm(multiple, divisor);
  }
}

// Sets `whole` to `terms` times the returned factor, the least that makes them
// all whole.
Integer ClearDenominators(const ExactVector& terms, WholeTerms& whole);

// The constraints A x = 0, lower <= x <= upper, with A whole. The model's
// variables come first. Then each row has a logical variable, with coefficient
// -1, which equals the row's sum times row_factor().
//
// There is also a scaled copy in doubles, in which row i is multiplied by
// 2^row_exponent(i) and variable j is divided by 2^exponent(j). No entry of it
// exceeds 2 in magnitude.
class StandardForm {
 public:
  explicit StandardForm(const Model& model);

  // Appends a row with no bounds, and returns its index.
  int AddRow(const ExactVector& terms);
  // Makes the matrices below reflect the rows added so far.
  void Prepare();
  void SetBounds(int variable, const ExactBound& lower,
                 const ExactBound& upper);
  void SetRowBounds(int row, ExactBound lower, ExactBound upper);

  int num_rows() const { return rows_.num_lines(); }
  int num_structurals() const { return num_structurals_; }
  int num_variables() const { return num_structurals_ + num_rows(); }
  int logical(int row) const { return num_structurals_ + row; }
  const Integer& row_factor(int row) const { return row_factors_[row]; }

  const SparseMatrix<Integer>& rows() const { return rows_; }
  const SparseMatrix<Integer>& columns() const { return columns_; }
  // A in doubles, unscaled: exact below 2^53, and infinite if out of range.
  const SparseMatrix<double>& rounded_columns() const { return rounded_; }
  double largest_entry() const { return largest_entry_; }
  int longest_column() const { return longest_column_; }
  const ExactBound& lower(int variable) const { return lower_[variable]; }
  const ExactBound& upper(int variable) const { return upper_[variable]; }
  bool is_fixed(int variable) const { return order_[variable] == 0; }
  bool bounds_cross() const { return num_crossed_ > 0; }

  const SparseMatrix<double>& scaled_columns() const { return scaled_columns_; }
  const RowCombiner& scaled_rows() const { return combiner_; }
  // Zero or infinite only if the exact bound is.
  double scaled_lower(int variable) const { return scaled_lower_[variable]; }
  double scaled_upper(int variable) const { return scaled_upper_[variable]; }
  int exponent(int variable) const { return exponents_[variable]; }
  int row_exponent(int row) const { return -exponents_[logical(row)]; }
  // Whether products of a few of those powers of two are far from underflow.
  bool has_moderate_exponents() const { return moderate_exponents_; }

 private:
  void AddVariable(int exponent);

  int num_structurals_;
  SparseMatrix<Integer> rows_;
  SparseMatrix<Integer> columns_;
  SparseMatrix<double> rounded_;
  double largest_entry_ = 1;
  int longest_column_ = 0;
  std::vector<Integer> row_factors_;
  std::vector<ExactBound> lower_;
  std::vector<ExactBound> upper_;
  std::vector<int8_t> order_;  // The sign of lower - upper.
  int num_crossed_ = 0;

  SparseMatrix<double> scaled_rows_;
  SparseMatrix<double> scaled_columns_;
  RowCombiner combiner_;
  std::vector<double> scaled_lower_;
  std::vector<double> scaled_upper_;
  std::vector<int> exponents_;
  bool moderate_exponents_ = true;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_STANDARD_FORM_H_
