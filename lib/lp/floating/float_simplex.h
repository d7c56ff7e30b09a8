#ifndef PARETO_LP_FLOATING_FLOAT_SIMPLEX_H_
#define PARETO_LP_FLOATING_FLOAT_SIMPLEX_H_

#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

// The revised simplex method in doubles, on the scaled form: dual pivots until
// the basis is feasible, then primal ones, both by steepest edge. It only
// proposes a basis, and proves nothing. Unlike a general solver it keeps its
// factors and weights between calls, so a call costs little but its pivots.
class FloatSimplex {
 public:
  enum class Result { kOptimal, kInfeasible, kUnbounded, kGaveUp };

  FloatSimplex(const StandardForm& form, Basis& basis)
      : form_(form), basis_(basis) {}

  Result Minimize(const WholeTerms& cost, const StopSignal& stop);

  // See HybridSimplex::Approach.
  WholeTerms Approach(const WholeTerms& cost, const Integer& level,
                      bool gradually, const StopSignal& stop);

  // See HybridSimplex::EjectFixed.
  bool EjectFixed();

  // After kInfeasible, the basic variable that cannot reach its bounds. After
  // kUnbounded, the nonbasic one that can move for ever.
  int culprit() const { return culprit_; }

  // After kOptimal: refines the solution, and returns whether the residuals
  // of its equations, bounds and reduced costs are all within `tolerance`.
  bool CheckResiduals(double tolerance);
  // After kOptimal: the unscaled value of the variable at a basic position.
  double BasicValue(int position) const;
  // After kOptimal: the movable variables whose reduced cost is about zero.
  std::vector<int> Ties();

 private:
  static constexpr double kCostTolerance = 1e-11;
  static constexpr double kPivotTolerance = 1e-9;
  static constexpr double kSmallestWeight = 1e-4;

  struct Step {
    int position = -1;  // Of the variable that blocks; -1 if none does.
    double length = 0;
    bool degenerate = false;
  };

  using Terms = std::vector<SparseEntry<double>>;

  int SetCost(const WholeTerms& cost);
  Result Optimize(const StopSignal& stop);
  bool RefineValues(double tolerance);
  bool Refresh();
  void ComputeValues();
  void ComputeReducedCosts(const Terms& cost, std::vector<double>& reduced);
  void ComputeReducedCosts() { ComputeReducedCosts(cost_, reduced_costs_); }
  void SolveColumn(int variable);
  void MoveValues(double change);
  void SolveRow(int position);
  bool PivotIsAccurate(int position, int entering) const;
  void Pivot(int position, int entering, double change, Place place);
  double Violation(int position) const;
  double Random() { return 1 + random_() * 0x1p-31; }
  bool OutOfPivots(const StopSignal& stop);

  // These return nullopt if the factors must be refreshed before they go on.
  std::optional<Result> RunPrimal(const StopSignal& stop);
  std::optional<Result> RunDual(const StopSignal& stop);

  // In primal_steps.cc.
  void ResetEdgeWeights();
  Step PrimalRatioTest(double direction);
  Step BreakTie(double direction);
  double SolveOverlaps(int entering);
  void UpdateEdgeWeights(int position, int entering, double weight);

  // In dual_steps.cc.
  void ShiftCosts();
  int ChooseLeaving() const;
  int DualRatioTest(double direction);
  void UpdateRowWeights(int position);

  // In sliding_steps.cc.
  double NextStride();
  bool IsBelow(const Terms& cost, double level) const;
  WholeTerms ShortCost() const;

  const StandardForm& form_;
  Basis& basis_;
  SparseLu<double>* factors_ = nullptr;
  // The versions of the basis at which the values were last computed, and
  // refined, and at which an optimum was last reached.
  int64_t values_version_ = -1;
  int64_t refined_version_ = -1;
  int64_t optimal_version_ = -1;
  int64_t budget_ = 0;
  int culprit_ = -1;
  double tolerance_ = 0;  // On bounds.
  std::minstd_rand random_;

  // By basic position.
  std::vector<double> values_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> column_;  // The entering column, solved.
  std::span<const int> column_nonzeros_;
  std::vector<int> column_buffer_;
  std::vector<double> row_weights_;
  // The infinitesimal distance from its bound that a degenerate variable is
  // imagined to have; 0 until it is needed.
  std::vector<double> rooms_;
  std::vector<int> blockers_;

  // By row.
  std::vector<double> inverse_row_;
  std::vector<double> work_;

  Terms cost_;
  Terms unheld_cost_;  // The last that was minimised with no variable held.

  // By variable, and padded.
  std::vector<double> reduced_costs_;
  std::vector<double> goal_costs_;  // Reduced, for the cost being approached.
  std::vector<double> edge_weights_;
  std::vector<uint8_t> in_reference_;  // Edges are measured in these only.
  bool edge_weights_valid_ = false;
  std::vector<double> pivot_row_;
  std::vector<double> overlaps_;  // All zero between uses.
  std::vector<int> candidates_;
};

}  // namespace pareto

#endif  // PARETO_LP_FLOATING_FLOAT_SIMPLEX_H_
