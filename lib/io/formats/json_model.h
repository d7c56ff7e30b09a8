// Pareto's own format: the JSON form of the proto's Model, as Protobuf defines
// it. It is read and written here because the library does without Protobuf.

#ifndef PARETO_IO_FORMATS_JSON_MODEL_H_
#define PARETO_IO_FORMATS_JSON_MODEL_H_

#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/io/read_model.h"
#include "pareto/io/text/source.h"
#include "pareto/io/write_model.h"

namespace pareto::io {

inline constexpr int kJsonModelVersion = 1;

// In the order of the proto's numbers, from 1.
inline constexpr std::pair<Function, const char*> kJsonFunctions[] = {
    {Function::kMin, "FUNCTION_MIN"},
    {Function::kMax, "FUNCTION_MAX"},
    {Function::kAbs, "FUNCTION_ABS"},
    {Function::kAnd, "FUNCTION_AND"},
    {Function::kOr, "FUNCTION_OR"},
    {Function::kPiecewiseLinear, "FUNCTION_PIECEWISE_LINEAR"},
};

absl::StatusOr<Model> ReadJsonModel(Source& source, const ReadOptions& options);

// `model` must be valid. Refuses a name that is not UTF-8.
absl::StatusOr<WrittenModel> WriteJsonModel(const Model& model);

// Restates a message of ValidateModel for this format and the proto, whose
// fields are named like a Model's except that terms[t] and members[t] are
// spread over two arrays, and the constructs are the model's own fields.
std::string WithProtoPath(absl::string_view message);

}  // namespace pareto::io

#endif  // PARETO_IO_FORMATS_JSON_MODEL_H_
