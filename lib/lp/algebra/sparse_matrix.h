#ifndef PARETO_LP_ALGEBRA_SPARSE_MATRIX_H_
#define PARETO_LP_ALGEBRA_SPARSE_MATRIX_H_

#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace pareto {

template <typename Number>
struct SparseEntry {
  int index = 0;
  Number value{};

  bool operator==(const SparseEntry&) const = default;
};

// A matrix stored as consecutive lines, which are either rows or columns.
template <typename Number>
class SparseMatrix {
 public:
  using Entry = SparseEntry<Number>;

  int num_lines() const { return static_cast<int>(starts_.size()) - 1; }
  int num_entries() const { return starts_.back(); }
  std::span<const Entry> operator[](int line) const {
    return {entries_.data() + starts_[line],
            entries_.data() + starts_[line + 1]};
  }

  void Clear() {
    starts_.resize(1);
    entries_.clear();
  }
  // Adds to the line that the next EndLine() completes.
  void Add(int index, Number value) {
    entries_.push_back({index, std::move(value)});
  }
  void EndLine() { starts_.push_back(static_cast<int>(entries_.size())); }
  void AddLine(std::span<const Entry> line) {
    entries_.insert(entries_.end(), line.begin(), line.end());
    EndLine();
  }

  void Renumber(const std::vector<int>& new_indices) {
    for (Entry& entry : entries_) entry.index = new_indices[entry.index];
  }

  // Becomes the transpose of `other`, whose indices are below `num_lines`.
  void Transpose(const SparseMatrix& other, int num_lines) {
    starts_.assign(num_lines + 2, 0);
    for (const Entry& entry : other.entries_) ++starts_[entry.index + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(other.entries_.size());
    for (int line = 0; line < other.num_lines(); ++line) {
      for (const auto& [index, value] : other[line]) {
        Entry& entry = entries_[starts_[index + 1]++];
        entry.index = line;
        entry.value = value;
      }
    }
    starts_.pop_back();
  }

 private:
  std::vector<int> starts_ = {0};
  std::vector<Entry> entries_;
};

template <typename Number>
inline Number Dot(std::span<const SparseEntry<Number>> line,
                  const std::vector<Number>& dense) {
  // Two sums, so that one addition need not wait for the last.
  Number even = 0;
  Number odd = 0;
  size_t e = 0;
  for (; e + 1 < line.size(); e += 2) {
    even += line[e].value * dense[line[e].index];
    odd += line[e + 1].value * dense[line[e + 1].index];
  }
  if (e < line.size()) even += line[e].value * dense[line[e].index];
  return even + odd;
}

// dense -= factor * line.
template <typename Number>
inline void SubtractMultiple(std::span<const SparseEntry<Number>> line,
                             const Number& factor, std::vector<Number>& dense) {
  // NOLINTNEXTLINE(performance-*): `factor` may be a part of `dense`.
  const Number copy = factor;
  for (const auto& [index, value] : line) dense[index] -= copy * value;
}

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_SPARSE_MATRIX_H_
