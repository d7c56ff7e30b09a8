// A BoxSolver that lets another solver propose, and our own engine check.
//
// The proposal's integer values are completed by an exact LP. Our engine, the
// prover, then gets a share of the other solver's work to confirm or correct
// the answer. Only if it cannot is the other solver's word taken.

#ifndef PARETO_MIP_OUTSIDE_OUTSIDE_SOLVER_H_
#define PARETO_MIP_OUTSIDE_OUTSIDE_SOLVER_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Another solver, as it is asked for one least weighted sum.
class Proposer {
 public:
  struct Proposal {
    // One for each variable; empty if nothing is within the limits.
    std::vector<double> values;
    double work_seconds = 0;  // See work.h.
  };

  virtual ~Proposer() = default;

  // `limits` has an entry for each objective. Any error but Cancelled passes
  // the box on to the prover.
  virtual absl::StatusOr<Proposal> Propose(const std::vector<Interval>& limits,
                                           const std::vector<double>& weights,
                                           const StopSignal& stop) = 0;
};

struct OutsideUse {
  // As SolveOptions::mip_gap. If it is positive, the prover gets no turn.
  double mip_gap = 0;
  // What the problem's objectives lack of the values that the gap is a share
  // of. Those left out lack nothing.
  std::vector<double> offsets;

  std::function<void()> on_use = [] {};  // Called before each proposal.
  // Called before an answer that is only the other solver's word. If it is not
  // `exactly_feasible`, it is so to kFeasibilityTolerance.
  std::function<void(bool exactly_feasible)> on_trust = [](bool) {};
  // If set, gets feasible solutions while a long solve goes on.
  std::function<void(const std::vector<double>& values)> on_candidate;
};

// Whether a solver in floating point can tell apart all values of the
// objectives that are on integer variables.
bool HasCountableObjectives(const Model& problem);

// The problem must outlive the solver. The prover is made when first needed.
std::unique_ptr<BoxSolver> MakeOutsideSolver(const Model& problem,
                                             std::unique_ptr<Proposer> proposer,
                                             BoxSolverFactory make_prover,
                                             OutsideUse use);

}  // namespace pareto

#endif  // PARETO_MIP_OUTSIDE_OUTSIDE_SOLVER_H_
