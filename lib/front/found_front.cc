#include "pareto/front/found_front.h"

#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

GridPoint Negated(GridView point) {
  GridPoint result(point.begin(), point.end());
  for (Coordinate& coordinate : result) coordinate = -coordinate;
  return result;
}

}  // namespace

FoundFront::FoundFront(const Model& problem, const ObjectiveGrid& grid,
                       FrontStream& stream)
    : grid_(grid),
      evaluator_(problem),
      stream_(stream),
      negated_shadows_(grid.scales()) {}

absl::StatusOr<GridPoint> FoundFront::Add(const ExactVector& solution) {
  PARETO_ASSIGN_OR_RETURN(const GridPoint location,
                          grid_.Locate(PointOf(solution)));
  GridPoint shadow = grid_.Shadow(location);
  {
    const std::lock_guard lock(mutex_);
    if (auto cover = FindCoverLocked(location)) return *cover;
    negated_shadows_.Insert(Negated(shadow));
  }
  PARETO_RETURN_IF_ERROR(stream_.AddPoint(solution));
  return shadow;
}

std::optional<GridPoint> FoundFront::FindCoverLocked(GridView location) const {
  const int id = negated_shadows_.FindAbove(Negated(location));
  if (id < 0) return std::nullopt;
  return Negated(negated_shadows_.corner(id));
}

std::optional<GridPoint> FoundFront::FindCover(GridView location) const {
  const std::lock_guard lock(mutex_);
  return FindCoverLocked(location);
}

std::vector<GridPoint> FoundFront::Shadows() const {
  const std::lock_guard lock(mutex_);
  std::vector<GridPoint> shadows;
  shadows.reserve(negated_shadows_.size());
  for (int id = 0; id < negated_shadows_.size(); ++id) {
    shadows.push_back(Negated(negated_shadows_.corner(id)));
  }
  return shadows;
}

int FoundFront::size() const {
  const std::lock_guard lock(mutex_);
  return negated_shadows_.size();
}

}  // namespace pareto
