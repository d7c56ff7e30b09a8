#ifndef PARETO_MIP_ASSIGNMENT_H_
#define PARETO_MIP_ASSIGNMENT_H_

#include <cstdint>
#include <vector>

#include "pareto/model/rational.h"

namespace pareto {

struct IntegerValue {
  int variable = 0;
  int64_t value = 0;
  friend bool operator==(const IntegerValue&, const IntegerValue&) = default;
};

// The nonzero integer variables of a solution, by increasing index.
using Assignment = std::vector<IntegerValue>;

// Keeps the storage of `values`, as making rationals costs more than using
// them.
inline void CopyToExact(const Assignment& assignment, ExactVector& values) {
  values.resize(assignment.size());
  for (int i = 0; i < assignment.size(); ++i) {
    values[i].index = assignment[i].variable;
    values[i].value = assignment[i].value;
  }
}

}  // namespace pareto

#endif  // PARETO_MIP_ASSIGNMENT_H_
