#ifndef PARETO_LP_ALGEBRA_BASIS_FACTORS_H_
#define PARETO_LP_ALGEBRA_BASIS_FACTORS_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "pareto/lp/algebra/masked_vector.h"
#include "pareto/lp/algebra/sparse_matrix.h"

namespace pareto {

using SparseLine = std::vector<SparseEntry<double>>;

// The LU factors of a basis B, with the updates of Forrest and Tomlin, which
// can be taken back. Unlike SparseLu, a solve takes time only for the nonzeros
// that it meets, which in a large integer model are a few among thousands.
class BasisFactors {
 public:
  // What a solve is for, which also foretells how dense its result is.
  enum Use { kEntering, kLeaving, kWeights, kMoves, kDuals, kNumUses };

  // B consists of `columns`, and a unit column for each of `unit_rows`. Returns
  // what is at each position: an index into `columns`, or their number plus the
  // row of a unit column. Dependent columns give way to unit ones.
  const std::vector<int>& Factorize(
      const std::vector<const SparseLine*>& columns,
      const std::vector<int>& unit_rows);

  // Overwrite v with the solution of B x = v, or of B^T x = v.
  void Solve(MaskedVector& v, Use use);
  void SolveTransposed(MaskedVector& v, Use use);

  // Needs a solve for kEntering, and one for kLeaving at this position.
  void ReplaceColumn(int position);
  // Appends a unit column, and a row with these entries in the other columns.
  void AppendRow(const SparseLine& entries);

  int num_changes() const { return changes_.size(); }
  // Only replacements can be taken back.
  void KeepFirstChanges(int count);

  // Whether the changes have slowed solves by more than factorising costs.
  bool IsWorn() const;

 private:
  // The factors are indexed by slot, the order of the pivots. A change adds a
  // slot. Its row is that of an old slot less multiples of others, and its
  // column is the spike. Entries in the old slot stay, but count for nothing.
  struct Change {
    int old_slot = 0;  // For an appended row, the new one.
    double old_inverse_pivot = 0;
    int begin = 0;  // In entries_: the multiples, then the spike.
    int middle = 0;
    int end = 0;
  };
  // A triangular factor by rows or by columns.
  struct Triangle : SparseMatrix<double> {
    // The line of each entry. With it a solve is one loop without a branch,
    // which is several times quicker for each entry than following nonzeros.
    const std::vector<int>& Sources();
    const Entry& entry(int e) const { return *((*this)[0].data() + e); }
    std::vector<int> sources;  // Empty until needed.
  };
  using Entries = std::span<const SparseEntry<double>>;

  Entries MultiplesOf(const Change& change) const {
    return {entries_.data() + change.begin, entries_.data() + change.middle};
  }
  Entries SpikeOf(const Change& change) const {
    return {entries_.data() + change.middle, entries_.data() + change.end};
  }

  bool Load(MaskedVector& v, const std::vector<int>& slots, Use use);
  void SolveLower(bool is_dense);
  void SolveUpperTransposed();
  // These move the result from work_ to v, and return its count of nonzeros.
  int SolveUpper(MaskedVector& v);
  int SolveUpperDensely(MaskedVector& v);
  int SolveLowerTransposed(MaskedVector& v);
  int SolveLowerTransposedDensely(MaskedVector& v);
  void AddSlot(const Change& change, int position, int row, double pivot);

  void CountEntries(const std::vector<const SparseLine*>& columns);
  int ChooseColumn();
  void EliminateEarlierRows(const SparseLine& column);
  const SparseEntry<double>* ChoosePivot() const;
  void AddPivot(int row, int owner, double value);
  void TakeColumn(const SparseLine& column, int index);
  void FinishFactors();

  std::vector<int> owners_;  // By position, as first factorised.
  // By slot.
  std::vector<int> pivot_rows_;
  std::vector<int> slot_positions_;
  std::vector<double> inverse_pivots_;  // 0 once the slot is given up.
  std::vector<int> row_slots_;          // Negative until the row has a pivot.
  std::vector<int> position_slots_;
  MaskedVector has_lower_column_;  // Marks those that are not empty.
  Triangle lower_columns_;
  Triangle lower_rows_;
  Triangle upper_columns_;
  SparseMatrix<double> upper_rows_;

  std::vector<Change> changes_;
  SparseLine entries_;
  SparseLine spike_;
  SparseLine leaving_row_;  // Of the inverse of the upper factor.
  int64_t change_work_ = 0;
  std::array<double, kNumUses> usual_counts_{};  // Of nonzeros in a result.

  // While factorising. The counts leave out fill-in, and what has a pivot.
  SparseMatrix<double> open_columns_;
  SparseMatrix<double> open_rows_;
  std::vector<int> column_counts_;  // Negative once it is taken.
  std::vector<int> row_counts_;
  std::vector<std::vector<int>> columns_by_count_;  // With stale entries.
  std::vector<int> singleton_rows_;
  SparseMatrix<double> lower_by_row_;  // As lower_columns_, indexed by row.
  // Of the current column: by slot if the row has a pivot, else by row.
  SparseLine upper_part_;
  SparseLine open_part_;
  std::vector<int> open_places_;  // By row: where open_part_ may have it.

  MaskedVector work_;  // By slot; zero between calls.
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_BASIS_FACTORS_H_
