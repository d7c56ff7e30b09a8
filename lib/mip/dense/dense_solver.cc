#include "pareto/mip/dense/dense_solver.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "pareto/mip/dense/dense_tree.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

static_assert(kMaxObjectives <= DenseTree::kMaxZones);

class DenseSolver : public BoxSolver, DenseTree::Listener {
 public:
  explicit DenseSolver(const Model& problem)
      : problem_(problem), exact_(problem), box_(problem.objectives.size()) {
    for (const Objective& objective : problem.objectives) {
      spacings_.push_back(ValueSpacing(problem, objective.terms).value_or(0));
      ranges_.push_back(ValueRange(problem, objective.terms));
    }
  }

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    PrepareTree(box);
    box_ = box;
    weights_ = &weights;
    stop_ = &stop;
    best_.reset();
    while (true) {
      AddZones(-1);
      PARETO_ASSIGN_OR_RETURN(const bool proven, tree_->Search(*this));
      if (proven) return std::move(best_);
    }
  }

 private:
  // Lower limits need a row for each objective, so those come on first use.
  void PrepareTree(const ObjectiveBox& box) {
    const auto is_set = [](const ExactBound& b) { return b.has_value(); };
    if (!has_lower_rows_ && std::ranges::any_of(box.lower, is_set)) {
      has_lower_rows_ = true;
      Model extended = problem_;
      for (int k = 0; k < ranges_.size(); ++k) {
        extended.constraints.push_back(
            {.terms = problem_.objectives[k].terms, .lower = ranges_[k].lower});
      }
      tree_ = std::make_unique<DenseTree>(extended);
    }
    if (tree_ == nullptr) tree_ = std::make_unique<DenseTree>(problem_);
    for (int k = 0; has_lower_rows_ && k < ranges_.size(); ++k) {
      const ExactBound& lower = box.lower[k];
      tree_->SetConstraintLower(
          problem_.constraints.size() + k,
          lower ? NearestDouble(*lower) : ranges_[k].lower);
    }
  }

  // Gives the tree the zones in which a point would be the new best. All of
  // them lie inside the one in slot `parent`.
  void AddZones(int parent) {
    std::vector<double> corner;
    corner.reserve(box_.upper.size());
    for (const ExactBound& upper : box_.upper) {
      corner.push_back(upper ? NearestDouble(*upper) : kInfinity);
    }
    slots_.clear();
    if (!best_) return slots_.push_back(tree_->AddZone(corner));
    for (int k = 0; k < corner.size(); ++k) {
      if ((*weights_)[k] == 0) continue;
      const double beaten = NearestDouble(best_point_[k] - spacings_[k]);
      const double kept = std::exchange(corner[k], beaten);
      slots_.push_back(tree_->AddZone(corner, parent));
      corner[k] = kept;
    }
  }

  bool Beats(const std::vector<Rational>& point) const {
    for (int k = 0; best_ && k < point.size(); ++k) {
      if ((*weights_)[k] > 0 && point[k] < best_point_[k]) return true;
    }
    return !best_;
  }

  absl::Status OnAssignment(const Assignment& assignment) override {
    CopyToExact(assignment, integers_);
    std::vector<Rational> point = exact_.evaluator().ObjectiveSums(integers_);
    if (!box_.Contains(point) || !Beats(point)) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(auto solution, exact_.Complete(assignment, *stop_));
    if (!solution) return absl::OkStatus();

    // The zone of an objective that has improved holds all the new ones.
    int parent = slots_.front();
    for (int k = 0, zone = 0; k < point.size(); ++k) {
      if ((*weights_)[k] == 0) continue;
      if (best_ && point[k] < best_point_[k]) parent = slots_[zone];
      box_.upper[k] = point[k];
      ++zone;
    }
    for (const int slot : slots_) tree_->RemoveZone(slot);
    best_ = std::move(solution);
    best_point_ = std::move(point);
    AddZones(parent);
    return absl::OkStatus();
  }

  absl::Status OnPoll() override {
    return (*stop_)() ? absl::CancelledError() : absl::OkStatus();
  }

  const Model& problem_;
  ExactBoxLp exact_;
  std::vector<Rational> spacings_;
  std::vector<Interval> ranges_;
  std::unique_ptr<DenseTree> tree_;
  bool has_lower_rows_ = false;

  // The state of a call to Solve().
  ObjectiveBox box_;  // Shrinks to the best point.
  const std::vector<double>* weights_ = nullptr;
  const StopSignal* stop_ = nullptr;
  std::optional<ExactVector> best_;
  std::vector<Rational> best_point_;
  std::vector<int> slots_;
  ExactVector integers_;
};

}  // namespace

std::unique_ptr<BoxSolver> MakeDenseSolver(const Model& problem) {
  return std::make_unique<DenseSolver>(problem);
}

}  // namespace pareto
