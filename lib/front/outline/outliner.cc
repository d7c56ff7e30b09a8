#include "pareto/front/outline/outliner.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/parallel.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

using Status = Highs::Status;

// Each thread holds copies of the model, so a large one gets few.
constexpr int kMaxThreads = 8;
constexpr double kLinesForAllThreads = 400'000;
// The least weight of an objective, when each counts in its range.
constexpr double kLeastWeight = 1e-3;
// As shares of the depth that zones must get below: the
// depth of the hull that is worth a blend or a cheap solve, and
// the gap of a cheap and of a full search.
constexpr double kUsefulDepth = 0.45;
constexpr double kCheapGap = 0.05;
constexpr double kSearchGap = 0.3;
// A blend is shown only where the floors are no further below it than this.
constexpr double kBlendDoubt = 4;
// A bound is aimed this much beyond what is needed, to be clear of rounding.
constexpr double kAim = 0.999;
// Weights whose shares differ by less give the same sum.
constexpr double kSameIntegerWeights = 0.02;
constexpr double kSameContinuousWeights = 1e-10;
// Candidates need no search to its end. Each round at a zone allows more nodes.
constexpr int kFirstNodes = 100;
constexpr int kNodeGrowth = 8;
constexpr int kCandidateRounds = 4;
// In a cover the second round is careful, and the third is by the exact engine.
constexpr int kCoverRounds = 3;

Vector Inverses(Vector vector) {
  for (double& value : vector) value = 1 / value;
  return vector;
}

}  // namespace

Outliner::Outliner(const Model& problem, int threads, FrontStream& stream,
                   const StopSignal& stop)
    : size_(problem.objectives.size()),
      has_integers_(
          std::ranges::any_of(problem.variables, &Variable::is_integer)),
      stream_(stream),
      stop_([this, &stop] { return has_failed_ || stop(); }),
      ledger_(problem, stream) {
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
  ledger_.AddEnd(has_integers_ ? finding.relaxed_point
                               : finding.solution->point);
  return ledger_.Absorb(std::move(finding));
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
    if (ledger_.floors().Bound(k)) continue;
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
  PARETO_RETURN_IF_ERROR(Probe(Inverses(ledger_.units()), probers_.front()));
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
  return ledger_.Magnitudes();
}

Vector Outliner::Ranges() {
  const std::lock_guard lock(mutex_);
  return ledger_.Ranges();
}

void Outliner::Update(std::optional<Floor> floor) {
  const std::lock_guard lock(mutex_);
  // Without a solution, only a stop can make it fail.
  ledger_.Absorb({.floor = std::move(floor)}).IgnoreError();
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
    // With all means allowed, only the deepest zone can narrow the gap.
    const bool is_cheap_first = goal.means == Means::kCheap || goal.is_cover;
    const std::tuple rank(
        zone.stage / kNumStages,
        is_cheap_first ? std::clamp<int>(zone.stage, kBetween, kSum) : 0,
        -zone.depth);
    if (chosen && best <= rank) continue;
    chosen = number;
    best = rank;
  }
  if (goal.is_cover)
    stream_.SetRegions(ledger_.of_points().all().size() - open, open);
  return chosen;
}

absl::StatusOr<bool> Outliner::TryBlend(const Goal& goal,
                                        const Zones::Zone& zone,
                                        const HullView& view) {
  if (view.depth < kUsefulDepth * goal.depth || view.shares.empty())
    return false;
  if (goal.is_cover
          ? !ledger_.floors().Support(view.point, ledger_.Margins(view.point))
          : zone.depth - view.depth > kBlendDoubt * goal.depth &&
                zone.stage == kRelaxedSum) {
    return false;
  }
  const std::optional<Solution> blend = ledger_.pool().Blend(view);
  if (!blend) return false;
  return ledger_.Offer(*blend, !goal.is_cover);
}

Vector Outliner::Positive(Vector weights) const {
  const Vector ranges = ledger_.Ranges();
  const double total = Dot(weights, ranges);
  // Over its whole range, an objective must also be worth well under a step.
  const double least =
      total == 0 ? 1
                 : std::min(kLeastWeight * total,
                            ledger_.has_steps()
                                ? kLeastGain * Dot(weights, ledger_.units())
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
  const Vector ranges = ledger_.Ranges();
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
  task.gap = kSearchGap * goal.depth * Dot(task.weights, ledger_.units());
  if (const Solution* start = ledger_.pool().Best(task.weights, task.limits)) {
    if (has_integers_) task.start = start->values;
  }
  if (!goal.is_cover) {
    task.max_nodes = kFirstNodes * std::pow(kNodeGrowth, round);
    return task;
  }
  task.is_careful = round > 0;
  // The solution is not known yet, so its margins are taken from one nearby.
  const Solution* near = ledger_.pool().Best(task.weights, task.limits);
  if (near == nullptr) near = ledger_.pool().Best(task.weights, {});
  constexpr double kCaution = 0.85;
  const Vector margins =
      ledger_.Margins(near != nullptr ? near->point : ledger_.ends().front());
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
    for (int k = 0; k < size_; ++k) limits[k] -= depth * ledger_.units()[k];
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
        view.depth < goal.depth && Dot(view.weights, ledger_.units()) > 0;
    // A cover needs the point at that end anyway, and the bound is easier then.
    const Solution* const best = ledger_.pool().Best(weights, {});
    const bool has_end =
        !goal.is_cover || (best != nullptr && best->is_streamed);
    for (int k = 0; k < size_ && may_close && has_end; ++k) {
      if (std::isinf(zone.corner[k])) weights[k] = 0;
    }
    if (!IsNewSum(weights, zone.stage)) return std::nullopt;
    Highs::Task task = SearchTask(goal, weights, {}, round);
    if (may_close) {
      task.sufficient_bound = ledger_.floors().BoundFor(
          weights, zone.corner, ledger_.units(), kAim * goal.depth);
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
    if (Dot(weights, ledger_.units()) == 0 || !IsNewSum(weights, kRelaxedSum))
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
  task.gap =
      kCheapGap * std::max(goal.depth, depth) * Dot(weights, ledger_.units());
  if (ledger_.mip_gap() > 0 && !view.point.empty()) {
    task.gap =
        std::min(task.gap, Dot(weights, ledger_.Margins(view.point)) / 2);
  }
  if (stage == kRelaxedSum) {
    return IsNewSum(weights, stage) ? std::optional(task) : std::nullopt;
  }
  task.bounds = ledger_.pool().Between(view);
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
    trouble.Update(ledger_.Absorb(std::move(finding)));
  };
  PARETO_ASSIGN_OR_RETURN(Finding finding,
                          prober.Search(job.task, report, stop_));
  PARETO_RETURN_IF_ERROR(trouble);
  return finding;
}

absl::Status Outliner::Work(const Goal& goal, Prober& prober) {
  std::unique_lock lock(mutex_);
  while (true) {
    if (stop_()) return absl::CancelledError();
    const std::optional<int64_t> number = ChooseZone(goal);
    if (!number) {
      if (busy_ == 0) break;
      changed_.wait(lock);
      continue;
    }
    std::map<int64_t, Zones::Zone>& zones = ZonesOf(goal).all();
    Zones::Zone& zone = zones[*number];
    const HullView view = ledger_.pool().View(zone.corner, ledger_.units());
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
            Dot(job->task.weights, ledger_.Margins(finding->solution->point))) {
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
    const bool was_cut_short =
        finding->floor && finding->floor->bound >= job->task.sufficient_bound;
    PARETO_RETURN_IF_ERROR(ledger_.Absorb(*std::move(finding)));
    if (was_cut_short &&
        !(zones.contains(*number) && zones[*number].depth >= goal.depth)) {
      // Another zone may need the rest of that search.
      std::erase_if(tried_sums_, [&](const auto& tried) {
        return tried.first >= kSum && tried.second == job->task.weights;
      });
    }
  }
  return absl::OkStatus();
}

absl::Status Outliner::Refine(double share, Means means) {
  if (size_ > kMaxObjectivesForPicture) return absl::OkStatus();
  const Goal goal{.depth = share, .means = means};
  {
    const std::lock_guard lock(mutex_);
    if (ledger_.AimAt(share)) {
      for (auto& [number, zone] : ledger_.of_all().all())
        zone.stage = kRelaxedSum;
    }
  }
  return Run([&](int worker) { return Work(goal, probers_[worker]); });
}

absl::StatusOr<bool> Outliner::Cover(const Vector& steps, double mip_gap) {
  PARETO_RETURN_IF_ERROR(ledger_.StartCover(steps, mip_gap));
  // Cheap solutions may be good enough as they are, or else start the searches.
  if (has_integers_) PARETO_RETURN_IF_ERROR(Refine(1, Means::kCheap));
  ledger_.AimAt(1);
  const Goal goal{.is_cover = true, .depth = kCoverDepth};
  PARETO_RETURN_IF_ERROR(
      Run([&](int worker) { return Work(goal, probers_[worker]); }));
  for (const auto& [number, zone] : ledger_.of_points().all()) {
    if (zone.depth < goal.depth) continue;
    return absl::InternalError(
        "HiGHS could not settle a part of the front; try larger steps, or the "
        "method \"exact\"");
  }
  return stream_.num_points() > 0;
}

}  // namespace pareto::outline
