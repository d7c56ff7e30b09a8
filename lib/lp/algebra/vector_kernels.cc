#include "pareto/lp/algebra/vector_kernels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "pareto/model/instruction_set.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pareto/lp/algebra/vector_kernels.cc"
#include "hwy/foreach_target.h"  // Must come before highway.h.
#include "hwy/highway.h"

HWY_BEFORE_NAMESPACE();
namespace pareto::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kMostPricingLanes>;
using Doubles = hn::Vec<Tag>;

constexpr double kSmallestWeight = 1e-4;

Doubles LoadBytes(const uint8_t* bytes) {
  const hn::Rebind<uint8_t, Tag> narrow;
  const hn::Rebind<int32_t, Tag> middle;
  return hn::PromoteTo(Tag(), hn::PromoteTo(middle, hn::LoadU(narrow, bytes)));
}

// Minus infinity for a variable that cannot move.
Doubles Gains(const double* reduced_costs, const uint8_t* moves) {
  const Tag d;
  const Doubles cost = hn::LoadU(d, reduced_costs);
  const Doubles move = LoadBytes(moves);
  const Doubles none = hn::Set(d, -std::numeric_limits<double>::infinity());
  const Doubles falling =
      hn::IfThenElse(hn::Eq(move, hn::Set(d, kFall)), cost, hn::Abs(cost));
  const Doubles moving =
      hn::IfThenElse(hn::Eq(move, hn::Set(d, kRise)), hn::Neg(cost), falling);
  return hn::IfThenElse(hn::Eq(move, hn::Zero(d)), none, moving);
}

void AddMultiple(double factor, const double* row, double* sums, int size) {
  const Tag d;
  const Doubles factors = hn::Set(d, factor);
  int j = 0;
  for (; j + hn::Lanes(d) <= size; j += hn::Lanes(d)) {
    hn::StoreU(
        hn::MulAdd(factors, hn::LoadU(d, row + j), hn::LoadU(d, sums + j)), d,
        sums + j);
  }
  for (; j < size; ++j) sums[j] += factor * row[j];
}

double Dot(const double* a, const double* b, int size) {
  const Tag d;
  const int lanes = hn::Lanes(d);
  // Two sums, so that one addition need not wait for the last.
  Doubles even = hn::Zero(d);
  Doubles odd = hn::Zero(d);
  int j = 0;
  for (; j + 2 * lanes <= size; j += 2 * lanes) {
    even = hn::MulAdd(hn::LoadU(d, a + j), hn::LoadU(d, b + j), even);
    odd = hn::MulAdd(hn::LoadU(d, a + j + lanes), hn::LoadU(d, b + j + lanes),
                     odd);
  }
  double sum = hn::GetLane(hn::SumOfLanes(d, hn::Add(even, odd)));
  for (; j < size; ++j) sum += a[j] * b[j];
  return sum;
}

template <int kSums>
void AddGroupTo(const RowGroup& given, double* first, double* second,
                int size) {
  const RowGroup group = given;  // A copy can stay in registers.
  const Tag d;
  for (int j = 0; j < size; j += hn::Lanes(d)) {
    Doubles one = hn::LoadU(d, first + j);
    Doubles two = hn::LoadU(d, second + j);
#pragma GCC unroll 4
    for (int i = 0; i < RowGroup::kSize; ++i) {
      const Doubles row = hn::LoadU(d, group.rows[i] + j);
      one = hn::MulAdd(hn::Set(d, group.factors[0][i]), row, one);
      two = hn::MulAdd(hn::Set(d, group.factors[1][i]), row, two);
    }
    hn::StoreU(one, d, first + j);
    if (kSums == 2) hn::StoreU(two, d, second + j);
  }
}

void AddGroup(const RowGroup& group, std::span<double* const> sums, int size) {
  (sums.size() == 1 ? AddGroupTo<1> : AddGroupTo<2>)(group, sums.front(),
                                                     sums.back(), size);
}

int SteepestEdge(const double* reduced_costs, const double* weights,
                 const uint8_t* moves, int size, double tolerance) {
  const Tag d;
  int best = -1;
  double best_score = 0;
  for (int j = 0; j < size; j += hn::Lanes(d)) {
    const Doubles gain = Gains(reduced_costs + j, moves + j);
    const Doubles square = hn::IfThenElseZero(
        hn::Gt(gain, hn::Set(d, tolerance)), hn::Mul(gain, gain));
    const Doubles weight = hn::LoadU(d, weights + j);
    const auto better = hn::Gt(square, hn::Mul(weight, hn::Set(d, best_score)));
    if (hn::AllFalse(d, better)) continue;
    double scores[kMostPricingLanes];
    hn::StoreU(hn::Div(square, weight), d, scores);
    for (int lane = 0; lane < hn::Lanes(d); ++lane) {
      if (scores[lane] > best_score) {
        best_score = scores[lane];
        best = j + lane;
      }
    }
  }
  return best;
}

int WorstViolation(const double* values, const double* lower,
                   const double* upper, const double* weights, int size,
                   double tolerance) {
  const Tag d;
  int best = -1;
  double best_score = 0;
  for (int first = 0; first < size; first += hn::Lanes(d)) {
    const int end = std::min<int>(first + hn::Lanes(d), size);
    if (end < size) {
      const Doubles value = hn::LoadU(d, values + first);
      const Doubles violation =
          hn::Max(hn::Sub(hn::LoadU(d, lower + first), value),
                  hn::Sub(value, hn::LoadU(d, upper + first)));
      const auto worse = hn::Gt(
          hn::Mul(violation, violation),
          hn::Mul(hn::Set(d, best_score), hn::LoadU(d, weights + first)));
      const auto counts = hn::Gt(violation, hn::Set(d, tolerance));
      if (hn::AllFalse(d, hn::And(worse, counts))) continue;
    }
    for (int i = first; i < end; ++i) {
      const double violation =
          std::max(lower[i] - values[i], values[i] - upper[i]);
      if (violation > tolerance &&
          violation * violation > best_score * weights[i]) {
        best = i;
        best_score = violation * violation / weights[i];
      }
    }
  }
  return best;
}

// Appends the indices of the marked lanes, and returns the list's new end.
HWY_INLINE int* Append(decltype(hn::FirstN(Tag(), 0)) marked, int first,
                       int* list) {
  const Tag d;
  if (hn::AllFalse(d, marked)) return list;
  uint8_t bits[8];
  hn::StoreMaskBits(d, marked, bits);
  for (int lane = 0; lane < hn::Lanes(d); ++lane) {
    *list = first + lane;
    list += bits[0] >> lane & 1;
  }
  return list;
}

int* ListGains(const double* reduced_costs, const uint8_t* moves, int size,
               double floor, int* list) {
  const Tag d;
  for (int j = 0; j < size; j += hn::Lanes(d)) {
    const Doubles gain = Gains(reduced_costs + j, moves + j);
    list = Append(hn::Ge(gain, hn::Set(d, floor)), j, list);
  }
  return list;
}

int* ListNonzeros(const double* values, int size, double noise, int* list) {
  const Tag d;
  const int lanes = hn::Lanes(d);
  int j = 0;
  // Long runs of zeros are passed over several vectors at a time.
  for (; j + 4 * lanes <= size; j += 4 * lanes) {
    uint32_t marks = 0;
#pragma GCC unroll 4
    for (int part = 0; part < 4; ++part) {
      const Doubles part_values = hn::LoadU(d, values + j + part * lanes);
      uint8_t bits[8];
      hn::StoreMaskBits(d, hn::Gt(hn::Abs(part_values), hn::Set(d, noise)),
                        bits);
      marks |= uint32_t{bits[0]} << part * lanes;
    }
    for (; marks != 0; marks &= marks - 1)
      *list++ = j + std::countr_zero(marks);
  }
  for (; j + hn::Lanes(d) <= size; j += hn::Lanes(d)) {
    const Doubles magnitude = hn::Abs(hn::LoadU(d, values + j));
    list = Append(hn::Gt(magnitude, hn::Set(d, noise)), j, list);
  }
  for (; j < size; ++j) {
    *list = j;
    list += std::abs(values[j]) > noise;
  }
  return list;
}

// The largest magnitude, and the sum of all.
std::pair<double, double> Magnitudes(const double* values, int size) {
  const Tag d;
  Doubles largest = hn::Zero(d);
  Doubles sums = hn::Zero(d);
  int j = 0;
  for (; j + hn::Lanes(d) <= size; j += hn::Lanes(d)) {
    const Doubles magnitude = hn::Abs(hn::LoadU(d, values + j));
    largest = hn::Max(largest, magnitude);
    sums = hn::Add(sums, magnitude);
  }
  double result = hn::GetLane(hn::MaxOfLanes(d, largest));
  double sum = hn::GetLane(hn::SumOfLanes(d, sums));
  for (; j < size; ++j) {
    result = std::max(result, std::abs(values[j]));
    sum += std::abs(values[j]);
  }
  if (!std::isnan(sum)) return {result, sum};
  return {HUGE_VAL, HUGE_VAL};
}

template <int kTerms>
std::pair<int, double> LeastSumOf(const std::vector<std::vector<double>>& terms,
                                  const double* weights, double limit) {
  if constexpr (kTerms < kMostWeights) {
    if (terms.size() > kTerms) {
      return LeastSumOf<kTerms + 1>(terms, weights, limit);
    }
  }
  const Tag d;
  const double* arrays[kTerms];
  Doubles factors[kTerms];
  for (int k = 0; k < kTerms; ++k) {
    arrays[k] = terms[k].data();
    factors[k] = hn::Set(d, weights[k]);
  }
  int best = -1;
  Doubles least = hn::Set(d, limit);
  for (size_t j = 0, size = terms[0].size(); j < size; j += hn::Lanes(d)) {
    Doubles sum = hn::Mul(factors[0], hn::LoadU(d, arrays[0] + j));
#pragma GCC unroll 8
    for (int k = 1; k < kTerms; ++k) {
      sum = hn::MulAdd(factors[k], hn::LoadU(d, arrays[k] + j), sum);
    }
    if (HWY_LIKELY(hn::AllFalse(d, hn::Lt(sum, least)))) continue;
    least = hn::MinOfLanes(d, sum);
    best = j + hn::FindFirstTrue(d, hn::Eq(sum, least));
  }
  return {best, hn::GetLane(least)};
}

std::pair<int, double> LeastSum(const std::vector<std::vector<double>>& terms,
                                const double* weights, double limit) {
  return LeastSumOf<2>(terms, weights, limit);
}

void UpdateWeights(const EnteringEdge edge, const double* pivot_row,
                   const uint8_t* own_parts, double* overlaps, double* weights,
                   int size) {
  const Tag d;
  for (int j = 0; j < size; j += hn::Lanes(d)) {
    const Doubles ratio =
        hn::Mul(hn::LoadU(d, pivot_row + j), hn::Set(d, edge.inverse_pivot));
    const Doubles overlap = hn::LoadU(d, overlaps + j);
    const Doubles slope =
        hn::MulSub(ratio, hn::Set(d, edge.weight), hn::Add(overlap, overlap));
    const Doubles least = hn::MulAdd(
        hn::Mul(ratio, ratio), hn::Set(d, edge.own_part),
        hn::Max(LoadBytes(own_parts + j), hn::Set(d, kSmallestWeight)));
    hn::StoreU(
        hn::Max(hn::MulAdd(ratio, slope, hn::LoadU(d, weights + j)), least), d,
        weights + j);
    hn::StoreU(hn::Zero(d), d, overlaps + j);
  }
}

}  // namespace
}  // namespace pareto::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pareto {

void AddMultiple(double factor, const double* row, double* sums, int size) {
  PARETO_DISPATCH(AddMultiple)(factor, row, sums, size);
}

double Dot(const double* a, const double* b, int size) {
  return PARETO_DISPATCH(Dot)(a, b, size);
}

void AddGroup(const RowGroup& group, std::span<double* const> sums, int size) {
  PARETO_DISPATCH(AddGroup)(group, sums, size);
}

int SteepestEdge(const std::vector<double>& reduced_costs,
                 const std::vector<double>& weights,
                 const std::vector<uint8_t>& moves, double tolerance) {
  return PARETO_DISPATCH(SteepestEdge)(reduced_costs.data(), weights.data(),
                                       moves.data(), moves.size(), tolerance);
}

int WorstViolation(const std::vector<double>& values,
                   const std::vector<double>& lower,
                   const std::vector<double>& upper,
                   const std::vector<double>& weights, double tolerance) {
  return PARETO_DISPATCH(WorstViolation)(values.data(), lower.data(),
                                         upper.data(), weights.data(),
                                         values.size(), tolerance);
}

std::span<const int> ListGains(const std::vector<double>& reduced_costs,
                               const std::vector<uint8_t>& moves, double floor,
                               std::vector<int>& buffer) {
  buffer.resize(moves.size());
  return {buffer.data(),
          PARETO_DISPATCH(ListGains)(reduced_costs.data(), moves.data(),
                                     moves.size(), floor, buffer.data())};
}

std::span<const int> ListNonzeros(const std::vector<double>& values,
                                  double noise, std::vector<int>& buffer) {
  buffer.resize(values.size());
  return {buffer.data(),
          PARETO_DISPATCH(ListNonzeros)(values.data(), values.size(), noise,
                                        buffer.data())};
}

double LargestMagnitude(const std::vector<double>& values) {
  return PARETO_DISPATCH(Magnitudes)(values.data(), values.size()).first;
}

double SumOfMagnitudes(const std::vector<double>& values) {
  return PARETO_DISPATCH(Magnitudes)(values.data(), values.size()).second;
}

std::pair<int, double> LeastSum(const std::vector<std::vector<double>>& terms,
                                const std::array<double, kMostWeights>& weights,
                                double limit) {
  return PARETO_DISPATCH(LeastSum)(terms, weights.data(), limit);
}

void UpdateWeights(const EnteringEdge& edge,
                   const std::vector<double>& pivot_row,
                   const std::vector<uint8_t>& own_parts,
                   std::vector<double>& overlaps,
                   std::vector<double>& weights) {
  PARETO_DISPATCH(UpdateWeights)
  (edge, pivot_row.data(), own_parts.data(), overlaps.data(), weights.data(),
   weights.size());
}

}  // namespace pareto
#endif  // HWY_ONCE
