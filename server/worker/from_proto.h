// Turns a request into the solver's types. A failure is InvalidArgument, or
// ResourceExhausted past a limit, and names a field or a line of the file.

#ifndef PARETO_SERVER_WORKER_FROM_PROTO_H_
#define PARETO_SERVER_WORKER_FROM_PROTO_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "pareto/front/solve.h"
#include "pareto/io/read_model.h"
#include "pareto/server/worker_channel.h"
#include "pareto/v1/service.pb.h"

namespace pareto::server {

// Also refuses fields and enum values that this version does not know, and
// malformed Limits. A Model's lists are counted before any is built. Not
// thread-safe.
absl::Status ParseRequest(absl::string_view bytes, const ModelLimits& limits,
                          google::protobuf::Message& request);

// A failure's text starts with `path`.
absl::StatusOr<std::vector<Term>> TermsOf(const v1::SparseVector& proto,
                                          const char* path);
absl::StatusOr<Sense> SenseOf(v1::Sense sense, const char* path);
FileFormat FormatOf(v1::FileFormat format);

inline std::vector<double> ListOf(
    const google::protobuf::RepeatedField<double>& values) {
  return {values.begin(), values.end()};
}

// Into SolveOptions or AskOptions, for the solver to validate.
template <typename Options>
void CopyOptions(const v1::Options& proto, Options& options) {
  options.numbers = proto.numbers() == v1::NUMBER_READING_LITERAL
                        ? NumberReading::kLiteral
                        : NumberReading::kComputed;
  options.mip_gap = proto.mip_gap();
  options.candidates = proto.candidates();
}

using NamedNumbers = google::protobuf::Map<std::string, double>;

// One for each objective, or none if both maps are empty.
absl::StatusOr<std::vector<ObjectiveBound>> BoundsOf(
    const NamedNumbers& at_least, const NamedNumbers& at_most,
    const Model& model);

// These return a valid model.
absl::StatusOr<ParsedModel> FromProto(const v1::Model& proto,
                                      const ModelLimits& limits);
absl::StatusOr<ParsedModel> FromProto(const v1::ModelFile& file,
                                      const ModelLimits& limits);

template <typename Request>
absl::StatusOr<ParsedModel> ModelOf(const Request& request,
                                    const ModelLimits& limits) {
  if (request.has_model()) return FromProto(request.model(), limits);
  if (request.has_file()) return FromProto(request.file(), limits);
  return absl::InvalidArgumentError(
      "neither model nor file is set; the request needs one of them");
}

}  // namespace pareto::server

#endif  // PARETO_SERVER_WORKER_FROM_PROTO_H_
