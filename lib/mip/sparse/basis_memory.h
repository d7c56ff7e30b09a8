#ifndef PARETO_MIP_SPARSE_BASIS_MEMORY_H_
#define PARETO_MIP_SPARSE_BASIS_MEMORY_H_

#include <cstdint>
#include <deque>
#include <vector>

#include "pareto/mip/sparse/row_pool.h"
#include "pareto/model/linear_form.h"

namespace pareto {

// The bases at which the dearer nodes of recent boxes ended. The trees of
// similar boxes begin alike, and in a large LP, a node is far fewer pivots from
// its twin in such a tree than from its parent. The pool must outlive this.
class BasisMemory {
 public:
  // A hash of the branches that lead to a node. A clash only costs pivots.
  using Path = uint64_t;
  static constexpr Path kRoot = 0;
  static Path Extend(Path path, int variable, Interval bounds);

  explicit BasisMemory(RowPool& pool) : pool_(pool) {}

  // Gives the pool the root basis of the most similar box, and lets it drop the
  // rows that have long been of no use.
  void StartBox(const std::vector<Interval>& limits,
                const std::vector<double>& weights);
  // The pivots from there to this box's root tell how similar the two are.
  void SaveRoot(int64_t pivots);

  // Gives the pool the basis of a node's twin, if that is likely to pay, and
  // then returns the pivots that the twin took from its parent. Otherwise 0.
  int64_t Restore(Path path);
  // After a node's LP, which takes so many pivots from its parent's.
  void Save(Path path, int64_t pivots);

 private:
  struct Goal {
    std::vector<Interval> limits;
    std::vector<double> weights;
  };
  struct Entry {
    Path path = kRoot;
    int64_t pivots = 0;
    Goal goal;
    RowPool::Basis basis;
  };

  const Entry* FindTwin(Path path) const;
  void Add(Path path, int64_t pivots);

  RowPool& pool_;
  std::deque<Entry> entries_;  // The latest first.
  size_t size_ = 0;            // Of all their bases.
  Goal goal_;
  int64_t root_pivots_ = 0;
  int saved_nodes_ = 0;  // Of this box.
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_BASIS_MEMORY_H_
