#include "pareto/front/outline/highs_front.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/continuous/cover_size.h"
#include "pareto/front/discrete/default_steps.h"
#include "pareto/front/method_choice.h"
#include "pareto/front/outline/highs_sums.h"
#include "pareto/front/outline/side_outline.h"
#include "pareto/mip/outside/highs_proposer.h"
#include "pareto/model/status_macros.h"

namespace pareto::outline {
namespace {

// With more rows, an exact proof of infeasibility may take hours.
constexpr size_t kMostRowsToProve = 5000;
// HiGHS cannot tell apart values closer than this share of their magnitude.
constexpr double kFinestStep = 1e-6;

}  // namespace

HighsFront::HighsFront(const Model& problem, int threads, FrontStream& stream)
    : given_(problem), threads_(threads), stream_(stream) {}

bool HighsFront::IsUsable() {
  if (!is_usable_) {
    problem_ = ForOutline(given_, stream_.noise());
    const absl::Status status = SuitsHighs(problem_)
                                    ? Highs::CheckInstalled()
                                    : absl::OutOfRangeError(
                                          "the model's numbers are outside the "
                                          "range where HiGHS is reliable");
    if (!status.ok()) {
      stream_.NoteWarning(
          absl::StrCat(status.message(), "; the exact engines went on alone"));
    }
    is_usable_ = status.ok();
  }
  return *is_usable_;
}

absl::StatusOr<bool> HighsFront::Survey() {
  if (!IsUsable()) return false;
  if (!survey_) {
    survey_ = Highs::Status::kUnfinished;
    PARETO_ASSIGN_OR_RETURN(
        survey_, outliner_.emplace(problem_, threads_, stream_, stream_.stop())
                     .Survey());
  }
  return survey_ == Highs::Status::kOptimal;
}

// Candidates come before the solves that only rule out an endless front. There
// are none if the answer is itself as coarse, at `finest` of the ranges.
absl::StatusOr<bool> HighsFront::OutlineAndBound(double finest) {
  const std::vector<Pass> passes = OutlinePasses(problem_.objectives.size());
  for (const auto& [share, means] : passes) {
    if (passes.front().share <= finest) break;
    PARETO_RETURN_IF_ERROR(outliner_->Refine(share, means));
  }
  PARETO_ASSIGN_OR_RETURN(survey_, outliner_->BoundObjectives());
  return survey_ == Highs::Status::kOptimal;
}

std::optional<Ending> HighsFront::Declined() {
  if (survey_ != Highs::Status::kInfeasible ||
      problem_.constraints.size() <= kMostRowsToProve ||
      stream_.num_points() > 0) {
    return std::nullopt;
  }
  stream_.NoteOutsideSolver("highs");
  stream_.NoteTolerance("it is HiGHS that found the model infeasible");
  return Ending{Outcome::kInfeasible};
}

void HighsFront::FillSteps(double mip_gap, std::vector<double>& steps) {
  const Vector magnitudes = outliner_->Magnitudes();
  const std::vector<double> defaults =
      DefaultSteps({.ranges = outliner_->Ranges(), .best_values = magnitudes});
  if (steps.empty() && !HasDiscreteObjectives(problem_)) steps = defaults;
  steps.resize(defaults.size());
  for (int k = 0; k < steps.size(); ++k) {
    const auto spacing = ValueSpacing(problem_, problem_.objectives[k].terms);
    if (steps[k] == 0 && !spacing) steps[k] = defaults[k];
    if (steps[k] == 0) {
      // The gap blurs the values by as much.
      const double share = std::max(mip_gap, kFinestStep);
      steps[k] = std::min(defaults[k], RoundNumberBelow(share * magnitudes[k]));
    }
    if (spacing) steps[k] = std::max(steps[k], NearestDouble(*spacing));
  }
}

MaybeEnding HighsFront::Cover(std::vector<double> steps, double mip_gap) {
  PARETO_ASSIGN_OR_RETURN(const bool has_ends, Survey());
  if (!has_ends) return Declined();
  FillSteps(mip_gap, steps);
  const bool is_continuous = IsContinuous(problem_);
  if (is_continuous && stream_.num_points() == 0 &&
      CoverSize(outliner_->Ranges(), steps) > kLargestPointCover) {
    return std::nullopt;
  }
  // With fine steps, the points would take long to show the whole front.
  PARETO_ASSIGN_OR_RETURN(const bool is_bounded,
                          OutlineAndBound(steps[0] / outliner_->Ranges()[0]));
  if (!is_bounded) return Declined();
  stream_.NoteOutsideSolver("sandwich+highs");
  stream_.NoteTrust(
      "HiGHS", std::ranges::all_of(problem_.variables, &Variable::is_integer));
  stream_.NoteSteps(steps, /*blended=*/false);
  PARETO_ASSIGN_OR_RETURN(const bool is_feasible,
                          outliner_->Cover(steps, mip_gap));
  return Ending{is_feasible ? Outcome::kComplete : Outcome::kInfeasible};
}

MaybeEnding HighsFront::Vertices(VertexOptions options) {
  PARETO_ASSIGN_OR_RETURN(const bool has_ends, Survey());
  if (!has_ends) return Declined();
  PARETO_ASSIGN_OR_RETURN(
      const bool is_bounded,
      OutlineAndBound(stream_.wants_candidates() ? 0 : kInfinity));
  if (!is_bounded) return Declined();
  stream_.NoteOutsideSolver("highs");
  stream_.NoteTrust("HiGHS", /*exactly_feasible=*/false);
  options.ranges = outliner_->Ranges();
  options.threads = outliner_->num_threads();
  std::atomic<int> next_thread = 0;
  PARETO_ASSIGN_OR_RETURN(const Ending ending,
                          FindVertices(
                              problem_, options,
                              [&] {
                                return MakeHighsSumLp(problem_, *outliner_,
                                                      next_thread++, stream_);
                              },
                              stream_));
  return ending;
}

}  // namespace pareto::outline
