// Solutions of linear systems with a basis matrix B of the scaled form, in
// floating point but with proven bounds on their errors.
//
// An approximate solution is cut to fixed point, so that its residual r comes
// out exactly in 128-bit whole numbers. Its error is B^-1 r. If no entry of
// B^-1 exceeds M in magnitude, no entry of the error exceeds M times the sum of
// the magnitudes of r. The factors of B only suggest digits, and are not
// trusted. Below, u is 2^-53, the relative error of one rounding.

#ifndef PARETO_FRONT_CONTINUOUS_WALK_ENCLOSURE_H_
#define PARETO_FRONT_CONTINUOUS_WALK_ENCLOSURE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pareto/lp/algebra/basis.h"
#include "pareto/lp/algebra/sparse_matrix.h"
#include "pareto/lp/algebra/standard_form.h"

namespace pareto {

// Covers the rounding in a sum of error bounds of up to 2^30 terms.
inline constexpr double kRoundUp = 1 + 0x1p-20;

// A number as the nearest double, and what that leaves, to within 2u of itself.
struct TwoDoubles {
  double head = 0;
  double tail = 0;
};

// The scaled form to twice the precision of a double.
struct PreciseForm {
  // Returns nullopt if magnitudes are so extreme that bounds could underflow.
  static std::optional<PreciseForm> Make(const StandardForm& form);

  // An entry is (whole + fraction) / 2^kEntryBits. Most fractions are 0 and are
  // left out; the others are right to within 2u of themselves.
  static constexpr int kEntryBits = 56;
  SparseMatrix<int64_t> wholes;
  SparseMatrix<double> fractions;
  SparseMatrix<int64_t> whole_rows;  // The transpose of wholes.
  std::vector<TwoDoubles> lower;
  std::vector<TwoDoubles> upper;
};

class Enclosure {
 public:
  using Known = SparseEntry<TwoDoubles>;

  Enclosure(const StandardForm& form, const PreciseForm& precise, Basis& basis)
      : form_(form), precise_(precise), basis_(basis) {}

  // These start a solution, and return false if floating point finds none. The
  // first is for the basic variables, by position, if the nonbasic ones are as
  // given or else 0. The second is for a row of B^-1.
  bool SolveBasics(std::span<const Known> nonbasics);
  bool SolveInverseRow(int position);
  // Gains some 40 bits. Returns false, and changes nothing, if it cannot.
  bool Refine();

  // Each unknown is within Radius() of its head plus its tail. That is 0 only
  // if the heads are exact. Otherwise it is at least 8u of every tail.
  const std::vector<double>& heads() const { return heads_; }
  const std::vector<double>& tails() const { return tails_; }
  double Radius(double inverse_bound) const {
    return kRoundUp * (inverse_bound * residual_norm_ + 0x1p-49 * tail_bound_);
  }
  // The same for the heads alone.
  double HeadRadius(double inverse_bound) const {
    return kRoundUp * (inverse_bound * residual_norm_ + 2 * tail_bound_);
  }
  // No head plus its tail is larger in magnitude.
  double largest() const { return kRoundUp * (head_bound_ + tail_bound_); }

  // Proves B regular and returns an M for it, at the cost of a solve for each
  // row. Returns infinity on failure.
  double BoundInverse(const StopSignal& stop);

 private:
  bool Start(double least_magnitude);
  void TakeDigits(double scale, std::vector<double>& sums);
  void SubtractRows(std::span<const int> rows);
  void SubtractKnown(const Known& known);
  void SubtractColumn(int variable, int64_t digit);
  void AddToRest(int equation, double term, double size);
  void MeasureResidual();
  void Approximate();

  const StandardForm& form_;
  const PreciseForm& precise_;
  Basis& basis_;
  bool transposed_ = false;

  std::vector<double> heads_;
  std::vector<double> tails_;
  double head_bound_ = 0;
  double tail_bound_ = 0;
  double residual_norm_ = 0;

  // The last digits count 2^exponent_, and the residual 2^kEntryBits times
  // less. It is residual_ + rest_, but for errors that add up to at most 8u
  // times rest_error_.
  int exponent_ = 0;
  std::vector<int64_t> digits_;  // All 0 between uses.
  std::vector<__int128> residual_;
  std::vector<double> rest_;
  double rest_error_ = 0;
  std::vector<double> estimate_;  // A right side, and then its solution.
  std::vector<int> nonzeros_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_WALK_ENCLOSURE_H_
