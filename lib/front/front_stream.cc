#include "pareto/front/front_stream.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "pareto/front/parallel.h"
#include "pareto/model/small_whole.h"

namespace pareto {
namespace {

constexpr double kProgressSeconds = 0.25;
// Longer than any run, and short enough for the clock's integer ticks.
constexpr double kForeverSeconds = 1e9;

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

void OpenHugeBounds(double& lower, double& upper) {
  if (lower <= -kHugeValue) lower = -kInfinity;
  if (upper >= kHugeValue) upper = kInfinity;
}

void DropZeros(std::vector<Term>& terms) {
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

}  // namespace

Model ToMinimization(const Model& model) {
  Model result = model;
  for (Variable& variable : result.variables) {
    OpenHugeBounds(variable.lower, variable.upper);
    if (variable.is_integer) {
      variable.lower = std::ceil(variable.lower);
      variable.upper = std::floor(variable.upper);
    }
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
                         Coverage coverage, FrontSink& sink)
    : model_(model),
      options_(options),
      evaluator_(model),
      start_(std::chrono::steady_clock::now()),
      stop_([this] { return ShouldStop(); }),
      sink_(sink) {
  summary_.coverage = coverage;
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
                               .gap = summary_.gap});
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
  return relay_ ? relay_(solution)
                : AddLabelled(solution, Efficiency::kEfficient, tolerance);
}

void FrontStream::SetRelay(
    std::function<absl::Status(const ExactVector&)> relay) {
  relay_ = std::move(relay);
}

absl::Status FrontStream::AddLabelled(const ExactVector& solution,
                                      Efficiency efficiency, double tolerance) {
  if (const auto violation = evaluator_.FindViolation(solution, tolerance)) {
    return absl::InternalError(
        absl::StrCat("a solution failed its final check: ", *violation));
  }
  Point point{.variables = RoundedValues(solution), .efficiency = efficiency};
  const std::vector<Rational> sums = evaluator_.ObjectiveSums(solution);
  for (int k = 0; k < sums.size(); ++k) {
    point.objectives.push_back(
        NearestDouble(sums[k] + DecimalValue(model_.objectives[k].constant)));
  }
  return Deliver(&summary_.points, [&] { return sink_.OnPoint(point); });
}

absl::Status FrontStream::AddRounded(std::vector<double> objectives,
                                     const std::vector<Term>& solution) {
  if (!evaluator_.HoldsButForRounding(solution)) {
    return absl::InternalError("a rounded solution failed its final check");
  }
  Point point{.objectives = std::move(objectives)};
  point.variables.reserve(solution.size());
  for (const auto& [j, value] : solution) point.variables.push_back({j, value});
  return Deliver(&summary_.points, [&] { return sink_.OnPoint(point); });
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
  const std::vector<Rational> changes = evaluator_.ObjectiveSums(ray);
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

void FrontStream::SendNotes() {
  if (!refused_ && !sink_.OnNotes(summary_)) refused_ = true;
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
  summary_.gap = std::move(gap);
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

void FrontStream::NoteTolerance(const std::string& reason) {
  const std::lock_guard lock(mutex_);
  summary_.proof = Proof::kTolerance;
  if (std::ranges::count(summary_.warnings, reason) == 0) {
    summary_.warnings.push_back(reason);
    SendNotes();
  }
}

Summary FrontStream::Finish(const absl::StatusOr<Ending>& ending) {
  clock_ = {};
  reporter_ = {};
  if (ending.ok()) {
    summary_.outcome = ending->outcome;
    summary_.gap.reset();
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
  return summary_;
}

}  // namespace pareto
