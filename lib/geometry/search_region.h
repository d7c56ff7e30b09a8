// The part of objective space that may still hold new points, as a union of
// zones. A zone is the set of grid points y <= v for its corner v, a local
// upper bound (Klamroth, Lacour and Vanderpooten, 2015). No zone lies inside
// another.

#ifndef PARETO_GEOMETRY_SEARCH_REGION_H_
#define PARETO_GEOMETRY_SEARCH_REGION_H_

#include <cstdint>
#include <deque>
#include <vector>

#include "absl/types/span.h"
#include "pareto/geometry/box_index.h"
#include "pareto/geometry/grid_point.h"

namespace pareto {

// Not thread-safe.
class SearchRegion {
 public:
  static constexpr int kNobody = -1;
  static constexpr int kKnownEmpty = -2;

  // A zone that Remove() has replaced.
  struct Split {
    int zone = 0;
    int owner = kNobody;
    // Its open parts, which nobody owns. Those inside other zones are left out.
    std::vector<int> children;
  };

  // Starts as one open zone with the corner `most`. Zones that are below
  // `least` in any coordinate count as empty. Distances are measured after
  // multiplying the coordinates by `scales`.
  SearchRegion(GridPoint least, const GridPoint& most,
               const std::vector<double>& scales);

  // Takes away every point y >= shadow. The ids of the zones that were split
  // are used again, even for their own children.
  std::vector<Split> Remove(GridView shadow);

  // Records that an open zone holds no feasible point.
  void Close(int zone);

  // Records an empty zone that is known from elsewhere. No open zone will be
  // made inside it.
  void AddEmpty(GridView corner) { Close(Open(corner)); }

  // An open zone that holds the point, or -1.
  int FindOpen(GridView point) const { return corners_.FindAbove(point); }
  // Any one zone that holds the point: an open one, kKnownEmpty for a closed
  // one, or -1 if there is none.
  int Locate(GridView point) const;

  GridPoint corner(int zone) const { return corners_.corner(zone); }
  int owner(int zone) const { return zones_[zone].owner; }
  void SetOwner(int zone, int owner);

  // The open zone that has been without an owner for longest, or -1.
  int OldestFree() const { return oldest_free_; }
  // Up to `count` open zones without an owner, nearest to `zone` first.
  std::vector<int> NearestFree(int zone, int count) const;

  int64_t num_open() const { return corners_.size() - num_closed_; }
  int64_t num_closed() const { return num_closed_; }

 private:
  static constexpr int kClosed = -2;  // As an owner.

  struct Zone {
    int owner = kClosed;  // Also if the id is not in use.
    // Its neighbours in the list of open zones without an owner.
    int older = -1;
    int newer = -1;
  };

  int Open(GridView corner);
  bool IsClosed(int zone) const { return owner(zone) == kClosed; }

  const GridPoint least_;
  GridPointSet corners_;  // Those of closed zones are retired.
  int64_t num_closed_ = 0;
  std::deque<Zone> zones_;  // By id. Millions are too many to copy as it grows.
  int oldest_free_ = -1;
  int newest_free_ = -1;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_SEARCH_REGION_H_
