// Ways to make one objective of several, with no rounding.

#ifndef PARETO_DECIDE_SCALARIZATION_H_
#define PARETO_DECIDE_SCALARIZATION_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"
#include "pareto/decide/subproblems.h"

namespace pareto::decide {

// Appends a goal that is the weighted sum of the first objectives, and returns
// its index. It may add variables and rows.
int AddWeightedSum(const std::vector<double>& weights, Model& problem);

// Projects points on the front by the augmented weighted Tchebycheff program.
// A second solve takes the place of its small multiple of the sum, so that no
// "small enough" number has to be chosen.
class Projector {
 public:
  // The weights are on the problem's objectives. None is negative, and some are
  // positive.
  Projector(std::vector<double> weights, Inquiry& inquiry);

  // `reference` is in the author's units and senses, with constants.
  absl::StatusOr<Found> Project(const std::vector<double>& reference);

 private:
  absl::StatusOr<Rational> FindLeastShortfall(
      const std::vector<Rational>& target);

  const std::vector<double> weights_;
  Inquiry& inquiry_;
  Subproblems subproblems_;  // With the weighted sum as its goal.
};

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_SCALARIZATION_H_
