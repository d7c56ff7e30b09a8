#include <cmath>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "pareto/model/model.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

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

class TermChecker {
 public:
  explicit TermChecker(int num_variables) : last_list_(num_variables, 0) {}

  absl::Status Check(const std::vector<Term>& terms) {
    ++list_;
    for (int t = 0; t < terms.size(); ++t) {
      PARETO_RETURN_IF_ERROR(At("terms", t, CheckTerm(terms[t])));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status CheckTerm(const Term& term) {
    if (term.variable < 0 || term.variable >= last_list_.size()) {
      return Invalid("variable is ", term.variable, "; the model has ",
                     last_list_.size(), " variables, counted from 0");
    }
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
    const Constraint& row = model.constraints[i];
    PARETO_RETURN_IF_ERROR(At("constraints", i, terms.Check(row.terms)));
    PARETO_RETURN_IF_ERROR(
        At("constraints", i, CheckBounds(row.lower, row.upper)));
  }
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
