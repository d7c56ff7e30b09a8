#ifndef PARETO_MIP_ASSIGNMENT_H_
#define PARETO_MIP_ASSIGNMENT_H_

#include <cstdint>
#include <vector>

namespace pareto {

struct IntegerValue {
  int variable = 0;
  int64_t value = 0;
  friend bool operator==(const IntegerValue&, const IntegerValue&) = default;
};

// The nonzero integer variables of a solution, by increasing index.
using Assignment = std::vector<IntegerValue>;

}  // namespace pareto

#endif  // PARETO_MIP_ASSIGNMENT_H_
