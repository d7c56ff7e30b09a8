#include "pareto/front/outline/side_outline.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "pareto/front/method_choice.h"
#include "pareto/front/outline/outliner.h"
#include "pareto/front/parallel.h"
#include "pareto/mip/outside/highs_proposer.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto::outline {
namespace {

using Clock = std::chrono::steady_clock;

// One turn of the search. Most small models are done within the first.
constexpr double kSearchTurnSeconds = 0.15;
// The outline's time for each second of a search. That is least while the
// search streams many points. A few may all lie in one corner, unless they are
// a cover's.
constexpr int kManyPointsInTurn = 4;
constexpr double kLeastShare = 0.05;
constexpr double kShareBesideFewPoints = 1;
constexpr double kFewPointsSeconds = 1;  // They come at least so often.
// Otherwise it grows with each second of silence. The more a search branches,
// the more often it starts slowly and then ends soon.
enum class Objectives { kInteger, kMixed, kContinuous };
constexpr double kFirstShares[] = {0, 0.5, 4};
constexpr double kShareGrowth = 2;
constexpr double kMostShare = 8;
// The outline waits until it has earned this much time.
constexpr double kLeastTurnSeconds = 0.1;
// Errors up to this are within HiGHS's tolerances anyway.
constexpr double kHarmlessNoise = 1e-10;

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

Objectives ObjectivesOf(const Model& problem) {
  if (IsContinuous(problem)) return Objectives::kContinuous;
  const auto is_whole = [&](const Objective& objective) {
    return !HasContinuousVariable(problem, objective.terms);
  };
  return std::ranges::all_of(problem.objectives, is_whole)
             ? Objectives::kInteger
             : Objectives::kMixed;
}

// Safe to share between the outline's threads.
class Turns {
 public:
  Turns(Objectives objectives, FrontStream& stream,
        const std::stop_token& finished)
      : objectives_(objectives), stream_(stream), finished_(finished) {}
  ~Turns() { stream_.PauseSearches(false); }

  // Returns once it is the outline's turn, or false if the solve is over.
  bool Await() {
    const std::lock_guard lock(mutex_);
    if (finished_.stop_requested() || stream_.ShouldStop()) return false;
    if (SecondsSince(start_) < credit_) return true;
    // HiGHS may have overrun the turn, which is then made up for.
    credit_ = credit_ > 0 ? credit_ - SecondsSince(start_) : 0;
    stream_.PauseSearches(false);
    while (credit_ < kLeastTurnSeconds) {
      const int64_t points = stream_.num_points();
      if (!Sleep(kSearchTurnSeconds, finished_)) return false;
      const int64_t new_points = stream_.num_points() - points;
      silence_ = new_points > 0 ? 0 : silence_ + kSearchTurnSeconds;
      credit_ += kSearchTurnSeconds * Share(new_points);
    }
    stream_.PauseSearches(true);
    start_ = Clock::now();
    return true;
  }

  void NotePicture() { has_picture_ = true; }

 private:
  double Share(int64_t new_points) const {
    if (new_points >= kManyPointsInTurn) return kLeastShare;
    const double share = std::min(
        kFirstShares[static_cast<int>(objectives_)] + kShareGrowth * silence_,
        kMostShare);
    if (stream_.num_points() == 0 || silence_ > kFewPointsSeconds) return share;
    if (objectives_ == Objectives::kInteger) return kShareBesideFewPoints;
    return has_picture_ ? kLeastShare : share;
  }

  const Objectives objectives_;
  FrontStream& stream_;
  const std::stop_token& finished_;
  std::atomic<bool> has_picture_ = false;

  std::mutex mutex_;  // Guards the rest.
  double silence_ = 0;
  double credit_ = 0;  // The length of the turn that began at `start_`.
  Clock::time_point start_ = Clock::now();
};

absl::Status Outline(const Model& given, int threads, FrontStream& stream,
                     const std::stop_token& finished) {
  std::optional<Turns> turns(std::in_place, ObjectivesOf(given), stream,
                             finished);
  if (!turns->Await()) return absl::OkStatus();
  const Model problem = ForOutline(given, stream.noise());
  if (!SuitsHighs(problem)) return absl::OkStatus();
  // HiGHS pauses while this waits; see highs_session.h.
  const StopSignal stop = [&] { return !turns->Await(); };
  Outliner outliner(problem, threads, stream, stop);
  PARETO_ASSIGN_OR_RETURN(const Highs::Status status, outliner.Survey());
  if (status != Highs::Status::kOptimal) return absl::OkStatus();
  const int size = problem.objectives.size();
  std::vector<Pass> passes = OutlinePasses(size);
  // The search may go on for hours, so there is time for a finer picture.
  passes.push_back(
      {passes.back().share / (size <= 2 ? 3 : 1.5), Outliner::Means::kAll});
  for (const auto& [share, means] : passes) {
    PARETO_RETURN_IF_ERROR(outliner.Refine(share, means));
    turns->NotePicture();
  }
  turns.reset();
  while (Sleep(1, finished)) outliner.Update();
  return absl::OkStatus();
}

}  // namespace

// A picture has about as many points as 1 / share, to the power of one less
// than the number of objectives.
std::vector<Pass> OutlinePasses(int num_objectives) {
  constexpr auto kCheap = Outliner::Means::kCheap;
  constexpr auto kAll = Outliner::Means::kAll;
  if (num_objectives == 1) return {{1e-3, kCheap}, {1e-3, kAll}};
  // A search ends as soon as its bound will do, so a coarse pass is quick.
  if (num_objectives == 2) return {{0.03, kCheap}, {0.08, kAll}, {0.03, kAll}};
  const double share = std::min(0.12 * (num_objectives - 2), 0.5);
  return {{share, kCheap}, {0.7 * share, kAll}};
}

Model ForOutline(const Model& given, const Noise& noise) {
  Model problem = noise.rows > kHarmlessNoise ? Widened(given) : given;
  for (Objective& objective : problem.objectives) {
    std::erase_if(objective.terms, [&](const Term& term) {
      const Variable& variable = given.variables[term.variable];
      return variable.lower == variable.upper;
    });
  }
  if (!IsContinuous(problem)) {
    // It shrinks big-Ms, which mislead HiGHS. An infeasible problem stays as it
    // is.
    Model presolved = problem;
    if (Presolve(presolved)) problem = std::move(presolved);
  }
  std::erase_if(problem.constraints, [&](const Constraint& row) {
    if (row.terms.size() != 1) return false;
    const auto [j, coefficient] = row.terms[0];
    Variable& variable = problem.variables[j];
    const auto [least, most] =
        std::minmax({row.lower / coefficient, row.upper / coefficient});
    const double lower = std::max(variable.lower, least);
    const double upper = std::min(variable.upper, most);
    if (variable.is_integer || row.lower > row.upper || lower > upper)
      return false;
    variable.lower = lower;
    variable.upper = upper;
    return true;
  });
  return problem;
}

std::jthread StartSideOutline(const Model& problem, int threads,
                              FrontStream& stream) {
  return std::jthread(
      [&problem, threads, &stream](const std::stop_token& finished) {
        // Without it the solve only lacks candidates.
        Outline(problem, threads, stream, finished).IgnoreError();
      });
}

}  // namespace pareto::outline
