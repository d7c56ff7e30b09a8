#include "pareto/io/extra_objectives.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "pareto/io/formats/lp_expression.h"
#include "pareto/io/name_hint.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

// Pyomo writes the row "cap" as "c_u_cap_", "r_l_cap_" and the like.
absl::string_view WithoutPyomoMarks(absl::string_view name) {
  for (const char* prefix : {"c_e_", "c_l_", "c_u_", "r_l_", "r_u_"}) {
    if (name.size() > 5 && absl::StartsWith(name, prefix) &&
        name.back() == '_') {
      return name.substr(4, name.size() - 5);
    }
  }
  return name;
}

class ObjectiveParser {
 public:
  explicit ObjectiveParser(const Model& model) : model_(model) {
    for (int j = 0; j < model.variables.size(); ++j) {
      names_.push_back(VariableName(model, j));
    }
    for (const std::string& name : names_) variables_.Add(name);
  }

  // Errors and warnings start with `role` and the definition.
  absl::StatusOr<Objective> Read(const std::string& definition,
                                 const char* role,
                                 std::vector<std::string>& warnings) const {
    const std::string place = absl::StrCat(role, " ", Quote(definition), ": ");
    const auto failure = [&place](const absl::Status& status) {
      return absl::Status(status.code(), absl::StrCat(place, status.message()));
    };
    const auto utf8 = ToUtf8(definition, warnings);
    if (!utf8.ok()) return failure(utf8.status());
    const std::string decoded = utf8->value_or(definition);
    const std::string text = ToPlainText(decoded).value_or(decoded);
    Source source(text, Source::Places::kNone);
    absl::StatusOr<Objective> objective = Parse(source);
    if (!objective.ok()) return failure(objective.status());
    for (const std::string& warning : source.Warnings()) {
      warnings.push_back(place + warning);
    }
    return objective;
  }

 private:
  absl::StatusOr<Objective> Parse(Source& source) const {
    const absl::string_view text = absl::StripAsciiWhitespace(source.text());
    PARETO_ASSIGN_OR_RETURN(auto named, FindByName(text, source));
    if (named) return *std::move(named);

    LpLexer lexer(text);
    const std::optional<absl::string_view> label = lexer.TakeLabel();
    const absl::string_view rest =
        text.substr(lexer.token().text.data() - text.data());
    PARETO_ASSIGN_OR_RETURN(named, FindByName(rest, source));
    if (!named) {
      // The model's names may be words such as "gas-new".
      Source trial = source;
      LpLexer words(rest, LpNames::kWords);
      if (auto objective = ParseExpression(words, trial); objective.ok()) {
        named = *std::move(objective);
        source = std::move(trial);
      } else {
        PARETO_ASSIGN_OR_RETURN(named, ParseExpression(lexer, source));
      }
    }
    Objective objective = std::move(named).value_or(Objective());
    if (label) objective.name = static_cast<std::string>(*label);
    return objective;
  }

  absl::StatusOr<std::optional<Objective>> FindByName(absl::string_view name,
                                                      Source& source) const {
    if (name.empty()) return std::nullopt;
    std::vector<const Constraint*> rows;
    for (const Constraint& row : model_.constraints) {
      if (row.name == name) rows.push_back(&row);
    }
    if (const int index = variables_.Find(name); index != kNotFound) {
      if (!rows.empty()) {
        source.Warn({}, "a row has this name too; the variable was taken");
      }
      return Objective{.name = static_cast<std::string>(name),
                       .terms = {{index, 1}}};
    }
    if (rows.size() > 1) return source.Error({}, "several rows have this name");
    for (const Constraint& row : model_.constraints) {
      if (rows.empty() && WithoutPyomoMarks(row.name) == name) {
        rows.push_back(&row);
      }
    }
    if (rows.empty()) return std::nullopt;
    const bool has_bounds =
        std::isfinite(rows[0]->lower) || std::isfinite(rows[0]->upper);
    source.Warn(
        {}, absl::StrCat(
                "the row's left side was taken, ",
                has_bounds ? "and its bounds still hold; it lacks" : "without",
                " any constant that was moved to the right side"));
    return Objective{.name = static_cast<std::string>(name),
                     .terms = rows[0]->terms};
  }

  absl::StatusOr<Objective> ParseExpression(LpLexer& lexer,
                                            Source& source) const {
    const ReadOptions limits;
    ModelBuilder mentioned(source, limits);
    LpExpressionParser parser(source, lexer, mentioned);
    PARETO_ASSIGN_OR_RETURN(
        Expression expression,
        parser.Parse(LpExpressionParser::Extent::kAnyLines));
    if (!lexer.At(TokenKind::kEndOfText)) return parser.Unexpected("+ or -");
    PARETO_RETURN_IF_ERROR(parser.CheckPiecewiseMarks());
    if (!expression.has_variables) {
      return source.Error({}, "it names no variable and no row");
    }
    const std::vector<Variable>& variables = mentioned.model().variables;
    for (const Variable& variable : variables) {
      if (variables_.Find(variable.name) != kNotFound) continue;
      return source.Error({}, UnknownName(variable.name));
    }
    for (Term& term : expression.terms) {
      term.variable = variables_.Find(variables[term.variable].name);
    }
    return Objective{.terms = std::move(expression.terms),
                     .constant = expression.constant};
  }

  std::string UnknownName(absl::string_view name) const {
    for (const Objective& objective : model_.objectives) {
      if (objective.name != name) continue;
      return absl::StrCat(Quote(name), " is an objective already");
    }
    NameHint hint(name);
    for (const std::string& other : names_) hint.Consider(other, "variable");
    for (const Objective& objective : model_.objectives) {
      hint.Consider(objective.name, "objective");
    }
    for (const Constraint& row : model_.constraints) {
      hint.Consider(WithoutPyomoMarks(row.name), "row");
    }
    return absl::StrCat("the model has no variable ", Quote(name), hint.text());
  }

  const Model& model_;
  std::vector<std::string> names_;
  NameIndex variables_;
};

}  // namespace

absl::Status AddExtraObjectives(const std::vector<ExtraObjective>& extras,
                                ParsedModel& parsed) {
  if (extras.empty()) return absl::OkStatus();
  if (!parsed.model.cone.generators.empty()) {
    return absl::InvalidArgumentError(
        "no objective can be added, since the model's ordering cone is for "
        "those that it has");
  }
  std::vector<Objective>& objectives = parsed.model.objectives;
  if (objectives.size() == 1 && objectives[0].terms.empty() &&
      parsed.model.constructs.piecewise_terms.empty()) {
    objectives.clear();
    parsed.warnings.push_back(
        "the file's objective has no variables; the added ones replace it");
  }
  if (objectives.size() + extras.size() > kMaxObjectives) {
    return Source({}).LimitError({}, "objectives", kMaxObjectives);
  }
  const ObjectiveParser parser(parsed.model);
  for (const ExtraObjective& extra : extras) {
    PARETO_ASSIGN_OR_RETURN(
        Objective objective,
        parser.Read(extra.definition, "added objective", parsed.warnings));
    objective.sense = extra.sense;
    objectives.push_back(std::move(objective));
  }
  return absl::OkStatus();
}

}  // namespace pareto::io

namespace pareto {

absl::StatusOr<Objective> ReadCriterion(const std::string& definition,
                                        ParsedModel& parsed) {
  const Model& model = parsed.model;
  for (int k = 0; k < model.objectives.size(); ++k) {
    if (ObjectiveName(model, k) != definition) continue;
    const auto is_namesake = [&](const Variable& v) {
      return v.name == definition;
    };
    if (std::ranges::any_of(model.variables, is_namesake)) continue;
    if (std::ranges::count(model.constructs.piecewise_terms, k,
                           &PiecewiseTerm::objective) > 0) {
      return absl::InvalidArgumentError(absl::StrCat(
          "criterion ", io::Quote(definition),
          ": it has piecewise-linear terms, and a criterion must be linear"));
    }
    return model.objectives[k];
  }
  return io::ObjectiveParser(model).Read(definition, "criterion",
                                         parsed.warnings);
}

}  // namespace pareto
