// Guesses where a conflict is, by bound propagation that keeps its reasons.
//
// Each row narrows the bounds of its variables, until one row cannot hold. The
// guess is that row, the rows that gave the bounds that it met, and so on back.
// This takes a few passes over a model, and finds most slips in its data.

#ifndef PARETO_FRONT_CONFLICT_REASONS_H_
#define PARETO_FRONT_CONFLICT_REASONS_H_

#include <vector>

#include "pareto/model/model.h"

namespace pareto {

// The indices of those rows, or none. It proves nothing. The model must have no
// constructs and no zero coefficients, and its open bounds must be infinite.
std::vector<int> GuessConflictByPropagation(const Model& model);

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_REASONS_H_
