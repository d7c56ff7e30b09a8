// The lexicographic dual simplex method with Gomory's fractional cuts, in whole
// numbers over one common denominator.
//
// Every nonbasic variable is a whole number that is not negative. The solution
// is the least in the order (cost, first variable, second variable, ...), with
// each variable counted from its cheaper bound. A cut only ever raises it in
// that order, which makes the method finite, and lets a cut be forgotten once
// it no longer binds. So the tableau keeps its size.

#ifndef PARETO_FRONT_PAPERS_CUT_TABLEAU_H_
#define PARETO_FRONT_PAPERS_CUT_TABLEAU_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/mip/solution_enumerator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class CutTableau {
 public:
  // Every variable must be an integer, with finite `bounds`. The cost is the
  // first objective, in units of its ValueSpacing().
  CutTableau(const Model& problem, const std::vector<Interval>& bounds);

  int num_columns() const { return starts_.size(); }

  // Pivots and cuts until the solution is feasible and whole. Returns false
  // once none is left.
  absl::StatusOr<bool> FindWholeOptimum(const StopSignal& stop);

  // The rest applies after that has returned true.
  ExactVector Solution() const;
  // A positive multiple of the change in the variables along a column's edge.
  ExactVector EdgeDirection(int column) const;
  // Visits the other whole solutions on that edge.
  absl::Status ScanEdge(int column, const SolutionVisitor& visit) const;
  // Dantzig's cut, which removes just that edge: the other nonbasic variables
  // add up to 1 or more. Returns false if nothing is left.
  bool CutOffEdge(int column);

 private:
  // A quantity's rate for each column, then its value, times denominator_.
  using Row = std::vector<Integer>;

  Row WholeRow(const ExactVector& terms, const Rational& constant) const;
  const Row& Distance(int variable) const { return rows_[1 + variable]; }
  bool HasLowerRatio(const Row& row, int column, int other) const;
  bool Enforce(const Row& row);
  Row GomoryCut(const Row& source) const;

  // Each variable is its start plus its direction times its distance.
  std::vector<Integer> starts_;
  std::vector<int> directions_;
  // The cost, each variable's distance, then the slacks. None may be negative.
  std::vector<Row> rows_;
  Integer denominator_ = 1;
};

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_CUT_TABLEAU_H_
