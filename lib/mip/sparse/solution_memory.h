#ifndef PARETO_MIP_SPARSE_SOLUTION_MEMORY_H_
#define PARETO_MIP_SPARSE_SOLUTION_MEMORY_H_

#include <deque>
#include <vector>

#include "pareto/mip/assignment.h"
#include "pareto/model/linear_form.h"

namespace pareto {

// The latest integer solutions of any box. One that was beaten there, or that
// lies just outside another box, is often the best in that one.
class SolutionMemory {
 public:
  // `point` has its objectives.
  void Add(const Assignment& assignment, std::vector<double> point);

  // Up to `count`, the most promising first.
  std::vector<Assignment> Suggest(const std::vector<Interval>& limits,
                                  const std::vector<double>& weights,
                                  int count) const;

 private:
  struct Entry {
    Assignment assignment;
    std::vector<double> point;
  };

  std::deque<Entry> entries_;
  size_t num_values_ = 0;  // In all their assignments.
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_SOLUTION_MEMORY_H_
