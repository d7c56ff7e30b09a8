// lp_solve's own LP format, whose statements end in semicolons.

#ifndef PARETO_IO_FORMATS_LP_SOLVE_READER_H_
#define PARETO_IO_FORMATS_LP_SOLVE_READER_H_

#include "absl/status/statusor.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

// Whether `text` opens with a comment as in C, or with an objective that ends
// in a semicolon.
bool IsLpSolveText(absl::string_view text);

absl::StatusOr<Model> ReadLpSolve(Source& source, const ReadOptions& options);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_SOLVE_READER_H_
