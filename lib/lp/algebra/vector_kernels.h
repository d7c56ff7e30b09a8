// The loops that the revised simplex runs over all variables, vectorised for
// the processor at hand. Arrays by variable are padded to PaddedSize().

#ifndef PARETO_LP_ALGEBRA_VECTOR_KERNELS_H_
#define PARETO_LP_ALGEBRA_VECTOR_KERNELS_H_

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pareto {

inline constexpr int kMostPricingLanes = 8;

inline int PaddedSize(int size) {
  return (size + kMostPricingLanes - 1) / kMostPricingLanes * kMostPricingLanes;
}

// Faster than assign(), which does not know that zero is all zero bytes.
inline void Zero(std::vector<double>& values, int size) {
  values.clear();
  values.resize(size);
}

// The ways in which a nonbasic variable may move, as bits.
inline constexpr uint8_t kRise = 1;
inline constexpr uint8_t kFall = 2;

// Lists the entries larger in magnitude than `noise`. Needs no padding. The
// result points into `buffer`, as does that of ListGains.
std::span<const int> ListNonzeros(const std::vector<double>& values,
                                  double noise, std::vector<int>& buffer);

// Infinite if a value is not a number. These two need no padding.
double LargestMagnitude(const std::vector<double>& values);
double SumOfMagnitudes(const std::vector<double>& values);

// sums += factor * row. These two need no padding.
void AddMultiple(double factor, const double* row, double* sums, int size);
double Dot(const double* a, const double* b, int size);

inline void AddMultiple(double factor, const double* row,
                        std::vector<double>& sums) {
  AddMultiple(factor, row, sums.data(), sums.size());
}

// Rows that are added in one pass, to each of one or two sums.
struct RowGroup {
  static constexpr int kSize = 4;
  std::array<const double*, kSize> rows;
  std::array<std::array<double, kSize>, 2> factors;
};
void AddGroup(const RowGroup& group, std::span<double* const> sums, int size);

// The variable with the largest gain^2 / weight, or -1 if none has a gain above
// `tolerance`. The gain is the fall in cost for each unit of its better move.
int SteepestEdge(const std::vector<double>& reduced_costs,
                 const std::vector<double>& weights,
                 const std::vector<uint8_t>& moves, double tolerance);

// The position with the largest violation^2 / weight, or -1 if no value lies
// more than `tolerance` outside its bounds. Needs no padding.
int WorstViolation(const std::vector<double>& values,
                   const std::vector<double>& lower,
                   const std::vector<double>& upper,
                   const std::vector<double>& weights, double tolerance);

// Lists the movable variables with a gain of at least `floor`.
std::span<const int> ListGains(const std::vector<double>& reduced_costs,
                               const std::vector<uint8_t>& moves, double floor,
                               std::vector<int>& buffer);

// The least of the sums of weights[k] * terms[k][j] over k, and its j; or -1
// for that if none is below `limit`. There must be from 2 to kMostWeights
// arrays of terms.
inline constexpr int kMostWeights = 7;
std::pair<int, double> LeastSum(const std::vector<std::vector<double>>& terms,
                                const std::array<double, kMostWeights>& weights,
                                double limit);

// Goldfarb and Reid's update of the squared lengths of the edges. `overlaps`
// holds the inner product of each edge with the entering one, and is cleared.
struct EnteringEdge {
  double inverse_pivot = 0;
  double weight = 0;
  double own_part =
      0;  // Of the weight: 1 if the variable counts in it, else 0.
};
void UpdateWeights(const EnteringEdge& edge,
                   const std::vector<double>& pivot_row,
                   const std::vector<uint8_t>& own_parts,
                   std::vector<double>& overlaps, std::vector<double>& weights);

}  // namespace pareto

#endif  // PARETO_LP_ALGEBRA_VECTOR_KERNELS_H_
