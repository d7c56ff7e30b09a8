#include "pareto/lp/algebra/row_combiner.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <numeric>
#include <span>
#include <type_traits>

#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {
namespace {

using DoublePair = double __attribute__((vector_size(16)));

// A full row is added this many times as fast as a sparse one, entry for entry.
constexpr int kFullRowSpeedup = 8;

}  // namespace

void RowCombiner::Reset(const SparseMatrix<double>& rows, int num_columns) {
  const int width = PaddedSize(num_columns - rows.num_lines());
  full_rows_.assign(rows.num_lines(), {});
  full_row_numbers_.clear();
  sparse_rows_.Clear();
  for (int i = 0; i < rows.num_lines(); ++i) {
    const auto terms = rows[i].first(rows[i].size() - 1);
    if (terms.size() * kFullRowSpeedup <= width) {
      sparse_rows_.AddLine(rows[i]);
      continue;
    }
    sparse_rows_.AddLine(rows[i].last(1));
    full_row_numbers_.push_back(i);
    full_rows_[i].resize(width);
    for (const auto& [j, value] : terms) full_rows_[i][j] = value;
  }
  MakeSlices(num_columns);
}

void RowCombiner::MakeSlices(int num_columns) {
  static_assert(kMostPricingLanes % kSlice == 0);
  SparseMatrix<double> columns;
  columns.Transpose(sparse_rows_, PaddedSize(num_columns));
  std::vector<int> order(columns.num_lines());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](int j) { return columns[j].size(); });
  slices_.clear();
  layers_.clear();
  for (int first = 0; first < order.size(); first += kSlice) {
    const int length = columns[order[first]].size();
    if (length == 0) break;
    Slice& slice = slices_.emplace_back();
    slice.length = length;
    layers_.resize(layers_.size() + length);
    for (int lane = 0; lane < kSlice; ++lane) {
      slice.columns[lane] = order[first + lane];
      auto layer = layers_.end() - length;
      for (const auto& [i, value] : columns[slice.columns[lane]]) {
        layer->rows[lane] = i;
        layer++->values[lane] = value;
      }
    }
  }
}

template <int kJobs>
void RowCombiner::Run(const std::array<Job, kJobs>& jobs) const {
  AddFullRows<kJobs>(jobs);
  std::array<std::span<const int>, kJobs> used;
  int64_t entries_used = 0;
  for (int job = 0; job < kJobs; ++job) {
    used[job] = ListNonzeros(jobs[job].multipliers, 0, buffers_[job]);
    for (const int i : used[job]) entries_used += sparse_rows_[i].size();
  }
  if (entries_used > kSlice * (layers_.size() + kJobs * slices_.size()) / 2) {
    AddByColumns<kJobs>(jobs);
    return;
  }
  for (int job = 0; job < kJobs; ++job) {
    const auto& [multipliers, sums] = jobs[job];
    for (const int i : used[job]) {
      SubtractMultiple(sparse_rows_[i], -multipliers[i], sums);
    }
  }
}

template <int kJobs>
void RowCombiner::AddFullRows(const std::array<Job, kJobs>& jobs) const {
  std::array<double*, kJobs> sums;
  for (int job = 0; job < kJobs; ++job) sums[job] = jobs[job].sums.data();
  RowGroup group = {};
  int count = 0;
  int width = 0;
  for (const int i : full_row_numbers_) {
    if (jobs.front().multipliers[i] == 0 && jobs.back().multipliers[i] == 0) {
      continue;
    }
    width = full_rows_[i].size();
    group.rows[count] = full_rows_[i].data();
    for (int job = 0; job < kJobs; ++job) {
      group.factors[job][count] = jobs[job].multipliers[i];
    }
    count = (count + 1) % RowGroup::kSize;
    if (count == 0) AddGroup(group, sums, width);
  }
  if (count == 0) return;
  for (; count < RowGroup::kSize; ++count) {
    group.rows[count] = group.rows[0];
    group.factors[0][count] = group.factors[1][count] = 0;
  }
  AddGroup(group, sums, width);
}

template <int kJobs>
void RowCombiner::AddByColumns(const std::array<Job, kJobs>& jobs) const {
  interleaved_.resize(kJobs * sparse_rows_.num_lines());
  std::array<double*, kJobs> sums;
  for (int job = 0; job < kJobs; ++job) {
    sums[job] = jobs[job].sums.data();
    for (int i = 0; i < sparse_rows_.num_lines(); ++i) {
      interleaved_[kJobs * i + job] = jobs[job].multipliers[i];
    }
  }
  // With two jobs, one instruction serves both.
  using Lanes = std::conditional_t<kJobs == 1, double, DoublePair>;
  const double* const multipliers = interleaved_.data();
  const Layer* layer = layers_.data();
  for (const Slice& slice : slices_) {
    Lanes totals[kSlice] = {};
    for (int depth = 0; depth < slice.length; ++depth, ++layer) {
#pragma GCC unroll 4
      for (int c = 0; c < kSlice; ++c) {
        Lanes factors;
        std::memcpy(&factors, multipliers + ptrdiff_t{kJobs} * layer->rows[c],
                    sizeof factors);
        totals[c] += layer->values[c] * factors;
      }
    }
    const std::array<int, kSlice> columns = slice.columns;
#pragma GCC unroll 4
    for (int c = 0; c < kSlice; ++c) {
      if constexpr (kJobs == 1) {
        sums[0][columns[c]] += totals[c];
      } else {
        sums[0][columns[c]] += totals[c][0];
        sums[1][columns[c]] += totals[c][1];
      }
    }
  }
}

template void RowCombiner::Run<1>(const std::array<Job, 1>&) const;
template void RowCombiner::Run<2>(const std::array<Job, 2>&) const;

}  // namespace pareto
