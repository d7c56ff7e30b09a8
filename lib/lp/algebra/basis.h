#ifndef PARETO_LP_ALGEBRA_BASIS_H_
#define PARETO_LP_ALGEBRA_BASIS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pareto/lp/algebra/sparse_lu.h"
#include "pareto/lp/algebra/sparse_matrix.h"
#include "pareto/lp/algebra/standard_form.h"
#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {

// Where a variable is. Only one without bounds rests at zero.
enum class Place : uint8_t { kBasic, kLower, kUpper, kZero };

// A simplex basis and the floating-point factors of its scaled matrix. The
// floating-point and the exact simplex take turns to move it.
class Basis {
 public:
  explicit Basis(const StandardForm& form) : form_(form) {}

  // Takes in the rows added to the form, with their logicals basic.
  void Extend();
  // To be called when the variable's bounds have changed.
  void Reseat(int variable);

  int basic(int position) const { return now_.basics[position]; }
  // Or -1 if the variable is not basic.
  int position(int variable) const { return now_.positions[variable]; }
  Place place(int variable) const { return now_.places[variable]; }
  // Whether the variable is nonbasic and free to move that way.
  bool can_rise(int variable) const { return (moves_[variable] & kRise) != 0; }
  bool can_fall(int variable) const { return (moves_[variable] & kFall) != 0; }
  bool can_move(int variable) const { return moves_[variable] != 0; }
  const std::vector<uint8_t>& moves() const { return moves_; }  // Padded.
  // The scaled value of a nonbasic variable; 0 for a basic one.
  double resting_value(int variable) const { return resting_[variable]; }
  // The variables for which that is not 0, in no order.
  const std::vector<int>& displaced() const { return displaced_; }
  // Changes whenever the basic solution may have.
  int64_t version() const { return version_; }

  // Moves a nonbasic variable to its other bound.
  void Flip(int variable);
  // Swaps `entering` for the variable at `position`, which goes to `place`.
  void Exchange(int position, int entering, Place place);
  // The same, but keeps the factors current with the solved entering column.
  void Exchange(int position, int entering, Place place,
                const std::vector<double>& solved,
                std::span<const int> nonzeros);

  // Keeps all nonbasic variables but `movable` where they are, until Release().
  void Hold(const std::vector<int>& movable);
  void Release();
  bool is_held() const { return when_held_.has_value(); }

  // The factors, or null if the matrix is singular in floating point.
  SparseLu<double>* Factors();
  // Whether that would return them at once.
  bool has_factors() const { return factors_state_ == FactorsState::kCurrent; }
  void DiscardFactors() { factors_state_ = FactorsState::kStale; }
  // Returns to the last basis that could be factorised.
  void Backtrack();
  // Returns to a basis that is certainly regular and respects Hold().
  void Restart();

 private:
  enum class FactorsState { kStale, kCurrent, kSingular };
  struct Snapshot {
    std::vector<int> basics;
    std::vector<int> positions;
    std::vector<Place> places;
  };

  void Put(int variable, Place place);
  void Rest(int variable, double value);
  void Restore(const Snapshot& snapshot);

  const StandardForm& form_;
  Snapshot now_;
  Snapshot last_factorized_;
  std::optional<Snapshot> when_held_;
  std::vector<uint8_t> moves_;
  std::vector<uint8_t> held_moves_;  // What Hold() took from moves_.
  std::vector<double> resting_;
  std::vector<int> displaced_;
  std::vector<int> displaced_slots_;  // Where each of them is in that list.
  int64_t version_ = 0;
  SparseMatrix<double> matrix_;
  SparseLu<double> factors_;
  FactorsState factors_state_ = FactorsState::kStale;
};

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_BASIS_H_
