// Settles which of the languages called LP a file is in.
//
// CPLEX and people end a name at any sign, so "gas-new" is a difference. Gurobi
// and PuLP end one only at a space. lp_solve has a grammar of its own.

#ifndef PARETO_IO_FORMATS_LP_DIALECTS_H_
#define PARETO_IO_FORMATS_LP_DIALECTS_H_

#include "absl/status/statusor.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

// Warns if the file could be read in two ways.
absl::StatusOr<Model> ReadLp(Source& source, const ReadOptions& options);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_DIALECTS_H_
