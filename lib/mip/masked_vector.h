#ifndef PARETO_MIP_MASKED_VECTOR_H_
#define PARETO_MIP_MASKED_VECTOR_H_

#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "pareto/lp/sparse_matrix.h"

namespace pareto {

// A dense vector with a bit for each entry that may be nonzero. Those can be
// visited in order at almost no cost for the rest, which is all that a sparse
// triangular solve needs.
class MaskedVector {
 public:
  int size() const { return values_.size(); }
  // To shrink, it must be all zero.
  void Resize(int size) {
    values_.resize(size);
    mask_.resize((size + 63) / 64);
  }

  const std::vector<double>& values() const { return values_; }
  double operator[](int i) const { return values_[i]; }

  // A value of zero also clears the entry's bit.
  void Set(int i, double value) {
    values_[i] = value;
    mask_[i >> 6] = (mask_[i >> 6] & ~Bit(i)) | (value != 0 ? Bit(i) : 0);
  }
  void Add(int i, double value) {
    values_[i] += value;
    mask_[i >> 6] |= Bit(i);
  }
  void AddMultiple(std::span<const SparseEntry<double>> line, double factor) {
    for (const auto& [i, value] : line) Add(i, factor * value);
  }
  // Quicker for a long line whose own mask is known.
  void AddMultiple(std::span<const SparseEntry<double>> line, double factor,
                   std::span<const uint64_t> mask) {
    SubtractMultiple(line, -factor, values_);
    for (int word = 0; word < mask.size(); ++word) mask_[word] |= mask[word];
  }
  const std::vector<uint64_t>& mask() const { return mask_; }

  // `visit` takes an index. It may change only that entry.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (int word = 0; word < mask_.size(); ++word) {
      for (uint64_t left = mask_[word]; left != 0; left &= left - 1) {
        visit(word * 64 + std::countr_zero(left));
      }
    }
  }
  // With these two, it may also add to entries that are still to come.
  template <typename Visit>
  void SweepUp(Visit visit) {
    for (int word = 0; word < mask_.size(); ++word) {
      for (uint64_t left = mask_[word]; left != 0;) {
        const int bit = std::countr_zero(left);
        visit(word * 64 + bit);
        left = mask_[word] & (~uint64_t{1} << bit);
      }
    }
  }
  template <typename Visit>
  void SweepDown(Visit visit) {
    for (int word = mask_.size() - 1; word >= 0; --word) {
      for (uint64_t left = mask_[word]; left != 0;) {
        const int bit = 63 - std::countl_zero(left);
        visit(word * 64 + bit);
        left = mask_[word] & (Bit(bit) - 1);
      }
    }
  }

  // Hands each index and value to `take`, and leaves the vector zero.
  template <typename Take>
  void Drain(Take take) {
    ForEach([&](int i) { take(i, std::exchange(values_[i], 0)); });
    mask_.assign(mask_.size(), 0);
  }
  void Clear() {
    Drain([](int, double) {});
  }

 private:
  static uint64_t Bit(int i) { return uint64_t{1} << (i & 63); }

  std::vector<double> values_;
  std::vector<uint64_t> mask_;
};

}  // namespace pareto

#endif  // PARETO_MIP_MASKED_VECTOR_H_
