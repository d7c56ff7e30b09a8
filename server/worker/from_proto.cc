#include "pareto/server/worker/from_proto.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/stubs/logging.h>
#include <google/protobuf/unknown_field_set.h>

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "pareto/io/formats/json_model.h"
#include "pareto/model/status_macros.h"
#include "pareto/server/request_bytes.h"
#include "pareto/server/worker/names.h"

namespace pareto::server {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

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

// Keeps the default of `target` for a bound that is not set.
template <typename Proto, typename Target>
void CopyNameAndBounds(const Proto& proto, Target& target) {
  target.name = proto.name();
  if (proto.has_lower()) target.lower = proto.lower();
  if (proto.has_upper()) target.upper = proto.upper();
}

// Puts the path of a list's entry before a failure.
template <typename Value>
absl::StatusOr<Value> At(const char* list, int index, const char* field,
                         absl::StatusOr<Value> value) {
  if (value.ok()) return value;
  return Refuse(list, "[", index, "].", field, value.status().message());
}

absl::StatusOr<Objective> ObjectiveOf(const v1::Objective& proto, int index) {
  Objective objective = {.name = proto.name(),
                         .constant = proto.constant(),
                         .priority = proto.priority(),
                         .absolute_tolerance = proto.absolute_tolerance(),
                         .relative_tolerance = proto.relative_tolerance()};
  if (proto.has_weight()) objective.weight = proto.weight();
  PARETO_ASSIGN_OR_RETURN(
      objective.sense,
      At("model.objectives", index, "sense", SenseOf(proto.sense(), "")));
  PARETO_ASSIGN_OR_RETURN(
      objective.terms,
      At("model.objectives", index, "terms", TermsOf(proto.terms(), "")));
  return objective;
}

std::vector<Breakpoint> BreakpointsOf(
    const google::protobuf::RepeatedPtrField<v1::Breakpoint>& list) {
  std::vector<Breakpoint> breakpoints;
  breakpoints.reserve(list.size());
  for (const v1::Breakpoint& point : list) {
    breakpoints.push_back({point.x(), point.y()});
  }
  return breakpoints;
}

absl::StatusOr<Function> FunctionOf(v1::Function function) {
  switch (function) {
    case v1::FUNCTION_MIN:
      return Function::kMin;
    case v1::FUNCTION_MAX:
      return Function::kMax;
    case v1::FUNCTION_ABS:
      return Function::kAbs;
    case v1::FUNCTION_AND:
      return Function::kAnd;
    case v1::FUNCTION_OR:
      return Function::kOr;
    case v1::FUNCTION_PIECEWISE_LINEAR:
      return Function::kPiecewiseLinear;
    default:
      return Refuse(" is not set");
  }
}

absl::StatusOr<Indicator> IndicatorOf(const v1::Indicator& proto, int index) {
  if (!proto.has_constraint()) {
    return Refuse("model.indicators[", index, "].constraint is not set");
  }
  Indicator indicator = {.variable = proto.variable(),
                         .value = !proto.has_value() || proto.value()};
  CopyNameAndBounds(proto.constraint(), indicator.constraint);
  PARETO_ASSIGN_OR_RETURN(indicator.constraint.terms,
                          At("model.indicators", index, "constraint.terms",
                             TermsOf(proto.constraint().terms(), "")));
  return indicator;
}

absl::StatusOr<FunctionConstraint> FunctionConstraintOf(
    const v1::FunctionConstraint& proto, int index) {
  FunctionConstraint constraint = {
      .name = proto.name(),
      .result = proto.result(),
      .operands = {proto.operands().begin(), proto.operands().end()},
      .breakpoints = BreakpointsOf(proto.breakpoints())};
  if (proto.has_constant()) constraint.constant = proto.constant();
  PARETO_ASSIGN_OR_RETURN(
      constraint.function,
      At("model.functions", index, "function", FunctionOf(proto.function())));
  return constraint;
}

absl::StatusOr<Constructs> ConstructsOf(const v1::Model& proto) {
  Constructs constructs;
  for (int j = 0; j < proto.variables_size(); ++j) {
    if (proto.variables(j).is_semicontinuous())
      constructs.semicontinuous.push_back(j);
  }
  for (int i = 0; i < proto.indicators_size(); ++i) {
    PARETO_ASSIGN_OR_RETURN(constructs.indicators.emplace_back(),
                            IndicatorOf(proto.indicators(i), i));
  }
  for (int i = 0; i < proto.sets_size(); ++i) {
    const v1::SpecialOrderedSet& set = proto.sets(i);
    PARETO_ASSIGN_OR_RETURN(
        std::vector<Term> members,
        At("model.sets", i, "members", TermsOf(set.members(), "")));
    constructs.sets.push_back({set.name(), set.type(), std::move(members)});
  }
  for (int i = 0; i < proto.functions_size(); ++i) {
    PARETO_ASSIGN_OR_RETURN(constructs.functions.emplace_back(),
                            FunctionConstraintOf(proto.functions(i), i));
  }
  for (int k = 0; k < proto.objectives_size(); ++k) {
    for (const v1::PiecewiseTerm& term :
         proto.objectives(k).piecewise_terms()) {
      constructs.piecewise_terms.push_back(
          {k, term.variable(), BreakpointsOf(term.breakpoints())});
    }
  }
  return constructs;
}

absl::Status CheckCount(const char* what, int64_t count, int64_t limit) {
  if (count <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("model has ", count, " ", what, "; the limit is ", limit));
}

template <typename... Messages>
bool IsAnyOf(const google::protobuf::Descriptor& type) {
  return ((&type == Messages::descriptor()) || ...);
}

// Two bytes of a request can stand for a variable that takes fifty in memory.
absl::Status CheckModelLists(absl::string_view request,
                             const google::protobuf::Descriptor& type,
                             const ModelLimits& limits) {
  int64_t variables = 0;
  int64_t constraints = 0;
  int64_t objectives = 0;
  int64_t breakpoints = 0;
  const std::function<void(const FieldDescriptor&, absl::string_view)> count =
      [&](const FieldDescriptor& field, absl::string_view content) {
        const google::protobuf::Descriptor& kind = *field.message_type();
        variables += IsAnyOf<v1::Variable>(kind);
        constraints +=
            IsAnyOf<v1::Constraint, v1::Indicator, v1::SpecialOrderedSet,
                    v1::FunctionConstraint, v1::PiecewiseTerm>(kind);
        objectives += IsAnyOf<v1::Objective>(kind);
        breakpoints += IsAnyOf<v1::Breakpoint>(kind);
        if (IsAnyOf<v1::Model, v1::Objective, v1::FunctionConstraint,
                    v1::PiecewiseTerm>(kind)) {
          ForEachSubmessage(content, kind, count);
        }
      };
  ForEachSubmessage(request, type, count);
  absl::Status status = CheckCount("variables", variables, limits.variables);
  status.Update(CheckCount("constraints", constraints, limits.constraints));
  status.Update(CheckCount("objectives", objectives, kMaxObjectives));
  status.Update(CheckCount("breakpoints", breakpoints, limits.nonzeros));
  return status;
}

int64_t CountNonzeros(const v1::Model& model) {
  int64_t count = 0;
  for (const auto& row : model.constraints())
    count += row.terms().values_size();
  for (const auto& objective : model.objectives()) {
    count += objective.terms().values_size();
    for (const auto& term : objective.piecewise_terms())
      count += term.breakpoints_size();
  }
  for (const auto& indicator : model.indicators()) {
    count += indicator.constraint().terms().values_size();
  }
  for (const auto& set : model.sets()) count += set.members().values_size();
  for (const auto& function : model.functions()) {
    count += function.operands_size() + function.breakpoints_size();
  }
  return count;
}

absl::Status CheckLimits(const Message& request) {
  const auto* field = request.GetDescriptor()->FindFieldByName("limits");
  if (field == nullptr) return absl::OkStatus();
  v1::Limits limits;
  limits.CopyFrom(request.GetReflection()->GetMessage(request, field));
  const std::pair<const char*, double> amounts[] = {
      {"time_limit_seconds", limits.time_limit_seconds()},
      {"threads", limits.threads()},
      {"memory_limit_bytes", limits.memory_limit_bytes()}};
  for (const auto& [name, amount] : amounts) {
    if (amount >= 0) continue;
    return Refuse("limits.", name, " is ", amount, "; it must be 0 or more");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ParseRequest(absl::string_view bytes, const ModelLimits& limits,
                          Message& request) {
  PARETO_RETURN_IF_ERROR(
      CheckModelLists(bytes, *request.GetDescriptor(), limits));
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
  if (status.ok()) return CheckLimits(request);
  absl::string_view text = status.message();
  const bool has_path = absl::ConsumePrefix(&text, ".");
  return Refuse(has_path ? "" : "the request", text);
}

absl::StatusOr<std::vector<Term>> TermsOf(const v1::SparseVector& proto,
                                          const char* path) {
  if (proto.indices_size() != proto.values_size()) {
    return Refuse(path, " has ", proto.indices_size(), " indices and ",
                  proto.values_size(),
                  " values; it needs one value for each index");
  }
  std::vector<Term> terms(proto.indices_size());
  for (int t = 0; t < terms.size(); ++t) {
    terms[t] = {proto.indices(t), proto.values(t)};
  }
  return terms;
}

absl::StatusOr<Sense> SenseOf(v1::Sense sense, const char* path) {
  if (sense == v1::SENSE_UNSPECIFIED) {
    return Refuse(path,
                  " is not set; it must be SENSE_MINIMIZE or SENSE_MAXIMIZE");
  }
  return sense == v1::SENSE_MAXIMIZE ? Sense::kMaximize : Sense::kMinimize;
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
    case v1::FILE_FORMAT_JSON:
      return FileFormat::kJson;
    default:
      return FileFormat::kDetect;
  }
}

absl::StatusOr<std::vector<ObjectiveBound>> BoundsOf(
    const NamedNumbers& at_least, const NamedNumbers& at_most,
    const Model& model) {
  std::vector<ObjectiveBound> bounds;
  if (at_least.empty() && at_most.empty()) return bounds;
  const Names names = Names::OfObjectives(model);
  bounds.resize(model.objectives.size());
  for (const auto& [name, value] : at_least) {
    PARETO_ASSIGN_OR_RETURN(const int k, names.Find(name, "at_least"));
    bounds[k].lower = value;
  }
  for (const auto& [name, value] : at_most) {
    PARETO_ASSIGN_OR_RETURN(const int k, names.Find(name, "at_most"));
    bounds[k].upper = value;
  }
  return bounds;
}

absl::StatusOr<ParsedModel> FromProto(const v1::Model& proto,
                                      const ModelLimits& limits) {
  PARETO_RETURN_IF_ERROR(
      CheckCount("coefficients", CountNonzeros(proto), limits.nonzeros));
  if (proto.format_version() < 0 ||
      proto.format_version() > io::kJsonModelVersion) {
    return Refuse("model.format_version is ", proto.format_version(),
                  ", which this server does not know");
  }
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
    PARETO_ASSIGN_OR_RETURN(model.constraints[i].terms,
                            At("model.constraints", i, "terms",
                               TermsOf(proto.constraints(i).terms(), "")));
  }
  model.objectives.resize(proto.objectives_size());
  for (int k = 0; k < proto.objectives_size(); ++k) {
    PARETO_ASSIGN_OR_RETURN(model.objectives[k],
                            ObjectiveOf(proto.objectives(k), k));
  }
  if (proto.has_cone() && proto.cone().generators().empty()) {
    return Refuse("model.cone has no generators");
  }
  for (const v1::ConeGenerator& generator : proto.cone().generators()) {
    model.cone.generators.push_back(ListOf(generator.values()));
  }
  model.cone.is_dual = proto.cone().is_dual();
  PARETO_ASSIGN_OR_RETURN(model.constructs, ConstructsOf(proto));
  const absl::Status status = ValidateModel(model);
  if (!status.ok())
    return Refuse("model.", io::WithProtoPath(status.message()));
  return parsed;
}

absl::StatusOr<ParsedModel> FromProto(const v1::ModelFile& file,
                                      const ModelLimits& limits) {
  ReadOptions options = {.format = FormatOf(file.format()),
                         .file_name = file.name(),
                         .max_variables = limits.variables,
                         .max_constraints = limits.constraints,
                         .max_nonzeros = limits.nonzeros,
                         .max_decompressed_bytes = limits.decompressed_bytes,
                         .max_nesting = limits.nesting};
  if (file.has_last_row_objectives()) {
    options.last_row_objectives = file.last_row_objectives()
                                      ? LastRowObjectives::kAlways
                                      : LastRowObjectives::kNever;
  }
  for (int k = 0; k < file.extra_objectives_size(); ++k) {
    const v1::ExtraObjective& extra = file.extra_objectives(k);
    PARETO_ASSIGN_OR_RETURN(
        const Sense sense,
        At("file.extra_objectives", k, "sense", SenseOf(extra.sense(), "")));
    options.extra_objectives.push_back({sense, extra.definition()});
  }
  for (const v1::ObjectiveChoice& proto : file.objectives()) {
    ObjectiveChoice& choice = options.objectives.emplace_back();
    choice.name = proto.name();
    if (const auto sense = SenseOf(proto.sense(), ""); sense.ok())
      choice.sense = *sense;
  }
  return ReadModel(file.content(), options);
}

}  // namespace pareto::server
