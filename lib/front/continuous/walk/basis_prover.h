// What a walk from basis to basis must prove at each: that it is feasible, for
// which weights it is optimal, and which bases lie across the facets of that
// cell. Signs come from enclosures where those can tell, and otherwise from
// exact solves. The objectives are the last rows, which have no bounds.
//
// A method that returns false has proven nothing, and the walk must end.

#ifndef PARETO_FRONT_CONTINUOUS_WALK_BASIS_PROVER_H_
#define PARETO_FRONT_CONTINUOUS_WALK_BASIS_PROVER_H_

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "pareto/front/continuous/walk/enclosure.h"
#include "pareto/front/continuous/walk/placement.h"
#include "pareto/front/continuous/walk/weight_cell.h"
#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/row_combiner.h"
#include "pareto/lp/exact/rational_simplex.h"
#include "pareto/lp/hybrid_simplex.h"

namespace pareto {

// What all threads of a walk share: a first basis, and two infinitesimal random
// changes to the program that break its ties and keep that basis optimal.
struct WalkStart {
  // The simplex must be at an optimum, and outlive the result. Returns nullopt
  // if the program does not suit a walk.
  static std::optional<WalkStart> Make(const HybridSimplex& simplex,
                                       int objectives,
                                       HybridSimplex::Proof proof);

  const StandardForm& form;
  PreciseForm precise;
  Basis basis;
  int objectives = 0;
  HybridSimplex::Proof proof = HybridSimplex::Proof::kAlways;
  Placement placement;
  Placement origin;  // Has each variable at a bound of 0, or else at kZero.
  // A cost that grows as any variable leaves the bound that it starts at.
  std::vector<int> tie_costs;
  // How far the bounds of each variable move apart. This needs no proof: it
  // only keeps the walk to few of the bases that share a vertex.
  std::vector<double> widenings;
  std::vector<double> inverse_norms;  // Of the scaled columns.
};

class BasisProver : private WeightCell::ExactRows {
 public:
  // What a neighbour knows of the largest entry of a basis's inverse. It is at
  // most `rough`, and at most `bound` plus `spread` times the largest in the
  // row of the variable `entered`, if there is one.
  struct Lineage {
    double bound = kInfinity;
    double rough = kInfinity;
    double spread = 0;
    int entered = -1;
  };
  struct Crossing {
    Placement basis;
    Lineage lineage;
    int back = -1;  // The variable whose facet leads back.
    bool same_vertex = false;
    // If so, there is no basis: beyond the facet, weighted sums are unbounded.
    bool endless = false;
  };

  BasisProver(const WalkStart& start, const StopSignal& stop);

  // Goes to a basis, which is enough for the exact values below.
  void MoveTo(const Placement& basis);
  // Must follow for the rest.
  bool BoundInverse(const Lineage& given);

  // Proves the basis feasible, and finds its vertex.
  bool ProveVertex();
  // Instead, if that is known.
  void SetVertex(const Placement& vertex) { vertex_ = vertex; }
  const Placement& vertex() const { return vertex_; }

  bool ProveCell();
  // Its rows are the nonbasic variables.
  const WeightCell& cell() const { return cell_; }
  // Whether that took exact solves.
  bool has_exact_duals() const { return has_exact_duals_; }

  // Pivots on a facet's variable. The result is proven to be a basis whose cell
  // has the same facet from the other side, but not yet to be feasible.
  bool Cross(int entering, Crossing& crossing);

  // Computes the values of the basic variables exactly.
  bool SolveExactly();
  // After that: the model's variables, and the objectives' logical ones.
  const ExactVector& ExactSolution();
  Fractions ExactObjectives() const;

  // After ProveVertex(): the nonzeros among the model's variables, each
  // correctly rounded, and bounds on the objectives' logical variables. Returns
  // false, which does not end the walk, if the enclosures are too wide.
  bool RoundSolution(std::vector<Term>& values, Fractions& low,
                     Fractions& high);
  // Returns whether it made them narrower.
  bool NarrowValues() { return values_.Refine(); }

 private:
  struct Blocker {
    int position;  // Or -1 for the entering variable itself.
    double rate;   // How fast it nears its bound.
    double ratio;
  };
  // A crossing of this basis, kept as the next move is likely to follow it.
  struct Edge {
    int entering = -1;
    bool rises = false;
    int position = -1;
    std::vector<double> rates;  // Of the basic variables.
    double radius = 0;
    Lineage lineage;
  };

  // A variable is at `place` whenever the causes are at theirs.
  struct Pin {
    Place place = Place::kBasic;
    std::vector<std::pair<int, Place>> causes;
  };

  // The exact row of a rising variable, whenever those that it moves are basic.
  struct Path {
    std::vector<int> moved;
    std::vector<Integer> row;
    bool listed = false;  // In idle_.
  };

  void Exchange(int entering, const Placement& target);
  void Pivot(int position, int entering, Place place, bool solved);
  bool CanUpdate() {
    return basis_.has_factors() && !basis_.Factors()->IsWorn();
  }
  void Price(int variable);
  bool IsAffordable();

  bool EncloseValues();
  std::optional<Place> Locate(int position, double radius) const;
  std::optional<Place> LocateByPin(int position);
  std::optional<Pin> MakePin(int position);
  bool LocateExactly(int position);

  double PricingError() const;
  void UpdateRows(const Edge& edge);
  bool EncloseRows(bool refined);
  bool FindCell();
  bool IsOpen(const Path& path) const;
  const Path* FindPath(int variable);
  int LaneShift(int objective) const;
  bool SolveExactDuals();
  bool GetExactRow(int index, std::vector<Integer>& row) override;

  bool ListBlockers(int entering);
  const Blocker& BreakTie(int entering);

  int first_objective() const { return form_.num_rows() - start_.objectives; }

  const WalkStart& start_;
  const StandardForm& form_;
  const StopSignal& stop_;
  Basis basis_;
  Placement placement_;
  int64_t moves_ = 0;
  std::vector<Edge> edges_;
  int num_edges_ = 0;
  const Edge* followed_ = nullptr;  // By the last move.

  // No entry of the basis's inverse is larger than inverse_bound_.
  double inverse_bound_ = kInfinity;
  double fresh_bound_ = 0;  // When last found from scratch, at fresh_move_.
  int64_t fresh_move_ = 0;

  Placement vertex_;
  Enclosure values_;
  bool has_values_ = false;
  std::unordered_map<int, Pin> pins_;
  bool has_short_values_ = false;  // When they were last solved for exactly.
  std::vector<double> drifts_;     // Of the values, by the widenings; or empty.

  // A row of the cell is a reduced cost times its factor, plus its offset.
  std::vector<double> row_factors_;
  std::vector<double> row_offsets_;
  RowCombiner combiner_;
  WeightCell::RoundedRows rows_;
  bool has_rows_ = false;
  bool may_refine_rows_ = false;
  // Rows with a larger error have lately left signs in doubt.
  double useful_error_ = 1;
  WeightCell cell_;

  RationalSimplex exact_;
  bool has_exact_duals_ = false;
  // For each objective and then the tie cost, with what puts them on one scale.
  std::vector<Fractions> duals_;
  std::vector<Integer> dual_factors_;
  std::unordered_map<int, Path> paths_;
  // Those that may change no objective, and raise the tie cost.
  std::vector<std::pair<const int, Path>*> idle_;
  ExactVector solution_;

  // Scratch space.
  Enclosure line_;  // A row of the inverse, or a solved column.
  std::vector<Enclosure::Known> knowns_;
  std::vector<int> entering_;
  std::vector<int> leaving_;
  std::vector<int> nonzeros_;
  std::vector<double> work_;
  std::vector<Blocker> blockers_;
  Fractions multipliers_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WALK_BASIS_PROVER_H_
