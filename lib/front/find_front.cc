#include "pareto/front/find_front.h"

#include <sched.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/continuous/cone_front.h"
#include "pareto/front/continuous/cover_size.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/discrete/discrete_front.h"
#include "pareto/front/discrete/point_relay.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/method_choice.h"
#include "pareto/front/objective_bounds.h"
#include "pareto/front/papers/adaptive.h"
#include "pareto/front/papers/lupsa.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr int kMaxThreads = 256;

// Past this many points, a continuous front is covered by blends instead.
constexpr double kLargestPointCover = 5000;

template <typename... Parts>
absl::Status Invalid(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

// Returns one entry for each objective, or none if none was given.
absl::StatusOr<std::vector<double>> ParseMargins(const char* field,
                                                 std::vector<double> margins,
                                                 int num_objectives) {
  for (int k = 0; k < margins.size(); ++k) {
    if (!(margins[k] >= 0 && margins[k] < kHugeValue)) {
      return Invalid(field, "[", k, "] is ", margins[k],
                     "; it must be 0 or more, and below 1e20");
    }
  }
  if (margins.size() == 1) margins.assign(num_objectives, double{margins[0]});
  if (!margins.empty() && margins.size() != num_objectives) {
    return Invalid(field, " has ", margins.size(),
                   " entries, but the model has ", num_objectives,
                   " objectives; give one for each, or one for all");
  }
  return margins;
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
  return HasDiscreteObjectives(problem) ? Coverage::kAllPoints
                                        : Coverage::kWithinSteps;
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

// The options, checked and filled in.
struct Plan {
  Coverage coverage = Coverage::kAllPoints;
  Method method;
  DiscreteOptions discrete;
  std::vector<double> epsilon;
};

// Also gives `problem` the rows that bound its objectives.
absl::StatusOr<Plan> MakePlan(const Model& model, const SolveOptions& options,
                              Model& problem) {
  const int size = model.objectives.size();
  Plan plan;
  std::vector<double>& steps = plan.discrete.steps;
  PARETO_ASSIGN_OR_RETURN(steps, ParseMargins("steps", options.steps, size));
  // Zeros matter only where they ward off the default steps of a mixed model.
  if (std::ranges::count(steps, 0) == steps.size() &&
      CoverageOf(problem, false) != Coverage::kWithinSteps) {
    steps.clear();
  }
  PARETO_ASSIGN_OR_RETURN(plan.epsilon,
                          ParseMargins("epsilon", options.epsilon, size));
  PARETO_ASSIGN_OR_RETURN(plan.discrete.threads, ParseThreads(options.threads));
  if (!(options.time_limit_seconds >= 0)) {
    return Invalid("time_limit_seconds is ", options.time_limit_seconds,
                   "; it must be 0 or more");
  }
  plan.coverage = CoverageOf(problem, !steps.empty());
  PARETO_RETURN_IF_ERROR(
      CheckObjectiveBounds(model, options.objective_bounds, plan.coverage));
  for (Constraint& row : ObjectiveBoundRows(model, options.objective_bounds)) {
    problem.constraints.push_back(std::move(row));
  }
  PARETO_ASSIGN_OR_RETURN(plan.method,
                          ChooseMethod(problem, options, !steps.empty()));
  plan.discrete.engine = plan.method.engine;
  plan.discrete.search = plan.method.search;
  PARETO_RETURN_IF_ERROR(CheckShard(options, plan.coverage));
  plan.discrete.shard_index = options.shard_index;
  plan.discrete.shard_count = options.shard_count;
  plan.discrete.measures_gap =
      options.shard_count == 1 && options.objective_bounds.empty();
  PARETO_ASSIGN_OR_RETURN(plan.discrete.earlier,
                          CheckEarlierWork(model, problem, options));
  return plan;
}

absl::StatusOr<Ending> FindContinuousFront(const Model& problem,
                                           const SolveOptions& options,
                                           const Plan& plan,
                                           FrontStream& stream) {
  if (plan.method.algorithm == Algorithm::kAdaptive) {
    return FindByAdaptiveMethod(problem,
                                {.all_solutions = options.all_solutions,
                                 .weakly_efficient = options.weakly_efficient,
                                 .epsilon = plan.epsilon},
                                stream);
  }
  const std::vector<double>& steps = plan.discrete.steps;
  if (!steps.empty() && !options.facets &&
      plan.method.algorithm != Algorithm::kVertices) {
    PARETO_ASSIGN_OR_RETURN(const double size,
                            EstimateCoverSize(problem, steps, stream.stop()));
    if (size <= kLargestPointCover) {
      return FindDiscreteFront(problem, plan.discrete, stream);
    }
  }
  if (!steps.empty()) stream.NoteSteps(steps, /*blended=*/true);
  return FindVertices(problem,
                      {.steps = steps,
                       .facets = options.facets,
                       .threads = plan.discrete.threads},
                      stream);
}

absl::StatusOr<Ending> FindIntegerFront(const Model& model, Model problem,
                                        const SolveOptions& options,
                                        const Plan& plan, FrontStream& stream) {
  const Method& method = plan.method;
  const bool is_lupsa = method.algorithm == Algorithm::kLupsa;
  if (method.algorithm != Algorithm::kDefault) stream.NoteMethod(method.name);
  std::optional<PointRelay> relay;
  if (plan.coverage == Coverage::kAllPoints &&
      (options.all_solutions || options.weakly_efficient ||
       !options.objective_bounds.empty())) {
    // Lupsa's method lists the solutions of each point itself.
    relay.emplace(model, problem, options, options.all_solutions && !is_lupsa,
                  stream);
  }
  PARETO_ASSIGN_OR_RETURN(
      const Ending ending,
      is_lupsa ? FindByLupsa(std::move(problem), options.all_solutions, stream)
               : FindDiscreteFront(std::move(problem), plan.discrete, stream));
  if (relay && options.weakly_efficient &&
      ending.outcome == Outcome::kComplete) {
    PARETO_RETURN_IF_ERROR(relay->AddWeakPoints(method.engine));
  }
  return ending;
}

}  // namespace

absl::StatusOr<Summary> FindFront(const Model& model, const Noise& /*noise*/,
                                  const SolveOptions& options,
                                  FrontSink& sink) {
  Model problem = ToMinimization(model);
  if (!IsContinuous(problem)) DropFixedTerms(problem);
  PARETO_ASSIGN_OR_RETURN(const Plan plan, MakePlan(model, options, problem));
  if (!model.cone.generators.empty()) {
    return SolveUnderCone(model, problem, options, plan.discrete.threads, sink);
  }
  const bool has_bounds = problem.constraints.size() > model.constraints.size();
  FrontStream stream(model, options, plan.coverage, sink);
  const absl::StatusOr<Ending> ending =
      IsContinuous(problem)
          ? FindContinuousFront(problem, options, plan, stream)
          : FindIntegerFront(model, std::move(problem), options, plan, stream);
  Summary summary = stream.Finish(ending);
  if (has_bounds && summary.outcome == Outcome::kInfeasible) {
    summary.detail += " and the bounds on the objectives";
  }
  return summary;
}

}  // namespace pareto
