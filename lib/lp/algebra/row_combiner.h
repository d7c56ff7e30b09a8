#ifndef PARETO_LP_ALGEBRA_ROW_COMBINER_H_
#define PARETO_LP_ALGEBRA_ROW_COMBINER_H_

#include <array>
#include <vector>

#include "pareto/lp/algebra/sparse_matrix.h"

namespace pareto {

// Adds up multiples of the rows of a matrix, which is most of what a pivot
// costs when there are many more columns than rows. Full rows are kept dense.
// The others are taken row by row if few of them are used, and otherwise column
// by column.
class RowCombiner {
 public:
  struct Job {
    const std::vector<double>& multipliers;  // By row.
    std::vector<double>& sums;  // By column, and padded as in vector_kernels.h.
  };

  // Each row ends with its logical variable, and those are the last columns.
  void Reset(const SparseMatrix<double>& rows, int num_columns);

  void Add(const Job& job) const { Run<1>({job}); }
  // Faster than one after the other.
  void Add(const Job& first, const Job& second) const {
    Run<2>({first, second});
  }

 private:
  // Columns of like length are interleaved in slices of this many, so that the
  // processor can predict the loops and overlap the sums.
  static constexpr int kSlice = 4;
  struct Slice {
    std::array<int, kSlice> columns;
    int length;
  };
  struct Layer {  // One entry of each column of a slice.
    std::array<int, kSlice> rows;
    std::array<double, kSlice> values;
  };

  void MakeSlices(int num_columns);
  template <int kJobs>
  void Run(const std::array<Job, kJobs>& jobs) const;

  template <int kJobs>
  void AddFullRows(const std::array<Job, kJobs>& jobs) const;
  template <int kJobs>
  void AddByColumns(const std::array<Job, kJobs>& jobs) const;

  std::vector<std::vector<double>> full_rows_;  // Empty for a sparse one.
  std::vector<int> full_row_numbers_;
  SparseMatrix<double> sparse_rows_;  // Of a full row, only the logical.
  std::vector<Slice> slices_;
  std::vector<Layer> layers_;

  // Scratch space.
  mutable std::vector<double> interleaved_;  // The multipliers of all jobs.
  mutable std::array<std::vector<int>, 2> buffers_;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_ROW_COMBINER_H_
