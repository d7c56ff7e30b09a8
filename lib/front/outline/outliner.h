// Outlines a front with HiGHS, and then refines it where it is least certain.
//
// This is a sandwich method (Rennen, van Dam and den Hertog, 2011), extended to
// integer variables. It keeps the picture of picture.h, and always works on the
// deepest zone, with the cheapest means that it has not yet tried there:
//
//   1. A blend of known solutions that agree on the integer variables.
//   2. The relaxation's least weighted sum, rounded. The weights are those of
//      the known solutions' hull under the zone.
//   3. A brief search among the solutions between those.
//   4. The relaxation's bound on the objectives that the zone limits.
//   5. Branch and cut on that sum, which ends once its bound closes the zone.
//   6. The same within the zone, for where the front is not convex.
//
// Limits on objectives are dense rows, which is why they come last.

#ifndef PARETO_FRONT_OUTLINE_OUTLINER_H_
#define PARETO_FRONT_OUTLINE_OUTLINER_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/outline/ledger.h"
#include "pareto/front/outline/picture.h"
#include "pareto/front/outline/prober.h"
#include "pareto/front/outline/solution_pool.h"

namespace pareto::outline {

class Outliner {
 public:
  enum class Means { kCheap, kAll };

  // `problem` has no objective terms in fixed variables. The references must
  // outlive this object.
  Outliner(const Model& problem, int threads, FrontStream& stream,
           const StopSignal& stop);

  // Comes first. Finds the ends of the relaxation's front, and returns kOptimal
  // if it has them all. Only then may the rest be called.
  absl::StatusOr<Highs::Status> Survey();

  // Returns kOptimal if every objective has a least value. Cover() needs that.
  absl::StatusOr<Highs::Status> BoundObjectives();

  // Of the front, as far as is known. All are positive.
  Vector Ranges();
  // The largest magnitude of each objective at its ends.
  Vector Magnitudes();

  // Streams candidates until their gap is `share` of the ranges, or the means
  // are used up.
  absl::Status Refine(double share, Means means);

  // Streams points, each within `mip_gap` of a floor, until every feasible
  // point is less than a step better than one of them. Returns false if it
  // finds that there are none. The steps must be positive.
  absl::StatusOr<bool> Cover(const Vector& steps, double mip_gap);

  // Takes in the points that others have streamed, and a floor if given, and
  // tells the stream of the gaps.
  void Update(std::optional<Floor> floor = std::nullopt);

  // For a caller that goes on from the bases that the outline has found.
  int num_threads() const { return probers_.size(); }
  Prober& prober(int thread) { return probers_[thread]; }

 private:
  enum Stage {
    kRelaxedSum,
    kBetween,
    kRelaxedFloor,
    kSum,
    kLimits,
    kNumStages
  };

  struct Goal {
    bool is_cover = false;  // Else it is the candidates' zones that count.
    double depth = 1;       // Zones must be less deep.
    Means means = Means::kAll;
  };

  struct Job {
    Stage stage = kRelaxedSum;
    bool is_exact = false;
    Highs::Task task;
  };

  absl::Status Run(const std::function<absl::Status(int worker)>& work);
  absl::Status SurveyEnd(int objective, Prober& prober);
  absl::Status Probe(const Vector& weights, Prober& prober);
  absl::Status Work(const Goal& goal, Prober& prober);
  absl::StatusOr<Finding> Execute(const Job& job, Prober& prober);

  // The rest need the lock.
  Zones& ZonesOf(const Goal& goal) {
    return goal.is_cover ? ledger_.of_points() : ledger_.of_all();
  }
  std::optional<int64_t> ChooseZone(const Goal& goal);
  absl::StatusOr<bool> TryBlend(const Goal& goal, const Zones::Zone& zone,
                                const HullView& view);
  std::optional<Job> Plan(const Goal& goal, Zones::Zone& zone,
                          const HullView& view);
  std::optional<Highs::Task> PlanStage(const Goal& goal,
                                       const Zones::Zone& zone,
                                       const HullView& view);
  Highs::Task SearchTask(const Goal& goal, Vector weights, Vector limits,
                         int round) const;
  bool IsNewSum(const Vector& weights, int stage);
  Vector Positive(Vector weights) const;

  const int size_;
  const bool has_integers_;
  FrontStream& stream_;
  std::atomic<bool> has_failed_ = false;
  const StopSignal stop_;
  std::deque<Prober> probers_;  // One for each thread.

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable changed_;
  int busy_ = 0;
  Ledger ledger_;
  Highs::Status survey_status_ = Highs::Status::kOptimal;
  std::vector<std::pair<int, Vector>> tried_sums_;  // With their stages.
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_OUTLINER_H_
