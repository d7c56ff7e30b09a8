#include "pareto/front/engines.h"

#include <algorithm>
#include <utility>

#include "pareto/mip/dense/dense_solver.h"
#include "pareto/mip/dense/dense_tree.h"
#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/outside/cbc_solver.h"
#include "pareto/mip/sparse/sparse_solver.h"

namespace pareto {
namespace {

// How long an engine may spend on one box before the next one gets a turn.
constexpr double kDenseSeconds = 0.05;
constexpr double kSparseSeconds = 10;

constexpr char kCbcWarning[] =
    "CBC solved some subproblems: every point is exactly feasible, but that "
    "none is dominated or missing rests on its tolerances; the method "
    "\"exact\" avoids it";

// Many continuous variables behind integer ones are typically flows with
// switches, whose LP is weak without cuts. With more objectives, the dense
// engine makes up for that by searching many zones at once.
bool NeedsCuts(const Model& problem) {
  constexpr int kManyVariables = 30;
  return problem.objectives.size() <= 2 &&
         std::ranges::count(problem.variables, false, &Variable::is_integer) >=
             kManyVariables;
}

std::unique_ptr<BoxSolver> MakeCbc(const Model& problem, FrontStream& stream,
                                   bool is_trial) {
  CbcHooks hooks;
  if (!is_trial) {
    hooks.on_use = [&stream] { stream.NoteMethod("cbc"); };
    hooks.on_trust = [&stream] { stream.NoteTolerance(kCbcWarning); };
  }
  return MakeCbcSolver(problem, MakeSparseSolver(problem), std::move(hooks));
}

}  // namespace

Engines::Engines(const Model& problem, Engine engine, FrontStream& stream,
                 SolverWrapper wrap)
    : problem_(problem),
      stream_(stream),
      wrap_(std::move(wrap)),
      dense_((engine == Engine::kAuto || engine == Engine::kExact) &&
             SuitsDenseTree(problem) && !NeedsCuts(problem)),
      cbc_((engine == Engine::kAuto || engine == Engine::kCbc) &&
           std::ranges::any_of(problem.variables, &Variable::is_integer) &&
           SuitsCbc(problem)),
      cbc_only_(cbc_ && engine == Engine::kCbc) {}

std::unique_ptr<BoxSolver> Engines::Make() const {
  std::unique_ptr<BoxSolver> solver;
  if (cbc_only_) {
    solver = MakeCbc(problem_, stream_, /*is_trial=*/false);
  } else if (dense_) {
    stream_.NoteMethod("dense");
    solver =
        MakeEscalatingSolver(MakeDenseSolver(problem_),
                             SparseFactory(/*is_trial=*/false), kDenseSeconds);
  } else {
    solver = SparseFactory(/*is_trial=*/false)();
  }
  return wrap_ ? wrap_(std::move(solver)) : std::move(solver);
}

bool Engines::OthersSettle(const ObjectiveBox& box,
                           const std::vector<double>& weights,
                           double seconds) const {
  const auto solver = SparseFactory(/*is_trial=*/true)();
  return SolveWithin(seconds, *solver, box, weights, stream_.stop()).ok();
}

BoxSolverFactory Engines::SparseFactory(bool is_trial) const {
  return [&problem = problem_, &stream = stream_, cbc = cbc_, is_trial] {
    if (!is_trial) stream.NoteMethod("sparse");
    std::unique_ptr<BoxSolver> sparse = MakeSparseSolver(problem);
    if (!cbc) return sparse;
    return MakeEscalatingSolver(
        std::move(sparse),
        [&problem, &stream, is_trial] {
          return MakeCbc(problem, stream, is_trial);
        },
        kSparseSeconds);
  };
}

}  // namespace pareto
