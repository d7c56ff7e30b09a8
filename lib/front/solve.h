// Computes the Pareto front of a model. Public header.
//
// A point given to the sink is final: feasible and, unless its label says
// otherwise, nondominated. docs/reference/guarantees.md says precisely what
// that means.

#ifndef PARETO_FRONT_SOLVE_H_
#define PARETO_FRONT_SOLVE_H_

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/model/model.h"

namespace pareto {

inline constexpr int kMaxShards = 1'000'000;

struct VariableValue {
  int variable = 0;
  double value = 0;
};

// What is proven of a solution. Only the first is ever streamed unasked.
enum class Efficiency {
  // No solution is at least as good in every objective and better in one.
  kEfficient,
  // Not efficient, but no solution is better in every objective.
  kWeaklyEfficient,
  // Not efficient, but at most epsilon worse than some efficient solution in
  // every objective.
  kEpsilonEfficient,
  // Not efficient, but no solution is more than epsilon better in every
  // objective.
  kEpsilonWeaklyEfficient,
};

struct Point {
  // In the model's order and senses, constants included.
  std::vector<double> objectives;
  // The nonzeros of one solution, by increasing index.
  std::vector<VariableValue> variables;
  Efficiency efficiency = Efficiency::kEfficient;
  // That of the criterion, if the point answers a question that has one.
  std::optional<double> value;
};

// Inclusive, on an objective as it is reported, constant included.
struct ObjectiveBound {
  double lower = -kInfinity;
  double upper = kInfinity;
};

// How the model's numbers are read. docs/reference/guarantees.md has the rule.
enum class NumberReading {
  // Long decimals were computed, and their rounding errors change nothing.
  kComputed,
  // Each number is exactly the shortest decimal that rounds to it.
  kLiteral,
};

struct SolveOptions {
  // One of MethodNames().
  std::string method = "auto";
  // Thins the front: one step for each objective, or one for all. A step of 0
  // keeps every value of its objective, if the model allows that.
  std::vector<double> steps;
  // Also report the facets of a continuous model's front.
  bool facets = false;
  // 0 means one for each core.
  int threads = 0;
  double time_limit_seconds = kInfinity;
  // If given, the solve ends soon after this turns true.
  const std::atomic<bool>* cancel = nullptr;

  // Asks for one of shard_count disjoint parts of a front of
  // Coverage::kAllPoints, counted from 0. A part may be empty. If the model is
  // infeasible or unbounded, every shard says so.
  int shard_index = 0;
  int shard_count = 1;

  // What an earlier run streamed, or any part of it. All is checked, and the
  // whole front is streamed again. It saves time with Coverage::kAllPoints
  // only.
  std::vector<Point> known_points;
  std::vector<std::string> checkpoints;

  // The next three add to what the Coverage promises, and take no steps.
  // docs/guide/methods.md has the details.

  // Every efficient solution, so a point may come more than once. With integer
  // variables, solutions differ in those; without, they are the vertex ones.
  bool all_solutions = false;
  // Also the weakly efficient points, labelled. Without integer variables, this
  // gives every weakly efficient vertex solution.
  bool weakly_efficient = false;
  // One for each objective, or one for all; only without integer variables.
  // Also gives the nearly efficient solutions that the method "adaptive" meets,
  // labelled.
  std::vector<double> epsilon;

  // Empty, or one for each objective: only the part of the front within them.
  // A bound on an objective's better side takes Coverage::kAllPoints.
  std::vector<ObjectiveBound> objective_bounds;

  NumberReading numbers = NumberReading::kComputed;
  // Trades proof for time. No feasible point is then better than a streamed
  // one, in every objective at once, by more than this times the magnitude of
  // the streamed value. From 0 to 1.
  double mip_gap = 0;
  // Whether the sink wants FrontSink::OnCandidate().
  bool candidates = false;
};

// What a complete run has returned.
enum class Coverage {
  // Every nondominated point, once.
  kAllPoints,
  // Every nondominated vertex and extreme direction.
  kVertices,
  // Nondominated points such that, for each feasible point, one of them is less
  // than a step worse in every objective.
  kWithinSteps,
};

enum class Outcome {
  kComplete,
  kInfeasible,
  kUnbounded,  // No vertex, or no finite front.
  kTimeLimit,
  kCancelled,
  kFailed,  // A subproblem could not be settled; the summary says why.
};

// What the claims "nondominated" and "complete" rest on.
enum class Proof {
  kExact,      // Exact arithmetic, and bounds that hold despite rounding.
  kTolerance,  // In part, a floating-point solver and its tolerances.
};

// A ray along which a continuous front goes on without end.
struct Direction {
  // The change in each objective; the largest has magnitude 1.
  std::vector<double> objectives;
  // The nonzero changes in the variables that bring it about.
  std::vector<VariableValue> variables;
};

// Every feasible point has sum(weights[k] * objectives[k]) >= bound, with
// equality on the facet. The magnitudes of the weights add up to 1; that of a
// maximised objective is not positive.
struct Facet {
  std::vector<double> weights;
  double bound = 0;
};

// A proven bound on what may still be missing: for each feasible point, one
// that has been streamed is at most `objectives[k]` worse in every objective k.
struct Gap {
  std::vector<double> objectives;
  // The largest of them, as a share of the range of the streamed points.
  double relative = 0;
};

struct Progress {
  int64_t points = 0;
  // Zones or facets that are settled, and those known and still to be examined.
  int64_t closed_regions = 0;
  int64_t open_regions = 0;
  double elapsed_seconds = 0;
  // Once one is known.
  std::optional<Gap> gap;
  // The same, measured from the points and the candidates together.
  std::optional<Gap> candidate_gap;
  int64_t candidates = 0;
  // What the solver is doing, in a few words, while one step takes long.
  std::string activity;
};

// What NumberReading::kComputed made of a model.
struct Rounding {
  // How many of its numbers were taken to carry rounding errors.
  int64_t numbers = 0;
  // The most that one was allowed to be off, as a share of its magnitude.
  double allowance = 0;
};

// Parts of a model that cannot hold together, by name.
struct Conflict {
  struct Bound {
    std::string name;  // Of a variable or an objective.
    bool is_upper = false;
    double value = 0;
  };

  // Rows and constructs. Row i (from 0) without a name is "c" and i + 1.
  std::vector<std::string> constraints;
  std::vector<Bound> variable_bounds;
  std::vector<Bound> objective_bounds;
  // The variables that take part by having to be whole.
  std::vector<std::string> integers;
  // Without any one part, the rest can hold. False if the search for such a set
  // ran out of its budget.
  bool is_irreducible = false;
  // Set if the conflict is only by a hair: it would end if each of its rows
  // gave way by this much.
  std::optional<double> margin;
};

struct Summary {
  Outcome outcome = Outcome::kFailed;
  // The outcome in a sentence, where there is more to say.
  std::string detail;
  Coverage coverage = Coverage::kAllPoints;
  // With kWithinSteps, the step of each objective.
  std::vector<double> steps;
  // With kWithinSteps: it is convex combinations of the points (plus the
  // directions) that come within a step, not the points alone.
  bool blended = false;
  Proof proof = Proof::kExact;
  // With kUnbounded, the index of an objective that improves without limit.
  std::optional<int> unbounded_objective;
  // The methods that did the work, joined by "+".
  std::string method;
  std::vector<std::string> warnings;
  int64_t points = 0;
  int64_t directions = 0;
  int64_t facets = 0;
  double elapsed_seconds = 0;
  // After an early end, if one is known.
  std::optional<Gap> gap;
  // The same, measured from the points and the candidates together.
  std::optional<Gap> candidate_gap;
  int64_t candidates = 0;
  // As in the options.
  double mip_gap = 0;
  // Set if any number was read as computed.
  std::optional<Rounding> rounding;
  // With kInfeasible, if one was found.
  std::optional<Conflict> conflict;
  // Whether another solver's library ran in this process. Those keep state, and
  // may still be winding down.
  bool used_outside_solver = false;
};

// Receives a front as it is proven. Calls come from any thread, one at a time,
// and the solve waits for each. Returning false cancels the solve.
class FrontSink {
 public:
  virtual ~FrontSink() = default;
  // Called once, after validation and before anything else.
  virtual bool OnStart(Coverage /*coverage*/) { return true; }
  virtual bool OnPoint(const Point& point) = 0;
  virtual bool OnDirection(const Direction& /*direction*/) { return true; }
  virtual bool OnFacet(const Facet& /*facet*/) { return true; }
  // Printable text to keep with the points, for SolveOptions::checkpoints.
  virtual bool OnCheckpoint(const std::string& /*token*/) { return true; }
  // The summary so far, whenever its steps, proof, method, warnings or rounding
  // change. It comes before any point that rests on the change.
  virtual bool OnNotes(const Summary& /*notes*/) { return true; }
  // Called about four times a second.
  virtual bool OnProgress(const Progress& /*progress*/) { return true; }
  // A feasible solution that is not proven nondominated, if the options ask for
  // those. It may come again as a point, or be beaten by a later one.
  virtual bool OnCandidate(const Point& /*candidate*/) { return true; }
};

std::vector<std::string> MethodNames();

// Fails only for a malformed model or options, with InvalidArgument and before
// any call to the sink. Every other ending is an Outcome.
absl::StatusOr<Summary> Solve(const Model& model, const SolveOptions& options,
                              FrontSink& sink);

}  // namespace pareto

#endif  // PARETO_FRONT_SOLVE_H_
