#include "pareto/mip/solution_enumerator.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/dense/dense_tree.h"
#include "pareto/mip/exact_box_lp.h"
#include "pareto/mip/presolve/implied_bounds.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// A zone that is never removed makes the tree report all that lies in it.
class DenseEnumerator : public SolutionEnumerator, DenseTree::Listener {
 public:
  explicit DenseEnumerator(Model problem)
      : problem_(std::move(problem)), exact_(problem_) {}

  absl::Status ForEachAt(const std::vector<Rational>& point,
                         const StopSignal& stop,
                         const SolutionVisitor& visit) override {
    if (tree_ == nullptr) tree_ = std::make_unique<DenseTree>(problem_);
    point_ = &point;
    stop_ = &stop;
    visit_ = &visit;
    seen_.clear();
    std::vector<double> corner(point.size());
    std::ranges::transform(point, corner.begin(), NearestDouble);
    for (bool proven = false; !proven;) {
      tree_->AddZone(corner);
      PARETO_ASSIGN_OR_RETURN(proven, tree_->Search(*this));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status OnAssignment(const Assignment& assignment) override {
    ExactVector integers;
    std::vector<std::pair<int, int64_t>> key;
    for (const auto& [j, value] : assignment) {
      integers.push_back({j, value});
      key.emplace_back(j, value);
    }
    if (exact_.evaluator().ObjectiveSums(integers) != *point_ ||
        !seen_.insert(std::move(key)).second) {
      return absl::OkStatus();
    }
    PARETO_ASSIGN_OR_RETURN(const auto solution,
                            exact_.Complete(assignment, *stop_));
    return solution ? (*visit_)(*solution) : absl::OkStatus();
  }

  absl::Status OnPoll() override {
    return (*stop_)() ? absl::CancelledError() : absl::OkStatus();
  }

  const Model problem_;
  ExactBoxLp exact_;
  std::unique_ptr<DenseTree> tree_;

  // The state of a call to ForEachAt().
  const std::vector<Rational>* point_ = nullptr;
  const StopSignal* stop_ = nullptr;
  const SolutionVisitor* visit_ = nullptr;
  std::set<std::vector<std::pair<int, int64_t>>> seen_;
};

// For any problem: branches until every integer variable is fixed, and drops
// the nodes whose LP is infeasible.
class LpEnumerator : public SolutionEnumerator {
 public:
  explicit LpEnumerator(Model problem)
      : problem_(std::move(problem)), lp_(problem_) {
    for (const Objective& objective : problem_.objectives) {
      lp_.AddRow(DecimalTerms(objective.terms));
    }
  }

  absl::Status ForEachAt(const std::vector<Rational>& point,
                         const StopSignal& stop,
                         const SolutionVisitor& visit) override {
    PARETO_RETURN_IF_ERROR(Start(point, stop));
    std::vector<Step> steps;
    do {
      if (stop()) return absl::CancelledError();
      PARETO_ASSIGN_OR_RETURN(const ExactLpResult node, lp_.Minimize({}, stop));
      if (node.status == LpStatus::kInfeasible) continue;
      if (!PushBranch(node.solution, steps)) {
        PARETO_RETURN_IF_ERROR(visit(node.solution));
      }
    } while (NextNode(steps));
    return absl::OkStatus();
  }

 private:
  // Sets a variable's bounds, either to enter a node or to leave a subtree.
  struct Step {
    int variable;
    Interval bounds;
    bool enters;
  };

  void SetBounds(int j, Interval bounds) {
    bounds_[j] = bounds;
    lp_.SetVariableBounds(j, DecimalBound(bounds.lower),
                          DecimalBound(bounds.upper));
  }

  absl::Status Start(const std::vector<Rational>& point,
                     const StopSignal& stop) {
    for (int k = 0; k < point.size(); ++k) {
      lp_.SetRowBounds(problem_.constraints.size() + k, point[k], point[k]);
    }
    for (int j = 0; j < bounds_.size(); ++j) {
      SetBounds(j, {problem_.variables[j].lower, problem_.variables[j].upper});
    }
    PARETO_ASSIGN_OR_RETURN(bounds_, IntegerBoundsWithin(problem_, lp_, stop));
    // With rational data, the LP's ray leads on from any integer solution.
    if (const int j = FindUnboundedInteger(problem_, bounds_); j >= 0) {
      return absl::FailedPreconditionError(absl::StrCat(
          "there is no end to the solutions that share a point, as nothing "
          "limits the integer variable ",
          VariableName(problem_, j), "; give it bounds"));
    }
    return absl::OkStatus();
  }

  // Returns false if every integer variable is fixed.
  bool PushBranch(const ExactVector& solution, std::vector<Step>& steps) const {
    const auto split_at = [&](int j, double split) {
      steps.push_back({j, bounds_[j], false});
      steps.push_back({j, {split + 1, bounds_[j].upper}, true});
      steps.push_back({j, {bounds_[j].lower, split}, true});
      return true;
    };
    for (const auto& [j, value] : solution) {
      if (problem_.variables[j].is_integer && value.get_den() != 1) {
        return split_at(j, Floor(value).get_d());
      }
    }
    for (int j = 0; j < bounds_.size(); ++j) {
      const auto [lower, upper] = bounds_[j];
      if (problem_.variables[j].is_integer && lower < upper) {
        return split_at(j, lower + std::floor((upper - lower) / 2));
      }
    }
    return false;
  }

  bool NextNode(std::vector<Step>& steps) {
    while (!steps.empty()) {
      const Step step = steps.back();
      steps.pop_back();
      SetBounds(step.variable, step.bounds);
      if (step.enters) return true;
    }
    return false;
  }

  const Model problem_;
  ExactLp lp_;
  std::vector<Interval> bounds_;
};

}  // namespace

std::unique_ptr<SolutionEnumerator> MakeSolutionEnumerator(Model problem) {
  PropagateRows(problem);
  if (SuitsDenseTree(problem)) {
    return std::make_unique<DenseEnumerator>(std::move(problem));
  }
  return std::make_unique<LpEnumerator>(std::move(problem));
}

}  // namespace pareto
