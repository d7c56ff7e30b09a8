#include "pareto/io/write_model.h"

#include "pareto/io/lp_writer.h"
#include "pareto/io/mps_writer.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<WrittenModel> WriteModel(const Model& model, FileFormat format) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  if (format == FileFormat::kLp) return io::WriteLp(model);
  if (format == FileFormat::kMps || format == FileFormat::kMop) {
    return io::WriteMps(model, format);
  }
  return absl::InvalidArgumentError("only LP, MPS and MOP can be written");
}

}  // namespace pareto
