#ifndef PARETO_FRONT_DISCRETE_CANDIDATE_QUEUE_H_
#define PARETO_FRONT_DISCRETE_CANDIDATE_QUEUE_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "pareto/geometry/grid_point.h"
#include "pareto/mip/assignment.h"

namespace pareto {

// A feasible point that waits to be proven nondominated; see ZoneBoard.
struct Candidate {
  GridPoint location;
  Assignment assignment;
  int axis = 0;   // Those before it are settled.
  int zone = -1;  // The zone it waits on; -1 once it is proven or beaten.
  bool is_in_outline = false;
};

// Decides which candidate to prove next. It takes the one that is furthest from
// those proven before, so that the stream soon outlines the whole front, and
// keeps to it until it is settled, so that the stream is steady. Once there is
// an outline it mostly takes the newest, as nearby work is cheaper.
class CandidateQueue {
 public:
  // Distances are measured after multiplying the coordinates by `scales`.
  CandidateQueue(const std::vector<double>& scales, int num_workers);

  void Add(int worker, std::shared_ptr<Candidate> candidate);

  // Counts a point that was proven before the search towards the outline.
  void AddProven(GridView location) {
    if (is_outlining()) outline_.Insert(location);
  }

  bool is_outlining() const { return outline_.size() < first_outline_size_; }

  // The zone that the most urgent candidate waits on, among the zones that are
  // free. Returns -1 if the first few wait on none such.
  int NextZone(int worker, absl::FunctionRef<bool(int zone)> is_free);

 private:
  struct Entry {
    bool operator<(const Entry& other) const;

    double distance = 0;   // To the outline; it can only fall.
    int64_t number = 0;    // Counts up.
    int outline_size = 0;  // When the distance was measured.
    std::shared_ptr<Candidate> candidate;
  };

  // Each worker keeps to a part of the front, and so out of the others' way.
  struct Desk {
    std::vector<std::shared_ptr<Candidate>> newest_last;
    std::vector<std::shared_ptr<Candidate>> in_hand;
    int64_t taken = 0;
  };

  double DistanceToOutline(GridView location) const;
  std::shared_ptr<Candidate> TakeFurthest();
  std::shared_ptr<Candidate> TakeNext(Desk& desk);

  const std::vector<double> scales_;
  const int first_outline_size_;
  GridPointSet outline_;
  std::vector<Entry> heap_;
  std::vector<Desk> desks_;
  int64_t next_number_ = 0;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_CANDIDATE_QUEUE_H_
