// A problem that grows by "one of these must hold" conditions on its
// objectives, each written with a binary variable for every alternative and
// big-M rows. The methods of Sylva and Crema, Lokman and Koksalan, and Lupsa
// share it.

#ifndef PARETO_FRONT_PAPERS_DISJUNCTIVE_PROGRAM_H_
#define PARETO_FRONT_PAPERS_DISJUNCTIVE_PROGRAM_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/model.h"

namespace pareto {

class DisjunctiveProgram {
 public:
  // The objectives must use integer variables only. Fails if one has no bound
  // to serve as M, or too many digits for the rows to be exact. The grid and
  // the stream must outlive the program.
  static absl::StatusOr<DisjunctiveProgram> Make(const Model& problem,
                                                 const ObjectiveGrid& grid,
                                                 FrontStream& stream,
                                                 SolverWrapper wrap);

  // From now on, a solution must lie at or below one of the corners.
  void RequireOneOf(const std::vector<GridPoint>& corners);
  void AddRow(Constraint row);

  // These answer in the problem's own variables. Ties in the last objective are
  // broken so that no other solution of the program dominates the answer.
  BoxAnswer MinimizeSum() const;
  BoxAnswer MinimizeLast() const;

 private:
  DisjunctiveProgram(const Model& problem, const ObjectiveGrid& grid,
                     FrontStream& stream, SolverWrapper wrap);
  BoxAnswer Trim(BoxAnswer answer) const;

  Model program_;
  int num_variables_;
  const ObjectiveGrid& grid_;
  FrontStream& stream_;
  SolverWrapper wrap_;
  // Of each objective, in the units of the grid.
  std::vector<std::vector<Term>> whole_terms_;
  GridPoint least_;
  GridPoint most_;
};

// For each of the first `count` objectives, the corner of the points that beat
// `shadow` in it.
std::vector<GridPoint> CornersBeating(GridView shadow, int count);

// A solution in `box` that is best in the last objective and, among those,
// nondominated. This second stage replaces the papers' "epsilon small enough".
BoxAnswer MinimizeLastObjective(const ExactEvaluator& evaluator,
                                BoxSolver& solver, const ObjectiveBox& box,
                                const std::vector<double>& weights,
                                const StopSignal& stop);

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_DISJUNCTIVE_PROGRAM_H_
