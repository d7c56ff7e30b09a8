#include "pareto/front/method_choice.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/front/papers/abbas_chaabane.h"
#include "pareto/front/papers/lokman_koksalan.h"
#include "pareto/front/papers/sylva_crema.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Of the methods that keep a dense tableau in exact arithmetic.
constexpr int64_t kMaxTableauEntries = 500'000;

constexpr Method kAdaptive = {"adaptive", Algorithm::kAdaptive};
constexpr Method kMethods[] = {
    {"auto", Algorithm::kDefault, Engine::kAuto},
    {"exact", Algorithm::kDefault, Engine::kExact},
    {"sparse", Algorithm::kDefault, Engine::kSparse},
    {"cbc", Algorithm::kDefault, Engine::kCbc},
    {"highs", Algorithm::kDefault, Engine::kHighs},
    {"vertices", Algorithm::kVertices},
    kAdaptive,
    {"lupsa", Algorithm::kLupsa},
    {"sylva-crema", Algorithm::kSylvaCrema, Engine::kExact, FindBySylvaCrema},
    {"lokman-koksalan-1", Algorithm::kLokmanKoksalan, Engine::kExact,
     FindByLokmanKoksalan1},
    {"lokman-koksalan-2", Algorithm::kLokmanKoksalan, Engine::kExact,
     FindByLokmanKoksalan2},
    {"abbas-chaabane", Algorithm::kAbbasChaabane, Engine::kExact,
     FindByAbbasChaabane},
};

absl::Status Misfit(const Method& method, const std::string& reason,
                    const char* instead) {
  return absl::InvalidArgumentError(absl::StrCat("method is \"", method.name,
                                                 "\", but ", reason, "; use \"",
                                                 instead, "\""));
}

absl::StatusOr<Method> FindMethod(const std::string& name) {
  if (name.empty()) return kMethods[0];
  for (const Method& method : kMethods) {
    if (name == method.name) return method;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "method is \"", absl::Utf8SafeCEscape(name.substr(0, 80)),
      "\"; it must be one of ", absl::StrJoin(MethodNames(), ", ")));
}

// The first option given that asks for more than one solution for each point.
std::string FurtherSolutions(const SolveOptions& options) {
  if (options.all_solutions) return "all_solutions";
  if (options.weakly_efficient) return "weakly_efficient";
  return options.epsilon.empty() ? "" : "epsilon";
}

absl::Status CheckOptions(const Model& problem, const SolveOptions& options,
                          bool has_steps) {
  const auto refuse = [](const auto&... parts) {
    return absl::InvalidArgumentError(absl::StrCat(parts...));
  };
  const bool is_continuous = IsContinuous(problem);
  if (options.facets && !is_continuous) {
    return refuse("facets were asked for, but only a model without integer ",
                  "variables has them");
  }
  if (!options.epsilon.empty() && !is_continuous) {
    return refuse("epsilon is for models without integer variables; to thin ",
                  "the front of this one, use steps");
  }
  if (!options.epsilon.empty() && options.weakly_efficient) {
    return refuse("epsilon cannot be combined with weakly_efficient");
  }
  if (options.weakly_efficient && options.shard_count > 1) {
    return refuse("weakly_efficient cannot be combined with shards");
  }
  const std::string further = FurtherSolutions(options);
  if (further.empty()) return absl::OkStatus();
  if (has_steps || options.facets) {
    return refuse(further, " cannot be combined with ",
                  has_steps ? "steps" : "facets");
  }
  if (!is_continuous && !HasDiscreteObjectives(problem)) {
    return refuse(further, " takes a model without integer variables, or one ",
                  "whose objectives use no others");
  }
  return absl::OkStatus();
}

bool IsFixed(const Variable& variable) {
  return variable.lower == variable.upper;
}

bool IsZeroOrOne(const Variable& variable) {
  return IsFixed(variable) ||
         (variable.is_integer && variable.lower >= 0 && variable.upper <= 1);
}

bool IsWhole(const Variable& variable) {
  return variable.is_integer ||
         (IsFixed(variable) && std::abs(variable.lower) < 0x1p53 &&
          variable.lower == std::trunc(variable.lower));
}

absl::Status CheckVariables(const Method& method, const Model& problem,
                            bool (*fits)(const Variable&), const char* kind) {
  const auto misfit = std::ranges::find_if_not(problem.variables, fits);
  if (misfit == problem.variables.end()) return absl::OkStatus();
  return Misfit(
      method,
      absl::StrCat("the variable ",
                   VariableName(problem, misfit - problem.variables.begin()),
                   " is not ", kind),
      "lokman-koksalan-2");
}

// The tableau has a column for each variable.
absl::Status CheckTableau(const Method& method, const Model& problem,
                          int64_t rows) {
  const int64_t entries = rows * problem.variables.size();
  if (entries <= kMaxTableauEntries) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      "the method \"", method.name, "\" would need a tableau of ", entries,
      " entries, and its limit is ", kMaxTableauEntries,
      "; use \"auto\" for one solution at each point of the front"));
}

absl::Status CheckContinuousFit(const Method& method, const Model& problem,
                                const SolveOptions& options, bool has_steps) {
  if (method.algorithm == Algorithm::kAdaptive) {
    if (has_steps) return Misfit(method, "it takes no steps", "auto");
    if (options.facets) return Misfit(method, "it finds no facets", "vertices");
    return CheckTableau(method, problem,
                        problem.constraints.size() + problem.objectives.size());
  }
  if (method.algorithm == Algorithm::kVertices) {
    const std::string further = FurtherSolutions(options);
    if (further.empty()) return absl::OkStatus();
    return Misfit(method, "it does not offer " + further, "adaptive");
  }
  if (method.algorithm == Algorithm::kDefault &&
      method.engine != Engine::kSparse && method.engine != Engine::kCbc) {
    return absl::OkStatus();
  }
  return Misfit(method, "the model has no integer variables", "auto");
}

// Presolve often shrinks a big-M into range.
bool SuitsOncePresolved(Model problem, Engine engine) {
  return !Presolve(problem) || SuitsEngine(problem, engine);
}

absl::Status CheckIntegerFit(const Method& method, const Model& problem,
                             bool has_steps) {
  const Algorithm algorithm = method.algorithm;
  if (algorithm == Algorithm::kVertices || algorithm == Algorithm::kAdaptive) {
    return Misfit(method, "the model has integer variables", "auto");
  }
  if (method.engine == Engine::kCbc &&
      !SuitsOncePresolved(problem, method.engine)) {
    return Misfit(
        method,
        "the model's numbers are outside the range where CBC is reliable",
        "auto");
  }
  if (algorithm == Algorithm::kDefault) return absl::OkStatus();
  if (!HasDiscreteObjectives(problem)) {
    return Misfit(method, "an objective has a continuous variable", "auto");
  }
  if (algorithm != Algorithm::kLupsa &&
      algorithm != Algorithm::kAbbasChaabane) {
    return absl::OkStatus();
  }
  if (has_steps) return Misfit(method, "it takes no steps", "sylva-crema");
  if (algorithm == Algorithm::kLupsa) {
    return CheckVariables(method, problem, IsZeroOrOne, "binary");
  }
  PARETO_RETURN_IF_ERROR(
      CheckVariables(method, problem, IsWhole, "an integer"));
  return CheckTableau(
      method, problem,
      2 * (problem.constraints.size() + problem.variables.size()));
}

absl::Status CheckSplitRun(const Method& method, const SolveOptions& options) {
  if (method.algorithm == Algorithm::kDefault ||
      method.algorithm == Algorithm::kVertices) {
    return absl::OkStatus();
  }
  if (options.shard_count > 1) {
    return Misfit(method, "it cannot be split into shards", "auto");
  }
  if (!options.known_points.empty() || !options.checkpoints.empty()) {
    return Misfit(method, "it cannot resume an earlier run", "auto");
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<std::string> MethodNames() {
  std::vector<std::string> names;
  for (const Method& method : kMethods) names.emplace_back(method.name);
  return names;
}

bool IsContinuous(const Model& problem) {
  return std::ranges::none_of(problem.variables, &Variable::is_integer);
}

bool HasDiscreteObjectives(const Model& problem) {
  return std::ranges::all_of(problem.objectives, [&](const Objective& row) {
    return ValueSpacing(problem, row.terms).has_value();
  });
}

absl::StatusOr<Method> ChooseMethod(const Model& problem,
                                    const SolveOptions& options,
                                    bool has_steps) {
  PARETO_ASSIGN_OR_RETURN(const Method method, FindMethod(options.method));
  PARETO_RETURN_IF_ERROR(CheckOptions(problem, options, has_steps));
  PARETO_RETURN_IF_ERROR(
      IsContinuous(problem)
          ? CheckContinuousFit(method, problem, options, has_steps)
          : CheckIntegerFit(method, problem, has_steps));
  PARETO_RETURN_IF_ERROR(CheckSplitRun(method, options));
  if (!IsContinuous(problem) || FurtherSolutions(options).empty())
    return method;
  // Only the walk meets a continuous problem's further solutions.
  PARETO_RETURN_IF_ERROR(
      CheckContinuousFit(kAdaptive, problem, options, has_steps));
  return kAdaptive;
}

}  // namespace pareto
