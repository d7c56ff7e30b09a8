// The writing half of json_model.h.

#include <cmath>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/io/formats/json_model.h"
#include "pareto/io/formats/write_plan.h"

namespace pareto::io {
namespace {

using Json = nlohmann::json;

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

  Fields& AddTerms(const std::vector<Term>& terms, const char* key = "terms") {
    std::string indices;
    std::string values;
    for (const Term& term : terms) {
      const char* const comma = indices.empty() ? "" : ", ";
      absl::StrAppend(&indices, comma, term.variable);
      absl::StrAppend(&values, comma, JsonNumber(term.coefficient));
    }
    return Add(key, absl::StrCat(R"({"indices": [)", indices,
                                 R"(], "values": [)", values, "]}"));
  }

  Fields& AddBreakpoints(const std::vector<Breakpoint>& points) {
    const auto append = [](std::string* out, const Breakpoint& point) {
      absl::StrAppend(out, R"({"x": )", JsonNumber(point.x), R"(, "y": )",
                      JsonNumber(point.y), "}");
    };
    return points.empty()
               ? *this
               : Add("breakpoints",
                     "[" + absl::StrJoin(points, ", ", append) + "]");
  }

  std::string Object() const { return absl::StrCat("{", text_, "}"); }

 private:
  std::string text_;
};

std::string ToJson(const Variable& variable, bool is_semicontinuous) {
  Fields fields;
  fields.AddName(variable.name)
      .AddNumber("lower", variable.lower, 0)
      .AddNumber("upper", variable.upper, kInfinity);
  if (variable.is_integer) fields.Add("isInteger", "true");
  if (is_semicontinuous) fields.Add("isSemicontinuous", "true");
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

std::string ToJson(const Indicator& indicator) {
  return Fields()
      .Add("variable", absl::StrCat(indicator.variable))
      .Add("value", indicator.value ? "true" : "false")
      .Add("constraint", ToJson(indicator.constraint))
      .Object();
}

std::string ToJson(const SpecialOrderedSet& set) {
  return Fields()
      .AddName(set.name)
      .Add("type", absl::StrCat(set.type))
      .AddTerms(set.members, "members")
      .Object();
}

std::string ToJson(const FunctionConstraint& function) {
  Fields fields;
  fields.AddName(function.name);
  for (const auto& [kind, name] : kJsonFunctions) {
    if (kind == function.function) fields.Add("function", Json(name).dump());
  }
  fields.Add("result", absl::StrCat(function.result))
      .Add("operands", "[" + absl::StrJoin(function.operands, ", ") + "]");
  if (function.constant) fields.Add("constant", JsonNumber(*function.constant));
  return fields.AddBreakpoints(function.breakpoints).Object();
}

std::string ToJson(const Model& model, int objective_index) {
  const Objective& objective = model.objectives[objective_index];
  std::vector<std::string> piecewise;
  for (const PiecewiseTerm& term : model.constructs.piecewise_terms) {
    if (term.objective != objective_index) continue;
    piecewise.push_back(Fields()
                            .Add("variable", absl::StrCat(term.variable))
                            .AddBreakpoints(term.breakpoints)
                            .Object());
  }
  Fields fields;
  fields.AddName(objective.name)
      .Add("sense", objective.sense == Sense::kMaximize ? R"("SENSE_MAXIMIZE")"
                                                        : R"("SENSE_MINIMIZE")")
      .AddTerms(objective.terms)
      .AddNumber("constant", objective.constant, 0);
  if (!piecewise.empty())
    fields.Add("piecewiseTerms", "[" + absl::StrJoin(piecewise, ", ") + "]");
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

template <typename ItemToJson>
void AppendList(const char* before, int size, const ItemToJson& item,
                std::string& text) {
  absl::StrAppend(&text, ",\n  ", before, ": [");
  for (int i = 0; i < size; ++i) {
    absl::StrAppend(&text, i == 0 ? "\n    " : ",\n    ", item(i));
  }
  text += size == 0 ? "]" : "\n  ]";
}

template <typename Item>
void AppendList(const char* before, const std::vector<Item>& items,
                std::string& text) {
  AppendList(
      before, items.size(), [&](int i) { return ToJson(items[i]); }, text);
}

std::string ToJson(const Model& model) {
  std::string text =
      absl::StrCat("{\n  \"formatVersion\": ", kJsonModelVersion);
  if (!model.name.empty()) text += ",\n  \"name\": " + Json(model.name).dump();
  const Constructs& constructs = model.constructs;
  std::vector<bool> is_semicontinuous(model.variables.size());
  for (const int j : constructs.semicontinuous) is_semicontinuous[j] = true;
  AppendList(
      R"("variables")", model.variables.size(),
      [&](int j) { return ToJson(model.variables[j], is_semicontinuous[j]); },
      text);
  AppendList(R"("constraints")", model.constraints, text);
  AppendList(R"("objectives")", model.objectives.size(),
             [&](int k) { return ToJson(model, k); }, text);
  // Left out if empty, so that earlier releases still read the file.
  const auto append_any = [&text](const char* key, const auto& items) {
    if (!items.empty()) AppendList(key, items, text);
  };
  append_any(R"("indicators")", constructs.indicators);
  append_any(R"("sets")", constructs.sets);
  append_any(R"("functions")", constructs.functions);
  if (!model.cone.generators.empty()) {
    AppendList(R"("cone": {"generators")", model.cone.generators, text);
    text += model.cone.is_dual ? R"(, "isDual": true})" : "}";
  }
  text += "\n}\n";
  return text;
}

}  // namespace

absl::StatusOr<WrittenModel> WriteJsonModel(const Model& model) {
  try {
    return WrittenModel{.content = ToJson(model)};
  } catch (const Json::type_error&) {
    return absl::InvalidArgumentError("a name is not UTF-8, which JSON needs");
  }
}

}  // namespace pareto::io
