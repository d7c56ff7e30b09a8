// Turns a request into the solver's types. Every failure is InvalidArgument,
// and names a field of the proto or a line of the file.

#ifndef PARETO_SERVER_WORKER_FROM_PROTO_H_
#define PARETO_SERVER_WORKER_FROM_PROTO_H_

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/front/solve.h"
#include "pareto/io/read_model.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

// Also refuses fields and enum values that this version does not know. Not
// thread-safe.
absl::Status ParseRequest(absl::string_view bytes,
                          google::protobuf::Message& request);

// These two return a valid model.
absl::StatusOr<ParsedModel> FromProto(const v1::Model& proto);
absl::StatusOr<ParsedModel> FromProto(const v1::ModelFile& file);

absl::StatusOr<SolveOptions> OptionsOf(const v1::SolveRequest& request);

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_FROM_PROTO_H_
