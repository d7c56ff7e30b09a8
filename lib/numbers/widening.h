// Lets each computed number of a row move by its error, in whichever way helps
// the row to hold. A variable at 0 gains nothing from that, so no big-M leaks.

#ifndef PARETO_NUMBERS_WIDENING_H_
#define PARETO_NUMBERS_WIDENING_H_

#include <optional>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/numbers/rounding_errors.h"

namespace pareto {

// The least magnitude of a coefficient, zeros aside; infinite if there is none.
double SmallestCoefficient(const std::vector<Term>& terms);

// How far a number may move, in a row with that smallest coefficient.
double AllowedError(double number, double smallest,
                    const RoundingErrors& errors);

bool HasContinuousVariable(const Model& model, const std::vector<Term>& terms);

// The largest magnitude of a variable that a bound or the side of a row
// suggests.
double LargestStatedValue(const Model& model);

class Widener {
 public:
  // The arguments must outlive this object.
  Widener(const Model& model, const RoundingErrors& errors);

  // If the two sides then need different coefficients, the row keeps the upper
  // one, and a row of the same name is returned for the lower one.
  std::optional<Constraint> Widen(Constraint& row) const;

 private:
  void WidenSide(double sign, Constraint& row) const;

  const Model& model_;
  const RoundingErrors& errors_;
  const double free_reach_;  // Taken for the magnitude of a free variable.
};

// Widens the rows and bounds with continuous variables, which ReadNumbers()
// leaves to its caller. Rows keep their places, and further rows may follow.
// Solutions then show the errors in their last digits; see dust.h.
Model Widened(Model model);

// Whether the variable only stands for a constant in a model with integers. To
// widen its bounds would make the objectives that use it continuous.
std::vector<bool> FindConstantVariables(const Model& model);

}  // namespace pareto

#endif  // PARETO_NUMBERS_WIDENING_H_
