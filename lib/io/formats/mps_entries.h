// The coefficients of an MPS file, which come by column and are wanted by row.

#ifndef PARETO_IO_FORMATS_MPS_ENTRIES_H_
#define PARETO_IO_FORMATS_MPS_ENTRIES_H_

#include <deque>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

// Works in batches: visiting a scattered row for each line as it is read would
// spend most of the time waiting for memory.
class MpsEntries {
 public:
  void AddRow() { rows_.emplace_back(); }

  // Columns must come in order, each followed by FinishColumn.
  void Add(int row, int column, double value, absl::string_view at) {
    __builtin_prefetch(&rows_[row]);
    column_.push_back({{row, column, value}, at});
  }

  // Refuses repeated entries, on which programs disagree.
  absl::Status FinishColumn(const Source& source);

  // By row, the terms that are not zero.
  std::vector<std::vector<Term>> Transpose() const;

 private:
  struct Entry {
    int row;
    int column;
    double value;
  };
  struct Row {
    int last_column = -1;
    int size = 0;
  };

  std::vector<Row> rows_;
  std::vector<std::pair<Entry, absl::string_view>> column_;
  std::deque<Entry> entries_;
};

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_ENTRIES_H_
