#ifndef PARETO_MIP_SPARSE_ROW_POOL_H_
#define PARETO_MIP_SPARSE_ROW_POOL_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "pareto/lp/floating/node_simplex.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// Every row that an LP may need: first the objectives, then the constraints,
// then cuts. Most rows of a large model never bind, so the simplex holds only
// those that were violated at some time and have been tight lately. The pool
// also scales them. The simplex must outlive it.
class RowPool {
 public:
  struct Row {
    int begin = 0;  // Of its terms.
    int end = 0;
    Interval sides;
    double scale = 1;      // The simplex has the row times this power of two.
    int simplex_row = -1;  // Negative while the simplex lacks it.
    int64_t last_tight = 0;
    bool is_deferred = false;
    bool is_dormant = false;  // A cut that is kept only for some Basis.
  };

  // After so many solves without being tight, a row is not worth its cost.
  static constexpr int kIdleSolves = 30;

  // A basis of the simplex that outlasts changes to its rows.
  struct Basis {
    std::vector<int> basic_variables;
    std::vector<int> upper_variables;
    std::vector<int> tight_rows;  // Twice the id, plus 1 for the lower side.
  };

  RowPool(const Model& problem, NodeSimplex& simplex);

  // Powers of two. The simplex counts each variable in its unit.
  const std::vector<double>& units() const { return units_; }

  std::span<const Term> terms(const Row& row) const {
    return {terms_.data() + row.begin, terms_.data() + row.end};
  }
  const Row& row(int id) const { return rows_[id]; }
  // For each row of the simplex.
  const std::vector<int>& ids() const { return ids_; }

  void SetLimit(int objective, Interval sides);
  void AddCut(const Constraint& cut);

  // Where a handful of integer variables each switch hundreds of others, their
  // rows make every pivot dense, and a larger tree without them costs less.
  // Such rows are then left out for as long as one of those is fractional.
  bool defers_switch_rows() const { return !few_switches_.empty(); }

  // Hands the simplex rows that `values` violates. Returns whether there were
  // any.
  bool LoadViolatedRows(const std::vector<double>& values);
  // Call after each solve.
  void NoteTightRows();
  // Takes from the simplex the rows that have been slack for so many solves, if
  // they are enough to matter.
  void UnloadSlackRows(int solves);
  // Forgets the cuts that have been slack longest, if there are too many. Any
  // Basis but these is then void.
  void ForgetOldCuts(const std::vector<Basis*>& bases);

  Basis SaveBasis() const;
  void RestoreBasis(const Basis& basis);

 private:
  void Add(std::span<const Term> terms, Interval sides);
  void DeferSwitchRows(const Model& problem);
  std::vector<std::pair<double, int>> FindViolated(
      const std::vector<double>& values, bool deferred) const;
  void Load(int id);
  bool IsSlack(int simplex_row) const;

  NodeSimplex& simplex_;
  const std::vector<double> units_;
  std::vector<Term> terms_;
  std::vector<Row> rows_;
  std::vector<int> few_switches_;  // Empty unless their rows are deferred.
  int first_cut_ = 0;
  std::vector<int> ids_;
  int64_t solves_ = 0;
};

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_ROW_POOL_H_
