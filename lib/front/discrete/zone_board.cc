#include "pareto/front/discrete/zone_board.h"

#include <algorithm>
#include <limits>
#include <mutex>
#include <utility>

namespace pareto {
namespace {

constexpr int kSeedsPerOldest = 10;

}  // namespace

ZoneBoard::ZoneBoard(FoundFront& found, int num_workers)
    : found_(found),
      most_(found.SearchMost()),
      region_(found.SearchLeast(), most_, found.grid().scales()),
      workers_(num_workers),
      queue_(found.grid().scales(), num_workers) {
  for (const GridPoint& corner : found.earlier_zones())
    region_.AddEmpty(corner);
  std::vector<GridPoint> shadows = found.Shadows();
  for (const GridPoint& shadow : shadows) queue_.AddProven(shadow);
  // In this order, fewer zones come and go along the way.
  std::ranges::sort(shadows);
  for (const GridPoint& shadow : shadows) region_.Remove(shadow);
}

absl::Status ZoneBoard::Run(const std::function<absl::Status(int)>& work) {
  return RunInParallel(workers_.size(), work, [this] {
    const std::lock_guard lock(mutex_);
    has_failed_ = true;
    changed_.notify_all();
  });
}

int ZoneBoard::ChooseSeed(int worker) {
  // The oldest zones are the largest, and hold the parts of the front that no
  // candidate is near yet.
  if (queue_.is_outlining() && ++seeds_ % kSeedsPerOldest == 0) {
    return region_.OldestFree();
  }
  const int zone = queue_.NextZone(worker, [&](int other) {
    return region_.owner(other) == SearchRegion::kNobody;
  });
  return zone >= 0 ? zone : region_.OldestFree();
}

ZoneBoard::Zone ZoneBoard::Assign(int zone, int worker) {
  region_.SetOwner(zone, worker);
  return {zone, region_.corner(zone)};
}

std::vector<ZoneBoard::Zone> ZoneBoard::Take(int worker, int count, int limit) {
  std::unique_lock lock(mutex_);
  int seed = -1;
  changed_.wait(lock, [&] {
    return has_failed_ || region_.num_open() == 0 ||
           (seed = ChooseSeed(worker)) >= 0;
  });
  if (seed < 0) return {};
  std::vector<Zone> zones = {Assign(seed, worker)};
  for (const int zone : region_.NearestFree(seed, count - 1)) {
    zones.push_back(Assign(zone, worker));
  }
  workers_[worker].limit = limit;
  for (const Zone& zone : zones) workers_[worker].zones.push_back(zone.id);
  return zones;
}

void ZoneBoard::KeepAllParts(int worker) {
  const std::lock_guard lock(mutex_);
  workers_[worker].limit = std::numeric_limits<int>::max();
}

int ZoneBoard::CountZones(int worker) const {
  const std::lock_guard lock(mutex_);
  return workers_[worker].zones.size();
}

std::vector<ZoneBoard::Change> ZoneBoard::TakeChanges(int worker) {
  const std::lock_guard lock(mutex_);
  workers_[worker].has_changes = false;
  return std::exchange(workers_[worker].changes, {});
}

std::vector<std::shared_ptr<Candidate>> ZoneBoard::TakeWaiting(int zone) {
  auto entry = waiting_on_zone_.extract(zone);
  if (entry.empty()) return {};
  return std::move(entry.mapped());
}

void ZoneBoard::Advance(const std::shared_ptr<Candidate>& candidate) {
  const GridPoint& location = candidate->location;
  const GridPoint& ties = found_.ties();
  GridPoint probe = location;
  for (int k = 0; k < probe.size(); ++k) {
    probe[k] = std::min(probe[k] + ties[k], most_[k]);
  }
  candidate->zone = -1;
  for (int& axis = candidate->axis; axis < location.size(); ++axis) {
    const Coordinate loose =
        std::exchange(probe[axis], location[axis] - ties[axis] - 1);
    const int zone = region_.Locate(probe);
    probe[axis] = loose;
    if (zone == SearchRegion::kKnownEmpty) continue;
    // With no zone there at all, a later point has dominated the candidate.
    if (zone < 0) {
      candidate->assignment = Assignment();
      return;
    }
    candidate->zone = zone;
    return waiting_on_zone_[zone].push_back(candidate);
  }
  proven_.push_back(std::move(candidate->assignment));
}

void ZoneBoard::Remove(GridView shadow) {
  const std::vector<SearchRegion::Split> splits = region_.Remove(shadow);
  std::vector<Change> changes(workers_.size());
  std::vector<std::vector<int>> adopted(workers_.size());
  std::vector<std::shared_ptr<Candidate>> woken;
  for (const auto& [zone, owner, children] : splits) {
    for (auto& waiting : TakeWaiting(zone)) woken.push_back(std::move(waiting));
    if (owner == SearchRegion::kNobody) continue;
    Worker& worker = workers_[owner];
    std::erase(worker.zones, zone);
    Replacement& replacement = changes[owner].emplace_back(Replacement{zone});
    for (const int child : children) {
      if (worker.zones.size() + adopted[owner].size() >= worker.limit) break;
      adopted[owner].push_back(child);
      replacement.parts.push_back(Assign(child, owner));
    }
  }
  for (int w = 0; w < workers_.size(); ++w) {
    if (changes[w].empty()) continue;
    Worker& worker = workers_[w];
    worker.zones.insert(worker.zones.end(), adopted[w].begin(),
                        adopted[w].end());
    worker.changes.push_back(std::move(changes[w]));
    worker.has_changes = true;
  }
  for (const auto& candidate : woken) Advance(candidate);
  found_.stream().SetRegions(region_.num_closed(), region_.num_open());
  changed_.notify_all();
}

std::vector<GridPoint> ZoneBoard::Release(int worker, bool close) {
  std::vector<GridPoint> corners;
  std::vector<std::shared_ptr<Candidate>> woken;
  for (const int zone : std::exchange(workers_[worker].zones, {})) {
    if (!close) {
      region_.SetOwner(zone, SearchRegion::kNobody);
      continue;
    }
    corners.push_back(region_.corner(zone));
    region_.Close(zone);
    for (auto& waiting : TakeWaiting(zone)) woken.push_back(std::move(waiting));
  }
  workers_[worker].changes.clear();
  workers_[worker].has_changes = false;
  for (const auto& candidate : woken) {
    ++candidate->axis;
    Advance(candidate);
  }
  found_.stream().SetRegions(region_.num_closed(), region_.num_open());
  changed_.notify_all();
  return corners;
}

void ZoneBoard::Return(int worker) {
  const std::lock_guard lock(mutex_);
  Release(worker, false);
}

std::vector<Assignment> ZoneBoard::Close(int worker) {
  std::unique_lock lock(mutex_);
  const std::vector<GridPoint> corners = Release(worker, true);
  std::vector<Assignment> proven = std::exchange(proven_, {});
  lock.unlock();  // A checkpoint waits for the caller's sink.
  for (const GridPoint& corner : corners) found_.NoteEmpty(corner);
  return proven;
}

bool ZoneBoard::IsOpen(GridView location) const {
  const std::lock_guard lock(mutex_);
  return region_.FindOpen(location) >= 0;
}

bool ZoneBoard::AddCandidate(int worker, GridView location,
                             const Assignment& assignment) {
  const std::lock_guard lock(mutex_);
  if (region_.FindOpen(location) < 0) return false;
  Remove(location);
  auto candidate = std::make_shared<Candidate>(
      Candidate{GridPoint(location.begin(), location.end()), assignment});
  Advance(candidate);
  queue_.Add(worker, std::move(candidate));
  return true;
}

void ZoneBoard::Cover(GridView shadow) {
  const std::lock_guard lock(mutex_);
  Remove(shadow);
}

}  // namespace pareto
