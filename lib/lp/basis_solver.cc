#include "pareto/lp/basis_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "pareto/lp/big_float.h"

namespace pareto {
namespace {

constexpr double kExactDoubles = 0x1p53;
constexpr int kDigitBits = 50;
constexpr int kLeastGainBits = 6;
// The refined solution is taken to be right but for this many last bits.
constexpr int kGuardBits = 8;
constexpr int kFirstPrecision = 1024;
// What handling one long number costs, in multiplications.
constexpr double kCallWork = 40;
constexpr int kShortLimbs = 2;
constexpr double kLargestGuess = 0x1p24;  // As a denominator.
// Up to this nucleus, long answers are found sooner by substitution.
constexpr int kSmallNucleus = 8;

// For magnitudes below 2^51.
double Round(double value) { return (value + 0x1.8p52) - 0x1.8p52; }

double LargestMagnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) {
    if (!std::isfinite(value)) return kInfinity;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

// The first denominator in the continued fraction of `value` that fits it to
// within `error`, or one above kLargestGuess.
double GuessDenominator(double value, double error) {
  double previous = 0;
  double current = 1;
  double rest = value - std::floor(value);
  while (current <= kLargestGuess &&
         std::abs(value * current - Round(value * current)) > error * current) {
    rest = 1 / rest;
    const double whole = std::floor(rest);
    rest -= whole;
    previous = std::exchange(current, whole * current + previous);
  }
  return current;
}

// The last denominator of at most `bits` bits in the continued fraction of
// numerator / 2^precision, which lies in [0, 1).
Integer BestDenominator(Integer numerator, int precision, int bits) {
  Integer divisor = Integer(1) << precision;
  Integer previous = 0;
  Integer current = 1;
  Integer whole;
  while (sgn(numerator) != 0) {
    mpz_tdiv_qr(whole.get_mpz_t(), divisor.get_mpz_t(), divisor.get_mpz_t(),
                numerator.get_mpz_t());
    mpz_addmul(previous.get_mpz_t(), whole.get_mpz_t(), current.get_mpz_t());
    if (BitLength(previous) > bits) break;
    previous.swap(current);
    numerator.swap(divisor);
  }
  return current;
}

void Assign(Integer& target, __int128 value) {
  const unsigned __int128 size = value < 0 ? -value : value;
  mp_limb_t* const limbs = mpz_limbs_write(target.get_mpz_t(), 2);
  limbs[0] = static_cast<uint64_t>(size);
  limbs[1] = static_cast<uint64_t>(size >> 64);
  mpz_limbs_finish(target.get_mpz_t(), value < 0 ? -2 : 2);
}

}  // namespace

Fractions OverOneDenominator(const std::vector<Rational>& values) {
  Fractions result;
  result.numerators.resize(values.size());
  for (const Rational& value : values) {
    ExtendMultiple(result.denominator, value.get_den());
  }
  for (int i = 0; i < values.size(); ++i) {
    Integer& numerator = result.numerators[i];
    mpz_divexact(numerator.get_mpz_t(), result.denominator.get_mpz_t(),
                 values[i].get_den_mpz_t());
    numerator *= values[i].get_num();
  }
  return result;
}

template <typename Number, typename Visit>
void BasisSolver::ForEachEntry(System system,
                               const SparseMatrix<Number>& columns,
                               Visit visit) const {
  for (int position = 0; position < form_.num_rows(); ++position) {
    const auto column = columns[basis_.basic(position)];
    if (system == System::kPlain) {
      for (const auto& [row, entry] : column) visit(row, position, entry);
    } else {
      for (const auto& [row, entry] : column) visit(position, row, entry);
    }
  }
}

bool BasisSolver::Solve(System system, const std::vector<Integer>& right,
                        const StopSignal& stop, Fractions& solution) {
  solution.numerators.resize(right.size());
  const bool roundable =
      form_.largest_entry() < kExactDoubles && basis_.Factors() != nullptr;
  if (roundable && Guess(system, right, solution)) return true;
  steps_ = 0;
  if (!(roundable && Refine(system, right, stop, solution)) &&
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

// Solves in floating point. The answer is estimate_ * 2^(returned value).
int BasisSolver::Approximate(System system, const std::vector<Integer>& right) {
  const int size = right.size();
  const bool plain = system == System::kPlain;
  const auto exponent = [&](bool of_row, int i) {
    return of_row ? form_.row_exponent(i) : form_.exponent(basis_.basic(i));
  };
  // The factors drop what is tiny, so the right side is made large.
  constexpr int kNone = std::numeric_limits<int>::min();
  int largest = kNone;
  for (int i = 0; i < size; ++i) {
    if (sgn(right[i]) == 0) continue;
    largest = std::max(largest, BitLength(right[i]) + exponent(plain, i));
  }
  const int shift = largest == kNone ? 0 : largest - 64;
  estimate_.resize(size);
  for (int i = 0; i < size; ++i) {
    estimate_[i] = ScaledDouble(right[i], exponent(plain, i) - shift);
  }
  if (plain) {
    basis_.Factors()->Solve(estimate_);
  } else {
    basis_.Factors()->SolveTransposed(estimate_);
  }
  for (int i = 0; i < size; ++i) {
    estimate_[i] = TimesPowerOfTwo(estimate_[i], exponent(!plain, i));
  }
  return shift;
}

bool BasisSolver::Guess(System system, const std::vector<Integer>& right,
                        Fractions& solution) {
  const int size = right.size();
  if (std::ranges::any_of(right, [](const Integer& value) {
        return BitLength(value) > kDigitBits;
      })) {
    return false;
  }
  const int shift = Approximate(system, right);
  for (double& value : estimate_) value = TimesPowerOfTwo(value, shift);
  const double largest = LargestMagnitude(estimate_);
  if (largest > 0x1p50) return false;
  const double error = 1e-12 * largest;
  double denominator = 1;
  for (const double value : estimate_) {
    const double scaled = value * denominator;
    if (std::abs(scaled - Round(scaled)) <= error * denominator) continue;
    denominator *= GuessDenominator(scaled, error * denominator);
    if (!(denominator <= kLargestGuess) || denominator * largest > 0x1p50) {
      return false;
    }
  }
  digits_.resize(size);
  products_.resize(size);
  for (int i = 0; i < size; ++i) {
    digits_[i] = static_cast<int64_t>(Round(estimate_[i] * denominator));
    products_[i] = -static_cast<__int128>(denominator) * right[i].get_si();
  }
  AddProducts(system);
  if (std::ranges::count(products_, 0) != size) return false;
  for (int i = 0; i < size; ++i) solution.numerators[i] = digits_[i];
  solution.denominator = static_cast<int64_t>(denominator);
  return true;
}

// Adds the matrix times digits_ to products_. Terms have at most 104 bits, so
// sums of up to 2^23 of them cannot overflow.
void BasisSolver::AddProducts(System system) {
  ForEachEntry(system, form_.rounded_columns(),
               [&](int equation, int unknown, double entry) {
                 products_[equation] +=
                     __int128{digits_[unknown]} * static_cast<int64_t>(entry);
               });
}

bool BasisSolver::Refine(System system, const std::vector<Integer>& right,
                         const StopSignal& stop, Fractions& solution) {
  const int enough = 2 * (DeterminantBits() + kGuardBits) + 2;
  const int limit = basis_.Factors()->nucleus_size() <= kSmallNucleus
                        ? std::min(enough, kFirstPrecision)
                        : enough;
  residual_ = right;
  expansion_.resize(right.size());
  for (Integer& value : expansion_) value = 0;
  for (int precision = 0; precision < limit;) {
    const int more =
        std::min(limit - precision, std::max(precision, kFirstPrecision));
    precision += more;
    for (Integer& value : residual_) value <<= more;
    for (Integer& value : expansion_) value <<= more;
    if (!ReduceResidual(system, stop)) return false;
    if (Reconstruct(precision, solution) &&
        Satisfies(system, right, solution)) {
      return true;
    }
  }
  return false;
}

// Moves the solution for residual_ into expansion_, a digit at a time, until
// only a fraction is left. Returns false if that does not converge.
bool BasisSolver::ReduceResidual(System system, const StopSignal& stop) {
  int previous_bits = std::numeric_limits<int>::max();
  while (!stop()) {
    const int scale = Approximate(system, residual_);
    const double largest = LargestMagnitude(estimate_);
    if (std::isinf(largest)) return false;
    if (largest == 0) return true;
    const int bits = std::ilogb(largest) + 1 + scale;
    if (bits <= kGuardBits / 2) return true;
    if (bits > previous_bits - kLeastGainBits) return false;
    previous_bits = bits;
    const int shift = std::max(0, bits - kDigitBits);
    digits_.resize(estimate_.size());
    for (int i = 0; i < estimate_.size(); ++i) {
      digits_[i] = static_cast<int64_t>(
          Round(TimesPowerOfTwo(estimate_[i], scale - shift)));
    }
    ApplyCorrection(system, shift);
    ++steps_;
  }
  return false;
}

void BasisSolver::ApplyCorrection(System system, int shift) {
  products_.assign(digits_.size(), 0);
  AddProducts(system);
  for (int i = 0; i < digits_.size(); ++i) {
    if (digits_[i] != 0) {
      term_ = digits_[i];
      term_ <<= shift;
      expansion_[i] += term_;
    }
    if (products_[i] != 0) {
      Assign(term_, products_[i]);
      term_ <<= shift;
      residual_[i] -= term_;
    }
  }
}

// Finds fractions close to expansion_ / 2^precision.
bool BasisSolver::Reconstruct(int precision, Fractions& solution) const {
  const int most_bits = precision / 2 - kGuardBits;
  Integer& denominator = solution.denominator;
  denominator = 1;
  const Integer half = Integer(1) << (precision - 1);
  Integer rest;
  int rounded_from = 0;  // Earlier entries had a smaller denominator.
  const auto round = [&](int i) {
    Integer& numerator = solution.numerators[i];
    numerator = expansion_[i] * denominator;
    numerator += half;
    mpz_fdiv_r_2exp(rest.get_mpz_t(), numerator.get_mpz_t(), precision);
    numerator >>= precision;
    rest -= half;
    return BitLength(rest) <= BitLength(denominator) + kGuardBits;
  };
  for (int i = 0; i < expansion_.size(); ++i) {
    if (round(i)) continue;
    denominator *= BestDenominator(abs(rest), precision,
                                   most_bits - BitLength(denominator) + 1);
    if (!round(i)) return false;
    rounded_from = i;
  }
  for (int i = 0; i < rounded_from; ++i) round(i);
  return true;
}

bool BasisSolver::Satisfies(System system, const std::vector<Integer>& right,
                            const Fractions& solution) {
  sums_.resize(right.size());
  for (int i = 0; i < right.size(); ++i) {
    sums_[i] = right[i] * solution.denominator;
  }
  ForEachEntry(system, form_.columns(),
               [&](int equation, int unknown, const Integer& entry) {
                 mpz_submul(sums_[equation].get_mpz_t(), entry.get_mpz_t(),
                            solution.numerators[unknown].get_mpz_t());
               });
  return std::ranges::all_of(sums_,
                             [](const Integer& sum) { return sgn(sum) == 0; });
}

bool BasisSolver::Eliminate(System system, const std::vector<Integer>& right,
                            const StopSignal& stop, Fractions& solution) {
  if (rational_version_ != basis_.version()) {
    SparseMatrix<Rational> matrix;
    for (int position = 0; position < right.size(); ++position) {
      for (const auto& [row, entry] : form_.columns()[basis_.basic(position)]) {
        matrix.Add(row, entry);
      }
      matrix.EndLine();
    }
    rational_version_ = -1;
    if (!rational_factors_.Factorize(matrix, stop)) return false;
    rational_version_ = basis_.version();
  }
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
