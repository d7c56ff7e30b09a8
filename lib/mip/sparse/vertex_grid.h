#ifndef PARETO_MIP_SPARSE_VERTEX_GRID_H_
#define PARETO_MIP_SPARSE_VERTEX_GRID_H_

#include <optional>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Where the continuous variables are the flows or the potentials of a network,
// their matrix is totally unimodular once scaled. So for any values of the
// integer variables, each weighted sum of the objectives is least at a point of
// one fixed grid, and two such sums are either equal or clearly apart. A limit
// on an objective is one more row, and ends that.
class VertexGrid {
 public:
  // Returns nullopt if it sees no such network.
  static std::optional<VertexGrid> Find(const Model& problem);

  // By objective: its values on the grid are multiples of this.
  const std::vector<ExactBound>& objective_spacings() const {
    return objective_spacings_;
  }

  // The nearest point of the grid, which need not be feasible.
  ExactVector Round(const std::vector<double>& values) const;

 private:
  std::vector<Rational> spacings_;  // By variable.
  std::vector<ExactBound> objective_spacings_;
};

// The largest number of which both are whole multiples.
Rational CommonMeasure(const Rational& a, const Rational& b);

}  // namespace pareto

#endif  // PARETO_MIP_SPARSE_VERTEX_GRID_H_
