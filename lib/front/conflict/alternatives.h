// A model's constructs as choices between sets of rows, to branch on.
//
// Restating them as rows with binary variables takes bounds. Whether a conflict
// needs a bound can be told only by a method that does without it.

#ifndef PARETO_FRONT_CONFLICT_ALTERNATIVES_H_
#define PARETO_FRONT_CONFLICT_ALTERNATIVES_H_

#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// All rows of at least one of the lists must hold.
using Alternatives = std::vector<std::vector<Constraint>>;

struct Choices {
  std::vector<Alternatives> open;
  // Their members are sorted. Where to split one depends on the solution.
  std::vector<SpecialOrderedSet> sets;
};

// Leaves the model with no constructs, as a relaxation of what it was. Further
// rows and variables may follow its own.
Choices TakeConstructs(Model& model);

// Alternatives that the solution does not meet, or none if it meets all the
// choices. They are no longer open after that.
Alternatives TakeUnmetChoice(const std::vector<Rational>& solution,
                             Choices& choices);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_ALTERNATIVES_H_
