#include "pareto/front/engines.h"

#include <algorithm>
#include <span>
#include <utility>

#include "pareto/mip/dense/dense_solver.h"
#include "pareto/mip/dense/dense_tree.h"
#include "pareto/mip/escalating_solver.h"
#include "pareto/mip/outside/cbc_proposer.h"
#include "pareto/mip/outside/highs_proposer.h"
#include "pareto/mip/sparse/sparse_solver.h"

namespace pareto {

struct BackEnd {
  const char* name;
  bool (*suits)(const Model& problem, double mip_gap);
  std::unique_ptr<BoxSolver> (*make)(const Model& problem,
                                     const OutsideUse& use);
  // Its counted work on one box before the next back end gets a turn.
  double turn_seconds = 0;
  // How a warning names it, if it is another solver.
  const char* title = nullptr;
};

namespace {

// With a gap, the caller has asked for speed, and only another solver uses it.
constexpr double kLongestTurnWithGap = 0.25;

// Many continuous variables behind integer ones are typically flows with
// switches, whose LP is weak without cuts. With more objectives, the dense
// engine makes up for that by searching many zones at once.
bool NeedsCuts(const Model& problem) {
  constexpr int kManyVariables = 30;
  return problem.objectives.size() <= 2 &&
         std::ranges::count(problem.variables, false, &Variable::is_integer) >=
             kManyVariables;
}

std::unique_ptr<BoxSolver> Checked(const Model& problem,
                                   std::unique_ptr<Proposer> proposer,
                                   const OutsideUse& use) {
  return MakeOutsideSolver(
      problem, std::move(proposer),
      [&problem] { return MakeSparseSolver(problem); }, use);
}

constexpr BackEnd kDense = {
    .name = "dense",
    .suits =
        [](const Model& problem, double) {
          return SuitsDenseTree(problem) && !NeedsCuts(problem);
        },
    .make = [](const Model& problem,
               const OutsideUse&) { return MakeDenseSolver(problem); },
    .turn_seconds = 0.05};

constexpr BackEnd kSparse = {
    .name = "sparse",
    .suits = [](const Model&, double) { return true; },
    .make = [](const Model& problem,
               const OutsideUse&) { return MakeSparseSolver(problem); },
    .turn_seconds = 5};

constexpr BackEnd kHighs = {
    .name = "highs",
    .suits =
        [](const Model& problem, double mip_gap) {
          return mip_gap > 0 ? SuitsHighs(problem)
                             : SuitsHighsWithoutGap(problem);
        },
    .make =
        [](const Model& problem, const OutsideUse& use) {
          return Checked(problem, MakeHighsProposer(problem, use), use);
        },
    .title = "HiGHS"};

constexpr BackEnd kCbc = {
    .name = "cbc",
    .suits = [](const Model& problem, double) { return SuitsCbc(problem); },
    .make =
        [](const Model& problem, const OutsideUse& use) {
          return Checked(problem, MakeCbcProposer(problem), use);
        },
    .title = "CBC"};

// Those that suit the problem take turns. The sparse engine does if none does.
std::vector<const BackEnd*> ChainOf(Engine engine) {
  switch (engine) {
    case Engine::kAuto:
      return {&kDense, &kSparse, &kHighs};
    case Engine::kExact:
      return {&kDense, &kSparse};
    case Engine::kSparse:
      return {&kSparse};
    case Engine::kCbc:
      return {&kCbc};
    case Engine::kHighs:
      return {&kHighs};
  }
  return {};
}

OutsideUse UseOf(const BackEnd& back_end, const SingleSolves& single,
                 FrontStream& stream) {
  OutsideUse use{.mip_gap = single.mip_gap, .offsets = stream.Offsets()};
  use.on_use = [&] { stream.NoteOutsideSolver(back_end.name); };
  use.on_trust = [&](bool exactly_feasible) {
    stream.NoteTrust(back_end.title, exactly_feasible);
  };
  if (single.streams_candidates && stream.wants_candidates()) {
    use.on_candidate = [&stream](const std::vector<double>& values) {
      stream.AddCandidate(values).IgnoreError();
    };
  }
  return use;
}

std::unique_ptr<BoxSolver> MakeChain(std::span<const BackEnd* const> chain,
                                     const Model& problem,
                                     const SingleSolves& single,
                                     FrontStream& stream) {
  const BackEnd& first = *chain.front();
  if (first.title == nullptr) stream.NoteMethod(first.name);
  std::unique_ptr<BoxSolver> solver =
      first.make(problem, UseOf(first, single, stream));
  if (chain.size() == 1) return solver;
  return MakeEscalatingSolver(
      std::move(solver),
      [rest = std::vector(chain.begin() + 1, chain.end()), &problem, single,
       &stream] { return MakeChain(rest, problem, single, stream); },
      single.mip_gap > 0 ? std::min(first.turn_seconds, kLongestTurnWithGap)
                         : first.turn_seconds);
}

}  // namespace

Engines::Engines(const Model& problem, Engine engine, FrontStream& stream,
                 SolverWrapper wrap, SingleSolves single)
    : problem_(problem),
      stream_(stream),
      wrap_(std::move(wrap)),
      single_(single),
      chain_(ChainOf(engine)) {
  std::erase_if(chain_, [&](const BackEnd* back_end) {
    return !back_end->suits(problem, single.mip_gap);
  });
  if (chain_.empty()) chain_ = {&kSparse};
}

bool Engines::uses_dense() const { return chain_.front() == &kDense; }

std::unique_ptr<BoxSolver> Engines::Make() const {
  std::unique_ptr<BoxSolver> solver =
      MakeChain(chain_, problem_, single_, stream_);
  return wrap_ ? wrap_(std::move(solver)) : std::move(solver);
}

bool Engines::SparseSettles(const ObjectiveBox& box,
                            const std::vector<double>& weights,
                            double seconds) const {
  const auto solver = MakeSparseSolver(problem_);
  return SolveWithin(seconds, *solver, box, weights, stream_.stop()).ok();
}

bool SuitsEngine(const Model& problem, Engine engine) {
  return ChainOf(engine).front()->suits(problem, 0);
}

}  // namespace pareto
