// A small model laid out in full, as one polyhedron for each assignment of its
// integer variables. Points have every objective minimised, with its constant.

#ifndef PARETO_TESTS_DECIDE_LANDSCAPE_H_
#define PARETO_TESTS_DECIDE_LANDSCAPE_H_

#include <vector>

#include "pareto/decide/decide.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {

class Landscape {
 public:
  struct Piece {
    Generators solutions;
    std::vector<Coordinates> facets;  // See UpperFacets().
  };

  explicit Landscape(const Model& model);

  const std::vector<Piece>& pieces() const { return pieces_; }
  // The corners of all the pieces.
  const std::vector<Coordinates>& solutions() const { return solutions_; }
  // Whether no objective improves without limit.
  bool is_bounded() const { return is_bounded_; }

  Coordinates PointOf(const Coordinates& solution) const;
  // As reported: rounded, and in the model's senses.
  std::vector<double> Reported(const Coordinates& point) const;

  // The point need not be feasible; it is efficient if nothing beats it.
  Standing Judge(const Coordinates& point) const;
  std::vector<Coordinates> EfficientSolutions() const;

  // The least t for which reference + t / weights is attained or beaten.
  Rational LeastShortfall(const Coordinates& reference,
                          const Coordinates& weights) const;

 private:
  const Model& model_;
  std::vector<Piece> pieces_;
  std::vector<Coordinates> solutions_;
  bool is_bounded_ = true;
};

// With its constant, and negated if it is maximised.
Rational MinimizedValue(const Objective& objective,
                        const Coordinates& solution);

}  // namespace pareto::testing

#endif  // PARETO_TESTS_DECIDE_LANDSCAPE_H_
