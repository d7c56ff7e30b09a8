#include "pareto/lp/algebra/basis_factors.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace pareto {
namespace {

// These suit a matrix whose rows and columns are scaled to about 1.
constexpr double kNoise = 1e-14;
constexpr double kSmallestPivot = 1e-11;
constexpr double kPivotThreshold = 0.02;
constexpr int kMaxChanges = 200;
// A nonzero of a sparse solve takes as long as so many steps of a dense one.
constexpr double kSparseCost = 12;
// Longer columns are all alike when choosing the next.
constexpr int kLongColumn = 31;

void MarkLines(const SparseMatrix<double>& matrix, MaskedVector& marks) {
  marks.Clear();
  marks.Resize(matrix.num_lines());
  for (int k = 0; k < matrix.num_lines(); ++k) {
    if (!matrix[k].empty()) marks.Add(k, 1);
  }
}

void Gather(const MaskedVector& from, SparseLine& to) {
  to.clear();
  from.ForEach([&](int i) {
    if (std::abs(from[i]) > kNoise) to.push_back({i, from[i]});
  });
}

}  // namespace

void BasisFactors::CountEntries(const std::vector<const SparseLine*>& columns) {
  open_columns_.Clear();
  column_counts_.clear();
  columns_by_count_.resize(kLongColumn + 1);
  for (std::vector<int>& bucket : columns_by_count_) bucket.clear();
  for (int c = 0; c < columns.size(); ++c) {
    for (const auto& [row, value] : *columns[c]) {
      if (row_slots_[row] < 0) open_columns_.Add(row, value);
    }
    open_columns_.EndLine();
    column_counts_.push_back(open_columns_[c].size());
    columns_by_count_[std::min(column_counts_[c], kLongColumn)].push_back(c);
  }
  open_rows_.Transpose(open_columns_, row_slots_.size());
  row_counts_.resize(row_slots_.size());
  singleton_rows_.clear();
  for (int row = 0; row < row_slots_.size(); ++row) {
    row_counts_[row] = open_rows_[row].size();
    if (row_counts_[row] == 1) singleton_rows_.push_back(row);
  }
}

// A singleton column, the column of a singleton row, or else the shortest.
int BasisFactors::ChooseColumn() {
  const auto take_from = [&](std::vector<int>& bucket) {
    while (!bucket.empty() && column_counts_[bucket.back()] < 0) {
      bucket.pop_back();
    }
    return bucket.empty() ? -1 : bucket.back();
  };
  if (const int c = take_from(columns_by_count_[1]); c >= 0) return c;
  for (; !singleton_rows_.empty(); singleton_rows_.pop_back()) {
    if (row_slots_[singleton_rows_.back()] >= 0) continue;
    for (const auto& [c, value] : open_rows_[singleton_rows_.back()]) {
      if (column_counts_[c] >= 0) return c;
    }
  }
  for (std::vector<int>& bucket : columns_by_count_) {
    if (const int c = take_from(bucket); c >= 0) return c;
  }
  return -1;
}

// Splits the column into upper_part_ and open_part_.
void BasisFactors::EliminateEarlierRows(const SparseLine& column) {
  upper_part_.clear();
  open_part_.clear();
  int first_fill = owners_.size();
  for (const auto& [row, value] : column) {
    const int k = row_slots_[row];
    (k < 0 ? open_part_ : upper_part_).push_back({k < 0 ? row : k, value});
    if (k >= 0 && !lower_by_row_[k].empty())
      first_fill = std::min(first_fill, k);
  }
  if (first_fill == owners_.size()) return;
  std::erase_if(upper_part_, [&](const SparseEntry<double>& entry) {
    if (entry.index >= first_fill) work_.Add(entry.index, entry.value);
    return entry.index >= first_fill;
  });
  for (int e = 0; e < open_part_.size(); ++e)
    open_places_[open_part_[e].index] = e;
  work_.DrainUp(first_fill, owners_.size(), [&](int k, double factor) {
    if (std::abs(factor) <= kNoise) return;
    upper_part_.push_back({k, factor});
    for (const auto& [row, value] : lower_by_row_[k]) {
      if (row_slots_[row] >= 0) {
        work_.Add(row_slots_[row], -factor * value);
        continue;
      }
      int& e = open_places_[row];
      if (e >= open_part_.size() || open_part_[e].index != row) {
        e = open_part_.size();
        open_part_.push_back({row, 0});
      }
      open_part_[e].value -= factor * value;
    }
  });
  std::erase_if(open_part_, [](const SparseEntry<double>& entry) {
    return std::abs(entry.value) <= kNoise;
  });
}

// The entry in the shortest row among those large enough, or null.
const SparseEntry<double>* BasisFactors::ChoosePivot() const {
  double largest = 0;
  for (const auto& [row, value] : open_part_) {
    largest = std::max(largest, std::abs(value));
  }
  if (largest < kSmallestPivot) return nullptr;
  const SparseEntry<double>* best = nullptr;
  double best_score = 0;
  for (const SparseEntry<double>& entry : open_part_) {
    const double share = std::abs(entry.value) / largest;
    const double score = row_counts_[entry.index] - share;
    if (share >= kPivotThreshold && (best == nullptr || score < best_score)) {
      best = &entry;
      best_score = score;
    }
  }
  return best;
}

void BasisFactors::AddPivot(int row, int owner, double value) {
  row_slots_[row] = owners_.size();
  owners_.push_back(owner);
  pivot_rows_.push_back(row);
  inverse_pivots_.push_back(1 / value);
  lower_by_row_.EndLine();
  upper_columns_.EndLine();
}

void BasisFactors::TakeColumn(const SparseLine& column, int index) {
  column_counts_[index] = -1;
  for (const auto& [row, value] : open_columns_[index]) {
    if (--row_counts_[row] == 1) singleton_rows_.push_back(row);
  }
  EliminateEarlierRows(column);
  const SparseEntry<double>* chosen = ChoosePivot();
  if (chosen == nullptr) return;
  const auto [pivot_row, pivot] = *chosen;
  for (const auto& [k, value] : upper_part_) upper_columns_.Add(k, value);
  for (const auto& [row, value] : open_part_) {
    if (row != pivot_row) lower_by_row_.Add(row, value / pivot);
  }
  AddPivot(pivot_row, index, pivot);
  for (const auto& [c, value] : open_rows_[pivot_row]) {
    if (column_counts_[c] <= 0) continue;
    const int count = --column_counts_[c];
    if (count < kLongColumn) columns_by_count_[count].push_back(c);
  }
}

void BasisFactors::FinishFactors() {
  lower_columns_.Clear();
  for (int k = 0; k < owners_.size(); ++k) {
    for (const auto& [row, value] : lower_by_row_[k]) {
      lower_columns_.Add(row_slots_[row], value);
    }
    lower_columns_.EndLine();
  }
  lower_rows_.Transpose(lower_columns_, owners_.size());
  upper_rows_.Transpose(upper_columns_, owners_.size());
  slot_positions_.resize(owners_.size());
  std::iota(slot_positions_.begin(), slot_positions_.end(), 0);
  position_slots_ = slot_positions_;
  MarkLines(lower_columns_, has_lower_column_);
  for (Triangle* factor : {&lower_columns_, &lower_rows_, &upper_columns_}) {
    factor->sources.clear();
  }
  changes_.clear();
  entries_.clear();
  change_work_ = 0;
}

// Left-looking elimination, after Gilbert and Peierls.
const std::vector<int>& BasisFactors::Factorize(
    const std::vector<const SparseLine*>& columns,
    const std::vector<int>& unit_rows) {
  const int size = columns.size() + unit_rows.size();
  owners_.clear();
  pivot_rows_.clear();
  inverse_pivots_.clear();
  row_slots_.assign(size, -1);
  lower_by_row_.Clear();
  upper_columns_.Clear();
  work_.Resize(size);
  open_places_.resize(size);
  for (const int row : unit_rows) AddPivot(row, columns.size() + row, 1);
  CountEntries(columns);
  for (int c = ChooseColumn(); c >= 0; c = ChooseColumn()) {
    TakeColumn(*columns[c], c);
  }
  for (int row = 0; row < size; ++row) {
    if (row_slots_[row] < 0) AddPivot(row, columns.size() + row, 1);
  }
  FinishFactors();
  return owners_;
}

const std::vector<int>& BasisFactors::Triangle::Sources() {
  if (sources.size() == num_entries()) return sources;
  for (int k = 0; k < num_lines(); ++k) {
    for (int e = 0; e < (*this)[k].size(); ++e) sources.push_back(k);
  }
  return sources;
}

// Moves v into work_. Returns whether the result is likely to be dense.
bool BasisFactors::Load(MaskedVector& v, const std::vector<int>& slots,
                        Use use) {
  double count = 0;
  v.Drain([&](int i, double value) {
    work_.Add(slots[i], value);
    ++count;
  });
  const int dense_work = lower_columns_.num_entries() +
                         upper_columns_.num_entries() + 2 * v.size();
  return kSparseCost * std::max(usual_counts_[use], count) > dense_work;
}

void BasisFactors::SolveLower(bool is_dense) {
  if (is_dense) {
    std::vector<double>& sums = work_.unmasked();
    const std::vector<int>& sources = lower_columns_.Sources();
    for (int e = 0; e < sources.size(); ++e) {
      const auto [target, value] = lower_columns_.entry(e);
      sums[target] -= value * sums[sources[e]];
    }
  } else {
    work_.SweepUp(has_lower_column_, [&](int k) {
      if (std::abs(work_[k]) > kNoise)
        work_.AddMultiple(lower_columns_[k], -work_[k]);
    });
  }
  for (int c = 0; c < changes_.size(); ++c) {
    const Change& change = changes_[c];
    const double old = work_[change.old_slot];
    const double value = old - Dot(MultiplesOf(change), work_.values());
    if (old != 0) work_.Set(change.old_slot, 0);
    if (std::abs(value) > kNoise) work_.Add(owners_.size() + c, value);
  }
}

int BasisFactors::SolveUpper(MaskedVector& v) {
  const int first = owners_.size();
  int count = 0;
  work_.DrainDown([&](int k, double sum) {
    const double value = sum * inverse_pivots_[k];
    if (std::abs(value) <= kNoise) return;
    v.Add(slot_positions_[k], value);
    ++count;
    work_.AddMultiple(
        k < first ? upper_columns_[k] : SpikeOf(changes_[k - first]), -value);
  });
  return count;
}

int BasisFactors::SolveUpperDensely(MaskedVector& v) {
  std::vector<double>& sums = work_.unmasked();
  for (int c = changes_.size() - 1; c >= 0; --c) {
    const int k = owners_.size() + c;
    const double value = sums[k] * inverse_pivots_[k];
    if (value != 0) SubtractMultiple(SpikeOf(changes_[c]), value, sums);
  }
  const std::vector<int>& sources = upper_columns_.Sources();
  for (int e = sources.size() - 1; e >= 0; --e) {
    const auto [target, value] = upper_columns_.entry(e);
    sums[target] -= value * inverse_pivots_[sources[e]] * sums[sources[e]];
  }
  const int count = v.Fill(kNoise, [&](int i) {
    return sums[position_slots_[i]] * inverse_pivots_[position_slots_[i]];
  });
  work_.ClearUnmasked();
  return count;
}

void BasisFactors::Solve(MaskedVector& v, Use use) {
  const bool is_dense = Load(v, row_slots_, use);
  SolveLower(is_dense && use != kEntering);
  if (use == kEntering) Gather(work_, spike_);
  const int count = is_dense ? SolveUpperDensely(v) : SolveUpper(v);
  usual_counts_[use] += (count - usual_counts_[use]) / 8;
}

void BasisFactors::SolveUpperTransposed() {
  const int first = owners_.size();
  work_.SweepUp([&](int k) {
    if (k >= first) return;
    const double value = work_[k] * inverse_pivots_[k];
    if (std::abs(value) <= kNoise) return work_.Set(k, 0);
    work_.Change(k, value);
    work_.AddMultiple(upper_rows_[k], -value);
  });
  for (int c = 0; c < changes_.size(); ++c) {
    const int k = first + c;
    if (inverse_pivots_[k] == 0) continue;
    const double value =
        (work_[k] - Dot(SpikeOf(changes_[c]), work_.values())) *
        inverse_pivots_[k];
    if (value != work_[k]) work_.Set(k, std::abs(value) > kNoise ? value : 0);
  }
}

int BasisFactors::SolveLowerTransposed(MaskedVector& v) {
  int count = 0;
  work_.DrainDown([&](int k, double value) {
    if (std::abs(value) <= kNoise) return;
    v.Add(pivot_rows_[k], value);
    ++count;
    if (k < owners_.size()) work_.AddMultiple(lower_rows_[k], -value);
  });
  return count;
}

int BasisFactors::SolveLowerTransposedDensely(MaskedVector& v) {
  std::vector<double>& sums = work_.unmasked();
  const std::vector<int>& sources = lower_rows_.Sources();
  for (int e = sources.size() - 1; e >= 0; --e) {
    const auto [target, value] = lower_rows_.entry(e);
    sums[target] -= value * sums[sources[e]];
  }
  const int count =
      v.Fill(kNoise, [&](int row) { return sums[row_slots_[row]]; });
  work_.ClearUnmasked();
  return count;
}

void BasisFactors::SolveTransposed(MaskedVector& v, Use use) {
  const bool is_dense = Load(v, position_slots_, use);
  SolveUpperTransposed();
  if (use == kLeaving) Gather(work_, leaving_row_);
  for (int c = changes_.size() - 1; c >= 0; --c) {
    const int k = owners_.size() + c;
    const double value = work_[k];
    if (value == 0) continue;
    work_.Set(k, 0);
    if (std::abs(value) <= kNoise) continue;
    work_.Add(changes_[c].old_slot, value);
    work_.AddMultiple(MultiplesOf(changes_[c]), -value);
  }
  const int count =
      is_dense ? SolveLowerTransposedDensely(v) : SolveLowerTransposed(v);
  usual_counts_[use] += (count - usual_counts_[use]) / 8;
}

void BasisFactors::AddSlot(const Change& change, int position, int row,
                           double pivot) {
  position_slots_[position] = inverse_pivots_.size();
  slot_positions_.push_back(position);
  pivot_rows_.push_back(row);
  inverse_pivots_.push_back(1 / pivot);
  work_.Resize(inverse_pivots_.size());
  changes_.push_back(change);
  change_work_ += entries_.size() + 4 * changes_.size();
}

void BasisFactors::ReplaceColumn(int position) {
  const int slot = position_slots_[position];
  Change change{.old_slot = slot,
                .old_inverse_pivot = std::exchange(inverse_pivots_[slot], 0),
                .begin = static_cast<int>(entries_.size())};
  const double factor = -1 / change.old_inverse_pivot;
  for (const auto& [k, value] : leaving_row_) {
    if (k != slot) entries_.push_back({k, factor * value});
  }
  change.middle = entries_.size();
  for (const auto& [k, value] : spike_) {
    if (k != slot) entries_.push_back({k, value});
  }
  change.end = entries_.size();
  work_.AddMultiple(spike_, 1);
  const double pivot = work_[slot] - Dot(MultiplesOf(change), work_.values());
  for (const auto& [k, value] : spike_) work_.Set(k, 0);
  AddSlot(change, position, -1, pivot);
}

void BasisFactors::AppendRow(const SparseLine& entries) {
  for (const auto& [i, value] : entries) work_.Add(position_slots_[i], value);
  SolveUpperTransposed();
  Change change{.old_slot = static_cast<int>(inverse_pivots_.size()),
                .begin = static_cast<int>(entries_.size())};
  work_.Drain([&](int k, double value) { entries_.push_back({k, value}); });
  change.middle = change.end = entries_.size();
  const int row = row_slots_.size();
  row_slots_.push_back(change.old_slot);
  position_slots_.push_back(change.old_slot);
  AddSlot(change, row, row, 1);
}

void BasisFactors::KeepFirstChanges(int count) {
  for (; changes_.size() > count; changes_.pop_back()) {
    const Change& change = changes_.back();
    inverse_pivots_[change.old_slot] = change.old_inverse_pivot;
    position_slots_[slot_positions_.back()] = change.old_slot;
    slot_positions_.pop_back();
    pivot_rows_.pop_back();
    inverse_pivots_.pop_back();
    entries_.resize(change.begin);
  }
}

bool BasisFactors::IsWorn() const {
  const int64_t size = lower_columns_.num_entries() +
                       upper_columns_.num_entries() + row_slots_.size();
  return num_changes() >= kMaxChanges || change_work_ > 25 * size + 5000;
}

}  // namespace pareto
