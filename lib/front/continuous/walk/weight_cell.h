// The cell of a basis: the weights of the objectives for which it is optimal.
//
// With p objectives, these are the w that add up to 1 and satisfy
// a . w + e b >= 0 for each of the rows (a, b), where e is positive and
// infinitesimal. Walls keep each weight above a large multiple of e. If the b
// are random, no more than p - 1 of these constraints meet in a point, however
// the a are tied.
//
// The cell is cut from the simplex of all weights, one row at a time. Which
// side of a row a corner lies on is decided in floating point if proven error
// bounds allow, and otherwise in whole numbers.

#ifndef PARETO_FRONT_CONTINUOUS_WALK_WEIGHT_CELL_H_
#define PARETO_FRONT_CONTINUOUS_WALK_WEIGHT_CELL_H_

#include <array>
#include <deque>
#include <utility>
#include <vector>

#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/model/rational.h"

namespace pareto {

class WeightCell {
 public:
  // Stands for each coefficient of a row that is to be ignored.
  static constexpr double kIgnored = 1e300;

  class ExactRows {
   public:
    virtual ~ExactRows() = default;
    // Sets `row` to a positive multiple of (a, b), or returns false.
    virtual bool GetExactRow(int index, std::vector<Integer>& row) = 0;
  };

  // Coefficient k of row j is rows[k][j], which is at most `largest` in
  // magnitude and within `error` of a_k. The arrays are padded as in
  // vector_kernels.h.
  struct RoundedRows {
    std::vector<std::vector<double>> rows;
    double largest = 0;
    double error = 0;
  };

  // Leaves `rounded` as it was. Returns false if the cell is empty, the b leave
  // a tie, an exact row is refused, or there are over a hundred facets.
  bool Find(RoundedRows& rounded, ExactRows& exact);

  // The rows that are facets of the cell.
  const std::vector<int>& facets() const { return facets_; }
  // Whether the cell has an interior even when e is 0.
  bool is_solid() const { return solid_; }

 private:
  using Point = std::array<double, kMostWeights>;
  using Slots = unsigned __int128;  // A set of constraints.

  struct Constraint {
    int row = -1;  // Or -1 for a wall.
    Point rounded = {};
    double norm = 0;  // The sum of the magnitudes of that.
    bool has_exact = false;
    std::vector<Integer> exact;
  };
  struct Corner {
    Point weights = {};  // For e = 0, each to within `error`.
    double error = 0;
    Slots slots = 0;       // The p - 1 constraints that it lies on.
    int exact = -1;        // Its place in exact_corners_, if any.
    bool settled = false;  // Whether it is known to satisfy all rows.
    bool sharp = false;    // Whether Sharpen() has been tried.
    // Against the constraint at hand.
    bool inside = false;
    double slack = 0;
  };
  // The weights are (base + e drift) / denominator.
  struct ExactCorner {
    std::vector<Integer> base;
    std::vector<Integer> drift;
    Integer denominator;
  };

  void StartFromSimplex();
  void Settle(int corner);
  double Tolerance(const Corner& corner, double norm) const;
  void Cut(int row);
  int TakeRow(int row);
  Corner Between(const Corner& inner, const Corner& outer, int slot) const;
  bool Sharpen(Corner& corner) const;
  int LimitSide(Corner& corner, int slot);
  int DriftSide(const Corner& corner, int slot);
  const std::vector<Integer>& Exact(int slot);
  void MakeExact(Corner& corner);
  void Eliminate();
  void ListFacets();

  int size_ = 0;  // p.
  RoundedRows* rounded_ = nullptr;
  ExactRows* exact_ = nullptr;
  bool failed_ = false;
  bool tied_ = false;  // Whether e has decided a side.
  std::array<Constraint, 8 * sizeof(Slots)> constraints_;
  Slots used_ = 0;
  std::vector<std::pair<int, Point>> taken_;  // From the rounded rows.
  std::vector<Corner> corners_;
  std::deque<ExactCorner> exact_corners_;
  int num_exact_corners_ = 0;
  std::vector<int> facets_;
  bool solid_ = false;

  // Scratch space.
  std::vector<Corner> created_;
  std::vector<std::vector<Integer>> system_;
  Integer sum_;
  Integer pivot_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WALK_WEIGHT_CELL_H_
