#include "pareto/mip/basis_factors.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pareto {
namespace {

// These suit a matrix whose rows and columns are scaled to about 1.
constexpr double kNoise = 1e-14;
constexpr double kSmallestPivot = 1e-11;
constexpr double kPivotThreshold = 0.02;
constexpr int kMaxChanges = 200;
// Longer columns are all alike when choosing the next.
constexpr int kLongColumn = 31;

}  // namespace

void BasisFactors::CountEntries(const std::vector<const SparseLine*>& columns) {
  open_columns_.Clear();
  column_counts_.clear();
  columns_by_count_.resize(kLongColumn + 1);
  for (std::vector<int>& bucket : columns_by_count_) bucket.clear();
  for (int c = 0; c < columns.size(); ++c) {
    for (const auto& [row, value] : *columns[c]) {
      if (positions_[row] < 0) open_columns_.Add(row, value);
    }
    open_columns_.EndLine();
    column_counts_.push_back(open_columns_[c].size());
    columns_by_count_[std::min(column_counts_[c], kLongColumn)].push_back(c);
  }
  open_rows_.Transpose(open_columns_, positions_.size());
  row_counts_.resize(positions_.size());
  singleton_rows_.clear();
  for (int row = 0; row < positions_.size(); ++row) {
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
    if (positions_[singleton_rows_.back()] >= 0) continue;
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
  bool has_fill = false;
  for (const auto& [row, value] : column) {
    const int k = positions_[row];
    (k < 0 ? open_part_ : upper_part_).push_back({k < 0 ? row : k, value});
    has_fill |= k >= 0 && !lower_by_row_[k].empty();
  }
  if (!has_fill) return;
  work_.AddMultiple(upper_part_, 1);
  open_work_.AddMultiple(open_part_, 1);
  work_.SweepUp([&](int k) {
    for (const auto& [row, value] : lower_by_row_[k]) {
      if (positions_[row] < 0) {
        open_work_.Add(row, -work_[k] * value);
      } else {
        work_.Add(positions_[row], -work_[k] * value);
      }
    }
  });
  const auto gather = [](MaskedVector& from, SparseLine& to) {
    to.clear();
    from.Drain([&](int i, double value) {
      if (std::abs(value) > kNoise) to.push_back({i, value});
    });
  };
  gather(work_, upper_part_);
  gather(open_work_, open_part_);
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
  positions_[row] = owners_.size();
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
      lower_columns_.Add(positions_[row], value);
    }
    lower_columns_.EndLine();
  }
  lower_rows_.Transpose(lower_columns_, owners_.size());
  upper_rows_.Transpose(upper_columns_, owners_.size());
  KeepFirstChanges(0);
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
  positions_.assign(size, -1);
  lower_by_row_.Clear();
  upper_columns_.Clear();
  work_.Resize(size);
  open_work_.Resize(size);
  for (const int row : unit_rows) AddPivot(row, columns.size() + row, 1);
  CountEntries(columns);
  for (int c = ChooseColumn(); c >= 0; c = ChooseColumn()) {
    TakeColumn(*columns[c], c);
  }
  for (int row = 0; row < size; ++row) {
    if (positions_[row] < 0) AddPivot(row, columns.size() + row, 1);
  }
  FinishFactors();
  return owners_;
}

void BasisFactors::Solve(MaskedVector& v) {
  v.Drain([&](int row, double value) { work_.Add(positions_[row], value); });
  std::swap(v, work_);
  v.SweepUp([&](int k) { v.AddMultiple(lower_columns_[k], -v[k]); });
  v.SweepDown([&](int k) {
    const double value =
        std::abs(v[k]) > kNoise ? v[k] * inverse_pivots_[k] : 0;
    v.Set(k, value);
    if (value != 0) v.AddMultiple(upper_columns_[k], -value);
  });
  for (const Change& change : changes_) {
    const int k = change.position;
    if (change.inverse_pivot == 0) {
      v.Set(k, v[k] - Dot(EntriesOf(change), v.values()));
    } else if (std::abs(v[k]) > kNoise) {
      v.Set(k, v[k] * change.inverse_pivot);
      v.AddMultiple(
          EntriesOf(change), -v[k],
          {masks_.data() + change.mask_begin, masks_.data() + change.mask_end});
    }
  }
}

void BasisFactors::SolveTransposed(MaskedVector& v) {
  for (int c = changes_.size() - 1; c >= 0; --c) {
    const Change& change = changes_[c];
    const int k = change.position;
    if (change.inverse_pivot != 0) {
      v.Set(k,
            (v[k] - Dot(EntriesOf(change), v.values())) * change.inverse_pivot);
    } else if (v[k] != 0) {
      v.AddMultiple(EntriesOf(change), -v[k]);
    }
  }
  v.SweepUp([&](int k) {
    const double value =
        std::abs(v[k]) > kNoise ? v[k] * inverse_pivots_[k] : 0;
    v.Set(k, value);
    if (value != 0) v.AddMultiple(upper_rows_[k], -value);
  });
  v.SweepDown([&](int k) { v.AddMultiple(lower_rows_[k], -v[k]); });
  v.Drain([&](int k, double value) { work_.Add(pivot_rows_[k], value); });
  std::swap(v, work_);
}

void BasisFactors::ReplaceColumn(int position, const MaskedVector& solved) {
  Change change{.position = position,
                .inverse_pivot = 1 / solved[position],
                .begin = static_cast<int>(entries_.size()),
                .mask_begin = static_cast<int>(masks_.size())};
  solved.ForEach([&](int k) {
    if (k != position) entries_.push_back({k, solved[k]});
  });
  masks_.insert(masks_.end(), solved.mask().begin(), solved.mask().end());
  change.end = entries_.size();
  change.mask_end = masks_.size();
  changes_.push_back(change);
  change_work_ += entries_.size();
}

void BasisFactors::AppendRow(const SparseLine& entries) {
  const int position = positions_.size();
  positions_.push_back(position);
  pivot_rows_.push_back(position);
  inverse_pivots_.push_back(1);
  for (SparseMatrix<double>* factor :
       {&lower_columns_, &lower_rows_, &upper_columns_, &upper_rows_}) {
    factor->EndLine();
  }
  work_.Resize(position + 1);
  const int begin = entries_.size();
  const int no_mask = masks_.size();
  entries_.insert(entries_.end(), entries.begin(), entries.end());
  changes_.push_back({position, 0, begin, static_cast<int>(entries_.size()),
                      no_mask, no_mask});
}

void BasisFactors::KeepFirstChanges(int count) {
  changes_.resize(count);
  entries_.resize(count == 0 ? 0 : changes_.back().end);
  masks_.resize(count == 0 ? 0 : changes_.back().mask_end);
}

bool BasisFactors::IsWorn() const {
  const int64_t size = lower_columns_.num_entries() +
                       upper_columns_.num_entries() + positions_.size();
  return num_changes() >= kMaxChanges || change_work_ > 25 * size + 5000;
}

}  // namespace pareto
