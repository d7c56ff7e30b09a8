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
#include "pareto/model/constructs.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

bool IsInKey(const Variable& variable) {
  return variable.is_integer && !IsHelper(variable);
}

// Helpers can give one solution in very many ways. Once repeats outnumber new
// solutions like this, it pays to branch on the other variables first.
constexpr int64_t kFreeRepeats = 1000;
constexpr int64_t kRepeatsPerSolution = 20;

// For any problem: branches until every integer variable is fixed, and drops
// the nodes whose LP is infeasible. Helpers are only given one set of values.
class LpEnumerator : public SolutionEnumerator {
 public:
  explicit LpEnumerator(Model problem)
      : problem_(std::move(problem)), lp_(problem_) {
    for (const Objective& objective : problem_.objectives) {
      lp_.AddRow(DecimalTerms(objective.terms));
    }
  }

  absl::Status ForEachBetween(const std::vector<Rational>& least,
                              const std::vector<Rational>& most,
                              const StopSignal& stop,
                              const SolutionVisitor& visit) override {
    PARETO_RETURN_IF_ERROR(Start(least, most, stop));
    std::vector<Step> steps;
    do {
      PARETO_ASSIGN_OR_RETURN(const auto solution, SolveNode(stop));
      if (solution && !SplitAtFraction(*solution, steps) &&
          !SplitOwnVariable(steps)) {
        PARETO_RETURN_IF_ERROR(visit(*solution));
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

  absl::Status Start(const std::vector<Rational>& least,
                     const std::vector<Rational>& most,
                     const StopSignal& stop) {
    for (int k = 0; k < least.size(); ++k) {
      lp_.SetRowBounds(problem_.constraints.size() + k, least[k], most[k]);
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

  // With helpers, the solution has every integer variable whole.
  absl::StatusOr<std::optional<ExactVector>> SolveNode(const StopSignal& stop) {
    std::vector<Step> steps;
    do {
      if (stop()) return absl::CancelledError();
      PARETO_ASSIGN_OR_RETURN(ExactLpResult node, lp_.Minimize({}, stop));
      if (node.status == LpStatus::kInfeasible) continue;
      if (has_helpers_ && SplitAtFraction(node.solution, steps)) continue;
      std::erase_if(steps, [](const Step& step) { return step.enters; });
      NextNode(steps);
      return std::move(node.solution);
    } while (NextNode(steps));
    return std::nullopt;
  }

  void Split(int j, double split, std::vector<Step>& steps) const {
    steps.push_back({j, bounds_[j], false});
    steps.push_back({j, {split + 1, bounds_[j].upper}, true});
    steps.push_back({j, {bounds_[j].lower, split}, true});
  }

  // These return false if there is no such variable.
  bool SplitAtFraction(const ExactVector& solution,
                       std::vector<Step>& steps) const {
    for (const auto& [j, value] : solution) {
      if (problem_.variables[j].is_integer && value.get_den() != 1) {
        Split(j, Floor(value).get_d(), steps);
        return true;
      }
    }
    return false;
  }

  bool SplitOwnVariable(std::vector<Step>& steps) const {
    for (int j = 0; j < bounds_.size(); ++j) {
      const auto [lower, upper] = bounds_[j];
      if (lower < upper && IsInKey(problem_.variables[j])) {
        Split(j, lower + std::floor((upper - lower) / 2), steps);
        return true;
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
  const bool has_helpers_ = std::ranges::any_of(problem_.variables, IsHelper);
  ExactLp lp_;
  std::vector<Interval> bounds_;
};

// A zone that is never removed makes the tree report all that lies in it.
class DenseEnumerator : public SolutionEnumerator, DenseTree::Listener {
 public:
  explicit DenseEnumerator(Model problem)
      : problem_(std::move(problem)), exact_(problem_) {}

  absl::Status ForEachBetween(const std::vector<Rational>& least,
                              const std::vector<Rational>& most,
                              const StopSignal& stop,
                              const SolutionVisitor& visit) override {
    least_ = &least;
    most_ = &most;
    stop_ = &stop;
    visit_ = &visit;
    seen_.clear();
    repeats_ = 0;
    if (fallback_ == nullptr) {
      absl::Status status = SearchTree();
      if (fallback_ == nullptr) return status;
    }
    return fallback_->ForEachBetween(
        least, most, stop, [&](const ExactVector& solution) {
          return seen_.contains(KeyOf(problem_, solution)) ? absl::OkStatus()
                                                           : visit(solution);
        });
  }

 private:
  absl::Status SearchTree() {
    if (tree_ == nullptr) tree_ = std::make_unique<DenseTree>(problem_);
    std::vector<double> corner(most_->size());
    std::ranges::transform(*most_, corner.begin(), NearestDouble);
    for (bool proven = false; !proven;) {
      tree_->AddZone(corner);
      PARETO_ASSIGN_OR_RETURN(proven, tree_->Search(*this));
    }
    return absl::OkStatus();
  }

  absl::Status OnAssignment(const Assignment& assignment) override {
    ExactVector integers;
    for (const auto& [j, value] : assignment) integers.push_back({j, value});
    const std::vector<Rational> point =
        exact_.evaluator().ObjectiveSums(integers);
    if (!std::ranges::equal(*least_, point, std::less_equal()) ||
        !std::ranges::equal(point, *most_, std::less_equal())) {
      return absl::OkStatus();
    }
    SolutionKey key = KeyOf(problem_, integers);
    if (seen_.contains(key)) return NoteRepeat();
    PARETO_ASSIGN_OR_RETURN(const auto solution,
                            exact_.Complete(assignment, *stop_));
    if (!solution) return absl::OkStatus();
    seen_.insert(std::move(key));
    return (*visit_)(*solution);
  }

  absl::Status NoteRepeat() {
    if (++repeats_ <= kFreeRepeats + kRepeatsPerSolution * seen_.size() ||
        std::ranges::none_of(problem_.variables, IsHelper)) {
      return absl::OkStatus();
    }
    fallback_ = std::make_unique<LpEnumerator>(problem_);
    return absl::CancelledError();
  }

  absl::Status OnPoll() override {
    return (*stop_)() ? absl::CancelledError() : absl::OkStatus();
  }

  const Model problem_;
  ExactBoxLp exact_;
  std::unique_ptr<DenseTree> tree_;
  std::unique_ptr<LpEnumerator> fallback_;

  // The state of a call to ForEachBetween().
  const std::vector<Rational>* least_ = nullptr;
  const std::vector<Rational>* most_ = nullptr;
  const StopSignal* stop_ = nullptr;
  const SolutionVisitor* visit_ = nullptr;
  std::set<SolutionKey> seen_;
  int64_t repeats_ = 0;
};

}  // namespace

SolutionKey KeyOf(const Model& problem, const ExactVector& solution) {
  SolutionKey key;
  for (const auto& [j, value] : solution) {
    if (value != 0 && IsInKey(problem.variables[j])) key.emplace_back(j, value);
  }
  std::ranges::sort(key, {}, &SolutionKey::value_type::first);
  return key;
}

std::unique_ptr<SolutionEnumerator> MakeSolutionEnumerator(Model problem) {
  PropagateRows(problem);
  if (SuitsDenseTree(problem)) {
    return std::make_unique<DenseEnumerator>(std::move(problem));
  }
  return std::make_unique<LpEnumerator>(std::move(problem));
}

}  // namespace pareto
