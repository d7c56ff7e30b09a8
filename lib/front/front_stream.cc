#include "pareto/front/front_stream.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/front/parallel.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/small_whole.h"
#include "pareto/model/work.h"
#include "pareto/numbers/dust.h"
#include "pareto/numbers/simple_numbers.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

constexpr double kProgressSeconds = 0.25;
// Longer than any run, and short enough for the clock's integer ticks.
constexpr double kForeverSeconds = 1e9;
constexpr int64_t kMaxKeptPoints = 100'000;
// Of an objective that is summed in floating point.
constexpr double kSumError = 1e-15;

constexpr char kOutsideGapWarning[] =
    "the gaps rest on HiGHS's bounds, and candidates with continuous variables "
    "meet the rows to within 1e-7";

void OpenHugeBounds(double& lower, double& upper) {
  if (lower <= -kHugeValue) lower = -kInfinity;
  if (upper >= kHugeValue) upper = kInfinity;
}

// Without its name.
Variable Normalized(const Variable& given) {
  Variable variable{"", given.lower, given.upper, given.is_integer};
  OpenHugeBounds(variable.lower, variable.upper);
  if (variable.is_integer) {
    variable.lower = std::ceil(variable.lower);
    variable.upper = std::floor(variable.upper);
  }
  return variable;
}

void KeepBetter(std::optional<Gap> gap, std::optional<Gap>& best) {
  if (gap && (!best || gap->relative <= best->relative)) best = std::move(gap);
}

std::vector<double> OffsetsOf(const Model& model) {
  std::vector<double> offsets;
  for (const Objective& objective : model.objectives) {
    double offset = objective.constant;
    for (const auto& [j, coefficient] : objective.terms) {
      const Variable variable = Normalized(model.variables[j]);
      if (variable.lower == variable.upper)
        offset += coefficient * variable.lower;
    }
    offsets.push_back(objective.sense == Sense::kMaximize ? -offset : offset);
  }
  return offsets;
}

std::vector<VariableValue> RoundedValues(const ExactVector& values,
                                         const Rational& divisor = 1) {
  std::vector<VariableValue> result;
  result.reserve(values.size());
  const bool as_is = divisor == 1;
  for (const auto& [variable, value] : values) {
    if (sgn(value) == 0) continue;
    if (const auto whole = SmallWhole(value); whole && as_is) {
      result.push_back({variable, static_cast<double>(*whole)});
    } else {
      result.push_back({variable, as_is ? NearestDouble(value)
                                        : NearestDouble(value / divisor)});
    }
  }
  if (!std::ranges::is_sorted(result, {}, &VariableValue::variable)) {
    std::ranges::sort(result, {}, &VariableValue::variable);
  }
  return result;
}

void DropZeros(std::vector<Term>& terms) {
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

}  // namespace

Model ToMinimization(const Model& model) {
  Model result = model;
  for (Variable& variable : result.variables) {
    const Variable normal = Normalized(variable);
    variable.lower = normal.lower;
    variable.upper = normal.upper;
  }
  for (Constraint& row : result.constraints) {
    OpenHugeBounds(row.lower, row.upper);
    DropZeros(row.terms);
  }
  for (Objective& objective : result.objectives) {
    DropZeros(objective.terms);
    if (objective.sense == Sense::kMaximize) {
      for (Term& term : objective.terms) term.coefficient = -term.coefficient;
    }
    objective.sense = Sense::kMinimize;
    objective.constant = 0;
  }
  return result;
}

FrontStream::FrontStream(const Model& model, const SolveOptions& options,
                         Coverage coverage, FrontSink& sink, Noise noise)
    : model_(model),
      options_(options),
      noise_(std::move(noise)),
      offsets_(OffsetsOf(model)),
      start_(std::chrono::steady_clock::now()),
      stop_([this] { return ShouldSearchStop(); }),
      sink_(sink) {
  summary_.coverage = coverage;
  summary_.mip_gap = options.mip_gap;
  refused_ = !sink_.OnStart(coverage);
  out_of_time_ = options.time_limit_seconds <= 0;
  if (options.time_limit_seconds < kForeverSeconds) {
    clock_ = std::jthread(
        [this](const std::stop_token& finished) { WatchClock(finished); });
  }
  reporter_ = std::jthread(
      [this](const std::stop_token& finished) { ReportProgress(finished); });
}

double FrontStream::ElapsedSeconds() const {
  const auto elapsed = std::chrono::steady_clock::now() - start_;
  return std::chrono::duration<double>(elapsed).count();
}

bool FrontStream::ShouldStop() const {
  return out_of_time_ || refused_ ||
         (options_.cancel != nullptr && *options_.cancel);
}

bool FrontStream::ShouldSearchStop() const {
  if (is_paused_) is_paused_.wait(true);
  if (allowed_work_ < kInfinity) {
    const double start =
        std::this_thread::get_id() == work_owner_ ? work_start_ : 0;
    if (counted_seconds - start >
        allowed_work_ + work_per_point_ * (num_points_ + num_directions_)) {
      out_of_work_ = true;
    }
    if (out_of_work_) return true;
  }
  return ShouldStop();
}

void FrontStream::PauseSearches(bool is_paused) {
  is_paused_ = is_paused;
  is_paused_.notify_all();
}

void FrontStream::AllowWork(double seconds, double per_point) {
  work_owner_ = std::this_thread::get_id();
  work_start_ = counted_seconds;
  allowed_work_ = seconds;
  work_per_point_ = per_point;
  out_of_work_ = false;
}

const ExactEvaluator& FrontStream::evaluator() const {
  std::call_once(evaluator_made_, [this] {
    if (noise_.rows > 0) widened_ = Widened(model_);
    evaluator_.emplace(noise_.rows > 0 ? widened_ : model_);
  });
  return *evaluator_;
}

int FrontStream::Sign(int objective) const {
  return model_.objectives[objective].sense == Sense::kMaximize ? -1 : 1;
}

void FrontStream::WatchClock(const std::stop_token& finished) {
  if (Sleep(options_.time_limit_seconds, finished)) out_of_time_ = true;
}

void FrontStream::ReportProgress(const std::stop_token& finished) {
  while (Sleep(kProgressSeconds, finished)) {
    Deliver(nullptr, [this] {
      return sink_.OnProgress({.points = summary_.points,
                               .closed_regions = closed_regions_,
                               .open_regions = open_regions_,
                               .elapsed_seconds = ElapsedSeconds(),
                               .gap = summary_.gap,
                               .candidate_gap = summary_.candidate_gap,
                               .candidates = summary_.candidates,
                               .activity = activity_});
    }).IgnoreError();
  }
}

template <typename Call>
absl::Status FrontStream::Deliver(int64_t* count, Call call) {
  const std::lock_guard lock(mutex_);
  if (ShouldStop()) return absl::CancelledError();
  if (count != nullptr) ++*count;
  if (call()) return absl::OkStatus();
  refused_ = true;
  return absl::CancelledError();
}

absl::Status FrontStream::AddPoint(const ExactVector& solution,
                                   double tolerance) {
  if (filter_) {
    const absl::StatusOr<bool> is_wanted = filter_(solution);
    if (!is_wanted.value_or(false)) return is_wanted.status();
  }
  return relay_ ? relay_(solution)
                : AddLabelled(solution, Efficiency::kEfficient, tolerance);
}

void FrontStream::SetRelay(
    std::function<absl::Status(const ExactVector&)> relay) {
  relay_ = std::move(relay);
}

absl::Status FrontStream::AddLabelled(const ExactVector& solution,
                                      Efficiency efficiency, double tolerance) {
  if (accepts_tolerance_)
    tolerance = std::max(tolerance, kFeasibilityTolerance);
  if (const auto violation = evaluator().FindViolation(solution, tolerance)) {
    return absl::InternalError(
        absl::StrCat("a solution failed its final check: ", *violation));
  }
  Point point = noise_.rows > 0
                    ? PointOf(WithoutDust(model_, noise_.rows, solution))
                    : PointOf(solution);
  point.efficiency = efficiency;
  return Send(point);
}

Point FrontStream::PointOf(const ExactVector& solution) const {
  Point point{.variables = RoundedValues(solution)};
  const std::vector<Rational> sums = evaluator().ObjectiveSums(solution);
  for (int k = 0; k < sums.size(); ++k) {
    point.objectives.push_back(
        NearestDouble(sums[k] + DecimalValue(model_.objectives[k].constant)));
  }
  return point;
}

// Whole solutions are summed exactly, so that a candidate and a point with the
// same values print alike.
Point FrontStream::PointOf(const std::vector<double>& values) const {
  std::vector<double> own(values.begin(),
                          values.begin() + model_.variables.size());
  if (noise_.rows > 0) RemoveDust(model_, noise_.rows, own);
  const auto is_whole = [](double value) { return value == std::trunc(value); };
  if (std::ranges::all_of(own, is_whole)) return PointOf(DecimalSolution(own));
  Point point{.objectives = pareto::PointOf(model_, own)};
  for (int k = 0; k < point.objectives.size(); ++k) {
    double& value = point.objectives[k];
    value += model_.objectives[k].constant;
    value =
        ShortDecimalNear({value, kSumError * std::abs(value)}).value_or(value);
  }
  for (int j = 0; j < own.size(); ++j) {
    if (own[j] != 0) point.variables.push_back({j, own[j]});
  }
  return point;
}

absl::Status FrontStream::Send(const Point& point) {
  return Deliver(&summary_.points, [&] {
    for (int k = 0; k < offsets_.size() && num_points_ < kMaxKeptPoints; ++k) {
      sums_.push_back(Sign(k) * point.objectives[k] - offsets_[k]);
    }
    ++num_points_;
    return sink_.OnPoint(point);
  });
}

absl::Status FrontStream::AddApproximate(const std::vector<double>& values) {
  return Send(PointOf(values));
}

absl::Status FrontStream::AddCandidate(const std::vector<double>& values) {
  if (!wants_candidates()) return absl::OkStatus();
  const Point candidate = PointOf(values);
  return Deliver(&summary_.candidates,
                 [&] { return sink_.OnCandidate(candidate); });
}

std::vector<std::vector<double>> FrontStream::PointsFrom(int64_t first) {
  const std::lock_guard lock(mutex_);
  std::vector<std::vector<double>> points;
  const size_t size = offsets_.size();
  for (size_t at = first * size; at < sums_.size(); at += size) {
    points.emplace_back(sums_.begin() + at, sums_.begin() + at + size);
  }
  return points;
}

absl::Status FrontStream::AddRounded(std::vector<double> objectives,
                                     const std::vector<Term>& solution) {
  if (!evaluator().HoldsButForRounding(solution)) {
    return absl::InternalError("a rounded solution failed its final check");
  }
  Point point{.objectives = std::move(objectives)};
  point.variables.reserve(solution.size());
  for (const auto& [j, value] : solution) point.variables.push_back({j, value});
  return Send(point);
}

double FrontStream::RoundObjective(int objective, const Integer& numerator,
                                   const Integer& denominator) const {
  thread_local Rational value;
  value.get_num() = Sign(objective) * numerator;
  value.get_den() = denominator;
  const double constant = model_.objectives[objective].constant;
  // Rounding alone needs no lowest terms, unless it is near underflow.
  if (constant != 0 || mpz_sizeinbase(denominator.get_mpz_t(), 2) > 900) {
    value.canonicalize();
    value += DecimalValue(constant);
  }
  return NearestDouble(value);
}

absl::Status FrontStream::AddDirection(const ExactVector& ray) {
  const std::vector<Rational> changes = evaluator().ObjectiveSums(ray);
  Rational largest = 0;
  for (const Rational& change : changes) {
    largest = std::max<Rational>(largest, abs(change));
  }
  if (largest == 0) {
    return absl::InternalError("a direction changes no objective");
  }
  Direction direction{.variables = RoundedValues(ray, largest)};
  for (const Rational& change : changes) {
    direction.objectives.push_back(NearestDouble(change / largest));
  }
  ++num_directions_;
  return Deliver(&summary_.directions,
                 [&] { return sink_.OnDirection(direction); });
}

absl::Status FrontStream::AddFacet(const std::vector<Rational>& weights,
                                   const Rational& bound) {
  Rational total = 0;
  for (const Rational& weight : weights) total += weight;
  if (total <= 0) return absl::InternalError("a facet has no weights");
  Facet facet;
  Rational shifted = bound;
  for (int k = 0; k < weights.size(); ++k) {
    const Rational weight = Sign(k) * weights[k];
    facet.weights.push_back(NearestDouble(weight / total));
    shifted += weight * DecimalValue(model_.objectives[k].constant);
  }
  facet.bound = NearestDouble(shifted / total);
  return Deliver(&summary_.facets, [&] { return sink_.OnFacet(facet); });
}

void FrontStream::AddCheckpoint(const std::string& token) {
  const std::lock_guard lock(mutex_);
  if (!refused_ && !sink_.OnCheckpoint(token)) refused_ = true;
}

// The summary as it would be after an early end.
Summary FrontStream::Notes() const {
  Summary notes = summary_;
  if (has_outside_gaps_) {
    notes.proof = Proof::kTolerance;
    notes.warnings.emplace_back(kOutsideGapWarning);
  }
  return notes;
}

void FrontStream::SendNotes() {
  if (!refused_ && !sink_.OnNotes(Notes())) refused_ = true;
}

Proof FrontStream::proof() {
  const std::lock_guard lock(mutex_);
  return summary_.proof;
}

void FrontStream::SetRegions(int64_t closed, int64_t open) {
  closed_regions_ = closed;
  open_regions_ = open;
}

void FrontStream::SetGap(Gap gap) {
  const std::lock_guard lock(mutex_);
  if (summary_.candidates > 0) KeepBetter(gap, summary_.candidate_gap);
  KeepBetter(std::move(gap), summary_.gap);
}

void FrontStream::SetOutsideGaps(std::optional<Gap> gap,
                                 std::optional<Gap> candidate_gap) {
  const std::lock_guard lock(mutex_);
  // A better gap that is exact should stay so.
  if (gap && summary_.gap && summary_.gap->relative < gap->relative)
    gap.reset();
  if (!wants_candidates()) candidate_gap.reset();
  if ((gap || candidate_gap) && !std::exchange(has_outside_gaps_, true)) {
    SendNotes();
  }
  KeepBetter(std::move(gap), summary_.gap);
  KeepBetter(std::move(candidate_gap), summary_.candidate_gap);
}

void FrontStream::SetActivity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

void FrontStream::NoteOutsideSolver(const char* method) {
  if (method != nullptr) NoteMethod(method);
  const std::lock_guard lock(mutex_);
  summary_.used_outside_solver = true;
}

void FrontStream::NoteTrust(const char* title, bool exactly_feasible) {
  NoteTolerance(absl::StrCat(
      title,
      " solved some subproblems, so that no point is dominated or missing "
      "rests on its tolerances; the method \"exact\" avoids it"));
  if (exactly_feasible) return;
  accepts_tolerance_ = true;
  NoteTolerance(
      "solutions were computed in floating point, and meet the rows with "
      "continuous variables to within 1e-7");
}

void FrontStream::NoteMethod(const std::string& name) {
  const std::lock_guard lock(mutex_);
  if (absl::StrContains(absl::StrCat("+", summary_.method, "+"),
                        absl::StrCat("+", name, "+"))) {
    return;
  }
  absl::StrAppend(&summary_.method, summary_.method.empty() ? "" : "+", name);
  SendNotes();
}

void FrontStream::NoteSteps(std::vector<double> steps, bool blended) {
  const std::lock_guard lock(mutex_);
  summary_.steps = std::move(steps);
  summary_.blended = blended;
  SendNotes();
}

void FrontStream::NoteWarning(const std::string& warning) {
  const std::lock_guard lock(mutex_);
  if (std::ranges::count(summary_.warnings, warning) == 0) {
    summary_.warnings.push_back(warning);
    SendNotes();
  }
}

void FrontStream::NoteTolerance(const std::string& reason) {
  {
    const std::lock_guard lock(mutex_);
    summary_.proof = Proof::kTolerance;
  }
  NoteWarning(reason);
}

Summary FrontStream::Finish(const absl::StatusOr<Ending>& ending) {
  clock_ = {};
  reporter_ = {};
  if (ending.ok()) {
    summary_.outcome = ending->outcome;
    summary_.gap.reset();
    summary_.candidate_gap.reset();
    has_outside_gaps_ = false;
  } else if (absl::IsCancelled(ending.status()) && ShouldStop()) {
    summary_.outcome = out_of_time_ ? Outcome::kTimeLimit : Outcome::kCancelled;
  } else {
    summary_.outcome = Outcome::kFailed;
    summary_.detail = std::string(ending.status().message());
  }
  if (summary_.outcome == Outcome::kInfeasible) {
    summary_.detail = "no solution meets all the constraints";
  } else if (summary_.outcome == Outcome::kUnbounded) {
    summary_.unbounded_objective = ending->unbounded_objective;
    summary_.detail = absl::StrCat(
        "objective ", ObjectiveName(model_, ending->unbounded_objective),
        " improves without limit");
  }
  summary_.elapsed_seconds = ElapsedSeconds();
  return Notes();
}

}  // namespace pareto
