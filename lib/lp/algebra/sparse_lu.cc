#include "pareto/lp/algebra/sparse_lu.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "pareto/lp/algebra/modular.h"
#include "pareto/model/rational.h"
#include "pareto/model/work.h"

namespace pareto {
namespace {

// These suit a matrix whose rows and columns are scaled to about 1.
constexpr double kNoise = 1e-14;
constexpr double kSmallestPivot = 1e-11;
constexpr double kPivotThreshold = 0.1;
constexpr int kMaxReplacements = 100;

bool IsZero(double value) { return value == 0; }
bool IsZero(const Rational& value) { return sgn(value) == 0; }
bool IsZero(Modular value) { return value.value() == 0; }
bool IsNoise(double value) { return std::abs(value) < kNoise; }
bool IsNoise(const auto& exact) { return IsZero(exact); }
double PivotSize(double value) { return std::abs(value); }
// Any exact nonzero is as good a pivot as any other.
double PivotSize(const auto& exact) { return IsZero(exact) ? 0 : 1; }

std::span<const int> Nonzeros(const std::vector<double>& v,
                              std::vector<int>& buffer) {
  return ListNonzeros(v, 0, buffer);
}
template <typename Exact>
std::span<const int> Nonzeros(const std::vector<Exact>& v,
                              std::vector<int>& buffer) {
  buffer.clear();
  for (int i = 0; i < v.size(); ++i) {
    if (!IsZero(v[i])) buffer.push_back(i);
  }
  return buffer;
}

}  // namespace

template <typename Number>
bool SparseLu<Number>::Factorize(const SparseMatrix<Number>& columns,
                                 const StopSignal& stop) {
  Reset(columns);
  TakeColumnSingletons(columns);
  TakeRowSingletons(columns);
  nucleus_size_ = size_ - static_cast<int>(pivots_.size());
  if (nucleus_size_ > 0 && !EliminateNucleus(columns, stop)) return false;
  Pack();
  factor_work_ += 10 * (int64_t{num_entries()} + size_);
  return true;
}

template <typename Number>
void SparseLu<Number>::Pack() {
  row_slots_.resize(size_);
  column_slots_.resize(size_);
  for (int k = 0; k < size_; ++k) {
    row_slots_[pivots_[k].row] = column_slots_[pivots_[k].column] = k;
  }
  lower_.Renumber(row_slots_);
  upper_rows_.Renumber(column_slots_);
  upper_columns_.Clear();
  upper_columns_.Transpose(upper_rows_, size_);
  for (auto* lines : {&lower_, &upper_rows_, &upper_columns_})
    lines->Pack(size_);
}

template <typename Number>
void SparseLu<Number>::Reset(const SparseMatrix<Number>& columns) {
  size_ = columns.num_lines();
  block_shift_ = BlockShift(size_);
  pivots_.clear();
  lower_.Clear();
  lower_pivots_.clear();
  upper_rows_.Clear();
  etas_.Clear();
  eta_pivots_.clear();
  factor_work_ = eta_work_ = 0;
  rows_.Transpose(columns, size_);
  row_counts_.resize(size_);
  column_counts_.resize(size_);
  for (int i = 0; i < size_; ++i) {
    row_counts_[i] = rows_[i].size();
    column_counts_[i] = columns[i].size();
  }
}

template <typename Number>
void SparseLu<Number>::AddPivot(int row, int column, const Number& value) {
  pivots_.push_back({row, column, 1 / value});
  row_counts_[row] = column_counts_[column] = -1;
}

template <typename Number>
void SparseLu<Number>::TakeColumnSingletons(
    const SparseMatrix<Number>& columns) {
  pending_.clear();
  for (int j = 0; j < size_; ++j) {
    if (column_counts_[j] == 1) pending_.push_back(j);
  }
  for (int next = 0; next < pending_.size(); ++next) {
    const int column = pending_[next];
    if (column_counts_[column] != 1) continue;
    const Entry& pivot = *std::ranges::find_if(
        columns[column],
        [&](const Entry& entry) { return row_counts_[entry.index] >= 0; });
    if (PivotSize(pivot.value) < kSmallestPivot) continue;
    AddPivot(pivot.index, column, pivot.value);
    for (const auto& [j, value] : rows_[pivot.index]) {
      if (column_counts_[j] < 0) continue;
      upper_rows_.Add(j, value);
      if (--column_counts_[j] == 1) pending_.push_back(j);
    }
    upper_rows_.EndLine();
  }
}

template <typename Number>
void SparseLu<Number>::TakeRowSingletons(const SparseMatrix<Number>& columns) {
  pending_.clear();
  for (int i = 0; i < size_; ++i) {
    if (row_counts_[i] == 1) pending_.push_back(i);
  }
  for (int next = 0; next < pending_.size(); ++next) {
    const int row = pending_[next];
    if (row_counts_[row] != 1) continue;
    const Entry& pivot = *std::ranges::find_if(
        rows_[row],
        [&](const Entry& entry) { return column_counts_[entry.index] >= 0; });
    if (PivotSize(pivot.value) < kSmallestPivot) continue;
    AddPivot(row, pivot.index, pivot.value);
    for (const auto& [i, value] : columns[pivot.index]) {
      if (row_counts_[i] < 0) continue;
      lower_.Add(i, value * pivots_.back().inverse);
      if (--row_counts_[i] == 1) pending_.push_back(i);
    }
    lower_.EndLine();
    lower_pivots_.push_back(pivots_.size() - 1);
    upper_rows_.EndLine();
  }
}

template <typename Number>
bool SparseLu<Number>::EliminateNucleus(const SparseMatrix<Number>& columns,
                                        const StopSignal& stop) {
  active_columns_.resize(size_);
  active_rows_.resize(size_);
  slots_.assign(size_, -1);
  for (std::vector<int>& row : active_rows_) row.clear();
  pending_.clear();
  for (int j = 0; j < size_; ++j) {
    if (column_counts_[j] < 0) continue;
    pending_.push_back(j);
    active_columns_[j].clear();
    for (const Entry& entry : columns[j]) {
      if (row_counts_[entry.index] < 0) continue;
      active_columns_[j].push_back(entry);
      active_rows_[entry.index].push_back(j);
    }
  }
  while (!pending_.empty()) {
    CountWork(200 + 2 * pending_.size());
    if (stop && stop()) return false;
    const auto sparsest = std::ranges::min_element(
        pending_, {}, [&](int j) { return column_counts_[j]; });
    factor_work_ += pending_.size();
    const int column = *sparsest;
    *sparsest = pending_.back();
    pending_.pop_back();
    const int entry = ChoosePivotEntry(column);
    if (entry < 0) return false;
    Eliminate(column, entry);
  }
  return true;
}

// The entry in the sparsest row among those large enough, or -1.
template <typename Number>
int SparseLu<Number>::ChoosePivotEntry(int column) const {
  const std::vector<Entry>& entries = active_columns_[column];
  double largest = 0;
  for (const Entry& entry : entries) {
    largest = std::max(largest, PivotSize(entry.value));
  }
  if (largest < kSmallestPivot) return -1;
  int best = -1;
  double best_score = kInfinity;
  for (int e = 0; e < entries.size(); ++e) {
    const double share = PivotSize(entries[e].value) / largest;
    const double score = row_counts_[entries[e].index] - share;
    if (share >= kPivotThreshold && score < best_score) {
      best = e;
      best_score = score;
    }
  }
  return best;
}

template <typename Number>
void SparseLu<Number>::Eliminate(int column, int pivot_entry) {
  const std::vector<Entry>& entries = active_columns_[column];
  const int row = entries[pivot_entry].index;
  AddPivot(row, column, entries[pivot_entry].value);
  for (const auto& [i, value] : entries) {
    if (i == row) continue;
    --row_counts_[i];
    if (!IsNoise(value)) lower_.Add(i, value * pivots_.back().inverse);
  }
  lower_.EndLine();
  lower_pivots_.push_back(pivots_.size() - 1);
  for (const int j : active_rows_[row]) {
    if (column_counts_[j] >= 0) UpdateColumn(j, row);
  }
  upper_rows_.EndLine();
}

// Moves the column's entry in the pivot row to U, and subtracts that multiple
// of the last line of L.
template <typename Number>
void SparseLu<Number>::UpdateColumn(int column, int pivot_row) {
  std::vector<Entry>& entries = active_columns_[column];
  std::swap(*std::ranges::find(entries, pivot_row, &Entry::index),
            entries.back());
  const Number factor = std::move(entries.back().value);
  entries.pop_back();
  if (!IsNoise(factor)) {
    upper_rows_.Add(column, factor);
    // Slots left by other columns are told apart by the index they lead to.
    const int known = entries.size();
    for (int e = 0; e < known; ++e) slots_[entries[e].index] = e;
    for (const auto& [i, multiplier] : lower_[lower_.num_lines() - 1]) {
      const int slot = slots_[i];
      if (slot >= 0 && slot < known && entries[slot].index == i) {
        entries[slot].value -= multiplier * factor;
      } else {
        entries.push_back({i, -multiplier * factor});
        active_rows_[i].push_back(column);
        ++row_counts_[i];
      }
    }
    factor_work_ += 3 * entries.size();
  }
  column_counts_[column] = entries.size();
}

// Moves v to work_, and leaves it 0.
template <typename Number>
Blocks SparseLu<Number>::Gather(std::vector<Number>& v,
                                const std::vector<int>& slots) {
  work_.clear();
  work_.resize(size_);
  Blocks blocks = 0;
  for (const int i : Nonzeros(v, nonzeros_)) {
    work_[slots[i]] = std::exchange(v[i], 0);
    blocks |= BlockOf(slots[i]);
  }
  return blocks;
}

template <typename Number>
void SparseLu<Number>::Solve(std::vector<Number>& v) {
  Blocks blocks = Gather(v, row_slots_);
  for (int line = 0; line < lower_pivots_.size(); ++line) {
    const Number& value = work_[lower_pivots_[line]];
    if (IsZero(value)) continue;
    lower_.Subtract(line, value, work_);
    blocks |= lower_.blocks(line);
  }
  while (blocks != 0) {
    const int block = std::bit_width(blocks) - 1;
    const int first = block << block_shift_;
    for (int k = std::min(size_, first + (1 << block_shift_)); k-- > first;) {
      if (IsNoise(work_[k])) continue;
      const Pivot& pivot = pivots_[k];
      v[pivot.column] = work_[k] * pivot.inverse;
      upper_columns_.Subtract(k, v[pivot.column], work_);
      blocks |= upper_columns_.blocks(k);
    }
    blocks ^= Blocks{1} << block;
  }
  for (int line = 0; line < eta_pivots_.size(); ++line) {
    const auto& [column, inverse] = eta_pivots_[line];
    if (IsNoise(v[column])) {
      v[column] = 0;
      continue;
    }
    v[column] *= inverse;
    etas_.Subtract(line, v[column], v);
  }
}

template <typename Number>
void SparseLu<Number>::SolveTransposed(std::vector<Number>& v) {
  Blocks blocks = 0;
  if (etas_.num_lines() > 0) {
    for (const int j : Nonzeros(v, nonzeros_)) blocks |= BlockOf(j);
  }
  for (int line = etas_.num_lines() - 1; line >= 0; --line) {
    const auto& [column, inverse] = eta_pivots_[line];
    if ((blocks & etas_.blocks(line)) != 0) v[column] -= etas_.Times(line, v);
    v[column] *= inverse;
    blocks |= IsZero(v[column]) ? 0 : BlockOf(column);
  }
  Blocks open = Gather(v, column_slots_);
  for (blocks = 0; open != 0; open &= ~blocks) {
    const int first = std::countr_zero(open) << block_shift_;
    const int end = std::min(size_, first + (1 << block_shift_));
    for (int k = first; k < end; ++k) {
      if (IsNoise(work_[k])) {
        work_[k] = 0;
        continue;
      }
      work_[k] *= pivots_[k].inverse;
      upper_rows_.Subtract(k, work_[k], work_);
      open |= upper_rows_.blocks(k);
    }
    blocks |= BlockOf(first);
  }
  for (int line = lower_.num_lines() - 1; line >= 0; --line) {
    if ((blocks & lower_.blocks(line)) == 0) continue;
    Number& value = work_[lower_pivots_[line]];
    value -= lower_.Times(line, work_);
    blocks |= IsZero(value) ? 0 : BlockOf(lower_pivots_[line]);
  }
  for (; blocks != 0; blocks &= blocks - 1) {
    const int first = std::countr_zero(blocks) << block_shift_;
    const int end = std::min(size_, first + (1 << block_shift_));
    for (int k = first; k < end; ++k) {
      v[pivots_[k].row] = std::move(work_[k]);
    }
  }
}

template <typename Number>
void SparseLu<Number>::Replace(int column, const std::vector<Number>& solved,
                               std::span<const int> nonzeros) {
  for (const int j : nonzeros) {
    if (j != column) etas_.Add(j, solved[j]);
  }
  etas_.EndLine();
  etas_.Pack(size_);
  eta_pivots_.push_back({column, 1 / solved[column]});
  // A pivot makes about three solves.
  eta_work_ += 3 * etas_.work();
}

template <typename Number>
bool SparseLu<Number>::IsWorn() const {
  return num_replacements() >= kMaxReplacements || eta_work_ > 2 * factor_work_;
}

template <typename Number>
double SparseLu<Number>::Log2Determinant() const {
  double total = 0;
  for (const Pivot& pivot : pivots_) {
    total -= std::log2(PivotSize(pivot.inverse));
  }
  for (const Entry& pivot : eta_pivots_) {
    total -= std::log2(PivotSize(pivot.value));
  }
  return total;
}

template class SparseLu<double>;
template class SparseLu<Modular>;
template class SparseLu<Rational>;

}  // namespace pareto
