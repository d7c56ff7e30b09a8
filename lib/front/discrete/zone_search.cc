#include "pareto/front/discrete/zone_search.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "pareto/front/discrete/batch_sizer.h"
#include "pareto/front/discrete/zone_board.h"
#include "pareto/mip/dense/dense_tree.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Shared among the trees, down to a share that still holds a few large nodes.
constexpr size_t kStackBytes = 54 << 20;

// The objectives' coefficients in grid units, to locate points exactly.
class GridCosts {
 public:
  GridCosts(const Model& problem, const ObjectiveGrid& grid)
      : size_(grid.size()), costs_(problem.variables.size() * size_) {
    for (int k = 0; k < size_; ++k) {
      for (const auto& [j, coefficient] : problem.objectives[k].terms) {
        costs_[j * size_ + k] =
            ToCoordinate(Floor(DecimalValue(coefficient) / grid.unit(k)));
      }
    }
  }

  GridPoint Locate(const Assignment& assignment) const {
    GridPoint location(size_);
    for (const auto& [j, value] : assignment) {
      for (int k = 0; k < size_; ++k)
        location[k] += costs_[j * size_ + k] * value;
    }
    return location;
  }

 private:
  const int size_;
  std::vector<Coordinate> costs_;
};

class Searcher : DenseTree::Listener {
 public:
  Searcher(const Model& problem, const ZoneSearchOptions& options,
           const GridCosts& costs, FoundFront& found, ZoneBoard& board, int id)
      : options_(options),
        costs_(costs),
        found_(found),
        board_(board),
        id_(id),
        stop_(found.stream().stop()),
        tree_(problem,
              std::max(kStackBytes / options.threads, kStackBytes / 3)),
        exact_(problem) {
    for (int k = 0; k < found.grid().size(); ++k) {
      units_.push_back(NearestDouble(found.grid().unit(k)));
    }
  }

  absl::Status Run() {
    while (true) {
      const int size = sizer_.size();
      batch_ = board_.Take(id_, size, std::min(2 * size, DenseTree::kMaxZones));
      // The last points can be proven by the grid's bounds alone.
      if (batch_.empty()) return Stream(board_.Close(id_));
      PARETO_ASSIGN_OR_RETURN(const bool proven, Search());
      // A probe costs the same whatever the size.
      if (!tree_.was_probe()) {
        const int64_t work = tree_.work() - batch_start_;
        proven ? sizer_.Record(work, board_.CountZones(id_))
               : sizer_.RecordGivenUp(work);
      }
      if (proven) {
        PARETO_RETURN_IF_ERROR(Stream(board_.Close(id_)));
      } else {
        board_.Return(id_);
      }
    }
  }

 private:
  // Returns whether the zones that the searcher still holds are empty.
  absl::StatusOr<bool> Search() {
    zone_of_slot_.fill(-1);
    for (const ZoneBoard::Zone& zone : batch_) AddZone(zone, -1);
    batch_start_ = tree_.work();
    budget_ = sizer_.Budget();
    is_finishing_ = false;
    first_found_.clear();
    tree_.SetSieveLimit(sizer_.sieve_limit());
    const absl::StatusOr<bool> proven = tree_.Search(*this);
    return absl::IsDeadlineExceeded(proven.status()) ? false : proven;
  }

  void AddZone(const ZoneBoard::Zone& zone, int parent) {
    std::array<double, kMaxObjectives> corner;
    for (int k = 0; k < units_.size(); ++k) {
      corner[k] = static_cast<double>(zone.corner[k]) * units_[k];
    }
    zone_of_slot_[tree_.AddZone({corner.data(), units_.size()}, parent)] =
        zone.id;
  }

  void ApplyChanges() {
    if (is_finishing_ || !board_.HasChanges(id_)) return;
    for (const ZoneBoard::Change& change : board_.TakeChanges(id_)) {
      std::vector<int> slots;
      for (const ZoneBoard::Replacement& replacement : change) {
        const auto slot = std::ranges::find(zone_of_slot_, replacement.id);
        slots.push_back(slot - zone_of_slot_.begin());
        *slot = -1;
      }
      for (int i = 0; i < change.size(); ++i) {
        tree_.RemoveZone(slots[i]);
        for (const auto& part : change[i].parts) AddZone(part, slots[i]);
      }
    }
  }

  absl::Status Stream(const std::vector<Assignment>& proven) {
    for (const Assignment& assignment : proven) {
      PARETO_ASSIGN_OR_RETURN(const bool feasible,
                              exact_.Complete(assignment, stop_, solution_));
      if (!feasible) return absl::InternalError("a proven point is infeasible");
      PARETO_RETURN_IF_ERROR(
          found_.Add(solution_, costs_.Locate(assignment)).status());
    }
    return absl::OkStatus();
  }

  // Saves asking the board. The sieve rounds, so it also offers the points just
  // outside a zone; and it offers its best first, which beat most of the rest.
  bool MayBeNew(GridView location) const {
    const auto holds = [&](const ZoneBoard::Zone& zone) {
      return IsAtMost(location, zone.corner);
    };
    const auto beats = [&](const GridPoint& point) {
      return IsAtMost(point, location);
    };
    return std::ranges::any_of(batch_, holds) &&
           std::ranges::none_of(first_found_, beats);
  }

  absl::Status OnAssignment(const Assignment& assignment) override {
    const GridPoint location = costs_.Locate(assignment);
    if (MayBeNew(location) && board_.IsOpen(location)) {
      PARETO_ASSIGN_OR_RETURN(const bool feasible,
                              exact_.Complete(assignment, stop_, solution_));
      if (feasible && board_.AddCandidate(id_, location, assignment)) {
        if (first_found_.size() < 64) first_found_.push_back(location);
        if (is_finishing_) tree_.RemoveAllZones();
      }
    }
    ApplyChanges();
    return absl::OkStatus();
  }

  void OnLastAssignments() override {
    is_finishing_ = true;
    board_.KeepAllParts(id_);
  }

  absl::Status OnPoll() override {
    if (stop_() || board_.has_failed()) return absl::CancelledError();
    ApplyChanges();
    if (!tree_.was_probe() && tree_.work() - batch_start_ > budget_) {
      return absl::DeadlineExceededError("the batch is too large");
    }
    return ConsultRival();
  }

  // Only a tree for a single zone makes a fair race.
  absl::Status ConsultRival() {
    if (!options_.is_rival_faster || batch_.size() > 1 ||
        tree_.work() - batch_start_ < patience_) {
      return absl::OkStatus();
    }
    const double seconds = patience_ * 1e-9 / 4;
    patience_ *= 3;
    return options_.is_rival_faster(found_.grid().Zone(batch_[0].corner),
                                    seconds)
               ? absl::AbortedError("another engine is faster")
               : absl::OkStatus();
  }

  const ZoneSearchOptions& options_;
  const GridCosts& costs_;
  FoundFront& found_;
  ZoneBoard& board_;
  const int id_;
  const StopSignal& stop_;
  std::vector<double> units_;
  DenseTree tree_;
  ExactBoxLp exact_;
  ExactVector solution_;
  std::vector<ZoneBoard::Zone> batch_;  // As it was taken.
  std::array<int, DenseTree::kMaxZones> zone_of_slot_;
  std::vector<GridPoint> first_found_;  // In this search.
  BatchSizer sizer_{tree_};
  bool is_finishing_ = false;  // The tree needs to hear of no more changes.
  double budget_ = 0;
  int64_t batch_start_ = 0;
  int64_t patience_ = options_.work_before_rival;
};

}  // namespace

absl::Status SearchZones(const Model& problem, const ZoneSearchOptions& options,
                         FoundFront& found) {
  const GridCosts costs(problem, found.grid());
  ZoneBoard board(found, options.threads);
  return board.Run([&](int worker) {
    return Searcher(problem, options, costs, found, board, worker).Run();
  });
}

}  // namespace pareto
