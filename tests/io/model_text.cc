#include "tests/io/model_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/io/construct_builder.h"
#include "pareto/io/write_model.h"

namespace pareto {
namespace {

std::string Number(double value) {
  if (std::abs(value) >= kHugeValue) return value < 0 ? "-inf" : "inf";
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value + 0.0).ptr};
}

template <typename Bounded>
std::string Bounds(const Bounded& bounded) {
  return absl::StrCat("[", Number(bounded.lower), ",", Number(bounded.upper),
                      "]");
}

std::string Terms(const Model& model, const std::vector<Term>& terms) {
  std::map<int, double> sorted;
  for (const Term& term : terms) {
    if (term.coefficient != 0) sorted[term.variable] = term.coefficient;
  }
  std::string text;
  for (const auto& [variable, coefficient] : sorted) {
    absl::StrAppend(&text, " ", Number(coefficient), " ",
                    VariableName(model, variable));
  }
  return text;
}

std::string Points(const std::vector<Breakpoint>& points) {
  std::string text;
  for (const auto& [x, y] : points)
    absl::StrAppend(&text, " (", Number(x), ",", Number(y), ")");
  return text;
}

void DescribeConstructs(const Model& model, std::vector<std::string>& parts) {
  const auto name = [&model](int j) { return VariableName(model, j); };
  for (const int j : model.constructs.semicontinuous)
    parts.push_back("semi " + name(j));
  for (const auto& [variable, value, row] : model.constructs.indicators) {
    parts.push_back(absl::StrCat(row.name, ": ", name(variable),
                                 value ? "=1" : "=0", " ->",
                                 Terms(model, row.terms), " ", Bounds(row)));
  }
  for (const SpecialOrderedSet& set : model.constructs.sets) {
    parts.push_back(absl::StrCat(set.name, ": S", set.type));
    for (const auto& [j, weight] : set.members)
      absl::StrAppend(&parts.back(), " ", name(j), ":", Number(weight));
  }
  for (const FunctionConstraint& function : model.constructs.functions) {
    parts.push_back(absl::StrCat(function.name, ": ", name(function.result),
                                 " = ", io::FunctionWord(function.function)));
    for (const int j : function.operands) parts.back() += " " + name(j);
    if (function.constant) parts.back() += " " + Number(*function.constant);
    parts.back() += Points(function.breakpoints);
  }
  for (const auto& [k, j, points] : model.constructs.piecewise_terms) {
    parts.push_back(absl::StrCat(ObjectiveName(model, k), " += PWL ", name(j),
                                 Points(points)));
  }
}

std::string Describe(const Model& model) {
  std::vector<std::string> parts;
  for (const Objective& objective : model.objectives) {
    parts.push_back(
        absl::StrCat(objective.sense == Sense::kMinimize ? "min " : "max ",
                     objective.name, ":", Terms(model, objective.terms)));
    if (objective.constant == 0) continue;
    parts.back() +=
        (objective.constant > 0 ? " +" : " ") + Number(objective.constant);
  }
  for (const Constraint& row : model.constraints) {
    parts.push_back(
        absl::StrCat(row.name, ":", Terms(model, row.terms), " ", Bounds(row)));
  }
  for (const Variable& variable : model.variables) {
    parts.push_back(absl::StrCat(variable.name, " ", Bounds(variable),
                                 variable.is_integer ? " int" : ""));
  }
  for (const std::vector<double>& generator : model.cone.generators) {
    parts.emplace_back(model.cone.is_dual ? "dual" : "cone");
    for (const double value : generator) parts.back() += " " + Number(value);
  }
  DescribeConstructs(model, parts);
  return absl::StrJoin(parts, " | ");
}

std::vector<Constraint> FiniteSides(const Constraint& row) {
  std::vector<Constraint> sides;
  if (row.lower > -kHugeValue)
    sides.push_back({.terms = row.terms, .lower = row.lower});
  if (row.upper < kHugeValue)
    sides.push_back({.terms = row.terms, .upper = row.upper});
  return sides;
}

void Normalize(Constructs& constructs) {
  std::vector<Indicator> sides;
  for (const auto& [variable, value, row] : constructs.indicators) {
    for (const Constraint& side : FiniteSides(row))
      sides.push_back({variable, value, side});
  }
  constructs.indicators = std::move(sides);
  std::erase_if(constructs.sets,
                [](const auto& set) { return set.members.empty(); });
  for (SpecialOrderedSet& set : constructs.sets) set.name.clear();
  for (FunctionConstraint& function : constructs.functions)
    function.name.clear();
  std::ranges::sort(constructs.semicontinuous);
  std::ranges::stable_sort(constructs.piecewise_terms, {},
                           &PiecewiseTerm::objective);
}

// Without names, and with each finite side of a row as a row of its own.
Model Normalized(Model model) {
  for (Variable& variable : model.variables) variable.name.clear();
  for (Objective& objective : model.objectives) objective.name.clear();
  std::vector<Constraint> sides;
  for (const Constraint& row : model.constraints) {
    for (const Constraint& side : FiniteSides(row)) sides.push_back(side);
  }
  Normalize(model.constructs);
  model.constraints = std::move(sides);
  return model;
}

std::string ErrorText(const absl::Status& status) {
  return absl::StrCat("error: ", status.message());
}

}  // namespace

std::string Sample(const std::string& name) {
  std::ifstream file(DATA_DIR "/" + name, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string Read(absl::string_view content, const ReadOptions& options) {
  const absl::StatusOr<ParsedModel> parsed = ReadModel(content, options);
  return parsed.ok() ? Describe(parsed->model) : ErrorText(parsed.status());
}

std::string Warnings(absl::string_view content, const ReadOptions& options) {
  const absl::StatusOr<ParsedModel> parsed = ReadModel(content, options);
  return parsed.ok() ? absl::StrJoin(parsed->warnings, "\n")
                     : ErrorText(parsed.status());
}

std::string RoundTripDifference(const Model& model, FileFormat format) {
  const absl::StatusOr<WrittenModel> written = WriteModel(model, format);
  if (!written.ok()) return ErrorText(written.status());
  const absl::StatusOr<ParsedModel> parsed = ReadModel(written->content);
  const std::string before = Describe(Normalized(model));
  const std::string after = parsed.ok() ? Describe(Normalized(parsed->model))
                                        : ErrorText(parsed.status());
  if (before == after) return "";
  return absl::StrCat(before, "\nbecame\n", after, "\nthrough\n",
                      written->content);
}

}  // namespace pareto
