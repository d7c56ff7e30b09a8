// The convex hull of points and rays plus the nonnegative orthant, grown one
// generator at a time by the double description method, in exact arithmetic.
//
// Coordinates are homogeneous and whole. In p dimensions, a generator has p + 1
// of them: (t y, t) with t > 0 for a point y, and (d, 0) for a ray d. A facet
// (w, c) says that w . y + c >= 0; its weights w are never negative.
//
// Facets know their neighbours, so an insertion touches only those that it
// removes and those around them.

#ifndef PARETO_GEOMETRY_UPPER_HULL_H_
#define PARETO_GEOMETRY_UPPER_HULL_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "pareto/geometry/ridge_finder.h"
#include "pareto/model/rational.h"
#include "pareto/model/stop_signal.h"

namespace pareto {

using Homogeneous = std::vector<Integer>;

// Sets `slack` to a number that is negative if the generator breaks the facet,
// and zero if it lies on it.
void ComputeSlack(const Homogeneous& facet, const Homogeneous& generator,
                  Integer& slack);

// Divides by the greatest common divisor of the coordinates, if any is not 0.
void Reduce(Homogeneous& coordinates);

class UpperHull {
 public:
  // Names a facet, and never another one once that is gone.
  struct FacetId {
    int slot = 0;
    int birth = 0;
  };

  // Starts as the orthant at the point `apex`. Generators are numbered as they
  // come: the p unit rays, the apex, and then those inserted.
  explicit UpperHull(const Homogeneous& apex);

  // The facet at infinity is never listed or counted.
  std::vector<FacetId> Facets() const;
  int64_t num_facets() const { return facets_.size() - free_slots_.size() - 1; }
  bool Has(FacetId id) const { return facets_[id.slot].birth == id.birth; }
  const Homogeneous& normal(FacetId id) const {
    return facets_[id.slot].normal;
  }
  const std::vector<int>& generators_on(FacetId id) const {
    return facets_[id.slot].generators;
  }
  const Homogeneous& generator(int index) const { return generators_[index]; }

  // Some facet that the generator breaks, by trying them all.
  std::optional<FacetId> FindBroken(const Homogeneous& generator) const;
  // Whether the hull already holds the opposite of `ray`.
  bool HoldsOpposite(const Homogeneous& ray) const;
  // The inserted rays that are extreme, as generator numbers.
  std::vector<int> ExtremeRays() const;

  // Adds a generator that breaks the facet `broken`, and appends the new facets
  // to `created`. The hull must not hold the opposite of a ray. Returns false,
  // leaving the hull of no further use, if `stop` fires.
  bool Insert(const Homogeneous& generator, FacetId broken,
              const StopSignal& stop, std::vector<FacetId>& created);

 private:
  static constexpr int kAtInfinity = 0;  // That facet's slot.
  static constexpr int kGone = -1;

  struct Facet {
    Homogeneous normal;
    std::vector<int> generators;  // Those on the facet, in order.
    std::vector<int> neighbours;
    int birth = kGone;  // The number of the generator that made it.
    // Against the generator numbered `visit`.
    int visit = -1;
    Integer slack;
  };

  int dimension() const { return generators_[0].size() - 1; }
  int newest() const { return generators_.size() - 1; }
  int Side(int slot);
  void Explore(int start);
  int Rotate(int removed, int kept);
  bool LinkAroundNewest(const StopSignal& stop);

  std::vector<Homogeneous> generators_;
  std::deque<Facet> facets_;
  std::vector<int> free_slots_;

  // For one insertion: the facets that go, and those on the new generator.
  std::vector<int> removed_;
  std::vector<int> around_;
  RidgeFinder ridge_finder_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_UPPER_HULL_H_
