// MPS, free or fixed, and MOP. Each N row is an objective.

#ifndef PARETO_IO_FORMATS_MPS_READER_H_
#define PARETO_IO_FORMATS_MPS_READER_H_

#include "absl/status/statusor.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"

namespace pareto::io {

absl::StatusOr<Model> ReadMps(Source& source, const ReadOptions& options);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_MPS_READER_H_
