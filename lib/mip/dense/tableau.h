// The node LP of the zone search, on a dense tableau:
//
//   minimise t  subject to  C x - t <= v,  L <= A x <= U,  l <= x <= u,
//
// where v is the corner of a zone and every row is scaled. The node holds no
// point of the zone if t > 0. Another zone or a branch changes only bounds, so
// dual simplex restarts warm.
//
// Nothing that the simplex says is trusted. It only suggests multipliers, from
// which Certify() derives a bound on the original rows, with an allowance for
// every rounding error (Neumaier and Shcherbina, 2004).

#ifndef PARETO_MIP_DENSE_TABLEAU_H_
#define PARETO_MIP_DENSE_TABLEAU_H_

#include <array>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <vector>

#include "pareto/mip/dense/tableau_kernel.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

// An array that grows without keeping or clearing its contents.
class AlignedDoubles {
 public:
  double* Reserve(size_t size);
  double* data() const { return data_.get(); }
  size_t capacity() const { return capacity_; }

 private:
  struct Free {
    void operator()(double* data) const { std::free(data); }
  };

  std::unique_ptr<double, Free> data_;
  size_t capacity_ = 0;
};

struct SparseRows {
  std::vector<int> starts;
  std::vector<Term> terms;
};

// The scaled rows, objectives first, over the variables not yet removed.
struct DenseRows {
  struct Row {
    double scale = 1;   // The model's row was divided by this.
    double offset = 0;  // What the removed variables add.
    // Times a multiplier, covers the rounding errors that the row brings in.
    double error = 0;
  };
  struct Column {
    int variable = 0;  // In the model.
    bool is_integer = false;
  };
  struct Removed {
    int variable = 0;
    double value = 0;
  };

  double* row(int i) const {
    return coefficients.data() + static_cast<int64_t>(i) * width;
  }

  int num_objectives = 0;
  int width = 0;
  AlignedDoubles coefficients;
  SparseRows sparse;  // The constraints again, if the tableau is tall.
  std::vector<Row> rows;
  std::vector<Column> columns;
  std::vector<Removed> removed;  // Integer variables with a nonzero value.
};

// Every solution x in a node has sum(weights[k] * (C x)[k]) >= level.
struct Hyperplane {
  std::array<double, kMaxObjectives> weights;
  double level = 0;
};

class Tableau {
 public:
  // Buffers that the tableaus of one thread share.
  struct Workspace {
    const TableauKernel* kernel = &CurrentTableauKernel();
    AlignedDoubles ratios;
    AlignedDoubles reduced_costs;
    std::vector<const double*> rows;
    std::vector<double> multipliers;
    std::vector<int> columns;
    std::vector<int> kept_variables;
    std::vector<int> kept_rows;
    std::vector<int> new_index;
    std::vector<double> values;
  };

  explicit Tableau(Workspace& workspace) : workspace_(workspace) {}

  // Starts from a model whose variables all have finite bounds. Objective k is
  // divided by scales[k]. Aim() must follow.
  void Load(const Model& model, const std::vector<double>& scales);

  // The copy refers to rows that `other` may own.
  void CopyFrom(const Tableau& other);
  // Copies `other` without its fixed variables and its redundant rows.
  void CompactFrom(const Tableau& other);
  bool WorthCompacting() const;

  // Returns to the slack basis, which clears the accumulated rounding errors.
  void Restart();
  // Frees all but any rows that `heir` refers to. Only a copy may come next.
  void Release(const Tableau& heir);
  size_t bytes() const;

  // The bounds of the integer variables, by their index in the model.
  void GetIntegerBounds(std::vector<Interval>& bounds) const;
  void SetIntegerBounds(const std::vector<Interval>& bounds);

  // Sets the scaled corner v.
  void Aim(const double* corner);
  // Narrows a variable that is basic in `row`.
  void SetRowBounds(int row, double lower, double upper);
  // Narrows any variable. Slower.
  void SetBounds(int variable, double lower, double upper);

  // Narrows other integer variables, now that this one's lower bound has been
  // raised, or else its upper one lowered. Returns false if a row cannot hold.
  bool Propagate(int variable, bool raised);

  // Moves the finite lower side of a constraint that has no upper one. Only for
  // a tableau that was loaded, not compacted.
  void SetConstraintLower(int constraint, double lower);

  // Whether it has enough sparse inequalities to make the next two pay.
  bool is_tall() const { return !rows_->sparse.starts.empty(); }
  // Takes the rows that are far from their sides out of the simplex.
  void DropLooseRows();
  // Returns whether the solution broke any of those, and Solve() must go on.
  bool RestoreBrokenRows();

  // Lets a loaded tableau leave out columns. It can then be the source of
  // CompactFrom(), which fixes their variables, but not of CopyFrom().
  void AllowIdleColumns();
  // Sets reduced_costs() quickly, with no certificate. Returns whether a column
  // that is left out would lower the cost.
  bool PriceIdleColumns() const;
  // Roughly the reduced cost that `count` variables are within, and at least 0.
  double EstimateNthReducedCost(int count) const;
  // Leaves out just the integer variables that are at their lower bounds, with
  // reduced_costs() above `cost`.
  void KeepColumnsUpTo(double cost);

  SimplexResult Solve(double cutoff, int max_pivots) {
    return workspace_.kernel->solve(arrays_, cutoff, max_pivots,
                                    workspace_.ratios.data());
  }
  Penalties FindPenalties(int row) const {
    return workspace_.kernel->penalties(arrays_, row);
  }

  // Derives a valid hyperplane from the current basis, whatever its state.
  void Certify(Hyperplane& plane) const;
  // The multipliers that combine rows() into a row of the tableau.
  void GetMultipliers(int row, double* multipliers) const;
  // By variable, as of the last Certify().
  const double* reduced_costs() const {
    return workspace_.reduced_costs.data();
  }
  // Whether the row named by SimplexStatus::kInfeasible proves it.
  bool CertifyInfeasible(int row) const;
  // Narrows the integer variables that would lift the hyperplane of the last
  // Certify() by more than `gap`.
  void TightenByReducedCosts(double gap);

  // Sets values[j] for each variable j of rows().columns.
  void GetValues(std::vector<double>& values) const;

  const TableauArrays& arrays() const { return arrays_; }
  const DenseRows& rows() const { return *rows_; }
  // Of one of rows(), scaled. An objective's upper side is the corner aimed at.
  Interval Sides(int row) const {
    return {arrays_.lower[arrays_.first_slack + row],
            arrays_.upper[arrays_.first_slack + row]};
  }
  double cost() const { return arrays_.value[0]; }
  // Counts the dropped ones too.
  int num_rows() const { return rows_->rows.size(); }
  int num_variables() const { return rows_->columns.size(); }
  bool IsInteger(int variable) const {
    return variable < arrays_.first_slack &&
           rows_->columns[variable].is_integer;
  }

 private:
  static constexpr int kDropped = INT_MIN;  // As the position of a slack.

  int Padded(int size) const;
  void Allocate(const DenseRows& rows, int num_columns);
  void PadArrays();
  void SetColumn(int column, int variable, double direction);
  void SetRow(int row, int variable, double value);
  void SetColumnBounds(int column, double lower, double upper);
  bool PropagateSide(int row, double sign, bool& has_positions);
  double ColumnValue(int column) const;
  void MoveColumn(int column, double step);
  double LevelOfMultipliers() const;
  void RestoreRow(int i, double activity);
  double CombineEntry(int variable, const double* multipliers) const;
  void FindPlaces() const;
  void CompactSparseRows(const Tableau& other);
  void ChooseWhatToKeep(const Tableau& other);
  bool IsRedundant(int row) const;
  void CompactRows(const Tableau& other);

  Workspace& workspace_;
  const DenseRows* rows_ = nullptr;  // own_rows_, or those of an ancestor.
  DenseRows own_rows_;
  TableauArrays arrays_;
  AlignedDoubles matrix_;
  AlignedDoubles numbers_;  // The other arrays of doubles, end to end.
  std::vector<int> indices_;
  // With idle columns: the rows by variable, and room to change the columns.
  SparseRows by_variable_;
  AlignedDoubles spare_matrix_;
  int num_numbers_ = 0;
  int num_fixed_ = 0;  // A running estimate, for WorthCompacting().
};

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_TABLEAU_H_
