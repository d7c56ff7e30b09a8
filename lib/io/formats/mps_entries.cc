#include "pareto/io/formats/mps_entries.h"

namespace pareto::io {

absl::Status MpsEntries::FinishColumn(const Source& source) {
  for (const auto& [entry, at] : column_) {
    Row& row = rows_[entry.row];
    if (std::exchange(row.last_column, entry.column) == entry.column) {
      return source.Error(at, "this entry was given before");
    }
    if (entry.value == 0) continue;
    ++row.size;
    entries_.push_back(entry);
  }
  column_.clear();
  return absl::OkStatus();
}

std::vector<std::vector<Term>> MpsEntries::Transpose() const {
  std::vector<std::vector<Term>> terms(rows_.size());
  std::vector<Term*> next(rows_.size());
  for (int i = 0; i < rows_.size(); ++i) {
    terms[i].resize(rows_[i].size);
    next[i] = terms[i].data();
  }
  constexpr int kAhead = 16;
  for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
    if (entries_.end() - entry > 2 * kAhead) {
      __builtin_prefetch(static_cast<void*>(&next[entry[2 * kAhead].row]));
      __builtin_prefetch(next[entry[kAhead].row]);
    }
    *next[entry->row]++ = {entry->column, entry->value};
  }
  return terms;
}

}  // namespace pareto::io
