#include "pareto/front/outline/side_outline.h"

#include <algorithm>
#include <chrono>
#include <cmath>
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

// Most small models are done by then.
constexpr double kFirstWaitSeconds = 0.15;
// The outline's time for each second of a search that has streamed points in
// its last turn, and of one that has not.
constexpr double kShareBesideProgress = 0.05;
constexpr double kShareBesideSilence = 8;
// The outline waits until it has earned this much time.
constexpr double kLeastTurnSeconds = 0.15;
// Errors up to this are within HiGHS's tolerances anyway.
constexpr double kHarmlessNoise = 1e-10;

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

class Turns {
 public:
  Turns(FrontStream& stream, const std::stop_token& finished)
      : stream_(stream), finished_(finished) {}
  ~Turns() { stream_.PauseSearches(false); }

  // Lets the search run until the outline has earned a turn, and pauses it.
  // Returns false once the search has finished.
  bool Wait() {
    if (is_running_) credit_ -= SecondsSince(start_);
    stream_.PauseSearches(false);
    while (credit_ < kLeastTurnSeconds) {
      const int64_t points = stream_.num_points();
      if (!Sleep(wait_, finished_)) return false;
      credit_ += wait_ * (stream_.num_points() > points ? kShareBesideProgress
                                                        : kShareBesideSilence);
      on_wait_();
    }
    // Longer turns waste less of the cores that wait for the last solve.
    wait_ *= 1.5;
    stream_.PauseSearches(true);
    is_running_ = true;
    start_ = Clock::now();
    return true;
  }

  bool IsOver() const { return SecondsSince(start_) > credit_; }

  void SetOnWait(std::function<void()> on_wait) {
    on_wait_ = std::move(on_wait);
  }

 private:
  FrontStream& stream_;
  const std::stop_token& finished_;
  std::function<void()> on_wait_ = [] {};
  double wait_ = kFirstWaitSeconds;
  double credit_ = 0;
  bool is_running_ = false;
  Clock::time_point start_;
};

absl::Status Outline(const Model& given, int threads, FrontStream& stream,
                     const std::stop_token& finished) {
  std::optional<Turns> turns(std::in_place, stream, finished);
  if (!turns->Wait()) return absl::OkStatus();
  const Model problem = ForOutline(given, stream.noise());
  if (!SuitsHighs(problem)) return absl::OkStatus();
  const StopSignal stop = [&] {
    return finished.stop_requested() || stream.ShouldStop();
  };
  Outliner outliner(problem, threads, stream, stop);
  PARETO_ASSIGN_OR_RETURN(const Highs::Status status, outliner.Survey());
  if (status != Highs::Status::kOptimal) return absl::OkStatus();
  turns->SetOnWait([&] { outliner.Update(); });
  const int size = problem.objectives.size();
  std::vector<Pass> passes = OutlinePasses(size);
  // The search may go on for hours, so there is time for a finer picture.
  passes.push_back(
      {passes.back().share / (size <= 2 ? 3 : 1.5), Outliner::Means::kAll});
  for (const Pass& pass : passes) {
    // While the search has nothing to show, the first picture comes first.
    const bool is_urgent =
        &pass == &passes.front() && stream.num_points() <= size;
    const auto is_over = [&] { return !is_urgent && turns->IsOver(); };
    for (bool is_done = false; !is_done;) {
      if (is_over() && !turns->Wait()) return absl::OkStatus();
      PARETO_ASSIGN_OR_RETURN(is_done,
                              outliner.Refine(pass.share, pass.means, is_over));
    }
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
