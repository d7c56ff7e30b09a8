// Questions that help to choose from a front without computing all of it.
// Public header. docs/guide/methods.md says which to ask when.
//
// The promise is that of Solve(): a point given to the sink is feasible and
// nondominated, and only Outcome::kComplete means that the answer is whole.
// Lists of numbers follow the order and the senses of the model's objectives,
// and values of objectives include their constants.

#ifndef PARETO_DECIDE_DECIDE_H_
#define PARETO_DECIDE_DECIDE_H_

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto {

// Is this solution efficient? For any model. The answer is a Verdict and then,
// if the solution is beaten, an efficient one that beats it.
struct CheckQuestion {
  // Variables that are left out are 0.
  std::vector<VariableValue> solution;
  // Empty, one for each objective, or one for all. See Verdict.
  std::vector<double> epsilon;
  // Doubles cannot hold a value such as 1/3, so the solution stands for an
  // exactly feasible one whose values differ by at most this, times the larger
  // of 1 and their magnitude. A gain in an objective with continuous variables
  // counts only if it is more than this, times the larger of their greatest
  // coefficient and the total magnitude of their terms. From 1e-15 to 0.01.
  double tolerance = 1e-9;
};

// The efficient solutions, best first by a criterion, including those that
// share a point. The objectives and the criterion must use integer variables
// only, and solutions count as different only if their integer variables are.
struct RankQuestion {
  Objective criterion;
  int64_t limit = 0;  // 0 for all.
};

// The efficient solution that is best by a criterion. For models without
// integer variables, and those whose objectives use only integer variables.
struct OptimizeQuestion {
  Objective criterion;
};

// One efficient solution that suits stated preferences. For any model.
//
// With `reference`, it has the least largest weighted shortfall from that
// point, and among those the best weighted sum. Else with `order`, it is best
// in each of those objectives in turn. Else with `weights`, it has the best
// weighted sum. Else the model's priorities apply, highest first, and
// objectives of one priority are summed with the model's weights.
struct PickQuestion {
  // Not negative, whatever the sense. With `reference`, 1 each if empty.
  std::vector<double> weights;
  // Indices of some or all of the objectives.
  std::vector<int> order;
  // How much of an objective's best value may be given up for later ones: the
  // larger of the two. One for each objective or for all; the model's if empty.
  std::vector<double> absolute_tolerances;
  std::vector<double> relative_tolerances;
  std::vector<double> reference;
  // The weights, 1 each if empty, apply to each objective as a share of its
  // range among the solutions that are best in one objective.
  bool scale_by_ranges = false;
  // Empty, or one for each objective, on its worse side only. The pick and the
  // ranges keep within them. Not with `reference`.
  std::vector<ObjectiveBound> objective_bounds;
};

// The outline of a front from a few solves. For any model. The answer is a
// Sketch and then real points, the first being the projection of `near`.
struct SketchQuestion {
  // A point of objective space, feasible or not; the centre if empty.
  std::vector<double> near;
  // How many places around it to project on the front. Places that give a point
  // again are passed over, so there may be fewer points.
  int points = 5;
  // How far those places are from it at most, as a share of each range.
  double radius = 0.1;
  // At most this many points on the fitted surface.
  int surface_points = 21;
  // Prove the nadir, at the cost of an OptimizeQuestion for each objective.
  bool exact_nadir = false;
};

using Question = std::variant<CheckQuestion, RankQuestion, OptimizeQuestion,
                              PickQuestion, SketchQuestion>;

enum class Standing {
  kEfficient,
  kWeaklyEfficient,  // Beaten, but not in every objective at once.
  kDominated,        // Beaten in every objective at once.
  kInfeasible,
};

struct Verdict {
  Standing standing = Standing::kInfeasible;
  // If infeasible, a row, bound or integrality that the solution breaks.
  std::string violation;
  // The values at the solution that was given.
  std::vector<double> objectives;
  // With an epsilon: whether the solution is feasible and would be efficient,
  // or at least weakly so, if each objective were better by its epsilon.
  std::optional<bool> epsilon_efficient;
  std::optional<bool> epsilon_weakly_efficient;
};

struct Sketch {
  // The best and the worst value of each objective on the front.
  std::vector<double> ideal;
  std::vector<double> nadir;
  // Otherwise the true nadir may be worse.
  bool nadir_is_exact = false;
  // The nondominated point that is nearest the ideal, in shares of the ranges.
  std::vector<double> center;
  // The p of the surface sum(|(z - nadir) / (ideal - nadir)|^p) = 1 through the
  // centre, if there is one.
  std::optional<double> exponent;
  // Points on that surface. They are estimates, and need not be feasible.
  std::vector<std::vector<double>> surface;
};

// Points that answer a question with a criterion carry its value.
class AnswerSink : public FrontSink {
 public:
  virtual bool OnVerdict(const Verdict& /*verdict*/) { return true; }
  virtual bool OnSketch(const Sketch& /*sketch*/) { return true; }
};

struct AskOptions {
  // "auto", or "exact" never to rely on another solver.
  std::string method = "auto";
  double time_limit_seconds = kInfinity;
  // If given, the work ends soon after this turns true.
  const std::atomic<bool>* cancel = nullptr;
  NumberReading numbers = NumberReading::kComputed;
  // As in SolveOptions, for OptimizeQuestion, PickQuestion and SketchQuestion.
  // It also applies to the value that the question seeks the best of.
  double mip_gap = 0;
  // Whether the sink wants FrontSink::OnCandidate().
  bool candidates = false;
};

// Answers on one thread. Fails with InvalidArgument, before any call to the
// sink, if anything is malformed or the question has no exact answer for this
// kind of model. Every other ending is an Outcome. Coverage has no meaning.
absl::StatusOr<Summary> Ask(const Model& model, const Question& question,
                            const AskOptions& options, AnswerSink& sink);

}  // namespace pareto

#endif  // PARETO_DECIDE_DECIDE_H_
