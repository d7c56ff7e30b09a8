// What is known of a front, from above and from below, in floating point.
//
// From above: feasible points. What they do not dominate lies in zones, each
// the set of y < c for a corner c (Klamroth, Lacour and Vanderpooten, 2015).
// From below: floors, each of which says that w . y >= b for every feasible y
// within some limits. With a unit d for each objective, the depth of a zone is
// the least t for which a floor shows that no feasible y is at most c - t d.
// For every feasible point, a known one is then at most T d worse, where T is
// the greatest depth.

#ifndef PARETO_FRONT_OUTLINE_PICTURE_H_
#define PARETO_FRONT_OUTLINE_PICTURE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "pareto/front/solve.h"
#include "pareto/geometry/search_region.h"
#include "pareto/model/model.h"

namespace pareto::outline {

// One number for each objective, all of which are minimised.
using Vector = std::vector<double>;

double Dot(const Vector& a, const Vector& b);

struct Floor {
  bool RulesOut(const Vector& point) const;

  Vector weights;  // None negative.
  double bound = 0;
  Vector limits;  // Empty if there are none.
};

class Floors {
 public:
  // No feasible point is above `most`, which may be infinite.
  explicit Floors(Vector most) : most_(std::move(most)) {}

  void Add(Floor floor) { floors_.push_back(std::move(floor)); }
  size_t size() const { return floors_.size(); }

  bool RuleOut(const Vector& point) const;

  // Whether a floor shows that this objective has a least value.
  bool Bound(int objective) const;

  // By the floors from number `first` on.
  double Depth(const Vector& corner, const Vector& units, size_t first) const;

  // The bound that a floor with these weights needs for a zone to be no deeper.
  double BoundFor(const Vector& weights, const Vector& corner,
                  const Vector& units, double depth) const;

  // Whether a floor with positive weights shows that no feasible point is
  // better than this one by more than `margins` in every objective.
  bool Support(const Vector& point, const Vector& margins) const;

 private:
  const Vector most_;
  std::vector<Floor> floors_;
};

// The zones that some points leave.
class Zones {
 public:
  struct Zone {
    Vector corner;
    double depth = kInfinity;
    size_t floors_seen = 0;
    // For whoever works on the zones.
    int stage = 0;
    bool is_taken = false;
  };

  explicit Zones(int num_objectives);

  void Add(const Vector& point);

  // The most by which a point is below a corner in every objective, in units.
  // It is not positive if the point adds nothing.
  double Gain(const Vector& point, const Vector& units) const;

  // Brings every depth up to date.
  void Measure(const Floors& floors, const Vector& units);

  // By a number that no other zone ever has.
  std::map<int64_t, Zone>& all() { return zones_; }

  // Of the points that no other dominates; zeros if there are none.
  Vector Ranges() const;

  // After Measure(). There is none while a range is 0 or a depth is infinite.
  std::optional<Gap> FindGap() const;

 private:
  SearchRegion region_;
  std::map<int, int64_t> numbers_;  // By the region's ids.
  std::map<int64_t, Zone> zones_;
  int64_t next_number_ = 0;
  Vector units_;
  std::vector<Vector> points_;
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_PICTURE_H_
