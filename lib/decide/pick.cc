// One efficient solution, by stated preferences.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <map>
#include <string>
#include <utility>

#include "absl/strings/str_format.h"
#include "pareto/decide/questions.h"
#include "pareto/decide/scalarization.h"
#include "pareto/decide/subproblems.h"
#include "pareto/front/objective_bounds.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto::decide {
namespace {

// A weighted sum of objectives that is minimised before those of later levels.
// A level of one objective gives it the weight 1, so that its tolerances are in
// its own units.
using Level = std::vector<double>;

std::vector<Level> LevelsOf(const PickQuestion& question, const Model& model) {
  const int size = model.objectives.size();
  if (!question.weights.empty()) return {question.weights};
  std::vector<Level> levels;
  for (const int k : question.order) levels.emplace_back(size)[k] = 1;
  if (!levels.empty()) return levels;
  std::map<int, Level, std::greater<>> by_priority;
  for (int k = 0; k < size; ++k) {
    const Objective& objective = model.objectives[k];
    if (objective.weight == 0) continue;
    by_priority.try_emplace(objective.priority, size).first->second[k] =
        objective.weight;
  }
  for (auto& [priority, level] : by_priority) {
    if (std::ranges::count(level, 0) == size - 1) {
      *std::ranges::max_element(level) = 1;
    }
    levels.push_back(std::move(level));
  }
  return levels;
}

// How much of a level's best value may be given up: the most that any of its
// objectives allows. Both are in the problem's terms, which `unit` turns into
// the author's.
Rational Allowance(const PickQuestion& question, const Level& level,
                   const Rational& unit, const Rational& best,
                   const Inquiry& inquiry) {
  Rational stated_value = unit * best;
  double absolute = 0;
  double relative = 0;
  double error = 0;
  double noise = 0;
  for (int k = 0; k < level.size(); ++k) {
    if (level[k] == 0) continue;
    const Objective& objective = inquiry.model().objectives[k];
    const ObjectiveScale& scale = inquiry.restatement().scale(k);
    stated_value -= scale.Weight(level[k]).value * inquiry.ToMinimized(k, 0);
    absolute = std::max(absolute, MarginOf(question.absolute_tolerances, k,
                                           objective.absolute_tolerance));
    relative = std::max(relative, MarginOf(question.relative_tolerances, k,
                                           objective.relative_tolerance));
    error = scale.ErrorIn(absolute) +
            scale.ErrorIn(relative) * std::abs(stated_value.get_d());
    noise = std::max(noise, scale.noise);
  }
  const Rational allowance = std::max<Rational>(
      DecimalValue(std::min(absolute, kHugeValue)),
      DecimalValue(std::min(relative, kHugeValue)) * abs(stated_value));
  error += 2 * noise * allowance.get_d();
  return Estimate{allowance / unit, error / unit.get_d()}.Meant();
}

// A bound that was computed gives way by its own noise.
Limits LimitsOf(const std::vector<ObjectiveBound>& bounds,
                const Inquiry& inquiry) {
  Limits limits(inquiry.num_objectives());
  for (int k = 0; k < bounds.size(); ++k) {
    const bool is_maximized =
        inquiry.model().objectives[k].sense == Sense::kMaximize;
    const double worst = is_maximized ? bounds[k].lower : bounds[k].upper;
    if (std::abs(worst) >= kHugeValue) continue;
    const Estimate sum = inquiry.restatement().scale(k).SumAt(worst);
    const bool is_sure =
        sum.Meant() != sum.value && inquiry.noise().of_objective(k) == 0;
    limits[k] =
        inquiry.ToMinimized(k, worst) + Rational(is_sure ? 0 : sum.error);
  }
  return limits;
}

// The question's weights, each divided by its objective's range.
absl::StatusOr<std::vector<double>> ScaledWeights(const PickQuestion& question,
                                                  Inquiry& inquiry) {
  const int size = inquiry.num_objectives();
  const Limits limits = LimitsOf(question.objective_bounds, inquiry);
  Subproblems subproblems(inquiry.problem(), inquiry);
  std::vector<std::vector<double>> values(size);
  for (int k = 0; k < size; ++k) {
    PARETO_ASSIGN_OR_RETURN(Found best,
                            OrInfeasible(subproblems.Minimize(k, limits)));
    PARETO_ASSIGN_OR_RETURN(best, subproblems.Improve(best));
    const std::vector<double> point = inquiry.ToReported(best.point);
    for (int i = 0; i < size; ++i) values[i].push_back(point[i]);
  }
  std::vector<double> weights = question.weights;
  weights.resize(size, 1);
  for (int k = 0; k < size; ++k) {
    const auto [least, most] = std::ranges::minmax(values[k]);
    if (most > least) weights[k] /= most - least;
  }
  // Few digits keep the subproblems easy.
  const double largest = std::ranges::max(weights);
  for (double& weight : weights) {
    weight =
        std::strtod(absl::StrFormat("%.6g", weight / largest).c_str(), nullptr);
  }
  return weights;
}

// Loosens the earlier levels by their noise, if that gains something real.
absl::Status UseTies(int index, Subproblems& subproblems, Limits& limits,
                     Found& best) {
  const std::vector<Tie> ties = subproblems.TiesAt(best.solution);
  Limits loose = limits;
  for (int k = 0; k < loose.size(); ++k) {
    if (ExactBound& limit = loose[k]) *limit += ties[k].slack;
  }
  PARETO_ASSIGN_OR_RETURN(Found other,
                          Expect(subproblems.Minimize(index, loose)));
  if (other.point[index] < best.point[index] - ties[index].gain) {
    limits = std::move(loose);
    best = std::move(other);
  } else if (!HasContinuousVariable(
                 subproblems.problem(),
                 subproblems.problem().objectives[index].terms)) {
    limits = std::move(loose);
  }
  return absl::OkStatus();
}

absl::StatusOr<Found> PickByLevels(const PickQuestion& question,
                                   Inquiry& inquiry) {
  const std::vector<Level> levels = LevelsOf(question, inquiry.model());
  inquiry.stream().NoteMethod(levels.size() > 1 ? "lexicographic"
                                                : "weighted-sum");
  Model problem = inquiry.problem();
  std::vector<int> indices;
  std::vector<Rational> units;
  for (const Level& level : levels) {
    const int k = std::ranges::find(level, 1) - level.begin();
    if (k < level.size() && std::ranges::count(level, 0) == level.size() - 1) {
      indices.push_back(k);
      units.push_back(inquiry.restatement().scale(k).unit);
      continue;
    }
    const Multiples weights = inquiry.ToWeights(level);
    indices.push_back(AddWeightedSum(weights.multiples, problem));
    units.push_back(weights.unit);
    for (int i = 0; i < level.size(); ++i) {
      problem.objectives.back().constant -=
          weights.multiples[i] * inquiry.ToMinimized(i, 0).get_d();
    }
  }
  Limits bounds = LimitsOf(question.objective_bounds, inquiry);
  bounds.resize(problem.objectives.size());
  Limits limits = bounds;
  Subproblems subproblems(std::move(problem), inquiry);
  if (levels.empty()) return OrInfeasible(subproblems.FindNondominated(limits));
  Found best;
  for (int i = 0; i < levels.size(); ++i) {
    MaybeFound found = subproblems.Minimize(indices[i], limits);
    PARETO_ASSIGN_OR_RETURN(best, i == 0 ? OrInfeasible(std::move(found))
                                         : Expect(std::move(found)));
    if (i > 0 && inquiry.has_noise()) {
      PARETO_RETURN_IF_ERROR(UseTies(indices[i], subproblems, limits, best));
    }
    const Rational& value = best.point[indices[i]];
    Rational limit =
        value + Allowance(question, levels[i], units[i], value, inquiry);
    if (const ExactBound& bound = bounds[indices[i]]) {
      limit = std::clamp(*bound, value, limit);
    }
    limits[indices[i]] = limit;
  }
  // Tolerances, ties and zero weights can all leave it dominated.
  return subproblems.ImproveUnlessWithinGap(best);
}

absl::StatusOr<Found> PickNearest(const PickQuestion& question,
                                  Inquiry& inquiry) {
  inquiry.stream().NoteMethod("tchebycheff");
  std::vector<double> weights = question.weights;
  weights.resize(inquiry.num_objectives(), 1);
  return Projector(inquiry.ToWeights(weights).multiples, inquiry)
      .Project(question.reference);
}

absl::Status ValidateOrder(const std::vector<int>& order, const Model& model) {
  std::vector<bool> is_listed(model.objectives.size());
  for (const int k : order) {
    if (k < 0 || k >= is_listed.size()) {
      return Invalid("order names objective ", k, ", but the model has ",
                     is_listed.size(), " objectives, counted from 0");
    }
    if (is_listed[k]) {
      return Invalid("order names ", ObjectiveName(model, k), " twice");
    }
    is_listed[k] = true;
  }
  return absl::OkStatus();
}

absl::Status ValidateBounds(const PickQuestion& question, const Model& model) {
  const std::vector<ObjectiveBound>& bounds = question.objective_bounds;
  if (!bounds.empty() && !question.reference.empty()) {
    return Invalid("bounds on objectives cannot be combined with a reference");
  }
  PARETO_RETURN_IF_ERROR(
      CheckObjectiveBounds(model, bounds, Coverage::kAllPoints));
  for (int k = 0; k < bounds.size(); ++k) {
    const bool is_maximized = model.objectives[k].sense == Sense::kMaximize;
    if (std::abs(is_maximized ? bounds[k].upper : bounds[k].lower) >=
        kHugeValue)
      continue;
    return Invalid("a pick can only limit how bad an objective may be, so ",
                   ObjectiveName(model, k),
                   is_maximized
                       ? ", which is maximised, takes a lower bound only"
                       : ", which is minimised, takes an upper bound only");
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Validate(const PickQuestion& question,
                      const Restatement& restatement) {
  const Model& model = restatement.original();
  const bool has_one_level = !question.weights.empty() ||
                             !question.reference.empty() ||
                             question.scale_by_ranges;
  if (has_one_level && !question.order.empty()) {
    return Invalid(
        "an order cannot be combined with weights or a reference, nor be "
        "scaled by the ranges");
  }
  if (has_one_level && !(question.absolute_tolerances.empty() &&
                         question.relative_tolerances.empty())) {
    return Invalid(
        "tolerances apply to an order or to the model's priorities, not to "
        "weights or a reference");
  }
  for (int k = 0; k < model.objectives.size(); ++k) {
    if (model.objectives[k].weight < kHugeValue) continue;
    return Invalid("objectives[", k, "].weight must be below 1e20");
  }
  absl::Status status = ValidateOrder(question.order, model);
  status.Update(ValidateBounds(question, model));
  status.Update(
      ValidateList("weights", question.weights, ListOf::kWeights, model));
  status.Update(
      ValidateList("reference", question.reference, ListOf::kValues, model));
  status.Update(ValidateList("absolute_tolerances",
                             question.absolute_tolerances, ListOf::kMargins,
                             model));
  status.Update(ValidateList("relative_tolerances",
                             question.relative_tolerances, ListOf::kMargins,
                             model));
  return status;
}

absl::Status Answer(const PickQuestion& question, Inquiry& inquiry) {
  if (question.scale_by_ranges) {
    PickQuestion scaled = question;
    scaled.scale_by_ranges = false;
    PARETO_ASSIGN_OR_RETURN(scaled.weights, ScaledWeights(question, inquiry));
    return Answer(scaled, inquiry);
  }
  PARETO_ASSIGN_OR_RETURN(Found best, question.reference.empty()
                                          ? PickByLevels(question, inquiry)
                                          : PickNearest(question, inquiry));
  return inquiry.Send(std::move(best.solution));
}

}  // namespace pareto::decide
