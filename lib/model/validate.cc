#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "pareto/model/constructs.h"
#include "pareto/model/invalid.h"
#include "pareto/model/model.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Prefixes a failure with the list entry that it is about.
absl::Status At(const char* list, int index, const absl::Status& status) {
  if (status.ok()) return status;
  return Invalid(list, "[", index, "].", status.message());
}

absl::Status CheckNumber(const char* field, double value) {
  if (std::abs(value) < kHugeValue) return absl::OkStatus();
  return Invalid(field, " is ", value,
                 "; it must be finite and below 1e20 in magnitude");
}

absl::Status CheckBounds(double lower, double upper) {
  if (!(lower < kHugeValue)) {
    return Invalid("lower is ", lower,
                   "; it must be a number below 1e20, or -infinity");
  }
  if (!(upper > -kHugeValue)) {
    return Invalid("upper is ", upper,
                   "; it must be a number above -1e20, or infinity");
  }
  return absl::OkStatus();
}

absl::Status CheckIndex(absl::string_view field, int index, int size,
                        const char* things = "variables") {
  if (index >= 0 && index < size) return absl::OkStatus();
  return Invalid(field, " is ", index, "; the model has ", size, " ", things,
                 ", counted from 0");
}

class TermChecker {
 public:
  explicit TermChecker(int num_variables) : last_list_(num_variables, 0) {}

  absl::Status Check(const std::vector<Term>& terms,
                     const char* list = "terms") {
    ++list_;
    for (int t = 0; t < terms.size(); ++t) {
      PARETO_RETURN_IF_ERROR(At(list, t, CheckTerm(terms[t])));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status CheckTerm(const Term& term) {
    PARETO_RETURN_IF_ERROR(
        CheckIndex("variable", term.variable, last_list_.size()));
    if (last_list_[term.variable] == list_) {
      return Invalid("variable is ", term.variable,
                     " again; a variable may appear only once in a row");
    }
    last_list_[term.variable] = list_;
    return CheckNumber("coefficient", term.coefficient);
  }

  int list_ = 0;
  std::vector<int> last_list_;
};

absl::Status CheckVariables(const Model& model) {
  absl::flat_hash_map<std::string, int> index_of_name;
  index_of_name.reserve(model.variables.size());
  for (int j = 0; j < model.variables.size(); ++j) {
    const Variable& variable = model.variables[j];
    PARETO_RETURN_IF_ERROR(
        At("variables", j, CheckBounds(variable.lower, variable.upper)));
    if (IsHelper(variable)) {
      return Invalid("variables[", j, "].name is \"", kHelperName,
                     "\", which is reserved");
    }
    const auto [first, is_new] =
        index_of_name.try_emplace(VariableName(model, j), j);
    if (!is_new) {
      return Invalid(
          "variables[", j, "].name is \"", absl::Utf8SafeCEscape(first->first),
          "\", like that of variables[", first->second, "]; names must differ");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckObjective(const Objective& objective, TermChecker& terms) {
  PARETO_RETURN_IF_ERROR(terms.Check(objective.terms));
  PARETO_RETURN_IF_ERROR(CheckNumber("constant", objective.constant));
  for (const auto& [field, value] :
       {std::pair("weight", objective.weight),
        std::pair("absolute_tolerance", objective.absolute_tolerance),
        std::pair("relative_tolerance", objective.relative_tolerance)}) {
    if (!(value >= 0)) {
      return Invalid(field, " is ", value, "; it must be 0 or more");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckGenerator(const std::vector<double>& values, int objectives) {
  if (values.size() != objectives) {
    return Invalid("values has ", values.size(), " entries, but the model has ",
                   objectives, " objectives");
  }
  for (int k = 0; k < objectives; ++k) {
    PARETO_RETURN_IF_ERROR(
        CheckNumber(absl::StrCat("values[", k, "]").c_str(), values[k]));
  }
  return absl::OkStatus();
}

absl::Status CheckCone(const Model& model) {
  const std::vector<std::vector<double>>& generators = model.cone.generators;
  if (generators.size() > kMaxObjectives) {
    return Invalid("cone.generators has ", generators.size(),
                   " entries; the limit is ", kMaxObjectives);
  }
  for (int g = 0; g < generators.size(); ++g) {
    PARETO_RETURN_IF_ERROR(
        At("cone.generators", g,
           CheckGenerator(generators[g], model.objectives.size())));
  }
  return absl::OkStatus();
}

absl::Status CheckRow(const Constraint& row, TermChecker& terms) {
  PARETO_RETURN_IF_ERROR(terms.Check(row.terms));
  return CheckBounds(row.lower, row.upper);
}

absl::Status CheckBinary(absl::string_view field, int j, const Model& model) {
  PARETO_RETURN_IF_ERROR(CheckIndex(field, j, model.variables.size()));
  if (IsBinary(model.variables[j])) return absl::OkStatus();
  return Invalid(field, " is ", VariableName(model, j),
                 ", which must be binary: an integer from 0 to 1");
}

absl::Status CheckIndicator(const Indicator& indicator, const Model& model,
                            TermChecker& terms) {
  PARETO_RETURN_IF_ERROR(CheckBinary("variable", indicator.variable, model));
  const absl::Status row = CheckRow(indicator.constraint, terms);
  return row.ok() ? row : Invalid("constraint.", row.message());
}

absl::Status CheckSet(const SpecialOrderedSet& set, TermChecker& terms) {
  if (set.type != 1 && set.type != 2) {
    return Invalid("type is ", set.type, "; it must be 1 or 2");
  }
  PARETO_RETURN_IF_ERROR(terms.Check(set.members, "members"));
  if (set.type == 1) return absl::OkStatus();
  std::vector<Term> members = set.members;
  std::ranges::sort(members, {}, &Term::coefficient);
  const auto tie = std::ranges::adjacent_find(members, {}, &Term::coefficient);
  if (tie == members.end()) return absl::OkStatus();
  return Invalid("members has the weight ", tie->coefficient,
                 " twice; the weights of an SOS2 set must differ, as they say "
                 "which members are neighbours");
}

absl::Status CheckBreakpoints(const std::vector<Breakpoint>& points, int j,
                              const Model& model) {
  if (points.size() < 2) {
    return Invalid("breakpoints has ", points.size(),
                   " entries; a piecewise-linear function needs 2 or more");
  }
  for (int i = 0; i < points.size(); ++i) {
    PARETO_RETURN_IF_ERROR(At("breakpoints", i, CheckNumber("x", points[i].x)));
    PARETO_RETURN_IF_ERROR(At("breakpoints", i, CheckNumber("y", points[i].y)));
    if (i > 0 && points[i].x < points[i - 1].x) {
      return Invalid("breakpoints[", i, "].x is ", points[i].x, ", after ",
                     points[i - 1].x, "; x must never fall");
    }
  }
  const double first = points[0].x;
  const double last = points.back().x;
  const bool passes_first =
      points[1].x == first && model.variables[j].lower < first;
  const bool passes_last =
      points[points.size() - 2].x == last && model.variables[j].upper > last;
  if (!passes_first && !passes_last) return absl::OkStatus();
  return Invalid("breakpoints ", passes_first ? "begins" : "ends",
                 " with a jump at ", passes_first ? first : last,
                 ", so the function has no slope past it; bound ",
                 VariableName(model, j), " there, or add a breakpoint");
}

absl::Status CheckFunction(const FunctionConstraint& constraint,
                           const Model& model) {
  const auto& [name, function, result, operands, constant, breakpoints] =
      constraint;
  const int size = model.variables.size();
  const bool is_extreme =
      function == Function::kMin || function == Function::kMax;
  const bool is_logic = function == Function::kAnd || function == Function::kOr;
  PARETO_RETURN_IF_ERROR(CheckIndex("result", result, size));
  for (int i = 0; i < operands.size(); ++i) {
    const std::string field = absl::StrCat("operands[", i, "]");
    PARETO_RETURN_IF_ERROR(is_logic ? CheckBinary(field, operands[i], model)
                                    : CheckIndex(field, operands[i], size));
  }
  if (is_extreme && operands.empty() && !constant) {
    return Invalid("operands is empty; MIN and MAX need one, or a constant");
  }
  if (!is_extreme && !is_logic && operands.size() != 1) {
    return Invalid("operands has ", operands.size(),
                   " entries; this function takes exactly one");
  }
  if (constant && !is_extreme) {
    return Invalid("constant is given, but only MIN and MAX take one");
  }
  PARETO_RETURN_IF_ERROR(CheckNumber("constant", constant.value_or(0)));
  if (function == Function::kPiecewiseLinear) {
    return CheckBreakpoints(breakpoints, operands[0], model);
  }
  if (breakpoints.empty()) return absl::OkStatus();
  return Invalid(
      "breakpoints is given, but only a piecewise-linear function has them");
}

absl::Status CheckPiecewiseTerm(const PiecewiseTerm& term, const Model& model) {
  PARETO_RETURN_IF_ERROR(CheckIndex("objective", term.objective,
                                    model.objectives.size(), "objectives"));
  PARETO_RETURN_IF_ERROR(
      CheckIndex("variable", term.variable, model.variables.size()));
  return CheckBreakpoints(term.breakpoints, term.variable, model);
}

absl::Status CheckSemicontinuous(const Model& model) {
  const std::vector<int>& listed = model.constructs.semicontinuous;
  std::vector<bool> is_listed(model.variables.size());
  for (int i = 0; i < listed.size(); ++i) {
    const std::string field =
        absl::StrCat("constructs.semicontinuous[", i, "]");
    PARETO_RETURN_IF_ERROR(CheckIndex(field, listed[i], is_listed.size()));
    if (is_listed[listed[i]]) {
      return Invalid(field, " is ", VariableName(model, listed[i]),
                     " again; list each variable once");
    }
    is_listed[listed[i]] = true;
  }
  return absl::OkStatus();
}

// A file's reader knows a construct by its name, and not by its place.
absl::Status Named(const std::string& name, const absl::Status& status) {
  if (status.ok() || name.empty()) return status;
  return Invalid(status.message(), " (in \"", absl::Utf8SafeCEscape(name),
                 "\")");
}

absl::Status CheckConstructs(const Model& model, TermChecker& terms) {
  const auto& [semicontinuous, indicators, sets, functions, piecewise_terms] =
      model.constructs;
  PARETO_RETURN_IF_ERROR(CheckSemicontinuous(model));
  for (int i = 0; i < indicators.size(); ++i) {
    PARETO_RETURN_IF_ERROR(
        At("constructs.indicators", i,
           Named(indicators[i].constraint.name,
                 CheckIndicator(indicators[i], model, terms))));
  }
  for (int i = 0; i < sets.size(); ++i) {
    PARETO_RETURN_IF_ERROR(At("constructs.sets", i,
                              Named(sets[i].name, CheckSet(sets[i], terms))));
  }
  for (int i = 0; i < functions.size(); ++i) {
    PARETO_RETURN_IF_ERROR(
        At("constructs.functions", i,
           Named(functions[i].name, CheckFunction(functions[i], model))));
  }
  for (int i = 0; i < piecewise_terms.size(); ++i) {
    PARETO_RETURN_IF_ERROR(At("constructs.piecewise_terms", i,
                              CheckPiecewiseTerm(piecewise_terms[i], model)));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ValidateModel(const Model& model) {
  if (model.objectives.empty() || model.objectives.size() > kMaxObjectives) {
    return Invalid("objectives has ", model.objectives.size(),
                   " entries; a model needs from 1 to ", kMaxObjectives);
  }
  PARETO_RETURN_IF_ERROR(CheckVariables(model));
  TermChecker terms(model.variables.size());
  for (int k = 0; k < model.objectives.size(); ++k) {
    PARETO_RETURN_IF_ERROR(
        At("objectives", k, CheckObjective(model.objectives[k], terms)));
  }
  for (int i = 0; i < model.constraints.size(); ++i) {
    PARETO_RETURN_IF_ERROR(
        At("constraints", i, CheckRow(model.constraints[i], terms)));
  }
  PARETO_RETURN_IF_ERROR(CheckConstructs(model, terms));
  return CheckCone(model);
}

std::string VariableName(const Model& model, int index) {
  const std::string& name = model.variables[index].name;
  return name.empty() ? absl::StrCat("x", index + 1) : name;
}

std::string ObjectiveName(const Model& model, int index) {
  const std::string& name = model.objectives[index].name;
  return name.empty() ? absl::StrCat("z", index + 1) : name;
}

}  // namespace pareto
