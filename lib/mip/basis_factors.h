#ifndef PARETO_MIP_BASIS_FACTORS_H_
#define PARETO_MIP_BASIS_FACTORS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "pareto/lp/sparse_matrix.h"
#include "pareto/mip/masked_vector.h"

namespace pareto {

using SparseLine = std::vector<SparseEntry<double>>;

// The LU factors of a basis B, with later changes in product form, so that they
// can be taken back. Unlike SparseLu, a solve takes time only for the nonzeros
// that it meets, which in a large integer model are a few among thousands.
class BasisFactors {
 public:
  // B consists of `columns`, and a unit column for each of `unit_rows`. Returns
  // what is at each position: an index into `columns`, or their number plus the
  // row of a unit column. Dependent columns give way to unit ones.
  const std::vector<int>& Factorize(
      const std::vector<const SparseLine*>& columns,
      const std::vector<int>& unit_rows);

  // Overwrite v with the solution of B x = v, or of B^T x = v.
  void Solve(MaskedVector& v);
  void SolveTransposed(MaskedVector& v);

  // Replaces a column of B by a, given the solution of B x = a.
  void ReplaceColumn(int position, const MaskedVector& solved);
  // Appends a unit column, and a row with these entries in the other columns.
  void AppendRow(const SparseLine& entries);

  int num_changes() const { return changes_.size(); }
  // Only replacements can be taken back.
  void KeepFirstChanges(int count);

  // Whether the changes have slowed solves by more than factorising costs.
  bool IsWorn() const;

 private:
  struct Change {
    int position = 0;
    double inverse_pivot = 0;  // 0 for an appended row.
    int begin = 0;             // In entries_.
    int end = 0;
    int mask_begin = 0;  // In masks_.
    int mask_end = 0;
  };

  std::span<const SparseEntry<double>> EntriesOf(const Change& change) const {
    return {entries_.data() + change.begin, entries_.data() + change.end};
  }

  void CountEntries(const std::vector<const SparseLine*>& columns);
  int ChooseColumn();
  void EliminateEarlierRows(const SparseLine& column);
  const SparseEntry<double>* ChoosePivot() const;
  void AddPivot(int row, int owner, double value);
  void TakeColumn(const SparseLine& column, int index);
  void FinishFactors();

  // By position, which is the order of the pivots; so are the factors.
  std::vector<int> owners_;
  std::vector<int> pivot_rows_;
  std::vector<double> inverse_pivots_;
  std::vector<int> positions_;  // By row; negative until it has a pivot.
  SparseMatrix<double> lower_columns_;
  SparseMatrix<double> lower_rows_;
  SparseMatrix<double> upper_columns_;
  SparseMatrix<double> upper_rows_;

  std::vector<Change> changes_;
  SparseLine entries_;
  std::vector<uint64_t> masks_;
  int64_t change_work_ = 0;

  // While factorising. The counts leave out fill-in, and what has a pivot.
  SparseMatrix<double> open_columns_;
  SparseMatrix<double> open_rows_;
  std::vector<int> column_counts_;  // Negative once it is taken.
  std::vector<int> row_counts_;
  std::vector<std::vector<int>> columns_by_count_;  // With stale entries.
  std::vector<int> singleton_rows_;
  SparseMatrix<double> lower_by_row_;  // As lower_columns_, indexed by row.
  // Of the current column: by position if the row has a pivot, else by row.
  SparseLine upper_part_;
  SparseLine open_part_;
  MaskedVector open_work_;

  MaskedVector work_;
};

}  // namespace pareto

#endif  // PARETO_MIP_BASIS_FACTORS_H_
