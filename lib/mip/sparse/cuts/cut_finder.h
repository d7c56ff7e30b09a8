#ifndef PARETO_MIP_SPARSE_CUTS_CUT_FINDER_H_
#define PARETO_MIP_SPARSE_CUTS_CUT_FINDER_H_

#include <optional>
#include <vector>

#include "pareto/mip/sparse/cuts/cut_point.h"
#include "pareto/mip/sparse/cuts/path_cuts.h"
#include "pareto/mip/sparse/cuts/rounding_cuts.h"
#include "pareto/mip/sparse/cuts/row_sum.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// Chooses the sums of rows to derive cuts from, and the cuts to keep. Each cut
// holds for every solution of the problem, so it serves in every box. The
// problem must outlive this object.
class CutFinder {
 public:
  // `units` has the typical size of each variable.
  CutFinder(const Model& problem, std::vector<double> units);

  // Cuts with an upper side that `values` violates, the deepest first. They
  // come from the problem's rows, and from the given sums of valid rows.
  std::vector<Constraint> Find(const std::vector<double>& values,
                               const std::vector<std::vector<Addend>>& sums,
                               const StopSignal& stop);

 private:
  struct Found {
    Constraint cut;
    double depth = 0;
  };
  enum class Kind { kRounding, kPath };

  Addend SideOf(int row, double multiplier) const;
  double Slack(int row, double sign) const;
  bool CancelOneVariable(Kind kind);
  bool IsNearFraction(int row) const;
  void Start(int row, double sign);
  bool Keep(std::optional<Constraint> cut);
  void FindRoundingCut(int row, double sign);
  void FindPathCuts(int row, double sign);
  std::vector<Constraint> Select();

  const Model& problem_;
  CutPoint point_;
  RoundingCuts rounding_;
  PathCuts path_;
  PathCuts last_demand_;
  std::vector<int> rows_;                   // Those fit to be added up.
  std::vector<std::vector<Term>> columns_;  // Term::variable is a row here.
  std::vector<double> row_sizes_;

  std::vector<double> activities_;
  std::vector<int> summed_rows_;
  std::vector<Addend> addends_;
  RowSum sum_;
  std::vector<Found> found_;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_CUTS_CUT_FINDER_H_
