#include "pareto/io/stand_in_variables.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/strip.h"
#include "pareto/io/text/text.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr char kPyomoConstant[] = "ONE_VAR_CONSTANT";

bool IsNumbered(absl::string_view name, absl::string_view stem) {
  return absl::ConsumePrefix(&name, stem) && std::ranges::all_of(name, IsDigit);
}

// The value that a variable of this name has if it stands for a constant.
std::optional<double> ConstantValue(absl::string_view name) {
  if (name == kPyomoConstant || IsNumbered(name, kConstantStandIn)) return 1;
  if (name == "__dummy") return 0;
  return std::nullopt;
}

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

template <typename Visit>
void ForEachRow(Model& model, const Visit& visit) {
  for (Constraint& row : model.constraints) visit(row);
  for (Indicator& indicator : model.constructs.indicators) {
    visit(indicator.constraint);
  }
}

// Visits each mention of a variable outside the linear expressions.
template <typename Visit>
void ForEachOperand(Constructs& constructs, const Visit& visit) {
  for (int& variable : constructs.semicontinuous) visit(variable);
  for (Indicator& indicator : constructs.indicators) visit(indicator.variable);
  for (SpecialOrderedSet& set : constructs.sets) {
    for (Term& member : set.members) visit(member.variable);
  }
  for (FunctionConstraint& function : constructs.functions) {
    visit(function.result);
    for (int& variable : function.operands) visit(variable);
  }
  for (PiecewiseTerm& term : constructs.piecewise_terms) visit(term.variable);
}

template <typename Visit>
void ForEachMention(Model& model, const Visit& visit) {
  const auto visit_terms = [&visit](auto& owner) {
    for (Term& term : owner.terms) visit(term.variable);
  };
  std::ranges::for_each(model.objectives, visit_terms);
  ForEachRow(model, visit_terms);
  ForEachOperand(model.constructs, visit);
}

class Folder {
 public:
  Folder(Model& model, Source& source)
      : model_(model), source_(source), is_folded_(model.variables.size()) {}

  absl::Status FoldConstants(const std::vector<int>& candidates) {
    std::vector<bool> is_operand(model_.variables.size());
    ForEachOperand(model_.constructs, [&](int j) { is_operand[j] = true; });
    for (const int j : candidates) {
      const Variable& variable = model_.variables[j];
      const std::optional<double> value = ConstantValue(variable.name);
      if (!value || is_operand[j]) continue;
      if (variable.name == kPyomoConstant) AbsorbFixingRow(model_, j);
      is_folded_[j] = variable.lower == *value && variable.upper == *value;
    }
    absl::Status status;
    ForEachRow(model_, [&](Constraint& row) {
      for (const double shift : TakeConstants(row.terms)) {
        status.Update(source_.MoveConstant(shift, row, {}));
      }
    });
    for (Objective& objective : model_.objectives) {
      for (const double shift : TakeConstants(objective.terms)) {
        PARETO_ASSIGN_OR_RETURN(objective.constant,
                                source_.Add(objective.constant, shift, {}));
      }
    }
    return status;
  }

  // A stand-in is free, and is mentioned only as a function's result and as a
  // term of one objective.
  void FoldPiecewiseTerms() {
    std::vector<FunctionConstraint>& functions = model_.constructs.functions;
    if (functions.empty()) return;
    std::vector<int> mentions(model_.variables.size());
    ForEachMention(model_, [&](int j) { ++mentions[j]; });
    absl::flat_hash_map<int, int> objective_of;
    for (int k = 0; k < model_.objectives.size(); ++k) {
      for (const auto& [j, coefficient] : model_.objectives[k].terms) {
        const Variable& variable = model_.variables[j];
        if (IsNumbered(variable.name, kPiecewiseStandIn) && coefficient == 1 &&
            mentions[j] == 2 && !variable.is_integer &&
            variable.lower == -kInfinity && variable.upper == kInfinity) {
          objective_of[j] = k;
        }
      }
    }
    for (FunctionConstraint& function : functions) {
      const auto objective = objective_of.find(function.result);
      if (function.function != Function::kPiecewiseLinear ||
          objective == objective_of.end()) {
        continue;
      }
      is_folded_[function.result] = true;
      model_.constructs.piecewise_terms.push_back(
          {objective->second, function.operands[0],
           std::move(function.breakpoints)});
    }
    std::erase_if(functions, [&](const FunctionConstraint& function) {
      return is_folded_[function.result];
    });
    for (Objective& objective : model_.objectives) EraseFolded(objective.terms);
  }

  void RemoveFoldedVariables() {
    std::vector<int> new_index(model_.variables.size());
    int kept = 0;
    for (int j = 0; j < model_.variables.size(); ++j) {
      if (is_folded_[j]) continue;
      if (kept < j) model_.variables[kept] = std::move(model_.variables[j]);
      new_index[j] = kept++;
    }
    model_.variables.resize(kept);
    ForEachMention(model_, [&](int& j) { j = new_index[j]; });
  }

 private:
  void EraseFolded(std::vector<Term>& terms) const {
    std::erase_if(terms,
                  [&](const Term& term) { return is_folded_[term.variable]; });
  }

  // The variables are 0 or 1, so the products are exact.
  std::vector<double> TakeConstants(std::vector<Term>& terms) const {
    std::vector<double> constants;
    for (const auto& [j, coefficient] : terms) {
      if (!is_folded_[j]) continue;
      constants.push_back(coefficient * model_.variables[j].lower);
    }
    if (!constants.empty()) EraseFolded(terms);
    return constants;
  }

  Model& model_;
  Source& source_;
  std::vector<bool> is_folded_;
};

}  // namespace

bool IsStandInName(absl::string_view name) {
  return ConstantValue(name) || IsNumbered(name, kPiecewiseStandIn);
}

absl::Status FoldStandInVariables(Model& model, Source& source) {
  std::vector<int> candidates;
  for (int j = 0; j < model.variables.size(); ++j) {
    const Variable& variable = model.variables[j];
    if (!variable.is_integer && IsStandInName(variable.name)) {
      candidates.push_back(j);
    }
  }
  if (candidates.empty()) return absl::OkStatus();
  Folder folder(model, source);
  PARETO_RETURN_IF_ERROR(folder.FoldConstants(candidates));
  folder.FoldPiecewiseTerms();
  folder.RemoveFoldedVariables();
  return absl::OkStatus();
}

}  // namespace pareto::io
