// The back ends that search one box, and the order in which they get a turn.

#ifndef PARETO_FRONT_ENGINES_H_
#define PARETO_FRONT_ENGINES_H_

#include <functional>
#include <memory>
#include <vector>

#include "pareto/front/front_stream.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"

namespace pareto {

struct BackEnd;

// Each names a chain of back ends; see the table in engines.cc.
enum class Engine {
  kAuto,
  kExact,  // As kAuto, but never another solver.
  kSparse,
  kCbc,
  kHighs,
};

// Wraps every BoxSolver, so that tests can make them fail.
using SolverWrapper =
    std::function<std::unique_ptr<BoxSolver>(std::unique_ptr<BoxSolver>)>;

// For a caller that streams what one solve finds, as the questions do.
struct SingleSolves {
  // As SolveOptions::mip_gap. Objectives past the stream's have no constant.
  double mip_gap = 0;
  // Whether better solutions are streamed as candidates during a long solve.
  // The stream's variables must be the first of the problem's.
  bool streams_candidates = false;
};

// Makes the BoxSolvers that suit a problem, and notes their use in the summary.
// The problem and the stream must outlive this object and its solvers.
class Engines {
 public:
  Engines(const Model& problem, Engine engine, FrontStream& stream,
          SolverWrapper wrap = nullptr, SingleSolves single = {});

  bool uses_dense() const;

  std::unique_ptr<BoxSolver> Make() const;

  // Whether the sparse engine settles the box in so much counted work. The
  // answer is thrown away, so nothing rests on it.
  bool SparseSettles(const ObjectiveBox& box,
                     const std::vector<double>& weights, double seconds) const;

 private:
  const Model& problem_;
  FrontStream& stream_;
  const SolverWrapper wrap_;
  const SingleSolves single_;
  std::vector<const BackEnd*> chain_;
};

// Whether the first back end of an engine can take the problem.
bool SuitsEngine(const Model& problem, Engine engine);

}  // namespace pareto

#endif  // PARETO_FRONT_ENGINES_H_
