#include "pareto/server/worker/from_proto.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/unknown_field_set.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "pareto/model/status_macros.h"

namespace pareto::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

constexpr int kMaxThreads = 256;

template <typename... Parts>
absl::Status Refuse(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// Protobuf names a string field that is not UTF-8 only in its log, as in
// "String field 'pareto.v1.Variable.name' contains invalid UTF-8 data".
std::string& LoggedField() {
  static std::string field;
  return field;
}

void NoteLoggedField(google::protobuf::LogLevel /*level*/, const char* /*file*/,
                     int /*line*/, const std::string& message) {
  const std::vector<std::string> parts = absl::StrSplit(message, '\'');
  if (parts.size() > 2 && parts[0] == "String field ") LoggedField() = parts[1];
}

absl::Status CheckKnown(const Message& message);

// A failure's text continues the path that leads to `field`.
absl::Status CheckKnown(const Message& message, const FieldDescriptor& field) {
  const auto& reflection = *message.GetReflection();
  if (field.enum_type() != nullptr && !field.is_repeated()) {
    const int value = reflection.GetEnumValue(message, &field);
    if (field.enum_type()->FindValueByNumber(value) != nullptr) return {};
    return Refuse(" is ", value, ", which is no ", field.enum_type()->name(),
                  " that this server knows");
  }
  if (field.message_type() == nullptr) return {};
  if (!field.is_repeated()) {
    return CheckKnown(reflection.GetMessage(message, &field));
  }
  for (int i = 0; i < reflection.FieldSize(message, &field); ++i) {
    const absl::Status status =
        CheckKnown(reflection.GetRepeatedMessage(message, &field, i));
    if (!status.ok()) return Refuse("[", i, "]", status.message());
  }
  return {};
}

absl::Status CheckKnown(const Message& message) {
  const auto& reflection = *message.GetReflection();
  if (const auto& unknown = reflection.GetUnknownFields(message);
      !unknown.empty()) {
    return Refuse(" has a field numbered ", unknown.field(0).number(),
                  ", which this server does not know; it may be older than "
                  "the client");
  }
  const auto& type = *message.GetDescriptor();
  for (int f = 0; f < type.field_count(); ++f) {
    const FieldDescriptor& field = *type.field(f);
    if (!field.is_repeated() && !reflection.HasField(message, &field)) continue;
    const absl::Status status = CheckKnown(message, field);
    if (!status.ok()) return Refuse(".", field.name(), status.message());
  }
  return {};
}

absl::StatusOr<std::vector<Term>> TermsOf(const v1::SparseVector& proto,
                                          const char* list, int index) {
  if (proto.indices_size() != proto.values_size()) {
    return Refuse("model.", list, "[", index, "].terms has ",
                  proto.indices_size(), " indices and ", proto.values_size(),
                  " values; it needs one value for each index");
  }
  std::vector<Term> terms(proto.indices_size());
  for (int t = 0; t < terms.size(); ++t) {
    terms[t] = {proto.indices(t), proto.values(t)};
  }
  return terms;
}

// Keeps the default of `target` for a bound that is not set.
template <typename Proto, typename Target>
void CopyNameAndBounds(const Proto& proto, Target& target) {
  target.name = proto.name();
  if (proto.has_lower()) target.lower = proto.lower();
  if (proto.has_upper()) target.upper = proto.upper();
}

absl::StatusOr<Objective> ObjectiveOf(const v1::Objective& proto, int index) {
  if (proto.sense() == v1::SENSE_UNSPECIFIED) {
    return Refuse("model.objectives[", index,
                  "].sense is not set; it must be SENSE_MINIMIZE or "
                  "SENSE_MAXIMIZE");
  }
  Objective objective = {.name = proto.name(), .constant = proto.constant()};
  if (proto.sense() == v1::SENSE_MAXIMIZE) objective.sense = Sense::kMaximize;
  PARETO_ASSIGN_OR_RETURN(objective.terms,
                          TermsOf(proto.terms(), "objectives", index));
  return objective;
}

// The fields of a Model are named like the proto's, except that terms[t] is
// spread over two arrays there.
std::string WithProtoPath(absl::string_view message) {
  const absl::string_view path = message.substr(0, message.find(' '));
  const size_t terms = path.find(".terms[");
  if (terms == path.npos) return absl::StrCat("model.", message);
  const size_t open = path.find('[', terms);
  const size_t after = path.find(']', open) + 1;
  const bool is_index = path.substr(after) == ".variable";
  return absl::StrCat(
      "model.", path.substr(0, open), is_index ? ".indices" : ".values",
      path.substr(open, after - open), message.substr(path.size()));
}

FileFormat FormatOf(v1::FileFormat format) {
  switch (format) {
    case v1::FILE_FORMAT_LP:
      return FileFormat::kLp;
    case v1::FILE_FORMAT_VLP:
      return FileFormat::kVlp;
    case v1::FILE_FORMAT_MPS:
      return FileFormat::kMps;
    case v1::FILE_FORMAT_MOP:
      return FileFormat::kMop;
    case v1::FILE_FORMAT_MATH_OPT_FORMAT:
      return FileFormat::kMathOptFormat;
    default:
      return FileFormat::kDetect;
  }
}

}  // namespace

absl::Status ParseRequest(absl::string_view bytes, Message& request) {
  LoggedField().clear();
  auto* const usual_handler = google::protobuf::SetLogHandler(NoteLoggedField);
  const bool is_parsed = request.ParseFromArray(bytes.data(), bytes.size());
  google::protobuf::SetLogHandler(usual_handler);
  if (!is_parsed) {
    return LoggedField().empty()
               ? Refuse("the request is not a serialised ",
                        request.GetTypeName())
               : Refuse("a ", LoggedField(), " is not valid UTF-8");
  }
  const absl::Status status = CheckKnown(request);
  if (status.ok()) return absl::OkStatus();
  absl::string_view text = status.message();
  const bool has_path = absl::ConsumePrefix(&text, ".");
  return Refuse(has_path ? "" : "the request", text);
}

absl::StatusOr<ParsedModel> FromProto(const v1::Model& proto) {
  ParsedModel parsed;
  Model& model = parsed.model;
  model.name = proto.name();
  model.variables.resize(proto.variables_size());
  for (int j = 0; j < proto.variables_size(); ++j) {
    CopyNameAndBounds(proto.variables(j), model.variables[j]);
    model.variables[j].is_integer = proto.variables(j).is_integer();
  }
  model.constraints.resize(proto.constraints_size());
  for (int i = 0; i < proto.constraints_size(); ++i) {
    CopyNameAndBounds(proto.constraints(i), model.constraints[i]);
    PARETO_ASSIGN_OR_RETURN(
        model.constraints[i].terms,
        TermsOf(proto.constraints(i).terms(), "constraints", i));
  }
  model.objectives.resize(proto.objectives_size());
  for (int k = 0; k < proto.objectives_size(); ++k) {
    PARETO_ASSIGN_OR_RETURN(model.objectives[k],
                            ObjectiveOf(proto.objectives(k), k));
  }
  const absl::Status status = ValidateModel(model);
  if (!status.ok()) return Refuse(WithProtoPath(status.message()));
  return parsed;
}

absl::StatusOr<ParsedModel> FromProto(const v1::ModelFile& file) {
  return ReadModel(file.content(), {.format = FormatOf(file.format()),
                                    .file_name = file.name()});
}

absl::StatusOr<SolveOptions> OptionsOf(const v1::SolveRequest& request) {
  const v1::Limits& limits = request.limits();
  if (!(limits.time_limit_seconds() >= 0)) {
    return Refuse("limits.time_limit_seconds is ", limits.time_limit_seconds(),
                  "; it must be 0 or more");
  }
  if (limits.threads() < 0 || limits.threads() > kMaxThreads) {
    return Refuse("limits.threads is ", limits.threads(),
                  "; it must be from 0 to ", kMaxThreads);
  }
  SolveOptions options;
  if (!request.method().empty()) options.method = request.method();
  options.steps.assign(request.steps().begin(), request.steps().end());
  options.facets = request.facets();
  options.threads = limits.threads();
  if (limits.has_time_limit_seconds()) {
    options.time_limit_seconds = limits.time_limit_seconds();
  }
  return options;
}

}  // namespace pareto::server
