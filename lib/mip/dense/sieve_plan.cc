#include "pareto/mip/dense/sieve_plan.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace pareto {
namespace {

using Lanes = std::array<double, kSieveLanes>;

constexpr int kMaxSides = 24;
constexpr int kMaxRange = 63;
// How far the multipliers stray from the duals: by what changes the reduced
// cost of a typical variable by this share of the gap.
constexpr double kNearSpread = 0.35;
constexpr double kFarSpread = 1.1;

void AddMultiple(double factor, const Lanes& __restrict lanes,
                 Lanes& __restrict sum) {
  for (int h = 0; h < kSieveLanes; ++h) sum[h] += factor * lanes[h];
}

double Dot(const double* a, const double* b, int size) {
  return std::transform_reduce(a, a + size, b, 0.0);
}

// Offsets that point every which way, one for each lane, by coordinate. The
// later lanes, which are always used, are the most evenly spread.
std::vector<Lanes> Spread(int dimension) {
  std::vector<Lanes> offsets(dimension);
  if (dimension == 1) {
    for (int h = 0; h < kSieveLanes; ++h) {
      offsets[0][h] = (h % 2 == 0 ? 8 : -8) * kFarSpread *
                      std::pow(0.87, kSieveLanes - 1 - h);
    }
    return offsets;
  }
  // Picks from a low-discrepancy sequence the point furthest from all so far.
  constexpr int kPool = 8 * kSieveLanes;
  std::vector<double> pool(kPool * dimension);
  for (int i = 0; i < kPool; ++i) {
    double* point = &pool[i * dimension];
    for (int k = 0; k < dimension; ++k) {
      point[k] = std::fmod((i + 1) * std::cbrt(2.0 + 7 * k), 1) - 0.5;
    }
    const double norm = std::sqrt(Dot(point, point, dimension));
    for (int k = 0; k < dimension; ++k) point[k] /= norm;
  }
  std::vector<double> closeness(kPool, -1);
  for (int h = kSieveLanes - 1; h >= 0; --h) {
    const int best = std::ranges::min_element(closeness) - closeness.begin();
    const double* point = &pool[best * dimension];
    const double radius = h / 4 % 2 == 0 ? kFarSpread : kNearSpread;
    for (int k = 0; k < dimension; ++k) offsets[k][h] = radius * point[k];
    for (int i = 0; i < kPool; ++i) {
      closeness[i] =
          std::max(closeness[i], Dot(&pool[i * dimension], point, dimension));
    }
  }
  return offsets;
}

}  // namespace

bool SievePlan::HasFewRows(const Tableau& tableau) {
  const int rows = tableau.rows().rows.size();
  if (rows > kMaxSides) return false;
  int sides = 0;
  for (int i = 0; i < rows; ++i) {
    const Interval side = tableau.Sides(i);
    sides += std::isfinite(side.lower) + std::isfinite(side.upper);
  }
  return sides <= kMaxSides;
}

double SievePlan::EstimateSize(const Tableau& tableau, double gap) {
  const TableauArrays& a = tableau.arrays();
  const double per_gap = 1 / (gap + 1e-100);
  int total_bits = 0;
  double size = 0;
  for (int j = 0; j < tableau.num_variables(); ++j) {
    const double range = a.upper[j] - a.lower[j];
    if (range == 0) continue;
    if (!tableau.IsInteger(j) || range > kMaxRange) return kInfinity;
    const int bits = std::bit_width(static_cast<unsigned>(range));
    total_bits += bits;
    if (total_bits > 64) return kInfinity;
    // A variable counts for less, the more of the gap it takes to move it.
    const double share = std::abs(tableau.reduced_costs()[j]) * per_gap;
    const double freedom = std::max(0.0, 1 - share * std::sqrt(range));
    size += bits * freedom * freedom * freedom;
  }
  return size;
}

void SievePlan::ListLevels(const Tableau& tableau) {
  const TableauArrays& a = tableau.arrays();
  lower_.assign(a.lower, a.lower + tableau.num_variables());
  levels_.clear();
  for (int j = 0; j < lower_.size(); ++j) {
    const int range = static_cast<int>(a.upper[j] - a.lower[j]);
    if (range > 0) levels_.push_back({.variable = j, .num_values = range + 1});
  }
}

// The ways in which the duals can move, made orthonormal in what they do to the
// reduced costs. Returns how many there are.
int SievePlan::FindDualDirections(const Tableau& tableau) {
  const TableauArrays& a = tableau.arrays();
  const DenseRows& rows = tableau.rows();
  const int m = rows.rows.size();
  const int n = levels_.size();
  directions_.assign(static_cast<size_t>(m) * (m + n), 0);
  int count = 0;
  for (int r = 1; r < a.rows; ++r) {
    double* direction = &directions_[count * (m + n)];
    double* effect = direction + m;
    tableau.GetMultipliers(r, direction);
    std::fill_n(effect, n, 0);
    for (int i = 0; i < m; ++i) {
      for (int l = 0; direction[i] != 0 && l < n; ++l) {
        effect[l] += direction[i] * rows.row(i)[levels_[l].variable];
      }
    }
    // A row that a couple of variables cannot make tight needs no multiplier.
    const double room =
        std::min(a.row_upper[r] - a.value[r], a.value[r] - a.row_lower[r]);
    if (a.row_variable[r] >= a.first_slack &&
        room * room * n > 4 * Dot(effect, effect, n)) {
      continue;
    }
    for (int d = 0; d < count; ++d) {
      const double* earlier = &directions_[d * (m + n)];
      const double overlap = Dot(effect, earlier + m, n);
      for (int i = 0; i < m + n; ++i) direction[i] -= overlap * earlier[i];
    }
    const double square = Dot(effect, effect, n);
    if (!(square > 1e-12)) continue;
    const double scale = 1 / std::sqrt(square);
    for (int i = 0; i < m + n; ++i) direction[i] *= scale;
    ++count;
  }
  return count;
}

void SievePlan::ChooseMultipliers(const Tableau& tableau, double gap) {
  const int m = tableau.rows().rows.size();
  const int n = levels_.size();
  const int dimension = FindDualDirections(tableau);
  if (spreads_.size() <= dimension) spreads_.resize(dimension + 1);
  std::vector<Lanes>& spread = spreads_[dimension];
  if (spread.size() != dimension) spread = Spread(dimension);

  std::array<double, kMaxSides> duals;
  tableau.GetMultipliers(0, duals.data());
  multipliers_.resize(m);
  const double radius = gap * std::sqrt(n);
  for (int i = 0; i < m; ++i) {
    Lanes& lanes = multipliers_[i];
    lanes.fill(duals[i]);
    for (int d = 0; d < dimension; ++d) {
      AddMultiple(radius * directions_[d * (m + n) + i], spread[d], lanes);
    }
    lanes[0] = duals[i];
    // A row has no say on a side that it lacks. This also removes any NaN.
    const Interval sides = tableau.Sides(i);
    const double least = std::isfinite(sides.lower) ? -1e50 : 0;
    const double most = std::isfinite(sides.upper) ? 1e50 : 0;
    for (double& y : lanes) y = y > least ? std::min(y, most) : least;
  }
  int lane = 1;
  for (int i = 0; i < m; ++i) {
    const Interval sides = tableau.Sides(i);
    for (const int sign : {1, -1}) {
      if (std::isinf(sign > 0 ? sides.upper : sides.lower)) continue;
      for (Lanes& lanes : multipliers_) lanes[lane] = 0;
      multipliers_[i][lane++] = sign;
    }
  }
}

// Returns the slack of each inequality with every variable at the end that is
// best for it. Also fills in rates_.
Lanes SievePlan::FindSlacks(const Tableau& tableau,
                            absl::Span<const double> corners) {
  const DenseRows& rows = tableau.rows();
  const int p = rows.num_objectives;
  Lanes slacks;
  slacks.fill(-kInfinity);
  for (size_t first = 0; first < corners.size(); first += p) {
    Lanes reach = {};
    for (int k = 0; k < p; ++k) {
      AddMultiple(corners[first + k], multipliers_[k], reach);
    }
    for (int h = 0; h < kSieveLanes; ++h) {
      slacks[h] = std::max(slacks[h], reach[h]);
    }
  }
  for (int i = 0; i < rows.rows.size(); ++i) {
    const double activity =
        rows.rows[i].offset + Dot(rows.row(i), lower_.data(), lower_.size());
    // Doubled, as a range can be twice the magnitude of its bounds.
    const double error = 2 * rows.rows[i].error;
    const Interval sides = i < p ? Interval{0, 0} : tableau.Sides(i);
    const double above = std::isinf(sides.upper) ? 0 : sides.upper - activity;
    const double below = std::isinf(sides.lower) ? 0 : sides.lower - activity;
    const Lanes& y = multipliers_[i];
    for (int h = 0; h < kSieveLanes; ++h) {
      slacks[h] += (std::max(y[h], 0.0) * (above + error) +
                    std::min(y[h], 0.0) * (below - error));
    }
  }
  rates_.resize(levels_.size());
  for (int l = 0; l < levels_.size(); ++l) {
    Lanes& rates = rates_[l];
    const int j = levels_[l].variable;
    const double first = rows.row(0)[j];
    for (int h = 0; h < kSieveLanes; ++h) rates[h] = first * multipliers_[0][h];
    for (int i = 1; i < rows.rows.size(); ++i) {
      AddMultiple(rows.row(i)[j], multipliers_[i], rates);
    }
    const double range = levels_[l].num_values - 1;
    for (int h = 0; h < kSieveLanes; ++h) {
      slacks[h] -= range * std::min(rates[h], 0.0);
    }
  }
  return slacks;
}

void SievePlan::ScaleCosts(const Lanes& slacks) {
  constexpr float kTooMuch = kFullSlack + 1;
  Lanes scales;
  for (int h = 0; h < kSieveLanes; ++h) {
    // Shrunk, so that rounding to float cannot make a cost too large.
    scales[h] = kFullSlack * (1 - 0x1p-20) / (slacks[h] + 1e-100);
  }
  costs_.clear();
  for (int l = 0; l < levels_.size(); ++l) {
    Level& level = levels_[l];
    const int range = level.num_values - 1;
    const Lanes& unscaled = rates_[l];
    const double direction = unscaled[0] < 0 ? -1 : 1;
    level.direction = direction;
    level.start = lower_[level.variable] + (direction < 0 ? range : 0);
    level.first_cost = costs_.size();
    std::array<float, kSieveLanes> rates;
    for (int h = 0; h < kSieveLanes; ++h) {
      const double rate = direction * unscaled[h] * scales[h];
      rates[h] = static_cast<float>(std::max(std::min(rate, 1e6), -1e6));
    }
    level.weight =
        std::transform_reduce(rates.begin(), rates.end(), rates.begin(), 0.0F);
    for (int v = 0; v <= range; ++v) {
      const auto from_start = static_cast<float>(v);
      const auto from_end = static_cast<float>(v - range);
      SieveLanes cost;
      for (int h = 0; h < kSieveLanes; ++h) {
        const float exact =
            std::max(rates[h] * from_start, rates[h] * from_end);
        cost.lane[h] = static_cast<int16_t>(std::min(exact, kTooMuch));
      }
      costs_.push_back(cost);
    }
  }
}

bool SievePlan::Make(const Tableau& tableau, absl::Span<const double> corners,
                     double gap) {
  ListLevels(tableau);
  ChooseMultipliers(tableau, gap);
  const Lanes slacks = FindSlacks(tableau, corners);
  if (std::ranges::min(slacks) < 0) return false;
  ScaleCosts(slacks);
  std::ranges::sort(levels_, std::greater(), &Level::weight);
  int shift = 0;
  for (Level& level : levels_) {
    level.shift = shift;
    shift += std::bit_width(static_cast<unsigned>(level.num_values - 1));
  }
  return true;
}

void SievePlan::Decode(uint64_t code, std::vector<double>& values) const {
  values = lower_;
  for (const Level& level : levels_) {
    const unsigned mask = std::bit_ceil<unsigned>(level.num_values) - 1;
    const auto steps = static_cast<double>(code >> level.shift & mask);
    values[level.variable] = level.start + level.direction * steps;
  }
}

}  // namespace pareto
