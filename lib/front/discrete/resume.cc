#include "pareto/front/discrete/resume.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Continuous values were rounded on their way out.
constexpr double kTolerance = 1e-6;

absl::Status Fault(const std::string& text) {
  return absl::InvalidArgumentError(text);
}

// `solution` is only storage, kept from one point to the next.
absl::StatusOr<Assignment> CheckPoint(const Model& model,
                                      const ExactEvaluator& evaluator,
                                      const Point& point,
                                      ExactVector& solution) {
  if (point.objectives.size() != model.objectives.size()) {
    return Fault(absl::StrCat("has ", point.objectives.size(), " objectives"));
  }
  std::vector<VariableValue> values = point.variables;
  if (!std::ranges::is_sorted(values, {}, &VariableValue::variable)) {
    std::ranges::sort(values, {}, &VariableValue::variable);
  }
  solution.resize(values.size());
  Assignment assignment;
  assignment.reserve(values.size());
  std::vector<double> dense(model.variables.size());
  for (int i = 0; i < values.size(); ++i) {
    const auto [j, value] = values[i];
    if (j < 0 || j >= model.variables.size() || !std::isfinite(value) ||
        (i > 0 && values[i - 1].variable == j)) {
      return Fault(absl::StrCat("has a bad entry for variable ", j));
    }
    dense[j] = value;
    solution[i].index = j;
    const auto whole =
        static_cast<int64_t>(std::abs(value) < 0x1p53 ? value : 0);
    if (static_cast<double>(whole) != value) {
      solution[i].value = DecimalValue(value);
      continue;
    }
    solution[i].value = whole;
    if (model.variables[j].is_integer && whole != 0)
      assignment.push_back({j, whole});
  }
  if (const auto violation = evaluator.FindViolation(solution, kTolerance)) {
    return Fault(absl::StrCat("is infeasible: ", *violation));
  }
  for (int k = 0; k < model.objectives.size(); ++k) {
    double sum = model.objectives[k].constant;
    double magnitude = std::abs(sum);
    for (const auto& [j, coefficient] : model.objectives[k].terms) {
      sum += coefficient * dense[j];
      magnitude += std::abs(coefficient * dense[j]);
    }
    if (!(std::abs(sum - point.objectives[k]) <= 1e-11 * magnitude)) {
      return Fault(absl::StrCat("gives ", ObjectiveName(model, k), " as ",
                                point.objectives[k],
                                ", but its variables give ", sum));
    }
  }
  return assignment;
}

}  // namespace

absl::StatusOr<EarlierWork> CheckEarlierWork(const Model& model,
                                             const Model& problem,
                                             const SolveOptions& options) {
  EarlierWork work;
  if (options.known_points.empty() && options.checkpoints.empty()) return work;
  const ExactEvaluator evaluator(model);
  ExactVector storage;
  for (int i = 0; i < options.known_points.size(); ++i) {
    auto assignment =
        CheckPoint(model, evaluator, options.known_points[i], storage);
    if (!assignment.ok()) {
      return Fault(absl::StrCat("known_points[", i, "] ",
                                assignment.status().message(),
                                "; is it a result of another model?"));
    }
    work.solutions.push_back(*std::move(assignment));
  }
  const std::string fingerprint = ModelFingerprint(problem);
  for (int i = 0; i < options.checkpoints.size(); ++i) {
    const auto checkpoint = ReadCheckpoint(options.checkpoints[i], fingerprint,
                                           model.objectives.size());
    if (!checkpoint.ok()) {
      return Fault(
          absl::StrCat("checkpoints[", i, "] ", checkpoint.status().message()));
    }
    if (checkpoint->proof != Proof::kExact) {
      if (options.method == "exact" || options.method == "sparse") continue;
      work.checkpoint.proof = checkpoint->proof;
    }
    work.tokens.push_back(options.checkpoints[i]);
    std::ranges::copy(checkpoint->empty_zones,
                      std::back_inserter(work.checkpoint.empty_zones));
  }
  return work;
}

absl::Status Resume(const Model& problem, const EarlierWork& work,
                    FoundFront& found) {
  const ObjectiveGrid& grid = found.grid();
  if (!grid.is_exact() || work.checkpoint.empty_zones.empty()) {
    return absl::OkStatus();
  }
  if (work.checkpoint.proof != Proof::kExact) {
    found.stream().NoteTolerance(
        "the run that was resumed relied on another solver's tolerances");
  }
  GridPointSet empty(grid.scales());
  for (const GridPoint& corner : work.checkpoint.empty_zones)
    empty.Insert(corner);
  found.StartFrom(work.checkpoint.empty_zones);
  // One by one, since together they could pass a client's limit on a message.
  for (const std::string& token : work.tokens)
    found.stream().AddCheckpoint(token);

  ExactBoxLp exact(problem);
  ExactVector solution;
  for (const Assignment& assignment : work.solutions) {
    PARETO_ASSIGN_OR_RETURN(
        const bool feasible,
        exact.Complete(assignment, found.stream().stop(), solution));
    if (!feasible) continue;
    PARETO_ASSIGN_OR_RETURN(GridPoint location,
                            grid.Locate(found.PointOf(solution)));
    bool proven = true;
    for (int k = 0; proven && k < grid.size(); ++k) {
      proven =
          --location[k] < grid.least()[k] || empty.FindAbove(location) >= 0;
      ++location[k];
    }
    if (proven) PARETO_RETURN_IF_ERROR(found.Add(solution, location).status());
  }
  return absl::OkStatus();
}

}  // namespace pareto
