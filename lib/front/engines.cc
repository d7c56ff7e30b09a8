#include "pareto/front/engines.h"

#include <algorithm>
#include <utility>

#include "pareto/mip/cbc_solver.h"
#include "pareto/mip/dense_solver.h"
#include "pareto/mip/dense_tree.h"
#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/sparse_solver.h"

namespace pareto {
namespace {

// How long an exact engine may spend on one box before CBC gets a turn.
constexpr double kDenseSeconds = 3;
constexpr double kSparseSeconds = 2;

constexpr char kCbcWarning[] =
    "CBC solved some subproblems: every point is exactly feasible, but that "
    "none is dominated or missing rests on its tolerances; the method "
    "\"exact\" avoids it";

}  // namespace

Engines::Engines(const Model& problem, Engine engine, FrontStream& stream,
                 SolverWrapper wrap)
    : problem_(problem),
      stream_(stream),
      wrap_(std::move(wrap)),
      dense_((engine == Engine::kAuto || engine == Engine::kExact) &&
             SuitsDenseTree(problem)),
      cbc_((engine == Engine::kAuto || engine == Engine::kCbc) &&
           std::ranges::any_of(problem.variables, &Variable::is_integer) &&
           SuitsCbc(problem)),
      cbc_only_(cbc_ && engine == Engine::kCbc) {}

std::unique_ptr<BoxSolver> Engines::Make() const {
  std::unique_ptr<BoxSolver> solver = cbc_only_ ? MakeCbc() : MakeExact();
  if (cbc_ && !cbc_only_) {
    solver = MakeEscalatingSolver(std::move(solver), MakeCbc(),
                                  dense_ ? kDenseSeconds : kSparseSeconds);
  }
  return wrap_ ? wrap_(std::move(solver)) : std::move(solver);
}

bool Engines::CbcSettles(const ObjectiveBox& box,
                         const std::vector<double>& weights,
                         double seconds) const {
  const auto cbc =
      MakeCbcSolver(problem_, MakeSparseSolver(problem_),
                    {.on_use = [this] { stream_.NoteMethod("cbc"); }});
  return SolveWithin(seconds, *cbc, box, weights, stream_.stop()).ok();
}

std::unique_ptr<BoxSolver> Engines::MakeExact() const {
  stream_.NoteMethod(dense_ ? "dense" : "sparse");
  return dense_ ? MakeDenseSolver(problem_) : MakeSparseSolver(problem_);
}

std::unique_ptr<BoxSolver> Engines::MakeCbc() const {
  return MakeCbcSolver(
      problem_, MakeSparseSolver(problem_),
      {.on_use = [&stream = stream_] { stream.NoteMethod("cbc"); },
       .on_trust = [&stream = stream_] { stream.NoteTolerance(kCbcWarning); }});
}

}  // namespace pareto
