#ifndef PARETO_FRONT_DISCRETE_ZONE_BOARD_H_
#define PARETO_FRONT_DISCRETE_ZONE_BOARD_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "pareto/front/discrete/candidate_queue.h"
#include "pareto/front/discrete/found_front.h"
#include "pareto/front/parallel.h"
#include "pareto/geometry/search_region.h"
#include "pareto/mip/assignment.h"

namespace pareto {

// Shares the zones of a search among threads, and decides when a point that one
// of them has found is proven.
//
// A point z is nondominated if no feasible point is at most z - e_k for any
// axis k. Each such set lies inside one zone. So a candidate waits on one open
// zone at a time, and is proven once it has seen a closed one for every axis.
// With ties, each set gives way by their widths in all objectives.
class ZoneBoard {
 public:
  struct Zone {
    int id = 0;
    GridPoint corner;
  };

  // A worker's zone has been split, and these parts of it remain the worker's.
  struct Replacement {
    int id = 0;
    std::vector<Zone> parts;
  };
  // Ids are used again, so resolve all of them before adding any part.
  using Change = std::vector<Replacement>;

  // Starts from what `found` already covers.
  ZoneBoard(FoundFront& found, int num_workers);

  // Runs `work` once for each worker, in parallel, and returns the first error.
  absl::Status Run(const std::function<absl::Status(int worker)>& work);

  // Waits for up to `count` neighbouring zones. As they split, the worker keeps
  // their parts until it has `limit` zones. Returns none when the search is
  // over.
  std::vector<Zone> Take(int worker, int count, int limit);

  // Lifts that limit, until the next Take().
  void KeepAllParts(int worker);
  int CountZones(int worker) const;

  // Whether a worker has failed, so that the others should stop.
  bool has_failed() const { return has_failed_; }

  bool HasChanges(int worker) const { return workers_[worker].has_changes; }
  std::vector<Change> TakeChanges(int worker);

  // Gives the worker's zones back, still open.
  void Return(int worker);
  // Closes the worker's zones, and returns the candidates that this proves.
  std::vector<Assignment> Close(int worker);

  bool IsOpen(GridView location) const;
  // Adds a feasible point, unless it is in no open zone. Only without steps.
  bool AddCandidate(int worker, GridView location,
                    const Assignment& assignment);
  // Takes away what a streamed point covers.
  void Cover(GridView shadow);

 private:
  struct Worker {
    std::vector<int> zones;
    int limit = 0;
    std::vector<Change> changes;
    std::atomic<bool> has_changes = false;
  };

  void Remove(GridView shadow);
  void Advance(const std::shared_ptr<Candidate>& candidate);
  std::vector<std::shared_ptr<Candidate>> TakeWaiting(int zone);
  int ChooseSeed(int worker);
  Zone Assign(int zone, int worker);
  // Returns the corners of the zones that it closed.
  std::vector<GridPoint> Release(int worker, bool close);

  FoundFront& found_;
  const GridPoint most_;
  mutable EagerMutex mutex_;
  std::condition_variable_any changed_;
  SearchRegion region_;
  std::vector<Worker> workers_;
  CandidateQueue queue_;
  int64_t seeds_ = 0;
  absl::flat_hash_map<int, std::vector<std::shared_ptr<Candidate>>>
      waiting_on_zone_;
  std::vector<Assignment> proven_;
  std::atomic<bool> has_failed_ = false;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_ZONE_BOARD_H_
