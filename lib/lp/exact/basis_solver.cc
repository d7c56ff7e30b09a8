#include "pareto/lp/exact/basis_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"
#include "pareto/model/work.h"

namespace pareto {
namespace {

// For one more digit of a solution; see work.h.
constexpr double kDigitWorkPerRow = 100;

constexpr double kExactDoubles = 0x1p53;
constexpr int kDigitBits = 50;
constexpr int kUsualGainBits = 38;
constexpr int kLeastGainBits = 6;
constexpr int kGuardBits = BinaryExpansion::kGuardBits;
// Lets the denominator be a little longer than expected.
constexpr int kSpareBits = 48;
// A residual below this, plus the products of one step, fits 128 bits.
constexpr int kResidualBits = 124;
// What handling one long number costs, in multiplications.
constexpr double kCallWork = 40;
constexpr int kLiftedBits = 57;  // Of an answer, for each step.
constexpr int kShortLimbs = 2;
constexpr double kMagnification = 0x1p128;
constexpr double kLargestGuess = 0x1p24;  // As a denominator.
// Up to this nucleus, answers of more bits are found sooner by substitution.
constexpr int kSmallNucleus = 8;
constexpr int kSmallNucleusPrecision = 1024;

// The least b >= 0 for which a finite magnitude is below 2^b.
int Bits(double magnitude) {
  return magnitude < 1 ? 0 : std::ilogb(magnitude) + 1;
}

// The first denominator in the continued fraction of `value` that fits it to
// within `error`, or one above kLargestGuess.
double GuessDenominator(double value, double error) {
  double previous = 0;
  double current = 1;
  double rest = value - std::floor(value);
  while (current <= kLargestGuess &&
         std::abs(value * current - RoundToWhole(value * current)) >
             error * current) {
    rest = 1 / rest;
    const double whole = std::floor(rest);
    rest -= whole;
    previous = std::exchange(current, whole * current + previous);
  }
  return current;
}

// For magnitudes below 2^63.
int64_t ShortValue(const Integer& value) {
  return sgn(value) * static_cast<int64_t>(mpz_getlimbn(value.get_mpz_t(), 0));
}

}  // namespace

bool BasisSolver::Solve(System system, const std::vector<Integer>& right,
                        const StopSignal& stop, Fractions& solution) {
  solution.numerators.resize(right.size());
  const bool roundable =
      form_.largest_entry() < kExactDoubles && basis_.Factors() != nullptr;
  if (roundable && Guess(system, right, solution)) return true;
  steps_ = 0;
  const bool substitute =
      roundable && basis_.Factors()->nucleus_size() <= kSmallNucleus;
  if (!(roundable && Refine(system, right, stop, solution)) &&
      (substitute || !Lift(system, right, stop, solution)) &&
      !Eliminate(system, right, stop, solution)) {
    return false;
  }
  const double limbs = mpz_size(solution.denominator.get_mpz_t());
  if (limbs > kShortLimbs) {
    // Whoever uses the answer has to multiply and reduce it, too.
    work_ += (steps_ + limbs) * (limbs + kCallWork) * right.size();
    if (roundable) work_ += 2.0 * steps_ * basis_.Factors()->num_entries();
  }
  return true;
}

int BasisSolver::DeterminantBits() {
  double bits = basis_.Factors()->Log2Determinant();
  for (int i = 0; i < form_.num_rows(); ++i) {
    bits -= form_.row_exponent(i) + form_.exponent(basis_.basic(i));
  }
  return bits > 0 && bits < 1e8 ? static_cast<int>(bits) + 2 : 2;
}

// Solves in floating point, for a right side of estimate_. Overflow leaves
// numbers that are not finite.
void BasisSolver::Approximate(System system) {
  if (scales_version_ != basis_.version()) {
    row_scales_.resize(estimate_.size());
    position_scales_.resize(estimate_.size());
    for (int i = 0; i < estimate_.size(); ++i) {
      row_scales_[i] = TimesPowerOfTwo(1, form_.row_exponent(i));
      position_scales_[i] = TimesPowerOfTwo(1, form_.exponent(basis_.basic(i)));
    }
    scales_version_ = basis_.version();
  }
  const bool plain = system == System::kPlain;
  const std::vector<double>& before = plain ? row_scales_ : position_scales_;
  const std::vector<double>& after = plain ? position_scales_ : row_scales_;
  // The factors drop what is tiny, so the right side is made large.
  for (int i = 0; i < estimate_.size(); ++i) {
    estimate_[i] *= before[i] * kMagnification;
  }
  if (plain) {
    basis_.Factors()->Solve(estimate_);
  } else {
    basis_.Factors()->SolveTransposed(estimate_);
  }
  for (int i = 0; i < estimate_.size(); ++i) {
    estimate_[i] *= after[i] * (1 / kMagnification);
  }
}

bool BasisSolver::Guess(System system, const std::vector<Integer>& right,
                        Fractions& solution) {
  const int size = right.size();
  estimate_.resize(size);
  products_.resize(size);
  for (int i = 0; i < size; ++i) {
    if (BitLength(right[i]) > kDigitBits) return false;
    products_[i] = ShortValue(right[i]);
    estimate_[i] = ShortValue(right[i]);
  }
  Approximate(system);
  const double largest = LargestMagnitude(estimate_);
  if (largest > 0x1p50) return false;
  const double error = 1e-12 * largest;
  double denominator = 1;
  for (const double value : estimate_) {
    const double scaled = value * denominator;
    if (std::abs(scaled - RoundToWhole(scaled)) <= error * denominator)
      continue;
    denominator *= GuessDenominator(scaled, error * denominator);
    if (!(denominator <= kLargestGuess) || denominator * largest > 0x1p50) {
      return false;
    }
  }
  digits_.resize(size);
  for (int i = 0; i < size; ++i) {
    digits_[i] = static_cast<int64_t>(RoundToWhole(estimate_[i] * denominator));
    products_[i] *= static_cast<int64_t>(denominator);
  }
  SubtractProducts(system);
  if (std::ranges::count(products_, 0) != size) return false;
  for (int i = 0; i < size; ++i) {
    Integer& numerator = solution.numerators[i];
    if (BitLength(numerator) > kDigitBits ||
        ShortValue(numerator) != digits_[i]) {
      numerator = digits_[i];
    }
  }
  solution.denominator = static_cast<int64_t>(denominator);
  return true;
}

// Subtracts the matrix times digits_ from products_. Terms have at most 103
// bits, so sums of up to 2^23 of them cannot overflow.
void BasisSolver::SubtractProducts(System system) {
  for (int position = 0; position < digits_.size(); ++position) {
    const auto column = form_.rounded_columns()[basis_.basic(position)];
    if (system == System::kTransposed) {
      __int128 sum = 0;
      for (const auto& [row, entry] : column) {
        sum += __int128{digits_[row]} * static_cast<int64_t>(entry);
      }
      products_[position] -= sum;
    } else if (const int64_t digit = digits_[position]; digit != 0) {
      for (const auto& [row, entry] : column) {
        products_[row] -= __int128{digit} * static_cast<int64_t>(entry);
      }
    }
  }
}

bool BasisSolver::Refine(System system, const std::vector<Integer>& right,
                         const StopSignal& stop, Fractions& solution) {
  const int enough = 2 * (DeterminantBits() + kGuardBits) + 2;
  const int limit = basis_.Factors()->nucleus_size() <= kSmallNucleus
                        ? std::min(enough, kSmallNucleusPrecision)
                        : enough;
  // Every denominator divides the determinant. So that of an earlier answer
  // with this basis is mostly a factor of this one, which halves the precision
  // needed. Otherwise it tells roughly how long this one is.
  bool same_basis = denominator_version_ == basis_.version();
  int precision = (same_basis ? 1 : 2) * BitLength(denominator_) + kSpareBits;
  StartExpansion(right);
  for (;; precision *= 2, same_basis = false) {
    if (!Expand(system, std::min(precision, limit), stop)) return false;
    solution.denominator = same_basis ? denominator_ : 1;
    if (expansion_.Reconstruct(solution) &&
        Satisfies(system, right, solution)) {
      denominator_ = solution.denominator;
      denominator_version_ = basis_.version();
      return true;
    }
    if (precision >= limit && !same_basis) return false;
  }
}

void BasisSolver::StartExpansion(const std::vector<Integer>& right) {
  expansion_.Clear();
  products_.assign(right.size(), 0);
  digits_.resize(right.size());
  estimate_.resize(right.size());
  tails_.resize(right.size());
  tailed_.clear();
  exponent_ = 0;
  for (int i = 0; i < right.size(); ++i) {
    if (sgn(right[i]) == 0) continue;
    tails_[i] = right[i];
    tailed_.push_back(i);
    exponent_ = std::max(exponent_, BitLength(right[i]));
  }
}

// Appends digits of the solution until they are right to about 2^-precision.
// Returns false if that does not converge.
bool BasisSolver::Expand(System system, int precision, const StopSignal& stop) {
  // How many leading bits of a digit are right, and how many the last one had.
  int gain = kUsualGainBits;
  int digit_bits = kDigitBits;
  while (exponent_ > -precision || digit_bits - gain > kGuardBits / 2) {
    CountWork(kDigitWorkPerRow * estimate_.size());
    if (stop()) return false;
    std::ranges::transform(products_, estimate_.begin(), ToDouble);
    const int residual_bits = Bits(LargestMagnitude(estimate_));
    for (const int i : tailed_) {
      estimate_[i] += ScaledDouble(tails_[i], -exponent_);
    }
    Approximate(system);
    const double largest = LargestMagnitude(estimate_);
    if (std::isinf(largest)) return false;
    const int bits = Bits(largest);
    const int shift =
        std::min({kDigitBits - bits, kResidualBits - residual_bits,
                  exponent_ + precision});
    // The first digits may have any weight, as there is no residual to shift.
    if (steps_ > 0) {
      if (bits > kGuardBits / 2) gain = std::min(gain, digit_bits - bits);
      if (gain < kLeastGainBits || residual_bits >= kResidualBits) return false;
    }
    digit_bits = bits + shift;
    ShiftResidual(shift);
    for (int i = 0; i < digits_.size(); ++i) {
      digits_[i] = static_cast<int64_t>(
          RoundToWhole(TimesPowerOfTwo(estimate_[i], shift)));
    }
    SubtractProducts(system);
    expansion_.Append(digits_, exponent_);
    ++steps_;
  }
  return true;
}

// Lowers exponent_, and moves the bits that come above it from the tails.
void BasisSolver::ShiftResidual(int shift) {
  exponent_ -= shift;
  if (shift <= 0) return;
  for (__int128& value : products_) value <<= shift;
  const int kept = std::max(exponent_, 0);
  for (const int i : tailed_) {
    mpz_tdiv_q_2exp(term_.get_mpz_t(), tails_[i].get_mpz_t(), kept);
    mpz_tdiv_r_2exp(tails_[i].get_mpz_t(), tails_[i].get_mpz_t(), kept);
    products_[i] += __int128{ShortValue(term_)} << (kept - exponent_);
  }
  if (kept == 0) tailed_.clear();
}

bool BasisSolver::Satisfies(System system, const std::vector<Integer>& right,
                            const Fractions& solution) {
  sums_.resize(right.size());
  for (int i = 0; i < right.size(); ++i) {
    sums_[i] = right[i] * solution.denominator;
  }
  const bool plain = system == System::kPlain;
  for (int position = 0; position < right.size(); ++position) {
    for (const auto& [row, entry] : form_.columns()[basis_.basic(position)]) {
      const Integer& unknown = solution.numerators[plain ? position : row];
      if (sgn(unknown) == 0) continue;
      mpz_submul(sums_[plain ? row : position].get_mpz_t(), unknown.get_mpz_t(),
                 entry.get_mpz_t());
    }
  }
  return std::ranges::all_of(sums_,
                             [](const Integer& sum) { return sgn(sum) == 0; });
}

template <typename Number>
bool BasisSolver::Factorize(SparseLu<Number>& factors, int64_t& version,
                            const StopSignal& stop) {
  if (version == basis_.version()) return true;
  SparseMatrix<Number> matrix;
  for (int position = 0; position < form_.num_rows(); ++position) {
    for (const auto& [row, entry] : form_.columns()[basis_.basic(position)]) {
      matrix.Add(row, Number(entry));
    }
    matrix.EndLine();
  }
  version = factors.Factorize(matrix, stop) ? basis_.version() : -1;
  return version >= 0;
}

bool BasisSolver::Lift(System system, const std::vector<Integer>& right,
                       const StopSignal& stop, Fractions& solution) {
  if (!Factorize(modular_factors_, modular_version_, stop)) return false;
  residual_ = right;
  lifted_.Clear(right.size());
  // As in Refine(), the last denominator tells how long this answer may be.
  const bool same_basis = denominator_version_ == basis_.version();
  int bits = 0;
  for (const Integer& value : right) bits = std::max(bits, BitLength(value));
  bits += (same_basis ? 1 : 2) * BitLength(denominator_) + kSpareBits;
  steps_ = 0;
  for (int wanted = bits / kLiftedBits + 1;; wanted += wanted / 2 + 1) {
    for (; steps_ < wanted; ++steps_) {
      CountWork(kDigitWorkPerRow * right.size() +
                4 * modular_factors_.num_entries());
      if (stop()) return false;
      LiftOnce(system);
    }
    solution.denominator = same_basis ? denominator_ : 1;
    if (lifted_.Reconstruct(solution) && Satisfies(system, right, solution)) {
      denominator_ = solution.denominator;
      denominator_version_ = basis_.version();
      work_ += 4.0 * steps_ * modular_factors_.num_entries();
      return true;
    }
  }
}

void BasisSolver::LiftOnce(System system) {
  const bool plain = system == System::kPlain;
  residues_.clear();
  for (const Integer& value : residual_) residues_.emplace_back(value);
  if (plain) {
    modular_factors_.Solve(residues_);
  } else {
    modular_factors_.SolveTransposed(residues_);
  }
  lifted_.Append(residues_);
  for (int position = 0; position < residual_.size(); ++position) {
    for (const auto& [row, entry] : form_.columns()[basis_.basic(position)]) {
      const uint64_t digit = residues_[plain ? position : row].value();
      if (digit == 0) continue;
      mpz_submul_ui(residual_[plain ? row : position].get_mpz_t(),
                    entry.get_mpz_t(), digit);
    }
  }
  for (Integer& value : residual_) {
    mpz_divexact_ui(value.get_mpz_t(), value.get_mpz_t(), Modular::kPrime);
  }
}

bool BasisSolver::Eliminate(System system, const std::vector<Integer>& right,
                            const StopSignal& stop, Fractions& solution) {
  if (!Factorize(rational_factors_, rational_version_, stop)) return false;
  std::vector<Rational> values(right.begin(), right.end());
  if (system == System::kPlain) {
    rational_factors_.Solve(values);
  } else {
    rational_factors_.SolveTransposed(values);
  }
  solution = OverOneDenominator(values);
  return true;
}

}  // namespace pareto
