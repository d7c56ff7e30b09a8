#include "pareto/front/box_search.h"

#include <cstdint>
#include <utility>
#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The locations from `least` to `most`.
struct GridBox {
  GridPoint least;
  GridPoint most;
};

class BoxSearch {
 public:
  BoxSearch(const Model& problem, BoxSolver& solver, FoundFront& found)
      : solver_(solver),
        found_(found),
        grid_(found.grid()),
        weights_(grid_.Weights()),
        no_weights_(grid_.size()) {
    for (const Objective& objective : problem.objectives) {
      is_continuous_.push_back(!ValueSpacing(problem, objective.terms));
    }
  }

  absl::Status Run() {
    std::vector<GridBox> boxes = {{grid_.least(), grid_.most()}};
    for (int64_t closed = 0; !boxes.empty(); ++closed) {
      found_.stream().SetRegions(closed, boxes.size());
      if (found_.stream().stop()()) return absl::CancelledError();
      GridBox box = std::move(boxes.back());
      boxes.pop_back();
      PARETO_ASSIGN_OR_RETURN(
          const auto solution,
          solver_.Solve(Limits(box), no_weights_, found_.stream().stop()));
      if (!solution) continue;
      PARETO_ASSIGN_OR_RETURN(const GridPoint shadow, Cover(*solution));
      if (!IsAtMost(shadow, box.most)) {
        return absl::InternalError("an engine answered with a point of no use");
      }
      for (int k = 0; k < grid_.size(); ++k) {
        if (shadow[k] <= box.least[k]) continue;
        boxes.push_back(box);
        boxes.back().most[k] = shadow[k] - 1;
        box.least[k] = shadow[k];
      }
    }
    return absl::OkStatus();
  }

 private:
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
    PARETO_ASSIGN_OR_RETURN(const ExactVector better,
                            ImproveToNondominated(solver_, point, weights_,
                                                  found_.stream().stop()));
    return found_.Add(better);
  }

  BoxSolver& solver_;
  FoundFront& found_;
  const ObjectiveGrid& grid_;
  const std::vector<double> weights_;
  const std::vector<double> no_weights_;
  std::vector<int> is_continuous_;
};

}  // namespace

absl::Status SearchBoxes(const Model& problem, BoxSolver& solver,
                         FoundFront& found) {
  return BoxSearch(problem, solver, found).Run();
}

}  // namespace pareto
