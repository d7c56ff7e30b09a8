#include "pareto/front/cone_front.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/front/dual_cone.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/method_choice.h"
#include "pareto/front/vertex_front.h"
#include "pareto/front/weighted_sum_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

using Faces = std::vector<std::vector<Integer>>;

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

// Has an objective for each face of the cone.
class ConeLp : public WeightedSumLp {
 public:
  ConeLp(const Model& problem, const Faces& faces)
      : lp_(MakeWeightedSumLp(problem)), faces_(faces) {}

  absl::StatusOr<Answer> Minimize(const Homogeneous& weights,
                                  const StopSignal& stop) override {
    return OnFaces(lp_->Minimize(OnObjectives(weights), stop));
  }

  absl::StatusOr<Answer> BreakTies(const std::vector<Homogeneous>& in_order,
                                   const StopSignal& stop) override {
    std::vector<Homogeneous> sums;
    sums.reserve(in_order.size());
    for (const Homogeneous& weights : in_order) {
      sums.push_back(OnObjectives(weights));
    }
    return OnFaces(lp_->BreakTies(sums, stop));
  }

  const ExactVector& Preimage() override { return lp_->Preimage(); }

 private:
  Homogeneous OnObjectives(const Homogeneous& weights) const {
    Homogeneous sum(faces_[0].size() + 1);
    for (int f = 0; f < faces_.size(); ++f) {
      for (int k = 0; k < faces_[f].size(); ++k) {
        sum[k] += weights[f] * faces_[f][k];
      }
    }
    return sum;
  }

  absl::StatusOr<Answer> OnFaces(absl::StatusOr<Answer> answer) const {
    if (!answer.ok() || answer->status == LpStatus::kInfeasible) return answer;
    Answer lifted = {.status = answer->status};
    for (const std::vector<Integer>& face : faces_) {
      ComputeSlack(face, answer->image, lifted.image.emplace_back());
      if (answer->errors.empty()) continue;
      double& error = lifted.errors.emplace_back();
      for (int k = 0; k < face.size(); ++k) {
        error += std::abs(face[k].get_d()) * answer->errors[k];
      }
      if (!std::isfinite(error)) {
        return absl::InternalError("the cone's numbers are too far apart");
      }
    }
    lifted.image.push_back(answer->image.back());
    return lifted;
  }

  const std::unique_ptr<WeightedSumLp> lp_;
  const Faces& faces_;
};

// All that the search itself reads of a problem: the bounds, and the signs of
// the objectives' coefficients.
Model SignsOnFaces(const Model& problem, const Faces& faces) {
  Model signs = {.variables = problem.variables};
  for (const std::vector<Integer>& face : faces) {
    std::map<int, Rational> sums;
    for (int k = 0; k < face.size(); ++k) {
      for (const auto& [j, coefficient] : problem.objectives[k].terms) {
        sums[j] += face[k] * DecimalValue(coefficient);
      }
    }
    Objective& objective = signs.objectives.emplace_back();
    for (const auto& [j, sum] : sums) {
      if (sum != 0) objective.terms.push_back({j, sum > 0 ? 1.0 : -1.0});
    }
  }
  return signs;
}

}  // namespace

absl::StatusOr<Summary> SolveUnderCone(const Model& model, const Model& problem,
                                       const SolveOptions& options, int threads,
                                       FrontSink& sink) {
  PARETO_RETURN_IF_ERROR(CheckFit(problem, options));
  PARETO_ASSIGN_OR_RETURN(const Faces faces, DualGenerators(model.cone));
  FrontStream stream(model, options, Coverage::kVertices, sink);
  absl::StatusOr<Ending> ending = FindVertices(
      SignsOnFaces(problem, faces), {.threads = threads},
      [&] { return std::make_unique<ConeLp>(problem, faces); }, stream);
  // It is a face that is unbounded, which need not be true of any objective.
  if (ending.ok()) ending->unbounded_objective = 0;
  Summary summary = stream.Finish(ending);
  if (summary.outcome == Outcome::kUnbounded) {
    summary.unbounded_objective.reset();
    summary.detail = "in the order of the cone, the front has no vertex";
  }
  return summary;
}

}  // namespace pareto
