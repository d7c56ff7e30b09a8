#include "pareto/front/discrete/tie_filter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// Taken for how far a variable ranges, if its bounds allow more.
constexpr double kLongestRange = 1000;
// Of the smallest coefficient, so that a large penalty hides no real
// difference.
constexpr double kWidestTie = 1e-4;

double TieWidth(const Model& problem, const std::vector<Term>& terms,
                const RoundingErrors& errors) {
  const double smallest = SmallestCoefficient(terms);
  double width = 0;
  for (const auto& [j, coefficient] : terms) {
    const Variable& variable = problem.variables[j];
    width += AllowedError(coefficient, smallest, errors) *
             std::clamp(variable.upper - variable.lower, 0.0, kLongestRange);
  }
  return std::min(width, kWidestTie * smallest);
}

}  // namespace

TieFilter::TieFilter(Model problem, bool keeps_repeats, FrontStream& stream)
    : problem_(std::move(problem)),
      keeps_repeats_(keeps_repeats),
      stream_(stream),
      evaluator_(problem_) {
  const RoundingErrors errors(problem_);
  for (int k = 0; k < problem_.objectives.size(); ++k) {
    const std::vector<Term>& terms = problem_.objectives[k].terms;
    spacings_.push_back(ValueSpacing(problem_, terms).value_or(1));
    const double width = stream.noise().of_objective(k) > 0
                             ? TieWidth(problem_, terms, errors)
                             : 0;
    widths_.emplace_back(Floor(Rational(width) / spacings_[k]) * spacings_[k]);
  }
  stream_.SetFilter(
      [this](const ExactVector& solution) { return Keeps(solution); });
}

TieFilter::~TieFilter() { stream_.SetFilter(nullptr); }

bool TieFilter::IsRepeat(const std::vector<Rational>& point) const {
  return std::any_of(kept_.lower_bound(point[0] - widths_[0]),
                     kept_.upper_bound(point[0] + widths_[0]),
                     [&](const auto& entry) {
                       for (int k = 1; k < point.size(); ++k) {
                         if (abs(entry.second[k] - point[k]) > widths_[k])
                           return false;
                       }
                       return true;
                     });
}

absl::StatusOr<bool> TieFilter::IsClearlyBeaten(
    const std::vector<Rational>& point) {
  if (solver_ == nullptr) {
    presolved_ = problem_;
    Presolve(presolved_);
    solver_ = engines_.emplace(presolved_, Engine::kExact, stream_).Make();
  }
  const int size = point.size();
  const auto noisy = size - std::ranges::count(widths_, 0);
  for (int k = 0; k < size; ++k) {
    // The point is nondominated, so this takes some room in another objective.
    if (noisy == (widths_[k] > 0 ? 1 : 0)) continue;
    ObjectiveBox box(size);
    for (int i = 0; i < size; ++i) box.upper[i] = point[i] + widths_[i];
    box.upper[k] = point[k] - widths_[k] - spacings_[k];
    PARETO_ASSIGN_OR_RETURN(
        const auto better,
        solver_->Solve(box, std::vector<double>(size), stream_.stop()));
    if (better) return true;
  }
  return false;
}

absl::StatusOr<bool> TieFilter::Keeps(const ExactVector& solution) {
  std::vector<Rational> point = evaluator_.ObjectiveSums(solution);
  const std::lock_guard lock(mutex_);
  if (IsRepeat(point)) return keeps_repeats_;
  if (!trusts_search_) {
    PARETO_ASSIGN_OR_RETURN(const bool is_beaten, IsClearlyBeaten(point));
    if (is_beaten) return false;
  }
  const Rational first = point[0];
  kept_.emplace(first, std::move(point));
  return true;
}

}  // namespace pareto
