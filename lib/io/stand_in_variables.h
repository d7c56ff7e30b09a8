// Variables that a file has only because its format lacks something else.
// Pyomo, Gurobi, PuLP and Pareto write a constant as a multiple of a fixed
// variable. Pareto writes a piecewise-linear term of an objective as the result
// of a piecewise-linear constraint.

#ifndef PARETO_IO_STAND_IN_VARIABLES_H_
#define PARETO_IO_STAND_IN_VARIABLES_H_

#include "absl/status/status.h"
#include "pareto/io/text/source.h"
#include "pareto/model/model.h"

namespace pareto::io {

// Each may be followed by a number.
inline constexpr char kConstantStandIn[] = "Constant";
inline constexpr char kPiecewiseStandIn[] = "__piecewise";

// Turns those variables back into what they stand for. Left in, they would make
// an integer model look mixed, and show up in every solution.
absl::Status FoldStandInVariables(Model& model, Source& source);

bool IsStandInName(absl::string_view name);

}  // namespace pareto::io

#endif  // PARETO_IO_STAND_IN_VARIABLES_H_
