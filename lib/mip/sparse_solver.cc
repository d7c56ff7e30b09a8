#include "pareto/mip/sparse_solver.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/mip/certified_lp.h"
#include "pareto/mip/coin_model.h"
#include "pareto/mip/exact_relaxation.h"
#include "pareto/mip/presolve.h"
#include "pareto/mip/pseudo_costs.h"
#include "pareto/mip/rounding_cuts.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr double kIntegerTolerance = 1e-6;
constexpr int64_t kNoLimit = INT64_MAX;
constexpr int kMaxCutRounds = 25;
constexpr double kLargestInteger = 0x1p53 - 2;
// Branching on variables with no real bounds need not end. The search gives up
// after this many such branches at a depth that no ordinary search reaches.
constexpr double kWideRange = 1e7;
constexpr int kMaxRunawayBranches = 20'000;

// CLP can abort on numbers far from 1. Without it every LP is exact, which
// costs a small problem little, so only a large one takes any risk.
bool SuitsClp(const Model& problem) {
  if (problem.variables.size() + problem.constraints.size() >= 200) {
    return HasNumbersWithin(problem, 1e8);
  }
  Interval sizes = {1, 1};
  for (const Constraint& row : problem.constraints) {
    for (const Term& term : row.terms) {
      sizes.lower = std::min(sizes.lower, std::abs(term.coefficient));
      sizes.upper = std::max(sizes.upper, std::abs(term.coefficient));
    }
  }
  return sizes.upper <= 1e5 * sizes.lower && HasNumbersWithin(problem, 1e6);
}

struct BoundChange {
  int variable;
  Interval bounds;
};

// The changes made at one node, which all the nodes below it share.
struct Trail {
  std::vector<BoundChange> changes;
  std::shared_ptr<const Trail> earlier;
};

struct Node {
  Trail trail;
  double bound = -kInfinity;  // Proven.
  double estimate = 0;        // The parent's LP cost.
  int depth = 0;
  PendingBranch branch;
};

struct ComesLater {
  bool operator()(const Node& a, const Node& b) const {
    return std::tie(a.estimate, a.depth) > std::tie(b.estimate, b.depth);
  }
};

// Splits a variable into x <= split and x >= split + 1.
struct Branch {
  int variable = 0;
  double split = 0;
  double fraction = 0;
};

using MaybeBranch = absl::StatusOr<std::optional<Branch>>;

class SparseSolver : public BoxSolver {
 public:
  SparseSolver(const Model& problem, int nodes_before_cuts)
      : problem_(problem),
        nodes_before_cuts_(nodes_before_cuts),
        exact_(problem),
        pseudo_costs_(problem.variables.size()) {
    for (int j = 0; j < problem.variables.size(); ++j) {
      if (problem.variables[j].is_integer) integers_.push_back(j);
    }
    for (const Objective& objective : problem.objectives) {
      spacings_.push_back(ValueSpacing(problem, objective.terms));
      least_values_.push_back(ValueRange(problem, objective.terms).lower);
    }
    if (!integers_.empty() && SuitsClp(problem)) {
      lp_ = std::make_unique<CertifiedLp>(problem);
      cuts_ = std::make_unique<RoundingCuts>(problem);
    }
  }

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    Start(box, weights, stop);
    // Cuts slow every LP, so they wait for a tree that grows large.
    const bool may_cut = lp_ != nullptr && --boxes_until_cuts_ < 0;
    PARETO_RETURN_IF_ERROR(Explore(!may_cut     ? kNoLimit
                                   : cuts_paid_ ? 0
                                                : nodes_before_cuts_));
    if (!open_.empty()) {
      open_ = {};
      open_.emplace();
      const std::optional<Interval> lifted = AddCutsAtRoot();
      PARETO_RETURN_IF_ERROR(Explore(kNoLimit));
      if (lifted && best_) JudgeCuts(*lifted);
    }
    return std::move(best_);
  }

 private:
  // Ends with the first dive that passes the limit.
  absl::Status Explore(int64_t max_nodes) {
    for (int64_t nodes = 0; !open_.empty() && nodes < max_nodes;) {
      std::optional<Node> node = open_.top();
      open_.pop();
      for (; node; ++nodes) {
        if ((*stop_)()) return absl::CancelledError();
        PARETO_ASSIGN_OR_RETURN(const auto branch, Examine(*node));
        if (!branch) break;
        PARETO_ASSIGN_OR_RETURN(node, Split(*std::move(node), *branch));
      }
      ++nodes;
    }
    return absl::OkStatus();
  }

  void Start(const ObjectiveBox& box, const std::vector<double>& weights,
             const StopSignal& stop) {
    stop_ = &stop;
    weights_ = weights;
    best_.reset();
    cutoff_ = kInfinity;
    runaway_branches_ = 0;
    open_ = {};
    open_.emplace();
    exact_.SetGoal(box, weights);
    const std::vector<Interval> limits = OuterIntervals(box);
    if (lp_ != nullptr) {
      lp_->DropCuts(/*keep_binding=*/false);
      lp_->SetGoal(limits, weights);
    }
    root_bounds_.clear();
    for (const Variable& variable : problem_.variables) {
      root_bounds_.push_back({variable.lower, variable.upper});
    }
    NarrowRoot(limits);
  }

  // Certified bounds need finite variables, which limits often bring about.
  void NarrowRoot(const std::vector<Interval>& limits) {
    bool changed = false;
    for (int k = 0; k < limits.size(); ++k) {
      changed |= PropagateRow(problem_, problem_.objectives[k].terms, limits[k],
                              root_bounds_);
    }
    for (int round = 0; changed && round < 3; ++round) {
      changed = false;
      for (const Constraint& row : problem_.constraints) {
        changed |= PropagateRow(problem_, row.terms, {row.lower, row.upper},
                                root_bounds_);
      }
    }
  }

  // `lifted` is the root's cost before and after cuts. If they closed little of
  // the gap, they get a rest.
  void JudgeCuts(Interval lifted) {
    cuts_paid_ = lifted.upper - lifted.lower >=
                 0.3 * (best_cost_.get_d() - lifted.lower);
    rest_from_cuts_ = cuts_paid_ ? 0 : std::min(2 * rest_from_cuts_ + 2, 1000);
    boxes_until_cuts_ = rest_from_cuts_;
  }

  std::optional<Interval> AddCutsAtRoot() {
    if (!SetUpBounds(Node())) return std::nullopt;
    double first_cost = 0;
    double last_cost = 0;
    for (int round = 0;; ++round) {
      const CertifiedLp::Result result = lp_->Solve(bounds_, *stop_);
      if (!result.is_optimal) return std::nullopt;
      if (round == 0) first_cost = result.cost;
      const bool has_stalled =
          round > 1 &&
          result.cost - last_cost <= 0.005 * (result.cost - first_cost);
      last_cost = result.cost;
      std::vector<Constraint> cuts;
      if (!has_stalled && round < kMaxCutRounds) {
        cuts = cuts_->Find({result.values, bounds_.size()}, *stop_);
      }
      lp_->DropCuts(/*keep_binding=*/true);
      if (cuts.empty()) return Interval{first_cost, last_cost};
      lp_->AddCuts(std::move(cuts));
    }
  }

  // What the best cost so far leaves for each objective.
  std::vector<Interval> LimitsUnderBest() const {
    ObjectiveBox box(weights_.size());
    for (int k = 0; k < weights_.size(); ++k) {
      if (weights_[k] == 0) continue;
      ExactBound room = best_cost_;
      for (int other = 0; room && other < weights_.size(); ++other) {
        if (other == k || weights_[other] == 0) continue;
        if (std::isinf(least_values_[other])) {
          room.reset();
        } else {
          *room -= Rational(weights_[other]) * Rational(least_values_[other]);
        }
      }
      if (room) box.upper[k] = *room / Rational(weights_[k]);
    }
    return OuterIntervals(box);
  }

  // The spacing of the cost's values; 0 if it is continuous.
  Rational CostSpacing() const {
    Integer numerator = 0;
    Integer denominator = 1;
    for (int k = 0; k < weights_.size(); ++k) {
      if (weights_[k] == 0) continue;
      const ExactBound& spacing = spacings_[k];
      if (!spacing) return 0;
      const Rational weighted = Rational(weights_[k]) * *spacing;
      numerator = gcd(numerator, weighted.get_num());
      denominator = lcm(denominator, weighted.get_den());
    }
    return numerator == 0 ? Rational(1) : Rational(numerator, denominator);
  }

  void Offer(ExactVector solution) {
    const Rational cost = exact_.Cost(solution);
    if (best_ && cost >= best_cost_) return;
    const bool is_first = !best_;
    best_ = std::move(solution);
    best_cost_ = cost;
    worth_finding_ = cost - CostSpacing();
    cutoff_ = std::nextafter(NearestDouble(worth_finding_), kInfinity);
    if (std::ranges::count(weights_, 0) == weights_.size()) open_ = {};
    if (is_first && !open_.empty()) NarrowRoot(LimitsUnderBest());
  }

  bool RulesOut(double bound) const {
    return bound > cutoff_ || bound == kInfinity;
  }

  bool SetUpBounds(const Node& node) {
    bounds_ = root_bounds_;
    for (const Trail* t = &node.trail; t != nullptr; t = t->earlier.get()) {
      for (const auto& [j, change] : t->changes) {
        bounds_[j].lower = std::max(bounds_[j].lower, change.lower);
        bounds_[j].upper = std::min(bounds_[j].upper, change.upper);
      }
    }
    return std::ranges::all_of(bounds_,
                               [](Interval b) { return b.lower <= b.upper; });
  }

  void TightenByReducedCosts(double bound, Node& node) {
    const double gap = cutoff_ - bound;
    for (const int j : integers_) {
      Interval& range = bounds_[j];
      const double rate = lp_->reduced_cost(j);
      const double room = std::floor(gap / std::abs(rate) * (1 + 0x1p-40));
      if (!(room < std::min(range.upper - range.lower, 1e9))) continue;
      if (rate > 0) {
        range.upper = range.lower + room;
      } else {
        range.lower = range.upper - room;
      }
      node.trail.changes.push_back({j, range});
    }
  }

  std::optional<Branch> ChooseBranch(const std::vector<Branch>& options) const {
    const auto score = [&](const Branch& b) {
      return (pseudo_costs_.Rate(b.variable, false) * b.fraction + 1e-9) *
             (pseudo_costs_.Rate(b.variable, true) * (1 - b.fraction) + 1e-9);
    };
    if (options.empty()) return std::nullopt;
    return *std::ranges::max_element(options, {}, score);
  }

  // Returns a branch if CLP's solution is fractional, and else tries it out.
  MaybeBranch FollowClp(const double* values) {
    std::vector<Branch> options;
    Assignment rounded;
    for (const int j : integers_) {
      if (!(std::abs(values[j]) < kLargestInteger)) return std::nullopt;
      const double value =
          std::clamp(values[j], bounds_[j].lower, bounds_[j].upper);
      const double nearest = std::round(value);
      if (std::abs(value - nearest) > kIntegerTolerance) {
        options.push_back({j, std::floor(value), value - std::floor(value)});
      }
      if (nearest != 0) rounded.push_back({j, static_cast<int64_t>(nearest)});
    }
    if (!options.empty()) return ChooseBranch(options);
    PARETO_ASSIGN_OR_RETURN(auto solution, exact_.Complete(rounded, *stop_));
    if (solution) Offer(*std::move(solution));
    return std::nullopt;
  }

  MaybeBranch ExamineExactly(Node& node) {
    PARETO_ASSIGN_OR_RETURN(ExactLpResult result,
                            exact_.Minimize(bounds_, *stop_));
    if (result.status == LpStatus::kInfeasible) return std::nullopt;
    node.estimate = result.value.get_d();
    RecordBranch(node);
    if (best_ &&
        (result.value >= best_cost_ || result.value > worth_finding_)) {
      return std::nullopt;
    }
    node.bound = std::nextafter(node.estimate, -kInfinity);
    std::vector<Branch> options;
    for (const auto& [j, value] : result.solution) {
      if (!problem_.variables[j].is_integer || value.get_den() == 1) continue;
      const Integer split = Floor(value);
      if (abs(split) >= kLargestInteger) {
        return absl::OutOfRangeError(
            absl::StrCat("the integer variable ", VariableName(problem_, j),
                         " goes beyond 2^53; give it narrower bounds"));
      }
      const double fraction = Rational(value - split).get_d();
      options.push_back(
          {j, split.get_d(), std::clamp(fraction, 1e-9, 1 - 1e-9)});
    }
    if (options.empty()) Offer(std::move(result.solution));
    return ChooseBranch(options);
  }

  void RecordBranch(Node& node) {
    if (node.branch.variable < 0) return;
    pseudo_costs_.Record(std::exchange(node.branch, {}), node.estimate);
  }

  // Returns the branch that the node needs, or nullopt once it is closed.
  MaybeBranch Examine(Node& node) {
    if (RulesOut(node.bound) || !SetUpBounds(node)) return std::nullopt;
    if (lp_ == nullptr) return ExamineExactly(node);
    const CertifiedLp::Result result = lp_->Solve(bounds_, *stop_);
    node.bound = std::max(node.bound, result.bound);
    if (result.is_optimal) {
      node.estimate = result.cost;
      RecordBranch(node);
    }
    if (RulesOut(node.bound)) return std::nullopt;
    if (result.is_optimal && result.cost < cutoff_) {
      TightenByReducedCosts(result.bound, node);
      PARETO_ASSIGN_OR_RETURN(const auto branch, FollowClp(result.values));
      if (branch) return branch;
      if (RulesOut(node.bound)) return std::nullopt;
    }
    return ExamineExactly(node);
  }

  // The current bounds in one step, so that long dives do not replay long
  // trails.
  Trail ShortTrail() const {
    Trail trail;
    for (const int j : integers_) {
      if (bounds_[j].lower != root_bounds_[j].lower ||
          bounds_[j].upper != root_bounds_[j].upper) {
        trail.changes.push_back({j, bounds_[j]});
      }
    }
    return trail;
  }

  // Queues one side of the branch, and returns the other to dive into.
  absl::StatusOr<std::optional<Node>> Split(Node node, const Branch& branch) {
    const int j = branch.variable;
    const bool is_runaway = bounds_[j].upper - bounds_[j].lower > kWideRange &&
                            node.depth > 50 + 2 * integers_.size();
    if (is_runaway && ++runaway_branches_ > kMaxRunawayBranches) {
      return absl::FailedPreconditionError(absl::StrCat(
          "branching on the integer variable ", VariableName(problem_, j),
          " shows no sign of ending; give it bounds, or narrower ones"));
    }
    ++node.depth;
    if (node.depth % 64 == 0) node.trail = ShortTrail();
    node.trail = {.earlier = std::make_shared<Trail>(std::move(node.trail))};
    Node up = node;
    node.trail.changes.push_back({j, {bounds_[j].lower, branch.split}});
    node.branch = {j, false, branch.fraction, node.estimate};
    up.trail.changes.push_back({j, {branch.split + 1, bounds_[j].upper}});
    up.branch = {j, true, 1 - branch.fraction, node.estimate};
    // Up is the likelier way to a solution: it opens what a binary switches.
    if (branch.fraction > 0.3) std::swap(node, up);
    open_.push(std::move(up));
    if (!is_runaway) return node;
    open_.push(std::move(node));
    return std::nullopt;
  }

  const Model& problem_;
  const int nodes_before_cuts_;
  std::vector<int> integers_;
  std::vector<ExactBound> spacings_;
  std::vector<double> least_values_;
  std::unique_ptr<CertifiedLp> lp_;     // Null if CLP is of no use.
  std::unique_ptr<RoundingCuts> cuts_;  // Null with lp_.
  ExactRelaxation exact_;
  PseudoCosts pseudo_costs_;
  bool cuts_paid_ = false;
  int rest_from_cuts_ = 0;
  int64_t boxes_until_cuts_ = 0;

  // The state of a call to Solve().
  const StopSignal* stop_ = nullptr;
  std::vector<double> weights_;
  std::vector<Interval> root_bounds_;
  std::vector<Interval> bounds_;  // Of the current node.
  std::priority_queue<Node, std::vector<Node>, ComesLater> open_;
  std::optional<ExactVector> best_;
  Rational best_cost_;
  Rational worth_finding_;     // No better solution costs more than this.
  double cutoff_ = kInfinity;  // The same, rounded up.
  int runaway_branches_ = 0;
};

}  // namespace

std::unique_ptr<BoxSolver> MakeSparseSolver(const Model& problem,
                                            int nodes_before_cuts) {
  return std::make_unique<SparseSolver>(problem, nodes_before_cuts);
}

}  // namespace pareto
