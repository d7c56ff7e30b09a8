#include "pareto/front/outline/outliner.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/parallel.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

using Status = Highs::Status;

// Each thread holds copies of the model, so a large one gets few.
constexpr int kMaxThreads = 8;
constexpr double kLinesForAllThreads = 400'000;
// The least weight of an objective, when each counts in its range.
constexpr double kLeastWeight = 1e-3;
// An objective that hardly varies gets this share of its magnitude as a range.
constexpr double kLeastRange = 1e-6;
// Of a solve without a gap, as a share of an objective's range and magnitude.
constexpr double kSolverError = 1e-9;
constexpr double kContradiction = 1e-5;
// As shares of the depth that zones must get below: the gain that is worth a
// candidate, the depth of the hull that is worth a blend or a cheap solve, and
// the gap of a cheap and of a full search.
constexpr double kLeastGain = 0.15;
constexpr double kUsefulDepth = 0.45;
constexpr double kCheapGap = 0.05;
constexpr double kSearchGap = 0.3;
// A blend is shown only where the floors are no further below it than this.
constexpr double kBlendDoubt = 4;
// A point may lie on a floor and exactly a step below a corner, so a cover's
// zones must be clearly less deep than that.
constexpr double kCoverDepth = 0.999;
// A bound is aimed this much beyond what is needed, to be clear of rounding.
constexpr double kAim = 0.999;
constexpr double kFirstLeastGain = 0.01;  // During the survey, in ranges.
// Weights whose shares differ by less give the same sum.
constexpr double kSameIntegerWeights = 0.02;
constexpr double kSameContinuousWeights = 1e-10;
// Candidates need no search to its end. Each round at a zone allows more nodes.
constexpr int kFirstNodes = 100;
constexpr int kNodeGrowth = 8;
constexpr int kCandidateRounds = 4;
// In a cover the second round is careful, and the third is by the exact engine.
constexpr int kCoverRounds = 3;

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

Vector Inverses(Vector vector) {
  for (double& value : vector) value = 1 / value;
  return vector;
}

}  // namespace

Outliner::Outliner(const Model& problem, int threads, FrontStream& stream,
                   const StopSignal& stop)
    : problem_(problem),
      size_(problem.objectives.size()),
      has_integers_(
          std::ranges::any_of(problem.variables, &Variable::is_integer)),
      stream_(stream),
      stop_([this, &stop] { return has_failed_ || stop(); }),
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
  const double lines =
      1 + problem.variables.size() + problem.constraints.size();
  const int most =
      std::clamp<double>(kLinesForAllThreads / lines, 2, kMaxThreads);
  for (int i = 0; i < std::min(threads, most); ++i)
    probers_.emplace_back(problem);
}

absl::Status Outliner::Run(const std::function<absl::Status(int)>& work) {
  stream_.NoteOutsideSolver(nullptr);
  absl::Status status = RunInParallel(probers_.size(), work, [this] {
    const std::lock_guard lock(mutex_);
    has_failed_ = true;
    changed_.notify_all();
  });
  stream_.SetActivity("");
  return status;
}

absl::Status Outliner::Probe(const Vector& weights, Prober& prober) {
  std::unique_lock lock(mutex_);
  if (survey_status_ != Status::kOptimal) return absl::OkStatus();
  const Highs::Task task{
      .weights = weights, .relative_gap = kLeastWeight, .is_brief = true};
  IsNewSum(weights, kRelaxedSum);
  lock.unlock();
  PARETO_ASSIGN_OR_RETURN(Finding finding, prober.RelaxAndRound(task, stop_));
  lock.lock();
  if (finding.status != Status::kOptimal) {
    survey_status_ = finding.status;
    return absl::OkStatus();
  }
  ends_.push_back(has_integers_ ? finding.relaxed_point
                                : finding.solution->point);
  return Absorb(std::move(finding));
}

// An objective alone often has many optima, some very poor in the others.
absl::Status Outliner::SurveyEnd(int objective, Prober& prober) {
  stream_.SetActivity(
      absl::StrCat("finding the best of objective ", objective + 1));
  Vector weights = Inverses(Magnitudes());
  weights[objective] /= kLeastWeight;
  return Probe(weights, prober);
}

absl::StatusOr<Status> Outliner::BoundObjectives() {
  for (int k = 0; k < size_; ++k) {
    Vector weights(size_);
    weights[k] = 1;
    if (floors_.Bound(k)) continue;
    IsNewSum(weights, kRelaxedSum);
    PARETO_ASSIGN_OR_RETURN(
        Finding finding, probers_.front().Relax({.weights = weights}, stop_));
    if (finding.status == Status::kInfeasible || !finding.floor)
      return finding.status;
    Update(std::move(finding.floor));
  }
  return Status::kOptimal;
}

absl::StatusOr<Status> Outliner::Survey() {
  stream_.NoteOutsideSolver(nullptr);
  stream_.SetActivity("solving the first weighted sum");
  PARETO_RETURN_IF_ERROR(Probe(Inverses(units_), probers_.front()));
  if (survey_status_ != Status::kOptimal || size_ == 1) return survey_status_;
  const auto survey_ends = [this](int worker) {
    for (int k = worker; k < size_; k += probers_.size()) {
      PARETO_RETURN_IF_ERROR(SurveyEnd(k, probers_[worker]));
    }
    return absl::OkStatus();
  };
  PARETO_RETURN_IF_ERROR(Run(survey_ends));
  return survey_status_;
}

Vector Outliner::Magnitudes() {
  const std::lock_guard lock(mutex_);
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

Vector Outliner::RangesLocked() const {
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

Vector Outliner::Ranges() {
  const std::lock_guard lock(mutex_);
  return RangesLocked();
}

void Outliner::Update(std::optional<Floor> floor) {
  const std::lock_guard lock(mutex_);
  if (floor) floors_.Add(*std::move(floor));
  Measure();
}

void Outliner::Measure() {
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
    const Vector ranges = RangesLocked();
    const auto is_near = [](double a, double b) {
      return std::abs(a - b) < a / 20;
    };
    if (!std::ranges::equal(ranges, units_, is_near)) units_ = ranges;
  }
  points_.Measure(floors_, units_);
  shown_.Measure(floors_, units_);
  stream_.SetOutsideGaps(points_.FindGap(), shown_.FindGap());
}

absl::Status Outliner::Show(const Solution& solution) {
  if (size_ <= kMaxObjectivesForPicture) {
    if (shown_.Gain(solution.point, units_) <= least_gain_)
      return absl::OkStatus();
    shown_.Add(solution.point);
  }
  return stream_.AddCandidate(solution.values);
}

// How much better than a point others may be.
Vector Outliner::Margins(const Vector& point) const {
  Vector margins(size_);
  for (int k = 0; k < size_; ++k) {
    margins[k] = std::max(mip_gap_ * std::abs(point[k] + stream_.Offsets()[k]),
                          kSolverError * (units_[k] + std::abs(point[k])));
  }
  return margins;
}

absl::StatusOr<bool> Outliner::StreamIfSupported(const Solution& solution) {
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

absl::Status Outliner::StreamSupported() {
  points_.Measure(floors_, units_);
  for (Solution& solution : pool_.all()) {
    if (solution.is_streamed || solution.values.empty()) continue;
    PARETO_ASSIGN_OR_RETURN(solution.is_streamed, StreamIfSupported(solution));
  }
  return absl::OkStatus();
}

absl::Status Outliner::Absorb(Finding finding) {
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
  // A solution that a search may soon improve is no point yet.
  if (has_steps_ && finding.status != Status::kUnfinished) {
    PARETO_RETURN_IF_ERROR(StreamSupported());
  }
  if (is_new) PARETO_RETURN_IF_ERROR(Show(*finding.solution));
  Measure();
  return absl::OkStatus();
}

std::optional<int64_t> Outliner::ChooseZone(const Goal& goal) {
  const int rounds = goal.is_cover ? kCoverRounds : kCandidateRounds;
  const int end =
      goal.means == Means::kCheap && has_integers_ ? kSum : rounds * kNumStages;
  std::optional<int64_t> chosen;
  std::tuple<int, int, double> best;
  int64_t open = 0;
  for (const auto& [number, zone] : ZonesOf(goal).all()) {
    if (zone.depth < goal.depth) continue;
    ++open;
    if (zone.is_taken || zone.stage >= end) continue;
    const std::tuple rank(zone.stage / kNumStages,
                          std::clamp<int>(zone.stage, kBetween, kSum),
                          -zone.depth);
    if (chosen && best <= rank) continue;
    chosen = number;
    best = rank;
  }
  if (goal.is_cover) stream_.SetRegions(points_.all().size() - open, open);
  return chosen;
}

absl::StatusOr<bool> Outliner::TryBlend(const Goal& goal,
                                        const Zones::Zone& zone,
                                        const HullView& view) {
  if (view.depth < kUsefulDepth * goal.depth || view.shares.empty())
    return false;
  if (goal.is_cover ? !floors_.Support(view.point, Margins(view.point))
                    : zone.depth - view.depth > kBlendDoubt * goal.depth &&
                          zone.stage == kRelaxedSum) {
    return false;
  }
  const std::optional<Solution> blend = pool_.Blend(view);
  if (!blend) return false;
  PARETO_ASSIGN_OR_RETURN(bool is_used,
                          has_steps_ ? StreamIfSupported(*blend) : false);
  if (!is_used && !goal.is_cover) {
    is_used = shown_.Gain(blend->point, units_) > least_gain_;
    PARETO_RETURN_IF_ERROR(Show(*blend));
  }
  Measure();
  return is_used;
}

Vector Outliner::Positive(Vector weights) const {
  const Vector ranges = RangesLocked();
  const double total = Dot(weights, ranges);
  // Over its whole range, an objective must also be worth well under a step.
  const double least =
      total == 0 ? 1
                 : std::min(kLeastWeight * total,
                            has_steps_ ? kLeastGain * Dot(weights, units_)
                                       : kInfinity);
  for (int k = 0; k < size_; ++k) {
    // A face of a continuous front needs its own weights, however lopsided.
    if (!has_integers_ && weights[k] * ranges[k] > kLeastWeight * least)
      continue;
    weights[k] = std::max(weights[k], least / ranges[k]);
  }
  return weights;
}

// Remembers the sum.
bool Outliner::IsNewSum(const Vector& weights, int stage) {
  const Vector ranges = RangesLocked();
  const double same =
      has_integers_ ? kSameIntegerWeights : kSameContinuousWeights;
  for (const auto& [tried_stage, tried] : tried_sums_) {
    if (tried_stage != stage) continue;
    const double total = Dot(weights, ranges);
    const double tried_total = Dot(tried, ranges);
    double distance = 0;
    for (int k = 0; k < size_; ++k) {
      distance +=
          ranges[k] * std::abs(weights[k] / total - tried[k] / tried_total);
      if ((weights[k] == 0) != (tried[k] == 0)) distance = kInfinity;
    }
    if (distance <= same) return false;
  }
  tried_sums_.emplace_back(stage, weights);
  return true;
}

Highs::Task Outliner::SearchTask(const Goal& goal, Vector weights,
                                 Vector limits, int round) const {
  Highs::Task task{.weights = std::move(weights), .limits = std::move(limits)};
  task.gap = kSearchGap * goal.depth * Dot(task.weights, units_);
  if (const Solution* start = pool_.Best(task.weights, task.limits)) {
    if (has_integers_) task.start = start->values;
  }
  if (!goal.is_cover) {
    task.max_nodes = kFirstNodes * std::pow(kNodeGrowth, round);
    return task;
  }
  task.is_careful = round > 0;
  // The solution is not known yet, so its margins are taken from one nearby.
  const Solution* near = pool_.Best(task.weights, task.limits);
  if (near == nullptr) near = pool_.Best(task.weights, {});
  constexpr double kCaution = 0.85;
  const Vector margins = Margins(near != nullptr ? near->point : ends_.front());
  task.gap =
      round > 0 ? 0 : std::min(task.gap, kCaution * Dot(task.weights, margins));
  return task;
}

// Returns nothing if the zone's stage has nothing to offer.
std::optional<Highs::Task> Outliner::PlanStage(const Goal& goal,
                                               const Zones::Zone& zone,
                                               const HullView& view) {
  const int round = zone.stage / kNumStages;
  const int stage = zone.stage % kNumStages;
  Vector weights = Positive(view.weights);
  const auto below_corner = [&](double depth) {
    Vector limits = zone.corner;
    for (int k = 0; k < size_; ++k) limits[k] -= depth * units_[k];
    return limits;
  };
  // With noise, the exact engine would need the widened problem.
  if (goal.is_cover && round == kCoverRounds - 1 &&
      (stage != kLimits || stream_.noise().rows > 0)) {
    return std::nullopt;
  }
  if (stage == kLimits) {
    if (!goal.is_cover && !has_integers_ && round > 0) return std::nullopt;
    return SearchTask(goal, weights, below_corner(kAim * goal.depth), round);
  }
  if (stage == kSum) {
    if (!has_integers_) {
      if (!IsNewSum(weights, kRelaxedSum)) return std::nullopt;
      return Highs::Task{.weights = weights};
    }
    // With no solution deep in the zone, a bound may be all that is needed.
    const bool may_close =
        view.depth < goal.depth && Dot(view.weights, units_) > 0;
    // A cover needs the point at that end anyway, and the bound is easier then.
    const Solution* const best = pool_.Best(weights, {});
    const bool has_end =
        !goal.is_cover || (best != nullptr && best->is_streamed);
    for (int k = 0; k < size_ && may_close && has_end; ++k) {
      if (std::isinf(zone.corner[k])) weights[k] = 0;
    }
    if (!IsNewSum(weights, zone.stage)) return std::nullopt;
    Highs::Task task = SearchTask(goal, weights, {}, round);
    if (may_close) {
      task.sufficient_bound =
          floors_.BoundFor(weights, zone.corner, units_, kAim * goal.depth);
    }
    return task;
  }
  if (round > 0) return std::nullopt;
  const bool is_open = std::ranges::count(zone.corner, kInfinity) > 0;
  if (stage == kRelaxedFloor) {
    if (has_integers_ && !is_open) return std::nullopt;
    for (int k = 0; k < size_; ++k) {
      if (std::isinf(zone.corner[k])) weights[k] = 0;
    }
    if (Dot(weights, units_) == 0 || !IsNewSum(weights, kRelaxedSum))
      return std::nullopt;
    return Highs::Task{.weights = weights};
  }
  if (!has_integers_) {
    // Past the last known solution, there is seldom more than a floor to find.
    if (stage == kBetween || (is_open && view.depth <= 0 && size_ == 2) ||
        !IsNewSum(weights, stage)) {
      return std::nullopt;
    }
    return Highs::Task{.weights = weights};
  }
  if (goal.is_cover || view.depth < kUsefulDepth * goal.depth)
    return std::nullopt;
  Highs::Task task{.weights = weights, .is_brief = true};
  const double depth = std::isinf(view.depth) ? 0 : view.depth;
  task.gap = kCheapGap * std::max(goal.depth, depth) * Dot(weights, units_);
  if (mip_gap_ > 0 && !view.point.empty()) {
    task.gap = std::min(task.gap, Dot(weights, Margins(view.point)) / 2);
  }
  if (stage == kRelaxedSum) {
    return IsNewSum(weights, stage) ? std::optional(task) : std::nullopt;
  }
  task.bounds = pool_.Between(view);
  task.limits = below_corner(view.depth / 2);
  return task.bounds.empty() ? std::nullopt : std::optional(task);
}

// A sum is followed by others for as long as it changes the hull.
std::optional<Outliner::Job> Outliner::Plan(const Goal& goal, Zones::Zone& zone,
                                            const HullView& view) {
  const auto stage = static_cast<Stage>(zone.stage % kNumStages);
  const bool is_exact =
      goal.is_cover && zone.stage / kNumStages == kCoverRounds - 1;
  std::optional<Highs::Task> task = PlanStage(goal, zone, view);
  if (!task || stage == kBetween || stage == kLimits) ++zone.stage;
  if (!task) return std::nullopt;
  return Job{.stage = stage, .is_exact = is_exact, .task = *std::move(task)};
}

absl::StatusOr<Finding> Outliner::Execute(const Job& job, Prober& prober) {
  if (job.is_exact) return prober.SolveExactly(job.task, stop_);
  if (!has_integers_ || job.stage == kRelaxedFloor)
    return prober.Relax(job.task, stop_);
  if (job.stage == kRelaxedSum) return prober.RelaxAndRound(job.task, stop_);
  if (job.stage == kBetween) return prober.Search(job.task, nullptr, stop_);
  absl::Status trouble;
  const auto report = [&](Finding finding) {
    const std::lock_guard lock(mutex_);
    trouble.Update(Absorb(std::move(finding)));
  };
  PARETO_ASSIGN_OR_RETURN(Finding finding,
                          prober.Search(job.task, report, stop_));
  PARETO_RETURN_IF_ERROR(trouble);
  if (finding.floor && finding.floor->bound >= job.task.sufficient_bound) {
    // It was cut short, so another zone may need the rest of it.
    const std::lock_guard lock(mutex_);
    std::erase_if(tried_sums_, [&](const auto& tried) {
      return tried.first >= kSum && tried.second == job.task.weights;
    });
  }
  return finding;
}

absl::Status Outliner::Work(const Goal& goal,
                            const std::function<bool()>& is_over,
                            Prober& prober) {
  std::unique_lock lock(mutex_);
  while (!is_over()) {
    if (stop_()) return absl::CancelledError();
    const std::optional<int64_t> number = ChooseZone(goal);
    if (!number) {
      if (busy_ == 0) break;
      changed_.wait(lock);
      continue;
    }
    std::map<int64_t, Zones::Zone>& zones = ZonesOf(goal).all();
    Zones::Zone& zone = zones[*number];
    const HullView view = pool_.View(zone.corner, units_);
    PARETO_ASSIGN_OR_RETURN(const bool is_blended, TryBlend(goal, zone, view));
    if (is_blended) continue;
    const std::optional<Job> job = Plan(goal, zone, view);
    if (!job) continue;
    zone.is_taken = true;
    ++busy_;
    lock.unlock();
    stream_.SetActivity(job->stage >= kSum && has_integers_
                            ? "branching on a weighted sum"
                            : "solving a weighted sum");
    absl::StatusOr<Finding> finding = Execute(*job, prober);
    lock.lock();
    --busy_;
    changed_.notify_all();
    if (zones.contains(*number)) zones[*number].is_taken = false;
    PARETO_RETURN_IF_ERROR(finding.status());
    if (job->stage == kRelaxedSum && finding->solution && finding->floor &&
        Dot(job->task.weights, finding->solution->point) -
                finding->floor->bound <=
            Dot(job->task.weights, Margins(finding->solution->point))) {
      IsNewSum(job->task.weights, kSum);  // Branching would add nothing.
    }
    // With a weight of 0, it may be needlessly poor in that objective.
    if (job->stage == kRelaxedFloor &&
        std::ranges::min(job->task.weights) == 0) {
      finding->solution.reset();
    }
    // Even an unfinished search is over, and its solution may be a point.
    if (finding->status == Status::kUnfinished)
      finding->status = Status::kOptimal;
    PARETO_RETURN_IF_ERROR(Absorb(*std::move(finding)));
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> Outliner::Refine(double share, Means means,
                                      const std::function<bool()>& is_over) {
  if (size_ > kMaxObjectivesForPicture) return true;
  const Goal goal{.depth = share, .means = means};
  {
    const std::lock_guard lock(mutex_);
    if (least_gain_ != kLeastGain * share) {
      for (auto& [number, zone] : shown_.all()) zone.stage = kRelaxedSum;
    }
    least_gain_ = kLeastGain * share;
    Measure();
  }
  PARETO_RETURN_IF_ERROR(
      Run([&](int worker) { return Work(goal, is_over, probers_[worker]); }));
  const std::lock_guard lock(mutex_);
  return !ChooseZone(goal);
}

absl::StatusOr<bool> Outliner::Cover(const Vector& steps, double mip_gap) {
  units_ = steps;
  has_steps_ = true;
  mip_gap_ = mip_gap;
  // All of them count now, including any that were left out of the picture.
  points_seen_ = 0;
  Measure();
  PARETO_RETURN_IF_ERROR(StreamSupported());
  Measure();
  const auto never = [] { return false; };
  // Cheap solutions may be good enough as they are, or else start the searches.
  if (has_integers_)
    PARETO_RETURN_IF_ERROR(Refine(1, Means::kCheap, never).status());
  least_gain_ = kLeastGain;
  const Goal goal{.is_cover = true, .depth = kCoverDepth};
  PARETO_RETURN_IF_ERROR(
      Run([&](int worker) { return Work(goal, never, probers_[worker]); }));
  for (const auto& [number, zone] : points_.all()) {
    if (zone.depth < goal.depth) continue;
    return absl::InternalError(
        "HiGHS could not settle a part of the front; try larger steps, or the "
        "method \"exact\"");
  }
  return stream_.num_points() > 0;
}

}  // namespace pareto::outline
