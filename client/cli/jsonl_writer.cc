// JSON Lines. It is written by hand because no library at hand prints whole
// doubles without a fraction and the rest in their shortest form.

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "pareto/client/cli/result_writer.h"
#include "pareto/client/cli/wording.h"
#include "pareto/common/text.h"

namespace pareto::cli {
namespace {

std::string Json(double value) {
  return std::isfinite(value) ? ExactNumber(value) : "null";
}

std::string Json(absl::string_view text) { return JsonString(text); }

const char* JsonBool(bool value) { return value ? "true" : "false"; }

template <typename List>
std::string JsonArray(const List& list) {
  const auto append = [](std::string* out, const auto& item) {
    *out += Json(item);
  };
  return absl::StrCat("[", absl::StrJoin(list, ",", append), "]");
}

std::string JsonEnum(const std::string& name) { return Json(EnumWord(name)); }

std::string JsonCone(const v1::OrderingCone& cone) {
  const auto append = [](std::string* out, const v1::ConeGenerator& generator) {
    *out += JsonArray(generator.values());
  };
  return absl::StrCat(R"({"generators":[)",
                      absl::StrJoin(cone.generators(), ",", append),
                      R"(],"is_dual":)", JsonBool(cone.is_dual()), "}");
}

std::string JsonBounds(
    const google::protobuf::RepeatedPtrField<v1::ConflictBound>& bounds) {
  const auto append = [](std::string* out, const v1::ConflictBound& bound) {
    absl::StrAppend(out, R"({"name":)", Json(bound.name()),
                    bound.is_upper() ? R"(,"upper":)" : R"(,"lower":)",
                    Json(bound.value()), "}");
  };
  return absl::StrCat("[", absl::StrJoin(bounds, ",", append), "]");
}

std::string JsonConflict(const v1::Conflict& conflict) {
  return absl::StrCat(
      R"({"constraints":)", JsonArray(conflict.constraints()),
      R"(,"variable_bounds":)", JsonBounds(conflict.variable_bounds()),
      R"(,"objective_bounds":)", JsonBounds(conflict.objective_bounds()),
      R"(,"integers":)", JsonArray(conflict.integers()),
      R"(,"is_irreducible":)", JsonBool(conflict.is_irreducible()),
      conflict.has_margin() ? R"(,"margin":)" + Json(conflict.margin()) : "",
      "}");
}

class Record {
 public:
  explicit Record(const char* type)
      : text_(absl::StrCat(R"({"type":")", type, "\"")) {}

  Record& Add(const char* key, const absl::AlphaNum& json) {
    absl::StrAppend(&text_, ",\"", key, "\":", json);
    return *this;
  }

  std::string Line() const { return absl::StrCat(text_, "}\n"); }

 private:
  std::string text_;
};

class JsonlWriter : public ResultWriter {
 public:
  std::string Start(const v1::Header& header) override {
    Record record("header");
    record.Add("format_version", kJsonlFormatVersion);
    if (header.objectives().empty()) return record.Line();
    std::vector<std::string> senses;
    for (const v1::ObjectiveLabel& objective : header.objectives()) {
      objective_names_.push_back(objective.name());
      senses.push_back(JsonEnum(v1::Sense_Name(objective.sense())));
    }
    for (const std::string& name : header.variable_names()) {
      variable_keys_.push_back(Json(name) + ':');
    }
    if (!header.model_fingerprint().empty()) {
      record.Add("model_fingerprint", Json(header.model_fingerprint()));
    }
    if (header.has_shard()) {
      record.Add("shard", absl::StrFormat(R"({"index":%d,"count":%d})",
                                          header.shard().index(),
                                          header.shard().count()));
    }
    if (!header.scope().empty()) record.Add("scope", Json(header.scope()));
    if (header.numbers() != v1::NUMBER_READING_UNSPECIFIED) {
      record.Add("numbers", header.numbers() == v1::NUMBER_READING_LITERAL
                                ? R"("literal")"
                                : R"("computed")");
    }
    if (header.mip_gap() > 0) record.Add("mip_gap", Json(header.mip_gap()));
    if (header.has_cone()) record.Add("cone", JsonCone(header.cone()));
    record.Add("model_name", Json(header.model_name()))
        .Add("objective_names", JsonArray(objective_names_))
        .Add("senses", absl::StrCat("[", absl::StrJoin(senses, ","), "]"))
        .Add("variable_count", VariableCount(header))
        .Add("integer_variable_count", header.integer_variable_count())
        .Add("constraint_count", header.constraint_count())
        .Add("coverage", JsonEnum(v1::Coverage_Name(header.coverage())))
        .Add("warnings", JsonArray(header.warnings()));
    if (header.omitted_variable_count() > 0) {
      record.Add("chosen_variables", JsonArray(header.variable_names()));
    }
    return record.Line();
  }

  std::string Point(const v1::Point& point) override {
    Record record = WithValues("point", point);
    if (point.has_value()) record.Add("value", Json(point.value()));
    if (IsLabelled(point)) {
      record.Add("efficiency",
                 JsonEnum(v1::Efficiency_Name(point.efficiency())));
    }
    return record.Line();
  }

  std::string Candidate(const v1::Point& candidate) override {
    Record record = WithValues("candidate", candidate);
    if (candidate.has_value()) record.Add("value", Json(candidate.value()));
    return record.Line();
  }

  std::string Direction(const v1::Direction& direction) override {
    return WithValues("direction", direction).Line();
  }

  std::string Facet(const v1::Facet& facet) override {
    return Record("facet")
        .Add("weights", JsonArray(facet.weights()))
        .Add("bound", Json(facet.bound()))
        .Line();
  }

  std::string Verdict(const v1::Verdict& verdict) override {
    Record record("verdict");
    record.Add("verdict", JsonEnum(v1::Efficiency_Name(verdict.efficiency())))
        .Add("objectives", JsonArray(verdict.objectives()));
    if (!verdict.violation().empty()) {
      record.Add("violation", Json(verdict.violation()));
    }
    if (verdict.has_epsilon_efficient()) {
      record.Add("epsilon_efficient", JsonBool(verdict.epsilon_efficient()))
          .Add("epsilon_weakly_efficient",
               JsonBool(verdict.epsilon_weakly_efficient()));
    }
    return record.Line();
  }

  std::string Sketch(const v1::FrontSketch& sketch) override {
    Record record("sketch");
    record.Add("ideal", JsonArray(sketch.ideal()))
        .Add("nadir", JsonArray(sketch.nadir()))
        .Add("nadir_is_exact", JsonBool(sketch.nadir_is_exact()))
        .Add("center", JsonArray(sketch.center()));
    if (sketch.has_exponent()) record.Add("exponent", Json(sketch.exponent()));
    std::vector<std::string> surface;
    for (const v1::Estimate& estimate : sketch.surface()) {
      surface.push_back(JsonArray(estimate.objectives()));
    }
    return record
        .Add("surface", absl::StrCat("[", absl::StrJoin(surface, ","), "]"))
        .Line();
  }

  std::string Checkpoint(const v1::Checkpoint& checkpoint) override {
    return Record("checkpoint").Add("token", Json(checkpoint.token())).Line();
  }

  std::string Finish(const v1::Summary& summary) override {
    Record record("summary");
    record.Add("status", JsonEnum(v1::Outcome_Name(summary.outcome())));
    if (summary.coverage() != v1::COVERAGE_UNSPECIFIED) {
      record.Add("coverage", JsonEnum(v1::Coverage_Name(summary.coverage())));
    }
    if (!summary.detail().empty()) record.Add("detail", Json(summary.detail()));
    if (!summary.steps().empty()) {
      record.Add("steps", JsonArray(summary.steps()))
          .Add("blended", JsonBool(summary.blended()));
    }
    if (summary.has_gap()) {
      record.Add("gap", JsonArray(summary.gap().objectives()))
          .Add("relative_gap", Json(summary.gap().relative()));
    }
    if (summary.has_candidate_gap()) {
      record
          .Add("candidate_gap", JsonArray(summary.candidate_gap().objectives()))
          .Add("relative_candidate_gap",
               Json(summary.candidate_gap().relative()));
    }
    if (summary.mip_gap() > 0) record.Add("mip_gap", Json(summary.mip_gap()));
    if (summary.has_rounding()) {
      record.Add(
          "rounding",
          absl::StrCat(R"({"numbers":)", summary.rounding().number_count(),
                       R"(,"allowance":)", Json(summary.rounding().allowance()),
                       "}"));
    }
    if (summary.has_conflict())
      record.Add("conflict", JsonConflict(summary.conflict()));
    if (summary.has_unbounded_objective()) {
      record.Add("unbounded_objective",
                 Json(objective_names_[summary.unbounded_objective()]));
    }
    if (summary.proof() != v1::PROOF_UNSPECIFIED) {
      record.Add("proof", JsonEnum(v1::Proof_Name(summary.proof())));
    }
    if (!summary.method().empty()) record.Add("method", Json(summary.method()));
    if (summary.candidate_count() > 0)
      record.Add("candidates", summary.candidate_count());
    return record.Add("points", summary.point_count())
        .Add("directions", summary.direction_count())
        .Add("facets", summary.facet_count())
        .Add("seconds", Json(std::round(summary.elapsed_seconds() * 1e6) / 1e6))
        .Add("warnings", JsonArray(summary.warnings()))
        .Line();
  }

 private:
  template <typename PointOrDirection>
  Record WithValues(const char* type, const PointOrDirection& record) const {
    const v1::SparseVector& variables = record.variables();
    std::string object = "{";
    for (int i = 0; i < variables.indices_size(); ++i) {
      if (i > 0) object += ',';
      object += variable_keys_[variables.indices(i)];
      // Most values of a large front are those of binary variables.
      if (variables.values(i) == 1) {
        object += '1';
      } else if (std::isfinite(variables.values(i))) {
        AppendExactNumber(variables.values(i), object);
      } else {
        object += "null";
      }
    }
    object += '}';
    Record result(type);
    result.Add("objectives", JsonArray(record.objectives()))
        .Add("variables", object);
    return result;
  }

  std::vector<std::string> objective_names_;
  std::vector<std::string> variable_keys_;
};

}  // namespace

std::string JsonString(absl::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const Character character = TakeCharacter(text);
    if (IsControl(character.code)) {
      absl::StrAppendFormat(&result, "\\u%04x", uint32_t{character.code});
      continue;
    }
    if (character.code == '"' || character.code == '\\') result += '\\';
    absl::StrAppend(&result, character.bytes);
  }
  return result + '"';
}

std::unique_ptr<ResultWriter> MakeJsonlWriter() {
  return std::make_unique<JsonlWriter>();
}

}  // namespace pareto::cli
