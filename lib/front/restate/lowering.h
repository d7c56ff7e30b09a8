// Restates every other construct as rows and indicators over helper variables.
//
// This needs no bounds, and uses the author's numbers as they are, so they can
// be read afterwards like any others. The solutions of the result, without the
// helpers, are exactly those of the model.

#ifndef PARETO_FRONT_RESTATE_LOWERING_H_
#define PARETO_FRONT_RESTATE_LOWERING_H_

#include <functional>
#include <vector>

#include "pareto/model/model.h"

namespace pareto {

// Exactly one of the binaries is 1.
struct Choice {
  std::vector<int> binaries;
  // The variables whose bounds limit all others of the construct.
  std::vector<int> inputs;
};

// A weight that is negative only on the part of a piecewise-linear function
// past its last breakpoint, `edge`. There, variable = edge + weight * (inner -
// edge).
struct Overhang {
  int weight = 0;
  int variable = 0;
  double inner = 0;
  double edge = 0;
};

// The variable is a sum of whole multiples of the inputs and the constants,
// divided by `to` - `from`.
struct WholeSum {
  int variable = 0;
  std::vector<int> inputs;
  std::vector<double> constants;
  double from = 0;
  double to = 1;
};

// Sets some helpers' values from those of earlier variables, which may be off
// by the tolerance.
using Completion =
    std::function<void(std::vector<double>& values, double tolerance)>;

// What is known of the helpers, beyond their rows.
struct Helpers {
  std::vector<Choice> choices;
  std::vector<Overhang> overhangs;
  std::vector<WholeSum> whole_sums;
  std::vector<Completion> completions;  // To be run in this order.
};

// Each new row and each indicator is named after its construct.
Helpers LowerToIndicators(Model& model);

int AddHelper(double lower, double upper, bool is_integer, Model& model);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_LOWERING_H_
