// Writes free MPS.

#ifndef PARETO_IO_FORMATS_MPS_WRITER_H_
#define PARETO_IO_FORMATS_MPS_WRITER_H_

#include "pareto/io/write_model.h"

namespace pareto::io {

// Objectives carry Gurobi's and CPLEX's four numbers where needed. As kMps,
// several objectives always need them.
WrittenModel WriteMps(const Model& model, FileFormat format);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_WRITER_H_
