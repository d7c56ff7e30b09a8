#include "pareto/front/outline/ledger.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

// An objective that hardly varies gets this share of its magnitude as a range.
constexpr double kLeastRange = 1e-6;
// Of a solve without a gap, as a share of an objective's range and magnitude.
constexpr double kSolverError = 1e-9;
// A solution that is so far under a floor shows the floor to be wrong.
constexpr double kContradiction = 1e-5;
constexpr double kFirstLeastGain = 0.01;  // During the survey, in ranges.

Vector MostValues(const Model& problem) {
  Vector most;
  for (const Objective& objective : problem.objectives) {
    most.push_back(ValueRange(problem, objective.terms).upper);
  }
  return most;
}

// Until more is known, an objective's unit is the sum of its coefficients.
Vector FirstUnits(const Model& problem) {
  Vector units;
  for (const Objective& objective : problem.objectives) {
    double sum = 0;
    for (const Term& term : objective.terms) sum += std::abs(term.coefficient);
    units.push_back(sum > 0 ? sum : 1);
  }
  return units;
}

}  // namespace

Ledger::Ledger(const Model& problem, FrontStream& stream)
    : problem_(problem),
      size_(problem.objectives.size()),
      stream_(stream),
      floors_(MostValues(problem)),
      points_(size_),
      shown_(size_),
      pool_(problem),
      units_(FirstUnits(problem)),
      least_gain_(kFirstLeastGain) {
  for (int k = 0; k < size_; ++k) {
    Floor floor{Vector(size_),
                ValueRange(problem, problem.objectives[k].terms).lower};
    floor.weights[k] = 1;
    if (std::isfinite(floor.bound)) floors_.Add(std::move(floor));
  }
}

Vector Ledger::Magnitudes() const {
  Vector magnitudes(size_);
  const Vector first = FirstUnits(problem_);
  for (int k = 0; k < size_; ++k) {
    for (const Vector& end : ends_) {
      magnitudes[k] = std::max(magnitudes[k], std::abs(end[k]));
    }
    if (magnitudes[k] <= kSolverError * first[k]) magnitudes[k] = first[k];
  }
  return magnitudes;
}

Vector Ledger::Ranges() const {
  Vector ranges = shown_.Ranges();
  for (int k = 0; k < size_ && !ends_.empty(); ++k) {
    const auto [least, most] = std::ranges::minmax_element(
        ends_, {}, [k](const Vector& end) { return end[k]; });
    const double magnitude =
        std::max(std::abs((*least)[k]), std::abs((*most)[k]));
    ranges[k] = std::max(ranges[k], (*most)[k] - (*least)[k]);
    if (ranges[k] <= kSolverError * magnitude) ranges[k] = magnitude;
    ranges[k] = std::max(ranges[k], kLeastRange * magnitude);
  }
  for (int k = 0; k < size_; ++k) {
    if (ranges[k] == 0)
      ranges[k] = LargestCoefficient(problem_.objectives[k].terms);
  }
  return ranges;
}

void Ledger::Measure() {
  if (size_ > kMaxObjectivesForPicture) return;
  // Any subset of the points gives a true gap, so those that add little stay
  // out.
  const double least_gain = has_steps_ ? 0 : least_gain_ / 4;
  for (const Vector& point : stream_.PointsFrom(points_seen_)) {
    ++points_seen_;
    for (Zones* const zones : {&points_, &shown_}) {
      if (zones->Gain(point, units_) > least_gain) zones->Add(point);
    }
  }
  if (!has_steps_) {
    const Vector ranges = Ranges();
    const auto is_near = [](double a, double b) {
      return std::abs(a - b) < a / 20;
    };
    if (!std::ranges::equal(ranges, units_, is_near)) units_ = ranges;
  }
  points_.Measure(floors_, units_);
  shown_.Measure(floors_, units_);
  stream_.SetOutsideGaps(points_.FindGap(), shown_.FindGap());
}

absl::StatusOr<bool> Ledger::Show(const Solution& solution) {
  if (size_ <= kMaxObjectivesForPicture) {
    if (shown_.Gain(solution.point, units_) <= least_gain_) return false;
    shown_.Add(solution.point);
  }
  PARETO_RETURN_IF_ERROR(stream_.AddCandidate(solution.values));
  return true;
}

Vector Ledger::Margins(const Vector& point) const {
  Vector margins(size_);
  for (int k = 0; k < size_; ++k) {
    margins[k] = std::max(mip_gap_ * std::abs(point[k] + stream_.Offsets()[k]),
                          kSolverError * (units_[k] + std::abs(point[k])));
  }
  return margins;
}

absl::StatusOr<bool> Ledger::StreamIfSupported(const Solution& solution) {
  const auto is_open_around = [&](const auto& numbered) {
    const Zones::Zone& zone = numbered.second;
    for (int k = 0; k < size_; ++k) {
      if (solution.point[k] > zone.corner[k] - kLeastGain * units_[k])
        return false;
    }
    return zone.depth >= kCoverDepth;
  };
  if (!std::ranges::any_of(points_.all(), is_open_around) ||
      !floors_.Support(solution.point, Margins(solution.point))) {
    return false;
  }
  PARETO_RETURN_IF_ERROR(stream_.AddApproximate(solution.values));
  // From its own sums, which the stream's constants do not blur.
  ++points_seen_;
  points_.Add(solution.point);
  shown_.Add(solution.point);
  points_.Measure(floors_, units_);
  return true;
}

absl::Status Ledger::StreamSupported() {
  points_.Measure(floors_, units_);
  for (Solution& solution : pool_.all()) {
    if (solution.is_streamed || solution.values.empty()) continue;
    PARETO_ASSIGN_OR_RETURN(solution.is_streamed, StreamIfSupported(solution));
  }
  return absl::OkStatus();
}

absl::Status Ledger::Absorb(Finding finding) {
  // HiGHS can be wrong. It is caught if a solution lies well under a floor.
  const auto slack = [&](Vector point) {
    for (int k = 0; k < size_; ++k) {
      point[k] += kContradiction * (units_[k] + std::abs(point[k]));
    }
    return point;
  };
  if (finding.solution && floors_.RuleOut(slack(finding.solution->point))) {
    return absl::InternalError(
        "HiGHS contradicted itself; try the method \"exact\"");
  }
  if (finding.floor &&
      std::ranges::none_of(pool_.all(), [&](const Solution& known) {
        return finding.floor->RulesOut(slack(known.point));
      })) {
    floors_.Add(*std::move(finding.floor));
  }
  const bool is_new = finding.solution && pool_.Add(*finding.solution);
  if (has_steps_ && finding.status != Highs::Status::kUnfinished) {
    PARETO_RETURN_IF_ERROR(StreamSupported());
  }
  if (is_new) PARETO_RETURN_IF_ERROR(Show(*finding.solution).status());
  Measure();
  return absl::OkStatus();
}

absl::StatusOr<bool> Ledger::Offer(const Solution& blend,
                                   bool may_be_candidate) {
  PARETO_ASSIGN_OR_RETURN(bool is_used,
                          has_steps_ ? StreamIfSupported(blend) : false);
  if (!is_used && may_be_candidate) {
    PARETO_ASSIGN_OR_RETURN(is_used, Show(blend));
  }
  Measure();
  return is_used;
}

bool Ledger::AimAt(double depth) {
  const double earlier = std::exchange(least_gain_, kLeastGain * depth);
  Measure();
  return least_gain_ != earlier;
}

absl::Status Ledger::StartCover(const Vector& steps, double mip_gap) {
  units_ = steps;
  has_steps_ = true;
  mip_gap_ = mip_gap;
  // All of them count now, including any that were left out of the picture.
  points_seen_ = 0;
  Measure();
  PARETO_RETURN_IF_ERROR(StreamSupported());
  Measure();
  return absl::OkStatus();
}

}  // namespace pareto::outline
