#include "pareto/front/find_front.h"

#include <sched.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "pareto/front/continuous/cone_front.h"
#include "pareto/front/continuous/cover_size.h"
#include "pareto/front/continuous/sliver_filter.h"
#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/discrete/discrete_front.h"
#include "pareto/front/discrete/point_relay.h"
#include "pareto/front/discrete/tie_filter.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/hand_over.h"
#include "pareto/front/method_choice.h"
#include "pareto/front/objective_bounds.h"
#include "pareto/front/outline/highs_front.h"
#include "pareto/front/outline/side_outline.h"
#include "pareto/front/papers/adaptive.h"
#include "pareto/front/papers/lupsa.h"
#include "pareto/model/invalid.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

constexpr int kMaxThreads = 256;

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

Model ToProblem(const Model& model) {
  Model problem = ToMinimization(model);
  if (!IsContinuous(problem)) DropFixedTerms(problem);
  return problem;
}

Model WidenedProblem(const Model& model, const SolveOptions& options) {
  Model problem = ToProblem(Widened(model));
  std::ranges::move(ObjectiveBoundRows(model, options.objective_bounds),
                    std::back_inserter(problem.constraints));
  return problem;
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

bool BoundsBetterSide(const Model& model,
                      const std::vector<ObjectiveBound>& bounds) {
  for (int k = 0; k < bounds.size(); ++k) {
    const bool is_maximized = model.objectives[k].sense == Sense::kMaximize;
    if (is_maximized ? bounds[k].upper < kHugeValue
                     : bounds[k].lower > -kHugeValue) {
      return true;
    }
  }
  return false;
}

// The options, checked and filled in.
struct Plan {
  Coverage coverage = Coverage::kAllPoints;
  Method method;
  DiscreteOptions discrete;
  std::vector<double> epsilon;
  // 0 unless it is used. It makes a cover of a front with integer variables.
  double mip_gap = 0;
  // Whether any nondominated point would be a part of the answer.
  bool wants_any_point = true;
};

bool MayUseHighs(const Method& method) {
  return method.engine == Engine::kAuto || method.engine == Engine::kHighs;
}

// A gap only allows less exact answers, so most ways of solving ignore it.
bool UsesGap(const Model& problem, const SolveOptions& options,
             const Plan& plan) {
  return options.mip_gap > 0 && !options.all_solutions &&
         !options.weakly_efficient && plan.wants_any_point &&
         AllowanceForCover(problem, plan.method.engine, options.mip_gap)
                 .at_first < kInfinity;
}

// Also gives `problem` the rows that bound its objectives.
absl::StatusOr<Plan> MakePlan(const Model& model, const Noise& noise,
                              const SolveOptions& options, Model& problem) {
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
  if (!(options.mip_gap >= 0 && options.mip_gap <= 1)) {
    return Invalid("mip_gap is ", options.mip_gap, "; it must be from 0 to 1");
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
  plan.wants_any_point = options.shard_count == 1 &&
                         !BoundsBetterSide(model, options.objective_bounds);
  if (UsesGap(problem, options, plan)) {
    plan.mip_gap = options.mip_gap;
    if (plan.coverage == Coverage::kAllPoints)
      plan.coverage = Coverage::kWithinSteps;
  }
  PARETO_ASSIGN_OR_RETURN(
      plan.discrete.earlier,
      CheckEarlierWork(model,
                       noise.rows > 0 && !options.checkpoints.empty()
                           ? WidenedProblem(model, options)
                           : problem,
                       options));
  return plan;
}

// One run of the methods that a plan calls for.
class FrontRun {
 public:
  // The arguments must outlive the run.
  FrontRun(const Model& model, const Model& problem,
           const SolveOptions& options, const Plan& plan, FrontStream& stream)
      : model_(model),
        problem_(problem),
        options_(options),
        plan_(plan),
        stream_(stream),
        highs_(problem, plan.discrete.threads, stream) {}

  absl::StatusOr<Ending> Run() {
    PARETO_ASSIGN_OR_RETURN(const std::optional<Ending> ending,
                            IsContinuous(problem_) ? Continuous() : Integer());
    return *ending;
  }

 private:
  using MaybeEnding = outline::MaybeEnding;

  const Model& ExactProblem() {
    if (stream_.noise().rows == 0) return problem_;
    if (!widened_) widened_ = WidenedProblem(model_, options_);
    return *widened_;
  }

  // Runs an exact method, with candidates from HiGHS while it is slow.
  template <typename Method>
  MaybeEnding WithOutline(const Method& method) {
    std::jthread outline;
    if (options_.candidates && plan_.wants_any_point &&
        MayUseHighs(plan_.method) &&
        problem_.objectives.size() <= outline::kMaxObjectivesForPicture) {
      outline =
          outline::StartSideOutline(problem_, plan_.discrete.threads, stream_);
    }
    return method();
  }

  MaybeEnding Cover(const FrontMethod& exact) {
    Allowance allowance =
        AllowanceForCover(problem_, plan_.method.engine, plan_.mip_gap);
    // Once points have been streamed, the exact engines cannot start again.
    if (allowance.at_first < kInfinity && !highs_.IsUsable()) allowance = {};
    return HandOver(
        allowance,  // Within an allowance, the exact engines either stream
                    // points or end soon.
        [&] { return stream_.limits_work() ? exact() : WithOutline(exact); },
        [&] { return highs_.Cover(plan_.discrete.steps, plan_.mip_gap); },
        stream_);
  }

  // Within an allowance, it is the hand-over that brings in HiGHS.
  DiscreteOptions DiscretePlan() const {
    DiscreteOptions discrete = plan_.discrete;
    if (stream_.limits_work()) discrete.engine = Engine::kExact;
    return discrete;
  }

  MaybeEnding Continuous() {
    if (plan_.method.algorithm == Algorithm::kAdaptive) return Adaptive();
    const std::vector<double>& steps = plan_.discrete.steps;
    if (!steps.empty() && std::ranges::min(steps) > 0 && !options_.facets &&
        plan_.method.algorithm != Algorithm::kVertices) {
      MaybeEnding ending = Cover([&]() -> MaybeEnding {
        PARETO_ASSIGN_OR_RETURN(
            const double size,
            EstimateCoverSize(ExactProblem(), steps, stream_.stop()));
        if (size > kLargestPointCover) return std::nullopt;
        return FindDiscreteFront(ExactProblem(), DiscretePlan(), stream_);
      });
      if (!ending.ok() || ending->has_value()) return ending;
    }
    if (!steps.empty()) stream_.NoteSteps(steps, /*blended=*/true);
    const VertexOptions vertices{.steps = steps,
                                 .facets = options_.facets,
                                 .threads = plan_.discrete.threads};
    return HandOver(
        AllowanceForVertices(problem_, stream_.noise(), plan_.method.engine),
        [&] {
          return WithOutline(
              [&] { return FindVertices(ExactProblem(), vertices, stream_); });
        },
        [&] { return highs_.Vertices(vertices); }, stream_);
  }

  MaybeEnding Adaptive() {
    const AdaptiveOptions adaptive{
        .all_solutions = options_.all_solutions,
        .weakly_efficient = options_.weakly_efficient,
        .epsilon = plan_.epsilon};
    std::optional<SliverFilter> filter;
    if (LargestNoise(stream_.noise()) > 0 && !adaptive.weakly_efficient) {
      filter.emplace(ExactProblem(), adaptive.all_solutions, stream_);
    }
    return FindByAdaptiveMethod(ExactProblem(), adaptive, stream_);
  }

  MaybeEnding Integer() {
    if (plan_.coverage == Coverage::kAllPoints) {
      return WithOutline([&] { return WholeIntegerFront(); });
    }
    const FrontMethod exact = [&]() -> MaybeEnding {
      if (plan_.method.algorithm != Algorithm::kDefault)
        stream_.NoteMethod(plan_.method.name);
      if (!plan_.discrete.steps.empty() || !HasDiscreteObjectives(problem_)) {
        return FindDiscreteFront(ExactProblem(), DiscretePlan(), stream_);
      }
      // Only the gap has made it a cover, and this one has the finest steps.
      std::vector<double> spacings;
      spacings.reserve(problem_.objectives.size());
      for (const Objective& objective : problem_.objectives) {
        spacings.push_back(
            NearestDouble(*ValueSpacing(problem_, objective.terms)));
      }
      stream_.NoteSteps(spacings, /*blended=*/false);
      return WholeIntegerFront();
    };
    const bool keeps_every_value =
        std::ranges::count(plan_.discrete.steps, 0) > 0 && plan_.mip_gap == 0;
    return keeps_every_value ? WithOutline(exact) : Cover(exact);
  }

  absl::StatusOr<Ending> WholeIntegerFront() {
    const Model& problem = ExactProblem();
    const Method& method = plan_.method;
    const bool is_lupsa = method.algorithm == Algorithm::kLupsa;
    if (method.algorithm != Algorithm::kDefault)
      stream_.NoteMethod(method.name);
    const bool has_ties = !stream_.noise().objectives.empty();
    // Lupsa's method lists the solutions of each point itself, but knows no
    // ties.
    const bool lists_itself = options_.all_solutions && is_lupsa && !has_ties;
    std::optional<PointRelay> relay;
    if (options_.all_solutions || options_.weakly_efficient ||
        !options_.objective_bounds.empty()) {
      relay.emplace(model_, problem, options_,
                    options_.all_solutions && !lists_itself, stream_);
    }
    DiscreteOptions discrete = DiscretePlan();
    std::optional<TieFilter> ties;
    if (has_ties) {
      discrete.ties = &ties.emplace(problem, options_.all_solutions, stream_);
      if (relay) relay->SetTies(ties->widths());
    }
    PARETO_ASSIGN_OR_RETURN(
        const Ending ending,
        is_lupsa ? FindByLupsa(problem, lists_itself, stream_)
                 : FindDiscreteFront(problem, discrete, stream_));
    if (relay && options_.weakly_efficient &&
        ending.outcome == Outcome::kComplete) {
      PARETO_RETURN_IF_ERROR(relay->AddWeakPoints(method.engine));
    }
    return ending;
  }

  const Model& model_;
  const Model& problem_;
  const SolveOptions& options_;
  const Plan& plan_;
  FrontStream& stream_;
  std::optional<Model> widened_;
  outline::HighsFront highs_;
};

}  // namespace

absl::StatusOr<Summary> FindFront(const Model& model, const Noise& noise,
                                  const SolveOptions& options,
                                  FrontSink& sink) {
  Model problem = ToProblem(model);
  PARETO_ASSIGN_OR_RETURN(const Plan plan,
                          MakePlan(model, noise, options, problem));
  if (!model.cone.generators.empty()) {
    return SolveUnderCone(
        model, noise.rows > 0 ? WidenedProblem(model, options) : problem, noise,
        options, plan.discrete.threads, sink);
  }
  const bool has_bounds = problem.constraints.size() > model.constraints.size();
  FrontStream stream(model, options, plan.coverage, sink, noise);
  Summary summary =
      stream.Finish(FrontRun(model, problem, options, plan, stream).Run());
  if (has_bounds && summary.outcome == Outcome::kInfeasible) {
    summary.detail += " and the bounds on the objectives";
  }
  return summary;
}

}  // namespace pareto
