#include "pareto/front/discrete/box_search.h"

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "pareto/front/parallel.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The locations from `least` to `most`.
struct GridBox {
  GridPoint least;
  GridPoint most;
};

// The boxes that wait for a thread.
class BoxStack {
 public:
  BoxStack(GridBox whole, FrontStream& stream)
      : stream_(stream), boxes_({std::move(whole)}) {}

  // Waits for a box. Returns nullopt when the search is over.
  std::optional<GridBox> Take() {
    std::unique_lock lock(mutex_);
    changed_.wait(
        lock, [&] { return has_failed_ || !boxes_.empty() || taken_ == 0; });
    if (has_failed_ || boxes_.empty()) return std::nullopt;
    GridBox box = std::move(boxes_.back());
    boxes_.pop_back();
    ++taken_;
    return box;
  }

  // Replaces a box that was taken by what remains of it.
  void Replace(std::vector<GridBox> parts) {
    const std::lock_guard lock(mutex_);
    for (GridBox& part : parts) boxes_.push_back(std::move(part));
    --taken_;
    stream_.SetRegions(++closed_, boxes_.size() + taken_);
    changed_.notify_all();
  }

  void Fail() {
    const std::lock_guard lock(mutex_);
    has_failed_ = true;
    changed_.notify_all();
  }
  bool has_failed() const { return has_failed_; }

 private:
  FrontStream& stream_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<GridBox> boxes_;
  int taken_ = 0;
  int64_t closed_ = 0;
  std::atomic<bool> has_failed_ = false;
};

class BoxSearcher {
 public:
  BoxSearcher(const Model& problem, std::unique_ptr<BoxSolver> solver,
              FoundFront& found, BoxStack& stack)
      : solver_(std::move(solver)),
        found_(found),
        stack_(stack),
        grid_(found.grid()),
        stop_([&] { return stack.has_failed() || found.stream().stop()(); }),
        weights_(grid_.Weights()),
        no_weights_(grid_.size()) {
    for (const Objective& objective : problem.objectives) {
      is_continuous_.push_back(!ValueSpacing(problem, objective.terms));
    }
  }

  absl::Status Run() {
    while (std::optional<GridBox> box = stack_.Take()) {
      if (stop_()) return absl::CancelledError();
      PARETO_ASSIGN_OR_RETURN(auto parts, Search(*std::move(box)));
      stack_.Replace(std::move(parts));
    }
    return absl::OkStatus();
  }

 private:
  // Returns what remains of the box.
  absl::StatusOr<std::vector<GridBox>> Search(GridBox box) {
    std::vector<GridBox> parts;
    PARETO_ASSIGN_OR_RETURN(const auto solution,
                            solver_->Solve(Limits(box), no_weights_, stop_));
    if (!solution) return parts;
    PARETO_ASSIGN_OR_RETURN(const GridPoint shadow, Cover(*solution));
    if (!IsAtMost(shadow, box.most)) {
      return absl::InternalError("an engine answered with a point of no use");
    }
    for (int k = 0; k < grid_.size(); ++k) {
      if (shadow[k] <= box.least[k]) continue;
      parts.push_back(box);
      parts.back().most[k] = shadow[k] - 1;
      box.least[k] = shadow[k];
    }
    return parts;
  }

  ObjectiveBox Limits(const GridBox& box) const {
    ObjectiveBox limits = grid_.Zone(box.most);
    for (int k = 0; k < grid_.size(); ++k) {
      if (box.least[k] == grid_.least()[k]) continue;
      // A continuous value is located at the coordinate above it.
      limits.lower[k] = grid_.Value(k, box.least[k] - is_continuous_[k]);
    }
    return limits;
  }

  // Returns the shadow of a streamed point that covers the solution.
  absl::StatusOr<GridPoint> Cover(const ExactVector& solution) {
    const std::vector<Rational> point = found_.PointOf(solution);
    PARETO_ASSIGN_OR_RETURN(const GridPoint location, grid_.Locate(point));
    if (auto shadow = found_.FindCover(location)) return *shadow;
    PARETO_ASSIGN_OR_RETURN(
        const ExactVector better,
        ImproveToNondominated(*solver_, point, weights_, stop_));
    found_.NoteNondominated(better);
    return found_.Add(better);
  }

  const std::unique_ptr<BoxSolver> solver_;
  FoundFront& found_;
  BoxStack& stack_;
  const ObjectiveGrid& grid_;
  const StopSignal stop_;
  const std::vector<double> weights_;
  const std::vector<double> no_weights_;
  std::vector<int> is_continuous_;
};

}  // namespace

absl::Status SearchBoxes(const Model& problem,
                         const BoxSolverFactory& make_solver, int threads,
                         FoundFront& found) {
  BoxStack stack({found.SearchLeast(), found.SearchMost()}, found.stream());
  return RunInParallel(
      threads,
      [&](int) {
        return BoxSearcher(problem, make_solver(), found, stack).Run();
      },
      [&] { stack.Fail(); });
}

}  // namespace pareto
