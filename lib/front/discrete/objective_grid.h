#ifndef PARETO_FRONT_DISCRETE_OBJECTIVE_GRID_H_
#define PARETO_FRONT_DISCRETE_OBJECTIVE_GRID_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/geometry/grid_point.h"
#include "pareto/mip/box_solver.h"
#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// The locations whose coordinate in one objective is within limits.
struct Slab {
  bool Contains(GridView location) const {
    return location[objective] >= least && location[objective] <= most;
  }

  int objective = 0;
  Coordinate least = -kFarCoordinate;
  Coordinate most = kFarCoordinate;
};

// Whole-number coordinates for objective space. An objective on integer
// variables is counted in the spacing of its values, so nothing is rounded. Any
// other is counted in millionths of its step, and rounded so as to miss
// nothing.
class ObjectiveGrid {
 public:
  // `steps` is empty, or has an entry for each objective. That of an objective
  // with a continuous variable must be positive.
  ObjectiveGrid(const Model& problem, const std::vector<double>& steps);

  int size() const { return units_.size(); }
  const Rational& unit(int k) const { return units_[k]; }

  // The least corner whose zone holds the point. Fails if it is too far out.
  absl::StatusOr<GridPoint> Locate(const std::vector<Rational>& point) const;

  // A point covers those that do not beat it by a step in any objective. They
  // include all that are located at or above its shadow.
  GridPoint Shadow(GridView location) const;

  // Whether each point covers only those that it weakly dominates.
  bool is_exact() const;

  // The objective value at a coordinate; nullopt at infinity.
  ExactBound Value(int k, Coordinate coordinate) const;

  // The points that are located at or below a corner.
  ObjectiveBox Zone(GridView corner) const;

  // Powers of two that make a step of each objective count about the same.
  std::vector<double> Weights() const;

  // Bounds on every feasible location, which may be infinite.
  const GridPoint& least() const { return least_; }
  const GridPoint& most() const { return most_; }
  bool is_bounded() const;

  // What to multiply coordinates by to compare distances.
  const std::vector<double>& scales() const { return scales_; }

 private:
  std::vector<Rational> units_;
  GridPoint reaches_;  // From a point's location down to its shadow.
  GridPoint least_;
  GridPoint most_;
  std::vector<double> scales_;
};

// Saturates at kFarCoordinate.
Coordinate ToCoordinate(const Integer& value);

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_OBJECTIVE_GRID_H_
