#ifndef PARETO_LP_ALGEBRA_SPARSE_LU_H_
#define PARETO_LP_ALGEBRA_SPARSE_LU_H_

#include <cstdint>
#include <span>
#include <vector>

#include "pareto/lp/algebra/packed_lines.h"
#include "pareto/lp/algebra/sparse_matrix.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The LU factors of a square matrix B of doubles or of exact numbers.
// Singletons are taken first; what remains, the nucleus, is eliminated sparsest
// column first. Replaced columns are kept in product form. Solves skip the
// blocks of a vector that they know to be 0.
template <typename Number>
class SparseLu {
 public:
  // Returns false if B is singular, or if `stop` is given and fires.
  bool Factorize(const SparseMatrix<Number>& columns,
                 const StopSignal& stop = nullptr);

  // Overwrite v with the solution of B x = v, or of B^T x = v.
  void Solve(std::vector<Number>& v);
  void SolveTransposed(std::vector<Number>& v);

  // Replaces a column of B by a, given the solution of B x = a.
  void Replace(int column, const std::vector<Number>& solved,
               std::span<const int> nonzeros);

  // Whether the replacements have slowed solves by more than factorising costs.
  bool IsWorn() const;
  int num_replacements() const { return etas_.num_lines(); }
  int nucleus_size() const { return nucleus_size_; }
  int num_entries() const {
    return lower_.num_entries() + upper_rows_.num_entries() + size_;
  }
  double Log2Determinant() const;

 private:
  using Entry = SparseEntry<Number>;
  struct Pivot {
    int row;
    int column;
    Number inverse;
  };

  void Reset(const SparseMatrix<Number>& columns);
  void AddPivot(int row, int column, const Number& value);
  void TakeColumnSingletons(const SparseMatrix<Number>& columns);
  void TakeRowSingletons(const SparseMatrix<Number>& columns);
  bool EliminateNucleus(const SparseMatrix<Number>& columns,
                        const StopSignal& stop);
  int ChoosePivotEntry(int column) const;
  void Eliminate(int column, int pivot_entry);
  void UpdateColumn(int column, int pivot_row);
  void Pack();
  Blocks Gather(std::vector<Number>& v, const std::vector<int>& slots);
  Blocks BlockOf(int index) const {
    return Blocks{1} << (index >> block_shift_);
  }

  int size_ = 0;
  int nucleus_size_ = 0;
  int block_shift_ = 0;
  std::vector<Pivot> pivots_;
  std::vector<int> row_slots_;  // The pivot of each row, and of each column.
  std::vector<int> column_slots_;
  // Once factorised, L and U are indexed by pivot, so the nucleus is
  // contiguous.
  PackedLines<Number> lower_;  // One line for each of lower_pivots_.
  std::vector<int> lower_pivots_;
  PackedLines<Number> upper_rows_;
  PackedLines<Number> upper_columns_;
  PackedLines<Number> etas_;       // One line for each of eta_pivots_.
  std::vector<Entry> eta_pivots_;  // The column, and the inverse pivot.
  int64_t factor_work_ = 0;
  int64_t eta_work_ = 0;

  // Scratch space, kept to spare allocations. A count is -1 once pivoted.
  SparseMatrix<Number> rows_;
  std::vector<int> row_counts_;
  std::vector<int> column_counts_;
  std::vector<int> pending_;
  std::vector<std::vector<Entry>> active_columns_;
  std::vector<std::vector<int>> active_rows_;
  std::vector<int> slots_;
  std::vector<int> nonzeros_;
  std::vector<Number> work_;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_SPARSE_LU_H_
