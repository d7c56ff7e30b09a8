// Turns a Model into the text of a model file. Public header.

#ifndef PARETO_IO_WRITE_MODEL_H_
#define PARETO_IO_WRITE_MODEL_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/io/read_model.h"
#include "pareto/model/model.h"

namespace pareto {

struct WrittenModel {
  std::string content;  // UTF-8.
  // What the format could not hold as it was, such as a name with a space.
  std::vector<std::string> warnings;
};

// Writes kLp, kMps, kMop or kJson. ReadModel gets the same front from the
// result, with all constructs, and with variables and objectives in the same
// order. Returns InvalidArgument for a malformed model, another format, or an
// ordering cone outside kJson.
absl::StatusOr<WrittenModel> WriteModel(const Model& model, FileFormat format);

}  // namespace pareto

#endif  // PARETO_IO_WRITE_MODEL_H_
