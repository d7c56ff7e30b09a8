// Points of objective space with whole coordinates, which compare exactly.

#ifndef PARETO_GEOMETRY_GRID_POINT_H_
#define PARETO_GEOMETRY_GRID_POINT_H_

#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "pareto/geometry/box_index.h"

namespace pareto {

// Wide enough for coefficients with all 17 digits of a double.
using Coordinate = __int128;
using GridPoint = std::vector<Coordinate>;
using GridView = absl::Span<const Coordinate>;

// Stands for infinity. Real coordinates are smaller in magnitude.
inline constexpr Coordinate kFarCoordinate = Coordinate{1} << 125;

inline bool IsAtMost(GridView a, GridView b) {
  for (size_t k = 0; k < a.size(); ++k) {
    if (a[k] > b[k]) return false;
  }
  return true;
}

// A set of grid points with ids, indexed for dominance and distance.
class GridPointSet {
 public:
  // Distances are measured after multiplying the coordinates by `scales`.
  explicit GridPointSet(std::vector<double> scales);

  // Returns an id, which may be that of an erased point.
  int Insert(GridView point);
  void Erase(int id);
  int size() const { return index_.size(); }

  // Valid until the next Insert().
  GridView corner(int id) const {
    return {&coordinates_[id * scales_.size()], scales_.size()};
  }

  // A point that is at least `point` in every coordinate, or -1.
  int FindAbove(GridView point) const;
  std::vector<int> FindAllAbove(GridView point) const;
  std::vector<int> Nearest(GridView point, int count,
                           absl::FunctionRef<bool(int)> accept) const;

 private:
  absl::InlinedVector<double, 8> Approximate(GridView point) const;

  const std::vector<double> scales_;
  BoxIndex index_;
  std::vector<Coordinate> coordinates_;
  std::vector<int> unused_ids_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_GRID_POINT_H_
