#ifndef PARETO_FRONT_CONTINUOUS_WEIGHTED_SUM_LP_H_
#define PARETO_FRONT_CONTINUOUS_WEIGHTED_SUM_LP_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/continuous/walk/basis_prover.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/hybrid_simplex.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Minimises weighted sums of the objectives of a continuous model. Weights are
// the first coordinates of a facet, as in upper_hull.h. Use one object for each
// thread.
class WeightedSumLp {
 public:
  struct Answer {
    LpStatus status = LpStatus::kInfeasible;
    // The objectives at an optimum or, if unbounded, along an improving ray.
    Homogeneous image;
    // Empty if the answer is proven. Otherwise it rests on floating point, and
    // this is how far each objective may be off.
    std::vector<double> errors;
  };

  virtual ~WeightedSumLp() = default;

  virtual absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                          const StopSignal& stop) = 0;

  // Follows an optimum: minimises each of the sums `in_order` over the optima
  // of all before it. They must be bounded.
  virtual absl::StatusOr<Answer> BreakTies(
      const std::vector<Homogeneous>& in_order, const StopSignal& stop) = 0;

  // Suggests weights whose optimum breaks the facet and is cheaper to reach or
  // to prove than the facet's own. With `nearest`, that is the first such
  // optimum on the way from the last one. May be empty, or wrong.
  virtual Homogeneous SuggestWeights(const Homogeneous& /*facet*/,
                                     bool /*nearest*/,
                                     const StopSignal& /*stop*/) {
    return {};
  }

  // Finds a basis to start a BasisWalk from, if this back end has one, given
  // independent weights whose sums are bounded. The result must not outlive the
  // back end.
  virtual std::optional<WalkStart> StartWalk(
      const std::vector<Homogeneous>& /*bounded*/, const StopSignal& /*stop*/) {
    return std::nullopt;
  }

  // The solution, or the ray, behind the last answer.
  virtual const ExactVector& Preimage() = 0;
  // The same for FrontStream::AddApproximate(), if the back end has it so.
  virtual const std::vector<double>* CheckedValues() { return nullptr; }
};

// `problem` comes from ToMinimization, and must outlive the result. Unless told
// otherwise, this proves all answers for a small or badly scaled model, and
// those it can afford for others.
std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem);
std::unique_ptr<WeightedSumLp> MakeWeightedSumLp(const Model& problem,
                                                 HybridSimplex::Proof proof);

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WEIGHTED_SUM_LP_H_
