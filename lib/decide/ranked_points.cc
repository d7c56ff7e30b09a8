#include "pareto/decide/ranked_points.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "pareto/front/discrete/discrete_front.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

constexpr int kFindsPerLeast = 8;

Model WithoutGoals(const Model& problem, int num_objectives) {
  return {.variables = problem.variables,
          .objectives = {problem.objectives.begin(),
                         problem.objectives.begin() + num_objectives}};
}

}  // namespace

absl::StatusOr<std::unique_ptr<RankedPoints>> RankedPoints::Make(
    const std::vector<Term>& criterion, Inquiry& inquiry) {
  inquiry.stream().NoteMethod("ranked-zones");
  Model problem = inquiry.problem();
  PARETO_ASSIGN_OR_RETURN(const std::optional<int> unbounded,
                          FindUnboundedObjective(problem, inquiry.stop()));
  problem.objectives.push_back(
      {.terms = criterion, .constant = inquiry.CriterionOffset()});
  auto subproblems = std::make_unique<Subproblems>(std::move(problem), inquiry);
  PARETO_RETURN_IF_ERROR(OrInfeasible(subproblems->FindAny({})).status());
  if (unbounded) return Unbounded(*unbounded);
  return std::make_unique<RankedPoints>(std::move(subproblems), inquiry);
}

RankedPoints::RankedPoints(std::unique_ptr<Subproblems> subproblems,
                           Inquiry& inquiry)
    : inquiry_(inquiry),
      goal_(inquiry.num_objectives()),
      subproblems_(std::move(subproblems)),
      spacing_(ValueSpacing(subproblems_->problem(),
                            subproblems_->problem().objectives[goal_].terms)),
      grid_(WithoutGoals(subproblems_->problem(), goal_), {}),
      region_(grid_.least(), grid_.most(), grid_.scales()),
      zones_({{.birth = 0}}) {}

MaybeFound RankedPoints::Next(int64_t batch) {
  const bool is_proven =
      proven_.is_empty ||
      (!ranked_.empty() && ranked_.begin()->first <= proven_.value);
  if (!is_proven) {
    batch_ = batch;
    PARETO_RETURN_IF_ERROR(Search());
  }
  if (ranked_.empty()) return std::nullopt;
  return std::move(ranked_.extract(ranked_.begin()).mapped());
}

void RankedPoints::Add(Found found) {
  const Rational value = found.point[goal_];
  ranked_.emplace(value, std::move(found));
  if (ranked_.size() >= batch_) {
    ceiling_ = std::next(ranked_.begin(), batch_ - 1)->first;
  }
}

// Finds every point whose value is below the ceiling, which falls meanwhile.
absl::Status RankedPoints::Search() {
  ceiling_.reset();
  if (ranked_.size() >= batch_) {
    ceiling_ = std::next(ranked_.begin(), batch_ - 1)->first;
  }
  for (Unranked& unranked : std::exchange(unranked_, {})) {
    PARETO_RETURN_IF_ERROR(Rank(std::move(unranked)));
  }
  for (int id = 0; id < zones_.size(); ++id) {
    const Zone& zone = zones_[id];
    if (zone.birth >= 0) agenda_.insert({zone.priority, {id, zone.birth}});
  }
  while (!agenda_.empty()) {
    const auto [id, birth] = agenda_.extract(agenda_.begin()).mapped();
    if (zones_[id].birth != birth || IsSettled(zones_[id].floor)) continue;
    PARETO_RETURN_IF_ERROR(Explore(id));
    inquiry_.stream().SetRegions(++solves_, agenda_.size());
  }
  proven_ = {.value = ceiling_, .is_empty = !ceiling_};
  return absl::OkStatus();
}

bool RankedPoints::IsSettled(const Floor& floor) const {
  return floor.is_empty || (ceiling_ && floor.value >= ceiling_);
}

// Lets the criterion reach the ceiling if it is continuous, since no limit then
// stands for "less than".
Limits RankedPoints::UnderCeiling(Limits limits) const {
  limits.push_back(ceiling_ && spacing_ ? JustBelow(*ceiling_, *spacing_)
                                        : ceiling_);
  return limits;
}

bool RankedPoints::IsBelowCeiling(const Found& found) const {
  return !ceiling_ || found.point[goal_] < *ceiling_;
}

// The solution within the limits that has the least value, if that is below the
// ceiling.
MaybeFound RankedPoints::FindLeast(const Limits& limits) {
  PARETO_ASSIGN_OR_RETURN(auto found,
                          subproblems_->Minimize(goal_, UnderCeiling(limits)));
  if (found && !IsBelowCeiling(*found)) return std::nullopt;
  return found;
}

// Any solution below the ceiling makes progress, and is quicker to find than
// the least. But such solutions alone can lower the ceiling by very little.
MaybeFound RankedPoints::FindLow(const Limits& limits) {
  PARETO_ASSIGN_OR_RETURN(auto any,
                          subproblems_->FindAny(UnderCeiling(limits)));
  if (!any) return any;
  const bool wants_least = finds_++ % kFindsPerLeast == 0;
  if (IsBelowCeiling(*any) && !wants_least) return any;
  MaybeFound least = FindLeast(limits);
  if (IsUnbounded(least.status())) return any;
  PARETO_ASSIGN_OR_RETURN(const std::optional<Found> low, std::move(least));
  if (!low) return std::nullopt;
  // Comes as near the front as it can with that value.
  return Expect(
      subproblems_->FindNondominated({low->point.begin(), low->point.end()}));
}

absl::Status RankedPoints::Explore(int zone) {
  PARETO_ASSIGN_OR_RETURN(const std::optional<Found> found,
                          FindLow(grid_.Zone(region_.corner(zone)).upper));
  if (!found) {
    zones_[zone].floor = {.value = ceiling_, .is_empty = !ceiling_};
    return absl::OkStatus();
  }
  PARETO_ASSIGN_OR_RETURN(Found efficient, subproblems_->Improve(*found));
  std::vector<Rational> corner = subproblems_->TiedWith(efficient, -1);
  for (int k = 0; k < goal_; ++k)
    corner[k] = std::min(corner[k], found->point[k]);
  PARETO_ASSIGN_OR_RETURN(const GridPoint location, grid_.Locate(corner));
  const Floor floor = zones_[zone].floor;
  Cut(location, efficient.point[goal_].get_d());
  return Rank({subproblems_->TiedWith(efficient, 1), floor});
}

// Every solution that is no worse than a nondominated point has that point.
absl::Status RankedPoints::Rank(Unranked unranked) {
  if (!IsSettled(unranked.floor)) {
    PARETO_ASSIGN_OR_RETURN(
        std::optional<Found> best,
        FindLeast(subproblems_->NoWorseThan(unranked.point)));
    if (best) {
      Add(*std::move(best));
      return absl::OkStatus();
    }
    if (!ceiling_) return Expect(std::nullopt).status();
    unranked.floor.value = ceiling_;
  }
  unranked_.push_back(std::move(unranked));
  return absl::OkStatus();
}

// The zones beside a point with a good value come first: they are the likeliest
// to lower the ceiling.
void RankedPoints::Cut(const GridPoint& location, double priority) {
  const std::vector<SearchRegion::Split> splits = region_.Remove(location);
  std::vector<Floor> floors;
  floors.reserve(splits.size());
  for (const SearchRegion::Split& split : splits) {
    floors.push_back(std::exchange(zones_[split.zone], {}).floor);
  }
  for (int i = 0; i < splits.size(); ++i) {
    for (const int child : splits[i].children) {
      if (child >= zones_.size()) zones_.resize(child + 1);
      zones_[child] = {floors[i], priority, births_};
      agenda_.insert({priority, {child, births_++}});
    }
  }
}

}  // namespace pareto::decide
