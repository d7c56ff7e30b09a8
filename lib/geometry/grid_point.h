// Points of objective space with whole coordinates, which compare exactly.

#ifndef PARETO_GEOMETRY_GRID_POINT_H_
#define PARETO_GEOMETRY_GRID_POINT_H_

#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "absl/types/span.h"
#include "pareto/geometry/box_index.h"

namespace pareto {

// Wide enough for coefficients with all 17 digits of a double.
using Coordinate = __int128;
using GridPoint = absl::InlinedVector<Coordinate, 6>;
using GridView = absl::Span<const Coordinate>;

// Stands for infinity. Real coordinates are smaller in magnitude.
inline constexpr Coordinate kFarCoordinate = Coordinate{1} << 125;

// The nearest double. Rounding keeps order.
inline double Rounded(Coordinate value) {
  const auto narrow = static_cast<int64_t>(value);  // Converts faster.
  return narrow == value ? static_cast<double>(narrow)
                         : static_cast<double>(value);
}

inline bool IsAtMost(GridView a, GridView b) {
  for (size_t k = 0; k < a.size(); ++k) {
    if (a[k] > b[k]) return false;
  }
  return true;
}

// A set of grid points with ids, indexed for dominance and distance. See
// BoxIndex for what it is to retire one.
class GridPointSet {
 public:
  using Scope = BoxIndex::Scope;

  // Distances are measured after multiplying the coordinates by `scales`.
  explicit GridPointSet(const std::vector<double>& scales);

  // Returns an id, which may be that of an erased point.
  int Insert(GridView point);
  void Erase(int id);
  void Retire(int id) { index_.Retire(id); }
  int size() const { return index_.size(); }

  GridPoint corner(int id) const;

  // An active point that is at least `point` in every coordinate, or -1.
  int FindAbove(GridView point) const;
  // The first such in the scope that `accept` takes.
  int FindAbove(GridView point, Scope scope,
                absl::FunctionRef<bool(int)> accept) const;
  std::vector<int> Nearest(GridView point, int count,
                           absl::FunctionRef<bool(int)> accept) const;

 private:
  const int dimension_;
  BoxIndex index_;
  // By id, the points that doubles cannot hold. The others are in the index
  // alone.
  std::vector<GridPoint> wide_points_;
  std::vector<int> unused_ids_;
};

}  // namespace pareto

#endif  // PARETO_GEOMETRY_GRID_POINT_H_
