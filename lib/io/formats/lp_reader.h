// The LP format of CPLEX and Gurobi, with one objective or several.

#ifndef PARETO_IO_FORMATS_LP_READER_H_
#define PARETO_IO_FORMATS_LP_READER_H_

#include "absl/status/statusor.h"
#include "pareto/io/formats/lp_expression.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

struct LpReading {
  absl::StatusOr<Model> model;
  SplitWords split_words;
};

LpReading ReadLpAs(LpNames names, Source& source, const ReadOptions& options);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_READER_H_
