#ifndef PARETO_FRONT_DISCRETE_SUPPORTED_POINTS_H_
#define PARETO_FRONT_DISCRETE_SUPPORTED_POINTS_H_

#include <mutex>
#include <optional>
#include <vector>

#include "pareto/front/discrete/objective_grid.h"
#include "pareto/geometry/grid_point.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/rational.h"

namespace pareto {

// What is known of a front's convex hull, from least weighted sums.
//
// A limit on an objective is a row through the whole model. It makes every
// pivot dense, and adds a knapsack problem to whatever the model is. A weighted
// sum needs no limit, and in a large model its optima lie closer together than
// a step, so that they alone make a cover and prove it. Safe to share between
// threads.
class SupportedPoints {
 public:
  // The grid must outlive this object.
  explicit SupportedPoints(const ObjectiveGrid& grid);

  // Notes a feasible point, by its shadow.
  void AddPoint(GridView shadow);
  // Notes that no feasible point has a smaller weighted sum than this one.
  void AddLeastSum(const std::vector<double>& weights,
                   const std::vector<Rational>& point);

  // Whether one of the sums proves a zone empty.
  bool RulesOut(GridView corner) const;

  // The positive weights that best separate a zone from the known points. Their
  // least sum has a new point, or proves the zone empty, or shows that no sum
  // can. Returns nullopt if it has returned much the same before, and mostly so
  // while sums are of little use, as where the front is far from convex.
  std::optional<std::vector<double>> NewWeightsFor(GridView corner);
  // Notes whether such sums have shrunk or closed their zone.
  void NoteUse(bool was_of_use);

  // Weights for a search within a zone. Along the hull, they give its corner
  // the least lead over the LP, and so the tightest cutoff.
  std::vector<double> WeightsWithin(GridView corner) const;

 private:
  // Each objective is counted in its steps.
  using Vector = std::vector<double>;

  struct LeastSum {
    std::vector<double> weights;
    Rational value;
    double rough_value = 0;
  };

  Vector InSteps(GridView location) const;
  double LeastWeight(int k) const;
  std::vector<double> WeightsFor(GridView corner) const;

  const ObjectiveGrid& grid_;
  Vector step_lengths_;  // In coordinates.

  mutable std::mutex mutex_;      // Guards the rest.
  std::vector<Interval> ranges_;  // Of the points.
  int credit_ = 2;
  int requests_ = 0;
  // Only the latest of each.
  std::vector<Vector> points_;
  std::vector<LeastSum> sums_;
  std::vector<Vector> tried_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_SUPPORTED_POINTS_H_
