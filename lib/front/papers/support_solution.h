// The state of the adaptive method (Gabasov): a solution together with a
// support, which is a basis whose nonbasic variables may lie anywhere within
// their bounds. It is a dense tableau in exact arithmetic, cheap to copy only
// for small programs.

#ifndef PARETO_FRONT_PAPERS_SUPPORT_SOLUTION_H_
#define PARETO_FRONT_PAPERS_SUPPORT_SOLUTION_H_

#include <optional>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Each row is a further variable, numbered after the structural ones. A
// variable in the support has a row of the tableau, and any other a column.
class SupportSolution {
 public:
  // How far a move can go, and the row that ends it; -1 if the column does.
  struct Block {
    Rational length;
    int row = -1;
  };

  // The structural variables start free, at 0 and outside the support.
  SupportSolution(int num_structurals, const std::vector<ExactVector>& rows);

  // The rows are the model's constraints, then its objectives without bounds.
  static SupportSolution Of(const Model& problem);

  int num_columns() const { return column_variables_.size(); }
  int num_rows() const { return row_variables_.size(); }
  int num_variables() const { return values_.size(); }
  int column_variable(int column) const { return column_variables_[column]; }
  int row_variable(int row) const { return row_variables_[row]; }
  // -1 for a variable in the support.
  int column_of(int variable) const { return columns_[variable]; }

  const Rational& value(int variable) const { return values_[variable]; }
  // The nonzeros among the structural variables.
  ExactVector Structurals() const;

  // The bound that a variable meets when it moves in `direction`, 1 or -1.
  const ExactBound& bound(int variable, int direction) const {
    return direction > 0 ? upper_[variable] : lower_[variable];
  }
  bool IsAt(int variable, int direction) const {
    return bound(variable, direction) == values_[variable];
  }
  bool IsFixed(int variable) const {
    return lower_[variable] && lower_[variable] == upper_[variable];
  }
  // The distance to that bound; nullopt if there is none.
  std::optional<Rational> Room(int variable, int direction) const;
  // Moves nothing, so the solution may become infeasible.
  void SetBounds(int variable, ExactBound lower, ExactBound upper);

  // The change in a row's variable for each unit of a column's.
  const Rational& rate(int row, int column) const {
    return rates_[row][column];
  }
  // The same, by column, for a sum of any variables: its reduced costs.
  std::vector<Rational> Rates(const ExactVector& sum) const;

  // Nullopt if nothing ends the move. Ties go to the lowest variable.
  std::optional<Block> FindBlock(int column, int direction) const;

  // Changes one column's variable, and the support's along with it.
  void Move(int column, const Rational& change);
  void MoveToOrigin();
  // Swaps the two variables. Doing so again undoes it.
  void Pivot(int row, int column);

 private:
  std::vector<std::vector<Rational>> rates_;
  std::vector<int> row_variables_;
  std::vector<int> column_variables_;
  // By variable.
  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<Rational> values_;
  std::vector<ExactBound> lower_;
  std::vector<ExactBound> upper_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_PAPERS_SUPPORT_SOLUTION_H_
