#include "pareto/front/discrete/found_front.h"

#include <algorithm>
#include <utility>

#include "pareto/front/discrete/checkpoint.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr std::chrono::milliseconds kCheckpointInterval(20);

GridPoint Negated(GridView point) {
  GridPoint result(point.begin(), point.end());
  for (Coordinate& coordinate : result) coordinate = -coordinate;
  return result;
}

}  // namespace

FoundFront::FoundFront(const Model& problem, const ObjectiveGrid& grid,
                       FrontStream& stream, const Slab& slab,
                       std::string fingerprint)
    : grid_(grid),
      evaluator_(problem),
      stream_(stream),
      slab_(slab),
      fingerprint_(std::move(fingerprint)),
      ties_(grid.size()),
      next_checkpoint_(std::chrono::steady_clock::now() + kCheckpointInterval),
      negated_shadows_(grid.scales()) {}

absl::StatusOr<GridPoint> FoundFront::Add(const ExactVector& solution) {
  PARETO_ASSIGN_OR_RETURN(const GridPoint location,
                          grid_.Locate(PointOf(solution)));
  return Add(solution, location);
}

absl::StatusOr<GridPoint> FoundFront::Add(const ExactVector& solution,
                                          GridView location) {
  GridPoint shadow = grid_.Shadow(location);
  {
    const std::lock_guard lock(mutex_);
    if (auto cover = FindCoverLocked(location)) return *cover;
    negated_shadows_.Insert(Negated(shadow));
  }
  if (slab_.Contains(location)) {
    PARETO_RETURN_IF_ERROR(stream_.AddPoint(solution));
    const std::lock_guard lock(mutex_);
    streamed_.insert(streamed_.end(), location.begin(), location.end());
  }
  return shadow;
}

absl::Status FoundFront::AddStreamed(const ExactVector& solution) {
  PARETO_ASSIGN_OR_RETURN(const GridPoint location,
                          grid_.Locate(PointOf(solution)));
  const std::lock_guard lock(mutex_);
  negated_shadows_.Insert(Negated(grid_.Shadow(location)));
  streamed_.insert(streamed_.end(), location.begin(), location.end());
  return absl::OkStatus();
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

GridPoint FoundFront::SearchLeast() const {
  GridPoint least = grid_.least();
  least[slab_.objective] = std::max(least[slab_.objective],
                                    slab_.least - 1 - ties_[slab_.objective]);
  return least;
}

GridPoint FoundFront::SearchMost() const {
  GridPoint most = grid_.most();
  most[slab_.objective] = std::min(most[slab_.objective], slab_.most);
  return most;
}

void FoundFront::NoteEmpty(GridView corner) {
  if (fingerprint_.empty()) return;
  {
    const std::lock_guard lock(mutex_);
    unsent_zones_.emplace_back(corner.begin(), corner.end());
    if (std::chrono::steady_clock::now() < next_checkpoint_) return;
  }
  SendCheckpoint();
}

void FoundFront::NoteNondominated(const ExactVector& solution) {
  absl::StatusOr<GridPoint> location = grid_.Locate(PointOf(solution));
  for (int k = 0; location.ok() && k < grid_.size(); ++k) {
    --(*location)[k];
    NoteEmpty(*location);
    ++(*location)[k];
  }
}

void FoundFront::SendCheckpoint() {
  Checkpoint checkpoint;
  {
    const std::lock_guard lock(mutex_);
    checkpoint.empty_zones.swap(unsent_zones_);
    next_checkpoint_ = std::chrono::steady_clock::now() + kCheckpointInterval;
  }
  if (checkpoint.empty_zones.empty() || fingerprint_.empty()) return;
  checkpoint.proof = stream_.proof();
  stream_.AddCheckpoint(WriteCheckpoint(checkpoint, fingerprint_));
}

void FoundFront::AppendStreamed(GridPoint& locations) const {
  const std::lock_guard lock(mutex_);
  locations.insert(locations.end(), streamed_.begin() + locations.size(),
                   streamed_.end());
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
