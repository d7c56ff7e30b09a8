#ifndef PARETO_MIP_PSEUDO_COSTS_H_
#define PARETO_MIP_PSEUDO_COSTS_H_

#include <algorithm>
#include <array>
#include <vector>

namespace pareto {

// A branch whose effect on the bound is still to be seen.
struct PendingBranch {
  int variable = -1;  // None, if negative.
  bool up = false;
  double distance = 1;  // From the variable's LP value to its new bound.
  double bound_before = 0;
};

// How much the LP bound has risen, on average, for each unit that a branch
// moved a variable.
class PseudoCosts {
 public:
  explicit PseudoCosts(int num_variables) : history_(num_variables) {}

  void Record(const PendingBranch& branch, double bound_after) {
    const double rate =
        std::max(bound_after - branch.bound_before, 0.0) / branch.distance;
    history_[branch.variable][branch.up].Add(rate);
    overall_.Add(rate);
  }

  bool IsReliable(int variable) const {
    return std::min(history_[variable][0].count, history_[variable][1].count) >=
           4;
  }

  // A variable with no history is taken to be like the others.
  double Rate(int variable, bool up) const {
    const Average& own = history_[variable][up];
    return own.count > 0 ? own.mean : overall_.mean;
  }

 private:
  struct Average {
    void Add(double value) { mean += (value - mean) / ++count; }
    double mean = 1;
    double count = 0;
  };

  std::vector<std::array<Average, 2>> history_;
  Average overall_;
};

}  // namespace pareto

#endif  // PARETO_MIP_PSEUDO_COSTS_H_
