#include "pareto/front/continuous/cone_front.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/front/continuous/cone_axes.h"
#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/method_choice.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

absl::Status CheckFit(const Model& problem, const SolveOptions& options) {
  const std::pair<bool, const char*> misfits[] = {
      {!IsContinuous(problem), "integer variables"},
      {std::ranges::count(options.steps, 0) < options.steps.size(), "steps"},
      {options.facets, "facets"},
      {options.all_solutions, "all_solutions"},
      {options.weakly_efficient, "weakly_efficient"},
      {!options.epsilon.empty(), "epsilon"},
      {!options.objective_bounds.empty(), "bounds on objectives"},
      {options.method == "adaptive", "the method \"adaptive\""}};
  for (const auto& [is_given, what] : misfits) {
    if (!is_given) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        "the model has an ordering cone, which cannot be combined with ",
        what));
  }
  return absl::OkStatus();
}

// The search reports each ray by the variables that move along it, and the
// cone's own rays have none. They are given this one, which is otherwise 0.
int Marker(const Model& model) { return model.variables.size(); }

Model WithMarker(Model model) {
  model.objectives[0].terms.push_back({Marker(model), 1});
  model.variables.push_back({.upper = 0});
  return model;
}

// Passes on all but the cone's own rays, which are no part of the front.
class WithoutConeRays : public FrontSink {
 public:
  WithoutConeRays(int marker, FrontSink& sink) : marker_(marker), sink_(sink) {}

  bool OnStart(Coverage coverage) override { return sink_.OnStart(coverage); }
  bool OnPoint(const Point& point) override { return sink_.OnPoint(point); }
  bool OnNotes(const Summary& notes) override { return sink_.OnNotes(notes); }
  bool OnProgress(const Progress& progress) override {
    return sink_.OnProgress(progress);
  }
  bool OnDirection(const Direction& direction) override {
    if (direction.variables.back().variable == marker_) return true;
    ++directions_;
    return sink_.OnDirection(direction);
  }

  int64_t directions() const { return directions_; }

 private:
  const int marker_;
  FrontSink& sink_;
  int64_t directions_ = 0;
};

// Has an objective for each axis.
class ConeLp : public WeightedSumLp {
 public:
  ConeLp(const Model& problem, const Noise& noise, const ConeAxes& cone)
      : lp_(MakeWeightedSumLp(problem, noise)),
        cone_(cone),
        marker_({{Marker(problem), 1}}) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    Integer change;
    for (const Homogeneous& ray : cone_.rays) {
      ComputeSlack(ray, weights, change);
      is_on_cone_ = change < 0;
      if (is_on_cone_) return Answer{LpStatus::kUnbounded, ray};
    }
    return OnAxes(lp_->Minimize(cone_.Combine(weights), stop));
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    std::vector<Homogeneous> sums;
    sums.reserve(in_order.size());
    for (const Homogeneous& weights : in_order) {
      sums.push_back(cone_.Combine(weights));
    }
    return OnAxes(lp_->BreakTies(sums, stop));
  }

  const ExactVector& Preimage() override {
    return is_on_cone_ ? marker_ : lp_->Preimage();
  }

 private:
  absl::StatusOr<Answer> OnAxes(absl::StatusOr<Answer> answer) const {
    if (!answer.ok() || answer->status == LpStatus::kInfeasible) return answer;
    Answer result = {.status = answer->status};
    for (const std::vector<Integer>& axis : cone_.axes) {
      ComputeSlack(axis, answer->image, result.image.emplace_back());
      if (answer->errors.empty()) continue;
      double& error = result.errors.emplace_back();
      for (int k = 0; k < axis.size(); ++k) {
        error += std::abs(axis[k].get_d()) * answer->errors[k];
      }
      if (!std::isfinite(error)) {
        return absl::InternalError("the cone's numbers are too far apart");
      }
    }
    result.image.push_back(answer->image.back());
    return result;
  }

  const std::unique_ptr<WeightedSumLp> lp_;
  const ConeAxes& cone_;
  const ExactVector marker_;
  bool is_on_cone_ = false;  // Whether the last answer was one of its rays.
};

// The search itself reads only the number of a problem's objectives, and
// whether the variables' bounds limit them. This one promises no limits.
Model OpenProblem(int objectives) {
  return {.variables = {{.lower = -kInfinity}},
          .objectives = std::vector(objectives, Objective{.terms = {{0, 1}}})};
}

}  // namespace

absl::StatusOr<Summary> SolveUnderCone(const Model& model, const Model& problem,
                                       const Noise& noise,
                                       const SolveOptions& options, int threads,
                                       FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(CheckFit(problem, options));
  PARETO_ASSIGN_OR_RETURN(const ConeAxes cone, FindConeAxes(model.cone));
  const Model marked = WithMarker(model);
  WithoutConeRays filter(Marker(model), sink);
  FrontStream stream(marked, options, Coverage::kVertices, filter, noise);
  absl::StatusOr<Ending> ending = FindVertices(
      OpenProblem(cone.axes.size()), {.threads = threads},
      [&] { return std::make_unique<ConeLp>(problem, noise, cone); }, stream);
  // It is an axis that is unbounded, which need not be true of any objective.
  if (ending.ok()) ending->unbounded_objective = 0;
  Summary summary = stream.Finish(ending);
  summary.directions = filter.directions();
  if (summary.outcome == Outcome::kUnbounded) {
    summary.unbounded_objective.reset();
    summary.detail = "in the order of the cone, the front has no vertex";
  }
  return summary;
}

}  // namespace pareto
