#ifndef PARETO_FRONT_FRONT_STREAM_H_
#define PARETO_FRONT_FRONT_STREAM_H_

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "pareto/front/solve.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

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
  // The arguments must outlive the stream.
  FrontStream(const Model& model, const SolveOptions& options,
              Coverage coverage, FrontSink& sink);

  const StopSignal& stop() const { return stop_; }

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
  // An objective as a point shows it, given its minimised sum in any terms.
  double RoundObjective(int objective, const Integer& numerator,
                        const Integer& denominator) const;

  // Delivered even after a stop, as it only saves work that is done.
  void AddCheckpoint(const std::string& token);

  // From now on AddPoint calls `relay` instead, which may call AddLabelled. Set
  // it only while no method is running.
  void SetRelay(std::function<absl::Status(const ExactVector&)> relay);

  void SetRegions(int64_t closed, int64_t open);
  // It must rest only on points that AddPoint has accepted.
  void SetGap(Gap gap);

  // These go into the summary.
  void NoteMethod(const std::string& name);
  void NoteSteps(std::vector<double> steps, bool blended);
  // Lowers the proof to Proof::kTolerance, with `reason` as a warning.
  void NoteTolerance(const std::string& reason);

  Proof proof();

  // Ends the stream, given what the method returned.
  Summary Finish(const absl::StatusOr<Ending>& ending);

 private:
  double ElapsedSeconds() const;
  bool ShouldStop() const;
  int Sign(int objective) const;
  void SendNotes();
  void WatchClock(const std::stop_token& finished);
  void ReportProgress(const std::stop_token& finished);
  template <typename Call>
  absl::Status Deliver(int64_t* count, Call call);

  const Model& model_;
  const SolveOptions& options_;
  const ExactEvaluator evaluator_;
  const std::chrono::steady_clock::time_point start_;
  const StopSignal stop_;
  std::function<absl::Status(const ExactVector&)> relay_;
  std::atomic<bool> out_of_time_ = false;
  std::atomic<bool> refused_ = false;
  std::atomic<int64_t> closed_regions_ = 0;
  std::atomic<int64_t> open_regions_ = 0;

  std::mutex mutex_;  // Guards the next two.
  FrontSink& sink_;
  Summary summary_;

  // Two threads, so that a sink that blocks cannot delay the time limit.
  std::jthread clock_;
  std::jthread reporter_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_FRONT_STREAM_H_
