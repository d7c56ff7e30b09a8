// The nondominated points of a problem with objectives on integer variables, in
// order of the least value that a criterion takes at each.
//
// As in Lupşa (1980), a solution that is good by the criterion is tested for
// efficiency, and everything that its better dominates is cut away. We cut in
// objective space, by zones, where the paper adds a row for each solution.
// Only solutions that would be among the next few are sought, so the parts of
// the front where the criterion is poor are never examined closely.

#ifndef PARETO_DECIDE_RANKED_POINTS_H_
#define PARETO_DECIDE_RANKED_POINTS_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/inquiry.h"
#include "pareto/decide/subproblems.h"
#include "pareto/front/discrete/objective_grid.h"
#include "pareto/geometry/search_region.h"

namespace pareto::decide {

class RankedPoints {
 public:
  // The criterion is minimised, and is the last entry of each point found.
  static absl::StatusOr<std::unique_ptr<RankedPoints>> Make(
      const std::vector<Term>& criterion, Inquiry& inquiry);
  RankedPoints(std::unique_ptr<Subproblems> subproblems, Inquiry& inquiry);

  // The best that has not been returned, or nullopt if none is left. If that
  // takes a search, it settles the next `batch` at once.
  MaybeFound Next(int64_t batch);

  // Queues another solution of a point that has been returned.
  void Add(Found found);

 private:
  // What is proven of a part of objective space.
  struct Floor {
    ExactBound value;  // No solution in it has a lower criterion.
    bool is_empty = false;
  };
  struct Zone {
    Floor floor;
    double priority = 0;
    int64_t birth = -1;  // Tells apart the zones that have had one id.
  };
  // A nondominated point whose best solution is not yet known.
  struct Unranked {
    std::vector<Rational> point;  // With any slack for ties.
    Floor floor;
  };

  absl::Status Search();
  absl::Status Explore(int zone);
  absl::Status Rank(Unranked unranked);
  void Cut(const GridPoint& location, double priority);
  bool IsSettled(const Floor& floor) const;
  Limits UnderCeiling(Limits limits) const;
  bool IsBelowCeiling(const Found& found) const;
  MaybeFound FindLeast(const Limits& limits);
  MaybeFound FindLow(const Limits& limits);

  Inquiry& inquiry_;
  const int goal_;
  const std::unique_ptr<Subproblems> subproblems_;
  const ExactBound spacing_;  // Of the criterion.
  const ObjectiveGrid grid_;
  SearchRegion region_;
  std::vector<Zone> zones_;
  int64_t births_ = 1;
  std::multimap<double, std::pair<int, int64_t>> agenda_;  // Zones and births.
  std::vector<Unranked> unranked_;
  std::multimap<Rational, Found> ranked_;

  int64_t batch_ = 1;
  ExactBound ceiling_;  // The value of the last of the batch, if it is full.
  Floor proven_;        // For every point that is not in ranked_.
  int64_t solves_ = 0;
  int64_t finds_ = 0;
};

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_RANKED_POINTS_H_
