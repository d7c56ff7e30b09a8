// What constructs mean at given values of the variables, in floating point.

#ifndef PARETO_FRONT_RESTATE_CONSTRUCT_VALUES_H_
#define PARETO_FRONT_RESTATE_CONSTRUCT_VALUES_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pareto/model/model.h"

namespace pareto {

// A straight part of a piecewise-linear function, or a breakpoint that is the
// end of none.
struct Piece {
  bool is_point() const { return left.x == right.x; }
  // 0 at the left end and 1 at the right, for the nearest x of the piece.
  double ShareAt(double x) const;

  Breakpoint left;
  Breakpoint right;
  // Whether it goes on past that end.
  bool is_first = false;
  bool is_last = false;
};

std::vector<Piece> PiecesOf(const std::vector<Breakpoint>& breakpoints);

// Of the pieces that reach x to within the tolerance, the one whose value there
// has the least cost.
int ChoosePiece(const std::vector<Piece>& pieces, double x, double tolerance,
                const std::function<double(double)>& cost);

std::vector<int> MembersInOrder(const SpecialOrderedSet& set);

// Describes a bound, row or construct of a valid model that the values break by
// more than the tolerance, as ExactEvaluator::FindViolation() measures it.
std::optional<std::string> FindBrokenPart(const Model& model,
                                          const std::vector<double>& values,
                                          double tolerance);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_CONSTRUCT_VALUES_H_
