#ifndef PARETO_LP_ALGEBRA_PACKED_LINES_H_
#define PARETO_LP_ALGEBRA_PACKED_LINES_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "pareto/lp/algebra/sparse_matrix.h"
#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {

// A set of up to 64 equal blocks of indices, outside which a vector is 0.
using Blocks = uint64_t;

// Shifting an index below `size` by this gives its block.
inline int BlockShift(int size) {
  return std::max<int>(2, std::bit_width(static_cast<unsigned>(size) / 64));
}

// A sparse matrix that also keeps its well-filled lines of doubles as dense
// runs, on which vector instructions work several times as fast.
template <typename Number>
class PackedLines : public SparseMatrix<Number> {
 public:
  void Clear() {
    SparseMatrix<Number>::Clear();
    runs_.clear();
    blocks_.clear();
    values_.clear();
    work_ = 0;
  }

  // Takes in the lines added since the last call, whose indices are below
  // `size`. It must come before they are used below.
  void Pack(int size) {
    int line = runs_.size();
    runs_.resize(this->num_lines());
    const int shift = BlockShift(size);
    for (; line < runs_.size(); ++line) {
      Blocks blocks = 0;
      for (const auto& entry : (*this)[line]) {
        blocks |= Blocks{1} << (entry.index >> shift);
      }
      blocks_.push_back(blocks);
      const int entries = (*this)[line].size();
      if constexpr (kPackable) {
        if (entries >= kFewestEntries) PackLine(line, size);
      }
      work_ += runs_[line].length > 0 ? runs_[line].length / kSpeedup : entries;
    }
  }

  // What one use of every line costs, in sparse entries.
  int64_t work() const { return work_; }

  Blocks blocks(int line) const { return blocks_[line]; }

  // dense -= factor * line.
  void Subtract(int line, const Number& factor,
                std::vector<Number>& dense) const {
    if constexpr (kPackable) {
      if (const Run& run = runs_[line]; run.length > 0) {
        AddMultiple(-factor, &values_[run.start], &dense[run.first],
                    run.length);
        return;
      }
    }
    SubtractMultiple((*this)[line], factor, dense);
  }

  Number Times(int line, const std::vector<Number>& dense) const {
    if constexpr (kPackable) {
      if (const Run& run = runs_[line]; run.length > 0) {
        return Dot(&values_[run.start], &dense[run.first], run.length);
      }
    }
    return Dot((*this)[line], dense);
  }

 private:
  static constexpr bool kPackable = std::is_same_v<Number, double>;
  static constexpr int kFewestEntries = 16;
  static constexpr int kSpeedup = 5;

  struct Run {
    int first = 0;
    int length = 0;    // 0 if the line is used as it is.
    size_t start = 0;  // In values_.
  };

  void PackLine(int line, int size) {
    const auto entries = (*this)[line];
    int first = size;
    int last = 0;
    for (const auto& entry : entries) {
      first = std::min(first, entry.index);
      last = std::max(last, entry.index);
    }
    // A load that straddles two recent stores would have to wait for them.
    first -= first % kMostPricingLanes;
    const int length = std::min(PaddedSize(last + 1), size) - first;
    if (length > kSpeedup * entries.size()) return;
    runs_[line] = {first, length, values_.size()};
    values_.resize(values_.size() + length);
    double* const run = &values_[runs_[line].start];
    for (const auto& [index, value] : entries) run[index - first] = value;
  }

  std::vector<Run> runs_;
  std::vector<Blocks> blocks_;
  std::vector<double> values_;
  int64_t work_ = 0;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_PACKED_LINES_H_
