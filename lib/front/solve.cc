#include "pareto/front/solve.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/front/cover_size.h"
#include "pareto/front/discrete_front.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/vertex_front.h"
#include "pareto/mip/cbc_solver.h"
#include "pareto/mip/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr int kMaxThreads = 256;

// Past this many points, a continuous front is covered by blends instead.
constexpr double kLargestPointCover = 5000;

struct Method {
  const char* name;
  Engine engine;
};

constexpr char kVertices[] = "vertices";
constexpr Method kMethods[] = {
    {"auto", Engine::kAuto},     {"exact", Engine::kExact},
    {"sparse", Engine::kSparse}, {"cbc", Engine::kCbc},
    {kVertices, Engine::kAuto},
};

template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

absl::StatusOr<Engine> ParseMethod(const std::string& method) {
  if (method.empty()) return Engine::kAuto;
  for (const auto& [name, engine] : kMethods) {
    if (method == name) return engine;
  }
  return Invalid("method is \"", absl::Utf8SafeCEscape(method.substr(0, 80)),
                 "\"; it must be one of ", absl::StrJoin(MethodNames(), ", "));
}

// Returns one step for each objective, or none if all are 0.
absl::StatusOr<std::vector<double>> ParseSteps(std::vector<double> steps,
                                               int num_objectives) {
  for (int k = 0; k < steps.size(); ++k) {
    if (!(steps[k] >= 0 && steps[k] < kHugeValue)) {
      return Invalid("steps[", k, "] is ", steps[k],
                     "; it must be 0 or more, and below 1e20");
    }
  }
  if (steps.size() == 1) steps.assign(num_objectives, double{steps[0]});
  if (!steps.empty() && steps.size() != num_objectives) {
    return Invalid("steps has ", steps.size(), " entries, but the model has ",
                   num_objectives,
                   " objectives; give one for each, or one for all");
  }
  if (std::ranges::count(steps, 0) == steps.size()) steps.clear();
  return steps;
}

absl::StatusOr<int> ParseThreads(int threads) {
  if (threads < 0 || threads > kMaxThreads) {
    return Invalid("threads is ", threads, "; it must be from 0 to ",
                   kMaxThreads);
  }
  if (threads > 0) return threads;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return std::clamp(CPU_COUNT(&allowed), 1, kMaxThreads);
}

bool IsContinuous(const Model& problem) {
  return std::ranges::none_of(problem.variables, &Variable::is_integer);
}

// Some programs write an objective's constant as a continuous variable that is
// fixed. It shifts the front, and does not make the objective continuous.
void DropFixedTerms(Model& problem) {
  for (Objective& objective : problem.objectives) {
    std::erase_if(objective.terms, [&](const Term& term) {
      const Variable& variable = problem.variables[term.variable];
      return variable.lower == variable.upper;
    });
  }
}

Coverage CoverageOf(const Model& problem, bool has_steps) {
  if (has_steps) return Coverage::kWithinSteps;
  if (IsContinuous(problem)) return Coverage::kVertices;
  const auto is_discrete = [&](const Objective& objective) {
    return ValueSpacing(problem, objective.terms).has_value();
  };
  return std::ranges::all_of(problem.objectives, is_discrete)
             ? Coverage::kAllPoints
             : Coverage::kWithinSteps;
}

// Presolve often shrinks a big-M into range.
bool SuitsCbcOncePresolved(Model problem) {
  return !Presolve(problem) || SuitsCbc(problem);
}

absl::Status CheckFit(const Model& problem, const SolveOptions& options,
                      const DiscreteOptions& plan) {
  if (IsContinuous(problem)) {
    if (plan.engine == Engine::kSparse || plan.engine == Engine::kCbc) {
      return Invalid(
          "method is \"", options.method,
          "\", but the model has no integer variables; use \"auto\"");
    }
    return absl::OkStatus();
  }
  if (options.method == kVertices) {
    return Invalid(
        "method is \"vertices\", but the model has integer "
        "variables; use \"auto\"");
  }
  if (options.facets) {
    return Invalid(
        "facets were asked for, but only a model without integer "
        "variables has them");
  }
  if (plan.engine == Engine::kCbc && !SuitsCbcOncePresolved(problem)) {
    return Invalid(
        "method is \"cbc\", but the model's numbers are outside the "
        "range where CBC is reliable; use \"auto\"");
  }
  return absl::OkStatus();
}

absl::Status CheckShard(const SolveOptions& options, Coverage coverage) {
  if (options.shard_count < 1 || options.shard_count > kMaxShards) {
    return Invalid("shard_count is ", options.shard_count,
                   "; it must be from 1 to ", kMaxShards);
  }
  if (options.shard_index < 0 || options.shard_index >= options.shard_count) {
    return Invalid("shard_index is ", options.shard_index,
                   "; it must be from 0 to ", options.shard_count - 1);
  }
  if (options.shard_count > 1 && coverage != Coverage::kAllPoints) {
    return Invalid(
        "a shard was asked for, but that takes objectives on integer "
        "variables only, and no steps");
  }
  return absl::OkStatus();
}

absl::StatusOr<Ending> FindContinuousFront(Model problem,
                                           const SolveOptions& options,
                                           const DiscreteOptions& plan,
                                           FrontStream& stream) {
  if (!plan.steps.empty() && !options.facets && options.method != kVertices) {
    PARETO_ASSIGN_OR_RETURN(
        const double size,
        EstimateCoverSize(problem, plan.steps, stream.stop()));
    if (size <= kLargestPointCover) {
      return FindDiscreteFront(std::move(problem), plan, stream);
    }
  }
  if (!plan.steps.empty()) stream.NoteSteps(plan.steps, /*blended=*/true);
  return FindVertices(
      problem,
      {.steps = plan.steps, .facets = options.facets, .threads = plan.threads},
      stream);
}

}  // namespace

std::vector<std::string> MethodNames() {
  std::vector<std::string> names;
  for (const auto& [name, engine] : kMethods) names.emplace_back(name);
  return names;
}

absl::StatusOr<Summary> Solve(const Model& model, const SolveOptions& options,
                              FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(ValidateModel(model));
  DiscreteOptions plan;
  PARETO_ASSIGN_OR_RETURN(plan.engine, ParseMethod(options.method));
  PARETO_ASSIGN_OR_RETURN(plan.steps,
                          ParseSteps(options.steps, model.objectives.size()));
  PARETO_ASSIGN_OR_RETURN(plan.threads, ParseThreads(options.threads));
  if (!(options.time_limit_seconds >= 0)) {
    return Invalid("time_limit_seconds is ", options.time_limit_seconds,
                   "; it must be 0 or more");
  }
  Model problem = ToMinimization(model);
  if (!IsContinuous(problem)) DropFixedTerms(problem);
  PARETO_RETURN_IF_ERROR(CheckFit(problem, options, plan));
  const Coverage coverage = CoverageOf(problem, !plan.steps.empty());
  PARETO_RETURN_IF_ERROR(CheckShard(options, coverage));
  plan.shard_index = options.shard_index;
  plan.shard_count = options.shard_count;
  PARETO_ASSIGN_OR_RETURN(plan.earlier,
                          CheckEarlierWork(model, problem, options));
  FrontStream stream(model, options, coverage, sink);
  return stream.Finish(
      IsContinuous(problem)
          ? FindContinuousFront(std::move(problem), options, plan, stream)
          : FindDiscreteFront(std::move(problem), plan, stream));
}

}  // namespace pareto
