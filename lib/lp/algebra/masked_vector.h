#ifndef PARETO_LP_ALGEBRA_MASKED_VECTOR_H_
#define PARETO_LP_ALGEBRA_MASKED_VECTOR_H_

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "pareto/lp/algebra/sparse_matrix.h"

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
  // For an entry whose bit is set.
  void Change(int i, double value) { values_[i] = value; }
  void Add(int i, double value) {
    values_[i] += value;
    mask_[i >> 6] |= Bit(i);
  }
  void AddMultiple(std::span<const SparseEntry<double>> line, double factor) {
    for (const auto& [i, value] : line) Add(i, factor * value);
  }

  // For dense work, after which only ClearUnmasked() makes the mask true again.
  std::vector<double>& unmasked() { return values_; }
  void ClearUnmasked() {
    std::ranges::fill(values_, 0);
    std::ranges::fill(mask_, 0);
  }
  // Sets each entry to `value_of` its index, or to 0 if that is only noise.
  // Returns the number of nonzeros.
  template <typename ValueOf>
  int Fill(double noise, ValueOf value_of) {
    int count = 0;
    for (int word = 0; word < mask_.size(); ++word) {
      uint64_t bits = 0;
      for (int i = std::min(word * 64 + 64, size()) - 1; i >= word * 64; --i) {
        const double value = value_of(i);
        const uint64_t counts = std::abs(value) > noise;
        values_[i] =
            std::bit_cast<double>(std::bit_cast<uint64_t>(value) & -counts);
        bits = 2 * bits + counts;
        count += counts;
      }
      mask_[word] = bits;
    }
    return count;
  }

  // `visit` takes an index. It may change only that entry.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (int word = 0; word < mask_.size(); ++word) {
      for (uint64_t left = mask_[word]; left != 0; left &= left - 1) {
        visit(word * 64 + std::countr_zero(left));
      }
    }
  }
  // With these, it may also add to entries that are still to come.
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
  // Visits only the entries that `filter`, which may be shorter, also has.
  template <typename Visit>
  void SweepUp(const MaskedVector& filter, Visit visit) {
    for (int word = 0; word < filter.mask_.size(); ++word) {
      const uint64_t wanted = filter.mask_[word];
      for (uint64_t left = mask_[word] & wanted; left != 0;) {
        const int bit = std::countr_zero(left);
        visit(word * 64 + bit);
        left = mask_[word] & wanted & (~uint64_t{1} << bit);
      }
    }
  }

  // These hand each index and value to `take`, and leave the vector zero.
  template <typename Take>
  void Drain(Take take) {
    for (int word = 0; word < mask_.size(); ++word) {
      if (mask_[word] == 0) continue;
      for (uint64_t left = std::exchange(mask_[word], 0); left != 0;
           left &= left - 1) {
        const int i = word * 64 + std::countr_zero(left);
        take(i, std::exchange(values_[i], 0));
      }
    }
  }
  // All must be from `begin` to below `end`. `take` may add to later ones.
  template <typename Take>
  void DrainUp(int begin, int end, Take take) {
    for (int word = begin / 64; word * 64 < end; ++word) {
      while (mask_[word] != 0) {
        const int i = word * 64 + std::countr_zero(mask_[word]);
        mask_[word] &= mask_[word] - 1;
        take(i, std::exchange(values_[i], 0));
      }
    }
  }
  // From the last, and `take` may add to earlier entries.
  template <typename Take>
  void DrainDown(Take take) {
    for (int word = mask_.size() - 1; word >= 0; --word) {
      while (mask_[word] != 0) {
        const int i = word * 64 + 63 - std::countl_zero(mask_[word]);
        mask_[word] ^= Bit(i);
        take(i, std::exchange(values_[i], 0));
      }
    }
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

#endif  // PARETO_LP_ALGEBRA_MASKED_VECTOR_H_
