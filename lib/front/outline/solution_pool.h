// The feasible solutions that an outline has found, and what can be made of
// them without a solve.

#ifndef PARETO_FRONT_OUTLINE_SOLUTION_POOL_H_
#define PARETO_FRONT_OUTLINE_SOLUTION_POOL_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "pareto/front/outline/picture.h"
#include "pareto/front/separation.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto::outline {

struct Solution {
  Vector point;
  std::vector<double> values;  // Of every variable; empty once forgotten.
  bool is_streamed = false;    // As a point.
};

// The convex hull of the solutions, as seen from the corner of a zone.
struct HullView {
  // Of the face that is furthest below the corner, in the objectives' own
  // units. They are 0 where the corner is infinite.
  Vector weights;
  double depth = -kInfinity;                   // Of that face, as for a zone.
  Vector point;                                // Where it is that deep.
  std::vector<std::pair<int, double>> shares;  // As in Separation.
};

class SolutionPool {
 public:
  // The problem must outlive the pool.
  explicit SolutionPool(const Model& problem) : problem_(problem) {}

  // Returns false, and keeps nothing, if a known solution is as good. Those
  // that the new one beats are dropped, so indices and views last until then.
  bool Add(const Solution& solution);
  std::vector<Solution>& all() { return solutions_; }

  HullView View(const Vector& corner, const Vector& units) const;

  // The solution at the view's point, if those that make it up agree on the
  // integer variables.
  std::optional<Solution> Blend(const HullView& view) const;

  // Bounds that fix the integer variables on which they agree, and keep the
  // others between their values. Empty if they are not all known.
  std::vector<Interval> Between(const HullView& view) const;

  // The one with the least weighted sum within the limits, or null.
  const Solution* Best(const Vector& weights, const Vector& limits) const;

 private:
  const Model& problem_;
  std::vector<Solution> solutions_;
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_SOLUTION_POOL_H_
