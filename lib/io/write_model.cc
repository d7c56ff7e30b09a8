#include "pareto/io/write_model.h"

#include "pareto/io/formats/json_model.h"
#include "pareto/io/formats/lp_writer.h"
#include "pareto/io/formats/mps_writer.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<WrittenModel> WriteModel(const Model& model, FileFormat format) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  if (format == FileFormat::kJson) return io::WriteJsonModel(model);
  if (format != FileFormat::kLp && format != FileFormat::kMps &&
      format != FileFormat::kMop) {
    return absl::InvalidArgumentError(
        "format must be LP, MPS, MOP or JSON; no other can be written");
  }
  if (!model.cone.generators.empty()) {
    return absl::InvalidArgumentError(
        "the model has an ordering cone, which LP and MPS cannot hold; write "
        "JSON instead");
  }
  if (format == FileFormat::kLp) return io::WriteLp(model);
  return io::WriteMps(model, format);
}

}  // namespace pareto
