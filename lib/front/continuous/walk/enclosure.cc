#include "pareto/front/continuous/walk/enclosure.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {
namespace {

constexpr int kEntryBits = PreciseForm::kEntryBits;
// An entry has at most 57 bits and a digit 49, so a sum of kMostTerms products
// stays below 2^126. So does a residual that is shifted.
constexpr int kDigitBits = 49;
constexpr int kMostTerms = 1 << 20;
constexpr int kResidualBits = 125;
constexpr int kLeastGainBits = 8;
// What taking a column of B costs, in entries of rows.
constexpr int kRowEntriesPerColumn = 3;
// Entries, bounds, solutions and scales lie within this many bits of 1, so no
// product below underflows.
constexpr int kRangeBits = 200;

std::optional<TwoDoubles> Split(const ExactBound& bound, int exponent,
                                double open) {
  if (!bound) return TwoDoubles{open};
  if (sgn(*bound) == 0) return TwoDoubles{};
  const double head = NearestDouble(*bound);
  if (!std::isnormal(head) ||
      std::abs(std::ilogb(head) - exponent) > kRangeBits) {
    return std::nullopt;
  }
  TwoDoubles result = {std::ldexp(head, -exponent)};
  if (*bound == head) return result;
  result.tail = std::ldexp(NearestDouble(*bound - Rational(head)), -exponent);
  if (std::abs(result.tail) < std::ldexp(1, -2 * kRangeBits)) {
    return std::nullopt;
  }
  return result;
}

bool IsInRange(const StandardForm& form, int variable) {
  const auto is_tiny = [](const SparseEntry<double>& entry) {
    return std::abs(entry.value) < TimesPowerOfTwo(1, -kRangeBits);
  };
  return std::abs(form.exponent(variable)) <= kRangeBits &&
         std::ranges::none_of(form.scaled_columns()[variable], is_tiny);
}

// Appends value * 2^shift.
void AddEntry(int row, const Integer& value, int shift, PreciseForm& precise) {
  const double rounded = ScaledDouble(value, shift);
  auto whole = static_cast<int64_t>(rounded);
  double fraction = rounded - whole;
  if (BitLength(value) > 53) {
    const int dropped = std::max(-shift, 0);
    Integer top = value << std::max(shift, 0);
    const Integer all = top;
    top >>= dropped;
    whole = top.get_si();
    fraction = ScaledDouble(all - (top << dropped), -dropped);
  }
  precise.wholes.Add(row, whole);
  if (fraction != 0) precise.fractions.Add(row, fraction);
}

}  // namespace

std::optional<PreciseForm> PreciseForm::Make(const StandardForm& form) {
  if (form.num_variables() >= kMostTerms) return std::nullopt;
  PreciseForm precise;
  for (int j = 0; j < form.num_variables(); ++j) {
    const auto lower = Split(form.lower(j), form.exponent(j), -kInfinity);
    const auto upper = Split(form.upper(j), form.exponent(j), kInfinity);
    if (!lower || !upper || !IsInRange(form, j)) return std::nullopt;
    precise.lower.push_back(*lower);
    precise.upper.push_back(*upper);
    for (const auto& [i, value] : form.columns()[j]) {
      AddEntry(i, value, kEntryBits + form.exponent(j) + form.row_exponent(i),
               precise);
    }
    precise.wholes.EndLine();
    precise.fractions.EndLine();
  }
  precise.whole_rows.Transpose(precise.wholes, form.num_rows());
  return precise;
}

bool Enclosure::SolveBasics(std::span<const Known> nonbasics) {
  transposed_ = false;
  Zero(estimate_, form_.num_rows());
  double largest = 0;
  for (const auto& [j, value] : nonbasics) {
    SubtractMultiple(form_.scaled_columns()[j], value.head, estimate_);
    largest = std::max(largest, std::abs(value.head));
  }
  if (!Start(largest)) return false;
  for (const Known& known : nonbasics) SubtractKnown(known);
  MeasureResidual();
  return true;
}

bool Enclosure::SolveInverseRow(int position) {
  transposed_ = true;
  Zero(estimate_, form_.num_rows());
  estimate_[position] = 1;
  if (!Start(1) || exponent_ > kEntryBits) return false;
  residual_[position] += __int128{1} << (kEntryBits - exponent_);
  MeasureResidual();
  return true;
}

void Enclosure::Approximate() {
  if (transposed_) {
    basis_.Factors()->SolveTransposed(estimate_);
  } else {
    basis_.Factors()->Solve(estimate_);
  }
}

// Leaves the right side out of the residual.
bool Enclosure::Start(double least_magnitude) {
  if (basis_.Factors() == nullptr) return false;
  Approximate();
  const double largest = std::max(LargestMagnitude(estimate_), least_magnitude);
  const int bits = largest == 0 ? 0 : std::ilogb(largest);
  if (std::abs(bits) > kRangeBits) return false;
  exponent_ = bits + 1 - kDigitBits;
  const int size = estimate_.size();
  Zero(heads_, size);
  if (tail_bound_ != 0 || tails_.empty()) Zero(tails_, size);
  if (rest_error_ != 0 || rest_.empty()) Zero(rest_, size);
  digits_.resize(size);
  residual_.resize(size);
  std::memset(residual_.data(), 0, size * sizeof residual_[0]);
  rest_error_ = tail_bound_ = 0;
  head_bound_ = largest + TimesPowerOfTwo(1, exponent_);
  TakeDigits(TimesPowerOfTwo(1, -exponent_), heads_);
  return true;
}

bool Enclosure::Refine() {
  if (residual_norm_ == 0 || exponent_ < -2 * kRangeBits) return false;
  // The two parts of the residual may cancel.
  const double magnitude =
      LargestMagnitude(estimate_) + LargestMagnitude(rest_);
  if (magnitude == 0) return false;
  Approximate();
  const double largest = std::max(LargestMagnitude(estimate_), 1.0);
  const int shift =
      std::min({kDigitBits, kDigitBits + kEntryBits - 1 - std::ilogb(largest),
                kResidualBits - 1 - std::ilogb(magnitude)});
  if (shift >= kLeastGainBits) {
    exponent_ -= shift;
    const double scale = TimesPowerOfTwo(1, shift);
    for (__int128& value : residual_) value <<= shift & 63;
    for (double& value : rest_) value *= scale;
    rest_error_ *= scale;
    TakeDigits(TimesPowerOfTwo(scale, -kEntryBits), tails_);
    // Adding to a tail rounds by u of it, which Radius() allows for.
    tail_bound_ += LargestMagnitude(tails_);
  }
  MeasureResidual();
  return shift >= kLeastGainBits;
}

// Rounds the scaled estimate, adds that to `sums`, and subtracts its products
// from the residual.
void Enclosure::TakeDigits(double scale, std::vector<double>& sums) {
  const double unit = TimesPowerOfTwo(1, exponent_);
  const std::span<const int> nonzeros =
      ListNonzeros(estimate_, 0.5 / scale, nonzeros_);
  for (const int i : nonzeros) {
    const double digit = RoundToWhole(estimate_[i] * scale);
    sums[i] += digit * unit;
    if (transposed_) {
      digits_[i] = static_cast<int64_t>(digit);
    } else {
      SubtractColumn(basis_.basic(i), static_cast<int64_t>(digit));
    }
  }
  if (transposed_) SubtractRows(nonzeros);
}

// Subtracts digits_ times B, by rows if few are used and otherwise by columns.
void Enclosure::SubtractRows(std::span<const int> rows) {
  const int size = digits_.size();
  int64_t entries = 0;
  for (const int i : rows) entries += precise_.whole_rows[i].size();
  if (entries < kRowEntriesPerColumn * size) {
    for (const int i : rows) {
      for (const auto& [j, whole] : precise_.whole_rows[i]) {
        const int position = basis_.position(j);
        if (position >= 0) residual_[position] -= __int128{digits_[i]} * whole;
      }
    }
  } else {
    for (int position = 0; position < size; ++position) {
      __int128 sum = 0;
      for (const auto& [i, whole] : precise_.wholes[basis_.basic(position)]) {
        sum += __int128{digits_[i]} * whole;
      }
      residual_[position] -= sum;
    }
  }
  if (precise_.fractions.num_entries() > 0) {
    for (int position = 0; position < size; ++position) {
      for (const auto& [i, part] : precise_.fractions[basis_.basic(position)]) {
        AddToRest(position, -part * digits_[i], part * digits_[i]);
      }
    }
  }
  for (const int i : rows) digits_[i] = 0;
}

inline void Enclosure::SubtractColumn(int variable, int64_t digit) {
  __int128* const residual = residual_.data();
  for (const auto [i, whole] : precise_.wholes[variable]) {
    residual[i] -= __int128{digit} * whole;
  }
  if (precise_.fractions.num_entries() == 0) return;
  for (const auto& [i, part] : precise_.fractions[variable]) {
    AddToRest(i, -part * digit, part * digit);
  }
}

// What the digit leaves of the head is exact. The tail and the entry are each
// off by 2u, and the sum and the product round once: 6u of `size` in all.
void Enclosure::SubtractKnown(const Known& known) {
  const double head = TimesPowerOfTwo(known.value.head, -exponent_);
  const double digit = RoundToWhole(head);
  SubtractColumn(known.index, static_cast<int64_t>(digit));
  if (head == digit && known.value.tail == 0) return;
  const double left = TimesPowerOfTwo(head - digit, kEntryBits);
  const double tail = TimesPowerOfTwo(known.value.tail, kEntryBits - exponent_);
  const double size = std::abs(left) + std::abs(tail);
  for (const auto& [i, entry] : form_.scaled_columns()[known.index]) {
    AddToRest(i, -entry * (left + tail), entry * size);
  }
}

// The term must be right to within 8u of `size`. The sum rounds by u of itself,
// and the other 7u cover its cancelling with residual_ in MeasureResidual().
void Enclosure::AddToRest(int equation, double term, double size) {
  rest_[equation] += term;
  rest_error_ += std::abs(size) + std::abs(rest_[equation]);
}

void Enclosure::MeasureResidual() {
  double sum = 0x1p-50 * rest_error_;
  estimate_ = rest_;
  for (int i = 0; i < estimate_.size(); ++i) {
    if (residual_[i] != 0) estimate_[i] += ToDouble(residual_[i]);
  }
  sum += SumOfMagnitudes(estimate_);
  residual_norm_ = TimesPowerOfTwo(kRoundUp * sum, exponent_ - kEntryBits);
}

// If X B = I - R, and the magnitudes in each row of R add up to at most s < 1,
// then B is regular and B^-1 = X + R B^-1. So M <= max |X| + s M.
double Enclosure::BoundInverse(const StopSignal& stop) {
  double bound = 0;
  for (int position = 0; position < form_.num_rows(); ++position) {
    if (stop() || !SolveInverseRow(position) || !(residual_norm_ < 0.25)) {
      return kInfinity;
    }
    bound = std::max(bound, 1.5 * largest());
  }
  return bound;
}

}  // namespace pareto
