#include "pareto/front/objective_bounds.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/model/rational.h"

namespace pareto {
namespace {

bool IsBound(double side) { return std::abs(side) < kHugeValue; }

double RoundedTowards(const Rational& value, double limit) {
  const double nearest = NearestDouble(value);
  const bool falls_short =
      limit > 0 ? DecimalValue(nearest) < value : DecimalValue(nearest) > value;
  return falls_short ? std::nextafter(nearest, limit) : nearest;
}

}  // namespace

absl::Status CheckObjectiveBounds(const Model& model,
                                  const std::vector<ObjectiveBound>& bounds,
                                  Coverage coverage) {
  if (!bounds.empty() && bounds.size() != model.objectives.size()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "objective_bounds has ", bounds.size(), " entries, but the model has ",
        model.objectives.size(), " objectives; give one for each"));
  }
  for (int k = 0; k < bounds.size(); ++k) {
    const auto [lower, upper] = bounds[k];
    if (!(lower <= upper && lower < kHugeValue && upper > -kHugeValue)) {
      return absl::InvalidArgumentError(
          absl::StrCat("objective_bounds[", k, "] is from ", lower, " to ",
                       upper, ", which holds no value below 1e20 in size"));
    }
    const bool maximized = model.objectives[k].sense == Sense::kMaximize;
    if (coverage != Coverage::kAllPoints &&
        IsBound(maximized ? upper : lower)) {
      return absl::InvalidArgumentError(absl::StrCat(
          "objective_bounds[", k, "] has ", maximized ? "an upper" : "a lower",
          " bound, which limits how good the objective may be; that takes "
          "objectives on integer variables only, and no steps. Limit how bad "
          "another objective may be instead"));
    }
  }
  return absl::OkStatus();
}

ObjectiveBox BoundsOnSums(const Model& model,
                          const std::vector<ObjectiveBound>& bounds) {
  ObjectiveBox box(model.objectives.size());
  for (int k = 0; k < bounds.size(); ++k) {
    const Rational constant = DecimalValue(model.objectives[k].constant);
    const auto [lower, upper] = bounds[k];
    if (IsBound(lower)) box.lower[k] = DecimalValue(lower) - constant;
    if (IsBound(upper)) box.upper[k] = DecimalValue(upper) - constant;
  }
  return box;
}

std::vector<Constraint> ObjectiveBoundRows(
    const Model& model, const std::vector<ObjectiveBound>& bounds) {
  const ObjectiveBox box = BoundsOnSums(model, bounds);
  std::vector<Constraint> rows;
  for (int k = 0; k < bounds.size(); ++k) {
    const Objective& objective = model.objectives[k];
    const bool maximized = objective.sense == Sense::kMaximize;
    const ExactBound& worst = maximized ? box.lower[k] : box.upper[k];
    if (!worst) continue;
    Constraint row{.name = "bound on " + ObjectiveName(model, k),
                   .terms = objective.terms};
    std::erase_if(row.terms, [](const Term& t) { return t.coefficient == 0; });
    (maximized ? row.lower : row.upper) =
        RoundedTowards(*worst, maximized ? -kInfinity : kInfinity);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace pareto
