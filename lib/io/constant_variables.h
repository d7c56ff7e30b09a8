// Pyomo, Gurobi and PuLP write a constant as a multiple of a fixed variable.

#ifndef PARETO_IO_CONSTANT_VARIABLES_H_
#define PARETO_IO_CONSTANT_VARIABLES_H_

#include "absl/status/status.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

// Turns those variables back into constants. Left in, they would make an
// integer model look mixed, and show up in every solution.
absl::Status FoldConstantVariables(Model& model, Source& source);

bool IsConstantVariableName(absl::string_view name);

}  // namespace pareto::io

#endif  // PARETO_IO_CONSTANT_VARIABLES_H_
