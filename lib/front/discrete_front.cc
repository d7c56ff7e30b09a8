#include "pareto/front/discrete_front.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/box_search.h"
#include "pareto/front/default_steps.h"
#include "pareto/front/found_front.h"
#include "pareto/front/objective_grid.h"
#include "pareto/front/zone_by_zone.h"
#include "pareto/front/zone_search.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/cbc_solver.h"
#include "pareto/mip/dense_solver.h"
#include "pareto/mip/dense_tree.h"
#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/presolve.h"
#include "pareto/mip/sparse_solver.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// How long an exact engine may spend on one box before CBC gets a turn.
constexpr double kDenseSeconds = 3;
constexpr double kSparseSeconds = 1;

// With more, keeping the zones costs more than searching boxes without them.
constexpr int kMaxObjectivesForZones = 6;

// Makes the BoxSolvers that suit a problem and the options.
class Engines {
 public:
  Engines(const Model& problem, const DiscreteOptions& options,
          FrontStream& stream)
      : problem_(problem),
        options_(options),
        stream_(stream),
        dense_((options.engine == Engine::kAuto ||
                options.engine == Engine::kExact) &&
               SuitsDenseTree(problem)),
        cbc_((options.engine == Engine::kAuto ||
              options.engine == Engine::kCbc) &&
             std::ranges::any_of(problem.variables, &Variable::is_integer) &&
             SuitsCbc(problem)),
        cbc_only_(cbc_ && options.engine == Engine::kCbc) {}

  bool uses_dense() const { return dense_; }
  bool may_use_cbc() const { return cbc_; }
  void UseOnlyCbc() { cbc_only_ = true; }

  std::unique_ptr<BoxSolver> Make() const {
    std::unique_ptr<BoxSolver> solver = cbc_only_ ? MakeCbc() : MakeExact();
    if (cbc_ && !cbc_only_) {
      solver = MakeEscalatingSolver(std::move(solver), MakeCbc(),
                                    dense_ ? kDenseSeconds : kSparseSeconds);
    }
    return options_.wrap ? options_.wrap(std::move(solver)) : std::move(solver);
  }

  // The answer is thrown away, so nothing rests on it.
  bool CbcSettles(const ObjectiveBox& box, const std::vector<double>& weights,
                  double seconds) const {
    const auto cbc = MakeCbcSolver(problem_, MakeSparseSolver(problem_), [] {});
    return SolveWithin(seconds, *cbc, box, weights, stream_.stop()).ok();
  }

 private:
  std::unique_ptr<BoxSolver> MakeExact() const {
    stream_.NoteMethod(dense_ ? "dense" : "sparse");
    return dense_ ? MakeDenseSolver(problem_) : MakeSparseSolver(problem_);
  }

  std::unique_ptr<BoxSolver> MakeCbc() const {
    return MakeCbcSolver(
        problem_, MakeSparseSolver(problem_), [&stream = stream_] {
          stream.NoteMethod("cbc");
          stream.NoteTolerance(
              "CBC solved some subproblems: every point is exactly feasible, "
              "but "
              "that none is dominated or missing rests on its tolerances; the "
              "method \"exact\" avoids it");
        });
  }

  const Model& problem_;
  const DiscreteOptions& options_;
  FrontStream& stream_;
  const bool dense_;
  const bool cbc_;
  bool cbc_only_;
};

// With rational data, the relaxation's ray leads on from any integer solution.
absl::StatusOr<Ending> UnboundedOrInfeasible(Model problem, int objective,
                                             const DiscreteOptions& options,
                                             FrontStream& stream) {
  problem.objectives = {Objective()};
  if (!Presolve(problem)) return Ending{Outcome::kInfeasible};
  PARETO_ASSIGN_OR_RETURN(const auto solution,
                          Engines(problem, options, stream)
                              .Make()
                              ->Solve(ObjectiveBox(1), {0}, stream.stop()));
  return solution ? Ending{Outcome::kUnbounded, objective}
                  : Ending{Outcome::kInfeasible};
}

absl::Status RunMethods(const Model& problem, int threads, Engines& engines,
                        FoundFront& found) {
  FrontStream& stream = found.stream();
  const ObjectiveGrid& grid = found.grid();
  const BoxSolverFactory make_solver = [&] { return engines.Make(); };
  if (grid.size() > kMaxObjectivesForZones) {
    stream.NoteMethod("box-search");
    return SearchBoxes(problem, make_solver, threads, found);
  }
  if (engines.uses_dense() && grid.is_exact() && grid.is_bounded()) {
    ZoneSearchOptions options{.threads = threads};
    if (engines.may_use_cbc()) {
      options.is_rival_faster = [&](const ObjectiveBox& box, double seconds) {
        return engines.CbcSettles(box, grid.Weights(), seconds);
      };
    }
    stream.NoteMethod("zone-search");
    absl::Status status = SearchZones(problem, options, found);
    if (!absl::IsAborted(status)) return status;
    engines.UseOnlyCbc();
  }
  stream.NoteMethod("zone-by-zone");
  return SolveZoneByZone(make_solver, threads, found);
}

// The objectives that can have no grid without a default step.
std::vector<int> ObjectivesWithoutStep(const Model& problem,
                                       const std::vector<double>& steps) {
  std::vector<int> objectives;
  for (int k = 0; k < steps.size(); ++k) {
    if (steps[k] == 0 && !ValueSpacing(problem, problem.objectives[k].terms)) {
      objectives.push_back(k);
    }
  }
  return objectives;
}

}  // namespace

absl::StatusOr<std::optional<int>> FindUnboundedObjective(
    const Model& problem, const StopSignal& stop) {
  std::unique_ptr<ExactLp> lp;
  for (int k = 0; k < problem.objectives.size(); ++k) {
    const std::vector<Term>& terms = problem.objectives[k].terms;
    if (std::isfinite(ValueRange(problem, terms).lower)) continue;
    if (lp == nullptr) lp = std::make_unique<ExactLp>(problem);
    PARETO_ASSIGN_OR_RETURN(const ExactLpResult result,
                            lp->Minimize(DecimalTerms(terms), stop));
    if (result.status == LpStatus::kUnbounded) return k;
  }
  return std::nullopt;
}

absl::StatusOr<Ending> FindDiscreteFront(Model problem,
                                         const DiscreteOptions& options,
                                         FrontStream& stream) {
  if (!Presolve(problem)) return Ending{Outcome::kInfeasible};
  PARETO_ASSIGN_OR_RETURN(const std::optional<int> unbounded,
                          FindUnboundedObjective(problem, stream.stop()));
  if (unbounded) {
    return UnboundedOrInfeasible(std::move(problem), *unbounded, options,
                                 stream);
  }

  Engines engines(problem, options, stream);
  std::vector<double> steps = options.steps;
  steps.resize(problem.objectives.size());
  PayoffTable table;
  if (const auto missing = ObjectivesWithoutStep(problem, steps);
      !missing.empty()) {
    PARETO_ASSIGN_OR_RETURN(
        table, FindPayoffTable(problem, *engines.Make(), stream.stop()));
    if (table.solutions.empty()) return Ending{Outcome::kInfeasible};
    const std::vector<double> defaults = DefaultSteps(table);
    if (options.steps.empty()) steps = defaults;
    for (const int k : missing) steps[k] = defaults[k];
  }
  const ObjectiveGrid grid(problem, steps);
  if (std::ranges::max(steps) > 0) {
    for (int k = 0; k < steps.size(); ++k) {
      steps[k] = std::max(steps[k], NearestDouble(grid.unit(k)));
    }
    stream.NoteSteps(steps, /*blended=*/false);
  }

  FoundFront found(problem, grid, stream);
  for (const ExactVector& solution : table.solutions) {
    PARETO_RETURN_IF_ERROR(found.Add(solution).status());
  }
  PARETO_RETURN_IF_ERROR(RunMethods(problem, options.threads, engines, found));
  return Ending{found.size() > 0 ? Outcome::kComplete : Outcome::kInfeasible};
}

}  // namespace pareto
