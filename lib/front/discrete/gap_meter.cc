#include "pareto/front/discrete/gap_meter.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "pareto/front/parallel.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kFirstWaitSeconds = 0.2;
constexpr double kTurnSeconds = 0.006;
// Keeps the meter to a fortieth of a core.
constexpr double kRestPerSecondOfWork = 40;
constexpr double kLastTurnSeconds = 0.03;
constexpr size_t kMaxRows = 5000;
// Setting up an LP cannot be interrupted, which matters beyond this.
constexpr size_t kMaxTermsForLastTurn = 100'000;

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

double RoundedUp(const Rational& value) {
  const double nearest = NearestDouble(value);
  return std::isinf(nearest) || Rational(nearest) >= value
             ? nearest
             : std::nextafter(nearest, kInfinity);
}

}  // namespace

bool SuitsGapMeter(const Model& problem) {
  return problem.constraints.size() <= kMaxRows;
}

GapMeter::GapMeter(const Model& problem, const FoundFront& found)
    : problem_(problem),
      found_(found),
      grid_(found.grid()),
      size_(grid_.size()),
      least_(size_, kFarCoordinate),
      most_(size_, -kFarCoordinate),
      thread_([this](const std::stop_token& finished) { Watch(finished); }) {}

void GapMeter::Watch(const std::stop_token& finished) {
  const StopSignal stop = [&] { return finished.stop_requested(); };
  for (double rest = kFirstWaitSeconds; Sleep(rest, finished);) {
    const Clock::time_point start = Clock::now();
    Measure(kTurnSeconds, stop);
    rest = kRestPerSecondOfWork * std::max(SecondsSince(start), kTurnSeconds);
  }
}

void GapMeter::MeasureOnceMore() {
  thread_ = {};
  size_t terms = 0;
  for (const Constraint& row : problem_.constraints) terms += row.terms.size();
  if (terms + problem_.variables.size() > kMaxTermsForLastTurn) return;
  const Clock::time_point start = Clock::now();
  Measure(kLastTurnSeconds,
          [&] { return SecondsSince(start) > 2 * kLastTurnSeconds; });
}

void GapMeter::TakeNewPoints() {
  const size_t known = points_.size();
  found_.AppendStreamed(points_);
  for (size_t i = known; i < points_.size(); ++i) {
    least_[i % size_] = std::min(least_[i % size_], points_[i]);
    most_[i % size_] = std::max(most_[i % size_], points_[i]);
  }
  if (points_.size() < 2 * size_) return;
  std::vector<double> spreads;
  bool has_grown = spreads_.empty();
  for (int k = 0; k < size_; ++k) {
    const Coordinate units = std::max<Coordinate>(most_[k] - least_[k], 1);
    spreads.push_back(std::clamp(
        static_cast<double>(units) * grid_.unit(k).get_d(), 1e-15, 1e15));
    has_grown = has_grown || spreads[k] > 1.2 * spreads_[k];
  }
  if (!has_grown) return;
  spreads_ = std::move(spreads);
  Restart();
}

// The LP gets a last variable d, and a last row C[k] x + d spreads[k] for each
// objective k.
void GapMeter::Restart() {
  Model relaxation{.variables = problem_.variables,
                   .constraints = problem_.constraints};
  const int depth = relaxation.variables.size();
  relaxation.variables.push_back({.lower = -kInfinity, .upper = kInfinity});
  lp_ = std::make_unique<ExactLp>(relaxation);
  for (int k = 0; k < size_; ++k) {
    ExactVector terms = DecimalTerms(problem_.objectives[k].terms);
    terms.push_back({depth, Rational(spreads_[k])});
    lp_->AddRow(terms);
  }
  region_.emplace(GridPoint(size_, -kFarCoordinate),
                  GridPoint(size_, kFarCoordinate), grid_.scales());
  deepest_first_ = {};
  for (const auto& split : region_->Remove({points_.data(), least_.size()})) {
    for (const int zone : split.children) Track(zone, kInfinity);
  }
}

void GapMeter::Track(int zone, double bound) {
  if (zone >= zones_.size()) zones_.resize(zone + 1);
  zones_[zone] = {.bound = bound, .zone = zone, .version = ++last_version_};
  deepest_first_.push(zones_[zone]);
}

absl::Status GapMeter::Sound(Depth& depth, const StopSignal& stop) {
  // One past the corner is where the points that bound the zone are.
  std::vector<ExactBound> limits;
  for (int k = 0; k < size_; ++k) {
    limits.push_back(grid_.Value(k, region_->corner(depth.zone)[k] + 1));
    lp_->SetRowBounds(problem_.constraints.size() + k, std::nullopt, limits[k]);
  }
  const int variable = problem_.variables.size();
  PARETO_ASSIGN_OR_RETURN(ExactLpResult result,
                          lp_->Minimize({{variable, -1}}, stop));
  if (result.status != LpStatus::kOptimal) {
    return absl::InternalError("a zone has no depth");
  }
  zones_[depth.zone].bound = depth.bound = RoundedUp(-result.value);
  std::erase_if(result.solution, [&](const ExactEntry& entry) {
    return entry.index == variable;
  });
  for (const Rational& value : found_.PointOf(result.solution)) {
    depth.bottom.push_back(value.get_d());
  }
  return absl::OkStatus();
}

// Returns false if the zone holds none of the points.
bool GapMeter::SplitByNearestPoint(const Depth& depth) {
  std::vector<double> units(size_);
  for (int k = 0; k < size_; ++k) units[k] = grid_.unit(k).get_d();
  const GridPoint corner = region_->corner(depth.zone);
  GridView nearest;
  double least_distance = kInfinity;
  for (size_t first = 0; first < points_.size(); first += size_) {
    const GridView point(&points_[first], size_);
    if (!IsAtMost(point, corner)) continue;
    double distance = -kInfinity;
    for (int k = 0; k < size_; ++k) {
      const double value = static_cast<double>(point[k]) * units[k];
      distance = std::max(distance, (value - depth.bottom[k]) / spreads_[k]);
    }
    if (!nearest.empty() && distance >= least_distance) continue;
    nearest = point;
    least_distance = distance;
  }
  if (nearest.empty()) return false;
  const std::vector<SearchRegion::Split> splits = region_->Remove(nearest);
  std::vector<double> bounds;
  bounds.reserve(splits.size());
  for (const auto& split : splits) {
    bounds.push_back(std::exchange(zones_[split.zone], {}).bound);
  }
  for (int i = 0; i < splits.size(); ++i) {
    for (const int zone : splits[i].children) Track(zone, bounds[i]);
  }
  return true;
}

Gap GapMeter::GapOf(double depth) const {
  Gap gap;
  for (int k = 0; k < size_; ++k) {
    const Rational distance = Rational(depth) * Rational(spreads_[k]);
    const Coordinate units = std::max<Coordinate>(most_[k] - least_[k], 1);
    gap.objectives.push_back(RoundedUp(distance));
    gap.relative = std::max(
        gap.relative, RoundedUp(distance / grid_.Value(k, units).value_or(1)));
  }
  return gap;
}

void GapMeter::Measure(double seconds, const StopSignal& stop) {
  const Clock::time_point start = Clock::now();
  TakeNewPoints();
  if (!region_) return;
  while (true) {
    Depth depth = deepest_first_.top();
    if (depth.version != zones_[depth.zone].version) {
      deepest_first_.pop();
      continue;
    }
    if (SecondsSince(start) > seconds) break;
    if (depth.bottom.empty()) {
      if (!Sound(depth, stop).ok()) break;
      deepest_first_.pop();
      deepest_first_.push(std::move(depth));
    } else if (!SplitByNearestPoint(depth)) {
      break;
    }
  }
  const double depth = std::max(deepest_first_.top().bound, 0.0);
  if (std::isinf(depth)) return;
  Gap gap = GapOf(depth);
  // After a restart, an earlier bound may still be the better one.
  if (gap.relative > reported_) return;
  reported_ = gap.relative;
  found_.stream().SetGap(std::move(gap));
}

}  // namespace pareto
