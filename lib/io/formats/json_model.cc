#include "pareto/io/formats/json_model.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "pareto/io/formats/json_node.h"
#include "pareto/io/formats/write_plan.h"
#include "pareto/io/model_builder.h"
#include "pareto/io/name_hint.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// "isInteger" becomes "is_integer". Protobuf takes either.
std::string SnakeCase(absl::string_view key) {
  std::string result;
  for (const char c : key) {
    if (absl::ascii_isupper(c)) result += '_';
    result += absl::ascii_tolower(c);
  }
  return result;
}

// The field under either spelling. It does not exist if it is null.
Node Field(const Node& object, const char* key) {
  const Node field = object[key];
  return (field.exists() ? field : object.Alias(key, SnakeCase(key)))
      .WithoutNull();
}

// To skip a mistyped key would be to solve another model.
absl::Status CheckKeys(const Node& object,
                       std::initializer_list<const char*> known) {
  if (!object.exists()) return absl::OkStatus();
  if (!object.json().is_object()) return object.Expected("an object");
  for (const auto& entry : object.json().items()) {
    const std::string& key = entry.key();
    if (std::ranges::find(known, key) != known.end()) continue;
    const auto* const other = std::ranges::find(known, key, SnakeCase);
    if (other != known.end()) {
      if (!object[*other].exists()) continue;
      return object[*other].Error("is given twice, also as ", key);
    }
    NameHint hint(key);
    for (const char* candidate : known) hint.Consider(candidate, "key");
    return object.Error("has the unknown key ", Quote(key), hint.text());
  }
  return absl::OkStatus();
}

// Each Read leaves its target as it is if the node does not exist.
class JsonModelReader {
 public:
  JsonModelReader(Source& source, const ReadOptions& options)
      : source_(source), options_(options), builder_(source, options) {}

  absl::StatusOr<Model> ReadRoot(const Node& root) {
    PARETO_RETURN_IF_ERROR(CheckVersion(Field(root, "formatVersion")));
    PARETO_RETURN_IF_ERROR(
        CheckKeys(root, {"formatVersion", "name", "variables", "constraints",
                         "objectives", "cone"}));
    Model model;
    PARETO_RETURN_IF_ERROR(Read(Field(root, "name"), model.name));
    PARETO_RETURN_IF_ERROR(
        ReadList(root, "variables", options_.max_variables, model.variables));
    PARETO_RETURN_IF_ERROR(ReadList(
        root, "constraints", options_.max_constraints, model.constraints));
    PARETO_RETURN_IF_ERROR(
        ReadList(root, "objectives", kMaxObjectives, model.objectives));
    PARETO_RETURN_IF_ERROR(Read(Field(root, "cone"), model.cone));
    const absl::Status status = ValidateModel(model);
    if (status.ok()) return model;
    return absl::InvalidArgumentError(WithProtoPath(status.message()));
  }

 private:
  static constexpr int kAnyNumber = std::numeric_limits<int>::max();

  absl::Status CheckVersion(const Node& node) {
    int version = 0;
    PARETO_RETURN_IF_ERROR(Read(node, version));
    if (version == kJsonModelVersion) return absl::OkStatus();
    if (version < kJsonModelVersion) return node.Expected("1");
    return node.Error("is ", version, ", which needs a newer Pareto");
  }

  template <typename Item>
  absl::Status ReadList(const Node& object, const char* key, int limit,
                        std::vector<Item>& items) {
    const Node list = Field(object, key);
    if (!list.exists()) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const int size, list.Size());
    if (size > limit) return source_.LimitError({}, key, limit);
    items.resize(size);
    for (int i = 0; i < size; ++i) {
      PARETO_RETURN_IF_ERROR(Read(list.Item(i), items[i]));
    }
    return absl::OkStatus();
  }

  static absl::Status Read(const Node& node, std::string& text) {
    if (!node.exists()) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const absl::string_view value, node.Text());
    text = static_cast<std::string>(value);
    return absl::OkStatus();
  }

  static absl::Status Read(const Node& node, bool& value) {
    if (!node.exists()) return absl::OkStatus();
    if (!node.json().is_boolean()) return node.Expected("true or false");
    value = node.json().get<bool>();
    return absl::OkStatus();
  }

  // A number may be quoted, as "Infinity" has to be.
  absl::Status Read(const Node& node, double& value) {
    if (!node.exists()) return absl::OkStatus();
    if (!node.json().is_string()) {
      PARETO_ASSIGN_OR_RETURN(value, node.Bound());
      return absl::OkStatus();
    }
    const absl::StatusOr<double> quoted = source_.Bound(*node.Text());
    if (!quoted.ok()) {
      return node.Error("is no number: ", quoted.status().message());
    }
    value = *quoted;
    return absl::OkStatus();
  }

  absl::Status Read(const Node& node, int& value) {
    double number = value;
    PARETO_RETURN_IF_ERROR(Read(node, number));
    if (number != std::trunc(number) || number > kAnyNumber ||
        number < std::numeric_limits<int>::min()) {
      return node.Expected("a whole number of at most 32 bits");
    }
    value = static_cast<int>(number);
    return absl::OkStatus();
  }

  static absl::Status Read(const Node& node, Sense& sense) {
    const auto is = [&](const char* name, int number) {
      return node.exists() && (node.json() == name || node.json() == number);
    };
    sense = is("SENSE_MAXIMIZE", 2) ? Sense::kMaximize : Sense::kMinimize;
    if (sense == Sense::kMaximize || is("SENSE_MINIMIZE", 1)) return {};
    return node.Expected(R"("SENSE_MINIMIZE" or "SENSE_MAXIMIZE")");
  }

  absl::Status Read(const Node& node, std::vector<Term>& terms) {
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"indices", "values"}));
    std::vector<int> indices;
    std::vector<double> values;
    PARETO_RETURN_IF_ERROR(ReadList(node, "indices", kAnyNumber, indices));
    PARETO_RETURN_IF_ERROR(ReadList(node, "values", kAnyNumber, values));
    if (indices.size() != values.size()) {
      return node.Error("has ", indices.size(), " indices and ", values.size(),
                        " values; it needs one value for each index");
    }
    terms.reserve(indices.size());
    for (int t = 0; t < indices.size(); ++t) {
      PARETO_RETURN_IF_ERROR(builder_.CountNonzero({}));
      terms.push_back({indices[t], values[t]});
    }
    return absl::OkStatus();
  }

  template <typename Bounded>
  absl::Status ReadNameAndBounds(const Node& node, Bounded& target) {
    PARETO_RETURN_IF_ERROR(Read(Field(node, "name"), target.name));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "lower"), target.lower));
    return Read(Field(node, "upper"), target.upper);
  }

  absl::Status Read(const Node& node, Variable& variable) {
    PARETO_RETURN_IF_ERROR(
        CheckKeys(node, {"name", "lower", "upper", "isInteger"}));
    PARETO_RETURN_IF_ERROR(ReadNameAndBounds(node, variable));
    return Read(Field(node, "isInteger"), variable.is_integer);
  }

  absl::Status Read(const Node& node, Constraint& row) {
    PARETO_RETURN_IF_ERROR(
        CheckKeys(node, {"name", "terms", "lower", "upper"}));
    PARETO_RETURN_IF_ERROR(ReadNameAndBounds(node, row));
    return Read(Field(node, "terms"), row.terms);
  }

  absl::Status Read(const Node& node, Objective& objective) {
    PARETO_RETURN_IF_ERROR(
        CheckKeys(node, {"name", "sense", "terms", "constant", "priority",
                         "weight", "absoluteTolerance", "relativeTolerance"}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "name"), objective.name));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "sense"), objective.sense));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "terms"), objective.terms));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "priority"), objective.priority));
    for (const auto& [key, value] :
         {std::pair("constant", &objective.constant),
          std::pair("weight", &objective.weight),
          std::pair("absoluteTolerance", &objective.absolute_tolerance),
          std::pair("relativeTolerance", &objective.relative_tolerance)}) {
      PARETO_RETURN_IF_ERROR(Read(Field(node, key), *value));
    }
    return absl::OkStatus();
  }

  absl::Status Read(const Node& node, std::vector<double>& generator) {
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"values"}));
    return ReadList(node, "values", kAnyNumber, generator);
  }

  absl::Status Read(const Node& node, OrderingCone& cone) {
    if (!node.exists()) return absl::OkStatus();
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"generators", "isDual"}));
    PARETO_RETURN_IF_ERROR(
        ReadList(node, "generators", kMaxObjectives, cone.generators));
    if (cone.generators.empty()) return node.Error("has no generators");
    return Read(Field(node, "isDual"), cone.is_dual);
  }

  Source& source_;
  const ReadOptions& options_;
  ModelBuilder builder_;
};

std::string JsonNumber(double value) {
  if (std::abs(value) < kHugeValue) return FormatNumber(value);
  return value < 0 ? R"("-Infinity")" : R"("Infinity")";
}

// One object on one line. Fields that have their defaults are left out.
class Fields {
 public:
  Fields& Add(const char* key, absl::string_view json) {
    absl::StrAppend(&text_, text_.empty() ? "\"" : ", \"", key, "\": ", json);
    return *this;
  }

  // Throws if the name is not UTF-8.
  Fields& AddName(const std::string& name) {
    return name.empty() ? *this : Add("name", Json(name).dump());
  }

  Fields& AddNumber(const char* key, double value, double usual) {
    const std::string json = JsonNumber(value);
    return json == JsonNumber(usual) ? *this : Add(key, json);
  }

  Fields& AddTerms(const std::vector<Term>& terms) {
    std::string indices;
    std::string values;
    for (const Term& term : terms) {
      const char* const comma = indices.empty() ? "" : ", ";
      absl::StrAppend(&indices, comma, term.variable);
      absl::StrAppend(&values, comma, JsonNumber(term.coefficient));
    }
    return Add("terms", absl::StrCat(R"({"indices": [)", indices,
                                     R"(], "values": [)", values, "]}"));
  }

  std::string Object() const { return absl::StrCat("{", text_, "}"); }

 private:
  std::string text_;
};

std::string ToJson(const Variable& variable) {
  Fields fields;
  fields.AddName(variable.name)
      .AddNumber("lower", variable.lower, 0)
      .AddNumber("upper", variable.upper, kInfinity);
  if (variable.is_integer) fields.Add("isInteger", "true");
  return fields.Object();
}

std::string ToJson(const Constraint& row) {
  return Fields()
      .AddName(row.name)
      .AddTerms(row.terms)
      .AddNumber("lower", row.lower, -kInfinity)
      .AddNumber("upper", row.upper, kInfinity)
      .Object();
}

std::string ToJson(const Objective& objective) {
  Fields fields;
  fields.AddName(objective.name)
      .Add("sense", objective.sense == Sense::kMaximize ? R"("SENSE_MAXIMIZE")"
                                                        : R"("SENSE_MINIMIZE")")
      .AddTerms(objective.terms)
      .AddNumber("constant", objective.constant, 0);
  if (objective.priority != 0) {
    fields.Add("priority", absl::StrCat(objective.priority));
  }
  return fields.AddNumber("weight", objective.weight, 1)
      .AddNumber("absoluteTolerance", objective.absolute_tolerance, 0)
      .AddNumber("relativeTolerance", objective.relative_tolerance, 0)
      .Object();
}

std::string ToJson(const std::vector<double>& generator) {
  const auto append = [](std::string* out, double value) {
    *out += JsonNumber(value);
  };
  return absl::StrCat(R"({"values": [)", absl::StrJoin(generator, ", ", append),
                      "]}");
}

template <typename Item>
void AppendList(const char* before, const std::vector<Item>& items,
                std::string& text) {
  absl::StrAppend(&text, ",\n  ", before, ": [");
  for (int i = 0; i < items.size(); ++i) {
    absl::StrAppend(&text, i == 0 ? "\n    " : ",\n    ", ToJson(items[i]));
  }
  text += items.empty() ? "]" : "\n  ]";
}

std::string ToJson(const Model& model) {
  std::string text =
      absl::StrCat("{\n  \"formatVersion\": ", kJsonModelVersion);
  if (!model.name.empty()) text += ",\n  \"name\": " + Json(model.name).dump();
  AppendList(R"("variables")", model.variables, text);
  AppendList(R"("constraints")", model.constraints, text);
  AppendList(R"("objectives")", model.objectives, text);
  if (!model.cone.generators.empty()) {
    AppendList(R"("cone": {"generators")", model.cone.generators, text);
    text += model.cone.is_dual ? R"(, "isDual": true})" : "}";
  }
  text += "\n}\n";
  return text;
}

}  // namespace

absl::StatusOr<Model> ReadJsonModel(Source& source,
                                    const ReadOptions& options) {
  PARETO_ASSIGN_OR_RETURN(const Json root,
                          ParseJson(source, options.max_nesting));
  return JsonModelReader(source, options).ReadRoot(Node(root));
}

absl::StatusOr<WrittenModel> WriteJsonModel(const Model& model) {
  try {
    return WrittenModel{.content = ToJson(model)};
  } catch (const Json::type_error&) {
    return absl::InvalidArgumentError("a name is not UTF-8, which JSON needs");
  }
}

std::string WithProtoPath(absl::string_view message) {
  const absl::string_view path = message.substr(0, message.find(' '));
  const size_t terms = path.find(".terms[");
  if (terms == path.npos) return static_cast<std::string>(message);
  const size_t open = path.find('[', terms);
  const size_t after = path.find(']', open) + 1;
  const bool is_index = path.substr(after) == ".variable";
  return absl::StrCat(path.substr(0, open), is_index ? ".indices" : ".values",
                      path.substr(open, after - open),
                      message.substr(path.size()));
}

}  // namespace pareto::io
