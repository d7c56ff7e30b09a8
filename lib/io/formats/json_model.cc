#include "pareto/io/formats/json_model.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "pareto/io/formats/json_node.h"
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
    PARETO_RETURN_IF_ERROR(CheckKeys(
        root, {"formatVersion", "name", "variables", "constraints",
               "objectives", "cone", "indicators", "sets", "functions"}));
    Model& model = builder_.model();
    PARETO_RETURN_IF_ERROR(Read(Field(root, "name"), model.name));
    PARETO_RETURN_IF_ERROR(
        ReadList(root, "variables", options_.max_variables, model.variables));
    PARETO_RETURN_IF_ERROR(ReadList(
        root, "constraints", options_.max_constraints, model.constraints));
    PARETO_RETURN_IF_ERROR(
        ReadList(root, "objectives", kMaxObjectives, model.objectives));
    PARETO_RETURN_IF_ERROR(Read(Field(root, "cone"), model.cone));
    PARETO_RETURN_IF_ERROR(
        ReadConstructs(root, "indicators", constructs().indicators));
    PARETO_RETURN_IF_ERROR(ReadConstructs(root, "sets", constructs().sets));
    PARETO_RETURN_IF_ERROR(
        ReadConstructs(root, "functions", constructs().functions));
    const absl::Status status = ValidateModel(model);
    if (status.ok()) return std::move(model);
    return absl::InvalidArgumentError(WithProtoPath(status.message()));
  }

 private:
  static constexpr int kAnyNumber = std::numeric_limits<int>::max();

  Constructs& constructs() { return builder_.model().constructs; }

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

  template <typename Item>
  absl::Status ReadConstructs(const Node& root, const char* key,
                              std::vector<Item>& items) {
    return ReadList(root, key, options_.max_constraints, items);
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
    PARETO_RETURN_IF_ERROR(CheckKeys(
        node, {"name", "lower", "upper", "isInteger", "isSemicontinuous"}));
    PARETO_RETURN_IF_ERROR(ReadNameAndBounds(node, variable));
    bool is_semicontinuous = false;
    PARETO_RETURN_IF_ERROR(
        Read(Field(node, "isSemicontinuous"), is_semicontinuous));
    if (is_semicontinuous) constructs().semicontinuous.push_back(node.index());
    return Read(Field(node, "isInteger"), variable.is_integer);
  }

  absl::Status Read(const Node& node, Constraint& row) {
    PARETO_RETURN_IF_ERROR(
        CheckKeys(node, {"name", "terms", "lower", "upper"}));
    PARETO_RETURN_IF_ERROR(ReadNameAndBounds(node, row));
    return Read(Field(node, "terms"), row.terms);
  }

  absl::Status Read(const Node& node, Objective& objective) {
    PARETO_RETURN_IF_ERROR(CheckKeys(
        node, {"name", "sense", "terms", "constant", "priority", "weight",
               "absoluteTolerance", "relativeTolerance", "piecewiseTerms"}));
    std::vector<PiecewiseTerm> piecewise;
    PARETO_RETURN_IF_ERROR(
        ReadList(node, "piecewiseTerms", kAnyNumber, piecewise));
    for (PiecewiseTerm& term : piecewise) {
      term.objective = node.index();
      constructs().piecewise_terms.push_back(std::move(term));
    }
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

  absl::Status Read(const Node& node, Indicator& indicator) {
    PARETO_RETURN_IF_ERROR(
        CheckKeys(node, {"variable", "value", "constraint"}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "variable"), indicator.variable));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "value"), indicator.value));
    const Node constraint = Field(node, "constraint");
    if (!constraint.exists()) return constraint.Expected("an object");
    return Read(constraint, indicator.constraint);
  }

  absl::Status Read(const Node& node, SpecialOrderedSet& set) {
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"name", "type", "members"}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "name"), set.name));
    const Node type = Field(node, "type");
    if (!type.exists()) return type.Expected("1 or 2");
    PARETO_RETURN_IF_ERROR(Read(type, set.type));
    return Read(Field(node, "members"), set.members);
  }

  static absl::Status Read(const Node& node, Function& function) {
    for (int i = 0; node.exists() && i < std::size(kJsonFunctions); ++i) {
      if (node.json() != kJsonFunctions[i].second && node.json() != i + 1)
        continue;
      function = kJsonFunctions[i].first;
      return absl::OkStatus();
    }
    return node.Expected(
        R"("FUNCTION_" and MIN, MAX, ABS, AND, OR or PIECEWISE_LINEAR)");
  }

  absl::Status Read(const Node& node, Breakpoint& point) {
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"x", "y"}));
    PARETO_RETURN_IF_ERROR(builder_.CountNonzero({}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "x"), point.x));
    return Read(Field(node, "y"), point.y);
  }

  absl::Status Read(const Node& node, FunctionConstraint& function) {
    PARETO_RETURN_IF_ERROR(CheckKeys(
        node,
        {"name", "function", "result", "operands", "constant", "breakpoints"}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "name"), function.name));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "function"), function.function));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "result"), function.result));
    PARETO_RETURN_IF_ERROR(
        ReadList(node, "operands", options_.max_variables, function.operands));
    if (const Node constant = Field(node, "constant"); constant.exists()) {
      PARETO_RETURN_IF_ERROR(Read(constant, function.constant.emplace()));
    }
    return ReadList(node, "breakpoints", kAnyNumber, function.breakpoints);
  }

  absl::Status Read(const Node& node, PiecewiseTerm& term) {
    PARETO_RETURN_IF_ERROR(CheckKeys(node, {"variable", "breakpoints"}));
    PARETO_RETURN_IF_ERROR(Read(Field(node, "variable"), term.variable));
    return ReadList(node, "breakpoints", kAnyNumber, term.breakpoints);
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

}  // namespace

absl::StatusOr<Model> ReadJsonModel(Source& source,
                                    const ReadOptions& options) {
  PARETO_ASSIGN_OR_RETURN(const Json root,
                          ParseJson(source, options.max_nesting));
  return JsonModelReader(source, options).ReadRoot(Node(root));
}

std::string WithProtoPath(absl::string_view message) {
  absl::ConsumePrefix(&message, "constructs.");
  const absl::string_view path = message.substr(0, message.find(' '));
  const size_t terms = std::min(path.find(".terms["), path.find(".members["));
  if (terms == path.npos) return static_cast<std::string>(message);
  const size_t open = path.find('[', terms);
  const size_t after = path.find(']', open) + 1;
  const bool is_index = path.substr(after) == ".variable";
  return absl::StrCat(path.substr(0, open), is_index ? ".indices" : ".values",
                      path.substr(open, after - open),
                      message.substr(path.size()));
}

}  // namespace pareto::io
