#include "pareto/io/constant_variables.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr std::pair<absl::string_view, double> kConstantVariables[] = {
    {"ONE_VAR_CONSTANT", 1}, {"Constant", 1}, {"__dummy", 0}};

// Pyomo may fix its variable by a row. Moves that into the bounds.
void AbsorbFixingRow(Model& model, int index) {
  Variable& variable = model.variables[index];
  if (variable.lower > 1 || variable.upper < 1) return;
  const auto fixes_it = [index](const Constraint& row) {
    return row.name == "c_e_ONE_VAR_CONSTANT" && row.lower == 1 &&
           row.upper == 1 && row.terms.size() == 1 &&
           row.terms[0].variable == index && row.terms[0].coefficient == 1;
  };
  if (std::erase_if(model.constraints, fixes_it) > 0) {
    variable.lower = variable.upper = 1;
  }
}

// Returns the variable's coefficient, and renumbers the later variables.
double RemoveVariable(std::vector<Term>& terms, int index) {
  double coefficient = 0;
  int kept = 0;
  for (Term term : terms) {
    if (term.variable == index) {
      coefficient = term.coefficient;
      continue;
    }
    if (term.variable > index) --term.variable;
    terms[kept++] = term;
  }
  terms.resize(kept);
  return coefficient;
}

// `value` is 0 or 1, so products with it are exact.
absl::Status Fold(Model& model, int index, double value, Source& source) {
  model.variables.erase(model.variables.begin() + index);
  for (Objective& objective : model.objectives) {
    const double shift = value * RemoveVariable(objective.terms, index);
    PARETO_ASSIGN_OR_RETURN(objective.constant,
                            source.Add(objective.constant, shift, {}));
  }
  for (Constraint& row : model.constraints) {
    const double shift = value * RemoveVariable(row.terms, index);
    PARETO_RETURN_IF_ERROR(source.MoveConstant(shift, row, {}));
  }
  return absl::OkStatus();
}

}  // namespace

bool IsConstantVariableName(absl::string_view name) {
  return std::any_of(std::begin(kConstantVariables),
                     std::end(kConstantVariables),
                     [name](const auto& entry) { return entry.first == name; });
}

absl::Status FoldConstantVariables(Model& model, Source& source) {
  for (const auto& [name, value] : kConstantVariables) {
    const auto variable =
        std::find_if(model.variables.begin(), model.variables.end(),
                     [wanted = name](const Variable& other) {
                       return other.name == wanted;
                     });
    if (variable == model.variables.end() || variable->is_integer) continue;
    const int index = variable - model.variables.begin();
    AbsorbFixingRow(model, index);
    if (variable->lower == value && variable->upper == value) {
      PARETO_RETURN_IF_ERROR(Fold(model, index, value, source));
    }
  }
  return absl::OkStatus();
}

}  // namespace pareto::io
