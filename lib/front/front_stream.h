#ifndef PARETO_FRONT_FRONT_STREAM_H_
#define PARETO_FRONT_FRONT_STREAM_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "pareto/front/solve.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"
#include "pareto/numbers/reading.h"

namespace pareto {

// The model as methods see it: every objective minimised and without its
// constant, no zero terms, huge bounds infinite, integer bounds whole.
Model ToMinimization(const Model& model);

// How a method that ran to its end found the model.
struct Ending {
  Outcome outcome = Outcome::kComplete;  // Or kInfeasible, or kUnbounded.
  int unbounded_objective = -1;
};

// The way from a method to the caller's sink. It checks each solution against
// the caller's model, restores senses and constants, watches the clock and
// reports progress. Safe to share between threads.
class FrontStream {
 public:
  // The references must outlive the stream. If there is noise in the rows,
  // solutions are checked against Widened(model), and shown without dust.
  FrontStream(const Model& model, const SolveOptions& options,
              Coverage coverage, FrontSink& sink, Noise noise = {});

  const Noise& noise() const { return noise_; }
  bool wants_candidates() const { return options_.candidates; }
  // For each objective, what its minimised sum lacks of its value, if the terms
  // in fixed variables are dropped from it.
  const std::vector<double>& Offsets() const { return offsets_; }

  // For the searches. It also fires when their allowance of work has run out,
  // and waits while they are paused.
  const StopSignal& stop() const { return stop_; }
  // Whether the whole solve should end.
  bool ShouldStop() const;
  void PauseSearches(bool is_paused);
  // Each thread of a search may do so much counted work, and `per_point` more
  // for each point or direction that is streamed. Set it only while no search
  // is running.
  void AllowWork(double seconds, double per_point = 0);
  bool limits_work() const { return allowed_work_ < kInfinity; }

  // These return Cancelled once the solve should stop. AddPoint returns
  // Internal if the solution is infeasible; see FindViolation for `tolerance`.
  absl::Status AddPoint(const ExactVector& solution, double tolerance = 0);
  absl::Status AddLabelled(const ExactVector& solution, Efficiency efficiency,
                           double tolerance = 0);
  absl::Status AddDirection(const ExactVector& ray);
  // Reports weights . y >= bound, for the minimised objectives y.
  absl::Status AddFacet(const std::vector<Rational>& weights,
                        const Rational& bound);

  // For a method that proves a solution feasible and rounds it correctly
  // without its exact values. The check is then in floating point, and there
  // must be no relay.
  absl::Status AddRounded(std::vector<double> objectives,
                          const std::vector<Term>& solution);
  // For a solution in floating point that AcceptProposal() has passed, with one
  // value for each variable. Values past the model's last are left out.
  absl::Status AddApproximate(const std::vector<double>& values);
  absl::Status AddCandidate(const std::vector<double>& values);

  // The minimised sums of the points from number `first` on, as Offsets() has
  // them. Past a hundred thousand points, no more are kept.
  std::vector<std::vector<double>> PointsFrom(int64_t first);
  int64_t num_points() const { return num_points_; }

  // An objective as a point shows it, given its minimised sum in any terms.
  double RoundObjective(int objective, const Integer& numerator,
                        const Integer& denominator) const;

  // Delivered even after a stop, as it only saves work that is done.
  void AddCheckpoint(const std::string& token);

  // From now on AddPoint calls `relay` instead, which may call AddLabelled. Set
  // it only while no method is running.
  void SetRelay(std::function<absl::Status(const ExactVector&)> relay);

  // AddPoint first asks `filter`, and drops the solution if that says false.
  using Filter = std::function<absl::StatusOr<bool>(const ExactVector&)>;
  void SetFilter(Filter filter) { filter_ = std::move(filter); }

  void SetRegions(int64_t closed, int64_t open);
  void SetActivity(std::string activity);
  // It must rest only on points that have been accepted. A gap stays true, so
  // the stream keeps the best.
  void SetGap(Gap gap);
  // The same for gaps that rest on HiGHS's bounds. The second may also rest on
  // candidates. The summary says so unless the run completes.
  void SetOutsideGaps(std::optional<Gap> gap, std::optional<Gap> candidate_gap);

  // These go into the summary.
  void NoteMethod(const std::string& name);
  void NoteSteps(std::vector<double> steps, bool blended);
  void NoteWarning(const std::string& warning);
  // Lowers the proof to Proof::kTolerance, with `reason` as a warning.
  void NoteTolerance(const std::string& reason);

  // Another solver is about to run. If `method` is not null, it is noted.
  void NoteOutsideSolver(const char* method);
  // A part of the search rests on the word of the solver with this title.
  void NoteTrust(const char* title, bool exactly_feasible);

  Proof proof();

  // Ends the stream, given what the method returned.
  Summary Finish(const absl::StatusOr<Ending>& ending);

 private:
  double ElapsedSeconds() const;
  bool ShouldSearchStop() const;
  const ExactEvaluator& evaluator() const;
  Point PointOf(const ExactVector& solution) const;
  Point PointOf(const std::vector<double>& values) const;
  absl::Status Send(const Point& point);
  Summary Notes() const;
  int Sign(int objective) const;
  void SendNotes();
  void WatchClock(const std::stop_token& finished);
  void ReportProgress(const std::stop_token& finished);
  template <typename Call>
  absl::Status Deliver(int64_t* count, Call call);

  const Model& model_;
  const SolveOptions& options_;
  const Noise noise_;
  const std::vector<double> offsets_;
  // Made when first needed, which a large model in floating point never does.
  mutable std::once_flag evaluator_made_;
  mutable Model widened_;
  mutable std::optional<ExactEvaluator> evaluator_;
  const std::chrono::steady_clock::time_point start_;
  const StopSignal stop_;
  std::function<absl::Status(const ExactVector&)> relay_;
  Filter filter_;
  double work_start_ = 0;  // Of the thread that set the allowance.
  std::thread::id work_owner_;
  double allowed_work_ = kInfinity;
  double work_per_point_ = 0;
  mutable std::atomic<bool> out_of_work_ = false;
  std::atomic<bool> is_paused_ = false;
  std::atomic<bool> accepts_tolerance_ = false;
  std::atomic<int64_t> num_points_ = 0;
  std::atomic<int64_t> num_directions_ = 0;
  std::atomic<bool> out_of_time_ = false;
  std::atomic<bool> refused_ = false;
  std::atomic<int64_t> closed_regions_ = 0;
  std::atomic<int64_t> open_regions_ = 0;

  std::mutex mutex_;  // Guards the next five.
  FrontSink& sink_;
  Summary summary_;
  bool has_outside_gaps_ = false;
  std::string activity_;
  std::vector<double> sums_;  // For PointsFrom(), end to end.

  // Two threads, so that a sink that blocks cannot delay the time limit.
  std::jthread clock_;
  std::jthread reporter_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_FRONT_STREAM_H_
