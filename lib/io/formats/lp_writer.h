// Writes the multi-objective LP format of CPLEX and Gurobi.

#ifndef PARETO_IO_FORMATS_LP_WRITER_H_
#define PARETO_IO_FORMATS_LP_WRITER_H_

#include "pareto/io/write_model.h"

namespace pareto::io {

WrittenModel WriteLp(const Model& model);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_LP_WRITER_H_
