// The dual simplex method in doubles, made for the nodes of a branch-and-cut
// tree: rows come and go, bounds change between solves, and a solve is only a
// few pivots, so nothing is set up again that can be kept. It uses steepest
// edge and a bound-flipping ratio test. It proves nothing; see NodeLp.
//
// The numbers should be scaled to about 1. Row i has a logical variable, number
// num_columns + i, which is minus the row's sum.

#ifndef PARETO_LP_FLOATING_NODE_SIMPLEX_H_
#define PARETO_LP_FLOATING_NODE_SIMPLEX_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "pareto/lp/algebra/basis_factors.h"
#include "pareto/lp/algebra/masked_vector.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

class NodeSimplex {
 public:
  enum class Status { kOptimal, kInfeasible, kUnbounded, kCutOff, kUnfinished };
  enum class Place : int8_t { kBasic, kLower, kUpper };

  static constexpr double kBoundTolerance = 1e-9;

  explicit NodeSimplex(int num_columns);

  int num_rows() const { return rows_.size(); }
  int logical(int row) const { return num_columns_ + row; }

  void AddRow(SparseLine entries, Interval sides);
  // Removes the marked rows, whose logicals must be basic. The rest move up.
  void RemoveRows(const std::vector<bool>& marked);
  void SetRowSides(int row, Interval sides) {
    SetBounds(logical(row), {-sides.upper, -sides.lower});
  }
  void SetBounds(int variable, Interval bounds) {
    const Interval old = bounds_[variable];
    if (bounds.lower != old.lower || bounds.upper != old.upper) {
      ChangeBounds(variable, bounds);
    }
  }
  void SetCosts(const std::vector<double>& costs);

  const std::vector<Place>& places() const { return state_.places; }
  // As many variables must be basic as there are rows.
  void SetPlaces(std::vector<Place> places);

  // Ends early once the cost passes `cutoff`.
  Status Solve(double cutoff, int max_pivots, const StopSignal& stop);

  // After kUnbounded: a variable went as far as the stand-in for its missing
  // bound. Moves those further out, or returns false if they are far enough.
  bool WidenFarBounds();

  // Between these two, bounds may change and Solve() may run. The second goes
  // back to the first, once the caller has restored the bounds.
  void BeginTrial();
  void EndTrial();

  double cost() const { return state_.cost; }
  double value(int variable) const { return state_.values[variable]; }
  int64_t pivots() const { return pivots_; }

  // By row. After kInfeasible, a direction in which the duals can go for ever.
  const std::vector<double>& Duals();
  const std::vector<double>& ray() const { return inverse_row_.values(); }
  // The multiples of the rows that add up to a basic variable's tableau row.
  const std::vector<double>& InverseRow(int variable);

 private:
  static constexpr double kCostTolerance = 1e-10;

  // What a trial must restore.
  struct State {
    // By variable.
    std::vector<Place> places;
    std::vector<int8_t> moves;  // The way it can go; 0 if basic or fixed.
    std::vector<double> values;
    std::vector<double> reduced_costs;
    std::vector<double> weights;  // Of steepest edge, if basic.
    std::vector<int> positions;   // If basic.
    // By position in the basis.
    std::vector<int> basics;
    MaskedVector excesses;  // The squared distance from its bounds.
    double cost = 0;
  };

  struct Candidate {
    int variable;
    double rate;   // At which its reduced cost nears zero.
    double ratio;  // The dual step that takes it there.
  };

  void NoteExcess(int position) {
    const int j = state_.basics[position];
    const double excess = std::max(bounds_[j].lower - state_.values[j],
                                   state_.values[j] - bounds_[j].upper);
    state_.excesses.Set(position,
                        excess > kBoundTolerance ? excess * excess : 0);
  }

  // In node_simplex.cc.
  void ChangeBounds(int variable, Interval bounds);
  void Seat(int variable, Place place);
  void SeatByReducedCost(int variable);
  void AddColumn(int variable, double factor, MaskedVector& sum) const;
  void ResizeVectors();
  void Factorize();
  void FindIdleVariables();
  int PutIdleLast(SparseLine& row) const;
  void ComputeReducedCosts();
  void ComputeValues();
  void ApplyMoves();
  void Prepare();
  bool RestsOnFarBound() const;

  // In node_pivots.cc.
  int ChooseLeaving() const;
  void ComputePivotRow(int position);
  void CollectCandidates(double sign, double slope);
  std::optional<Candidate> RatioTest(double sign, double slope);
  void UpdateWeights(int position, int entering);
  void Pivot(int position, const Candidate& entering, double sign);
  std::optional<Status> Iterate();

  const int num_columns_;
  std::vector<SparseLine> rows_;
  std::vector<SparseLine> columns_;
  // A variable that was fixed and nonbasic when the reduced costs were computed
  // is idle. Pivots skip it: it comes after the live entries of its rows.
  std::vector<uint8_t> is_idle_;
  std::vector<int> live_sizes_;  // By row.
  std::vector<Interval> bounds_;
  std::vector<double> costs_;
  BasisFactors factors_;
  State state_;
  int64_t pivots_ = 0;
  // Stands in for a missing bound, so that every basis can be dual feasible.
  double far_bound_ = 1e6;

  // What is out of date. Each implies those after it.
  bool needs_factors_ = true;
  bool needs_reduced_costs_ = true;
  bool needs_values_ = true;
  // By row: the effect of nonbasic moves that the basics have yet to follow.
  MaskedVector moved_;
  bool has_moved_ = false;

  State before_trial_;
  int changes_before_trial_ = -1;  // Negative outside a trial.

  // Of the current pivot.
  MaskedVector inverse_row_;
  std::vector<double> pivot_row_;  // By variable; zero between pivots.
  std::vector<int> pivot_row_nonzeros_;
  int pivot_row_size_ = 0;
  double inverse_row_norm_ = 0;  // Squared.
  MaskedVector column_;
  std::vector<Candidate> candidates_;
  std::vector<Candidate> passed_;  // Those that flip to their other bound.
  MaskedVector duals_;
};

}  // namespace pareto

#endif  // PARETO_LP_FLOATING_NODE_SIMPLEX_H_
