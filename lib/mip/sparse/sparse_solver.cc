#include "pareto/mip/sparse/sparse_solver.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "pareto/mip/in_doubles.h"
#include "pareto/mip/presolve/switch_rows.h"
#include "pareto/mip/sparse/backoff.h"
#include "pareto/mip/sparse/basis_memory.h"
#include "pareto/mip/sparse/cuts/cut_finder.h"
#include "pareto/mip/sparse/node_lp.h"
#include "pareto/mip/sparse/solution_memory.h"
#include "pareto/mip/sparse/sparse_tree.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// With numbers further from 1, only exact LPs are of any use.
constexpr double kWidestRange = 1e12;
constexpr int kMaxCutRounds = 50;
constexpr int kFewIntegers = 30;
constexpr int kManyVariables = 10'000;
constexpr size_t kMaxCutsForFraction = 25;
constexpr int kMaxTableauRows = 50;
constexpr int kSolutionsToRecall = 3;
// The sizes of tree from which each pays.
constexpr int kNodesForRecall = 10;  // For each solution.
constexpr int kNodesForLocalSearch = 100;
constexpr int kNodesForGomoryCuts = 300;

class SparseSolver : public BoxSolver {
 public:
  explicit SparseSolver(const Model& problem)
      : tight_(WithSwitchRows(problem)),
        domain_(tight_),
        exact_(problem),
        incumbent_(problem, exact_),
        brancher_(problem.variables.size()),
        context_{.problem = problem,
                 .integers = integers_,
                 .domain = domain_,
                 .exact = exact_,
                 .incumbent = incumbent_,
                 .brancher = brancher_,
                 .stop = stop_,
                 .on_proposal = [this](const Assignment& a) { Remember(a); },
                 .apply_cutoff = [this] { ApplyCutoff(); }} {
    for (int j = 0; j < problem.variables.size(); ++j) {
      if (problem.variables[j].is_integer) integers_.push_back(j);
    }
    for (const Objective& objective : problem.objectives) {
      least_values_.push_back(ValueRange(tight_, objective.terms).lower);
      is_continuous_.push_back(!ValueSpacing(problem, objective.terms));
    }
    if (!integers_.empty() && HasNumbersWithin(problem, kWidestRange)) {
      lp_ = std::make_unique<NodeLp>(tight_);
      cuts_ = std::make_unique<CutFinder>(tight_, lp_->pool().units());
      bases_ = std::make_unique<BasisMemory>(lp_->pool());
      context_.lp = lp_.get();
      context_.bases = bases_.get();
    }
  }

  BoxAnswer Solve(const ObjectiveBox& box, const std::vector<double>& weights,
                  const StopSignal& stop) override {
    return Minimize(box, WithoutTies(weights), stop);
  }

  SupportAnswer FindSupport(const std::vector<double>& weights,
                            const StopSignal& stop) override {
    // Such a front is far from convex, and limits cost little in a small LP.
    if (HasFewIntegers() && tight_.variables.size() < kManyVariables)
      return std::nullopt;
    PARETO_ASSIGN_OR_RETURN(
        auto solution, Minimize(ObjectiveBox(weights.size()),
                                incumbent_.DecisiveWeights(weights), stop));
    if (!solution) return std::nullopt;
    return Support{weights_, *std::move(solution)};
  }

 private:
  BoxAnswer Minimize(const ObjectiveBox& box,
                     const std::vector<double>& weights,
                     const StopSignal& stop) {
    stop_ = stop;
    if (!tree_ || box != box_ || weights != weights_) {
      tree_.reset();
      box_ = box;
      weights_ = weights;
      exact_.SetGoal(box, weights_);
      incumbent_.Start(box, weights_);
    }
    while (true) {
      if (!tree_) PARETO_RETURN_IF_ERROR(PlantTree());
      if (tree_) PARETO_RETURN_IF_ERROR(GrowTree());
      PARETO_RETURN_IF_ERROR(incumbent_.Settle(stop));
      if (!incumbent_.was_misled()) return std::move(incumbent_.best());
      incumbent_.StopTrusting();
    }
  }

  // The LP at the root, from which each lower cutoff fixes more variables.
  struct Root {
    struct Rate {
      int variable;
      Interval range;
      double reduced_cost;
    };

    double bound = -kInfinity;
    std::vector<Rate> rates;
    std::vector<double> values;  // Empty if it was not solved.
  };

  // Where the cost is continuous, only exact arithmetic can dismiss a solution
  // that ties with the best. Uneven weights make that rare for distinct points.
  std::vector<double> WithoutTies(std::vector<double> weights) const {
    bool is_continuous = false;
    for (int k = 0; k < weights.size(); ++k) {
      is_continuous |= weights[k] > 0 && is_continuous_[k];
    }
    for (int k = 0; is_continuous && k < weights.size(); ++k) {
      weights[k] *= 1 + (k * 1567 % 4099) * 0x1p-16;
    }
    return weights;
  }

  bool HasFewIntegers() const { return integers_.size() < kFewIntegers; }

  // Leaves no tree if the root settles the box.
  absl::Status PlantTree() {
    const std::vector<Interval> limits = OuterIntervals(box_);
    root_ = {};
    cut_gain_.reset();
    domain_.UndoTo(0);
    for (int k = 0; k < limits.size(); ++k) {
      domain_.NarrowByRow(tight_.objectives[k].terms, limits[k]);
    }
    if (!domain_.Propagate()) return absl::OkStatus();
    if (lp_ != nullptr) {
      lp_->SetGoal(limits, weights_);
      bases_->StartBox(limits, weights_);
      const int64_t pivots = lp_->pivots();
      if (incumbent_.RulesOut(SolveLp().bound)) return absl::OkStatus();
      root_pivots_ = lp_->pivots() - pivots;
      recalled_ =
          memory_.Suggest(limits, weights_,
                          std::min<int64_t>(kSolutionsToRecall,
                                            usual_nodes_ / kNodesForRecall));
      for (const Assignment& assignment : recalled_) {
        PARETO_RETURN_IF_ERROR(SearchNear(&assignment, 1));
      }
      ApplyCutoff();
      if (!domain_.Propagate() || !CutRoot()) return absl::OkStatus();
      PARETO_RETURN_IF_ERROR(RoundRoot());
    }
    ApplyCutoff();
    if (domain_.Propagate())
      tree_.emplace(context_, /*thorough=*/true, BasisMemory::kRoot);
    return absl::OkStatus();
  }

  // Pauses now and then to look for a better solution near the best one.
  absl::Status GrowTree() {
    int64_t limit =
        usual_nodes_ > kNodesForLocalSearch ? 0 : kNodesForLocalSearch;
    for (;; limit = kNodesForLocalSearch + 2 * tree_->nodes()) {
      PARETO_ASSIGN_OR_RETURN(const bool is_finished, tree_->Explore(limit));
      if (is_finished) break;
      const Assignment* guide = incumbent_.leader();
      if (guide == nullptr && !recalled_.empty()) guide = &recalled_.front();
      if (guide == nullptr || root_.values.empty()) continue;
      PARETO_RETURN_IF_ERROR(SearchNear(
          guide, std::max<int64_t>(usual_nodes_, tree_->nodes()) / 5));
    }
    usual_nodes_ += (tree_->nodes() - usual_nodes_) / 4;
    if (cut_gain_) {
      const double gap =
          std::min(incumbent_.cutoff() - root_.bound, std::abs(root_.bound));
      cut_backoff_.Note(*cut_gain_ > gap / 100 ||
                        tree_->nodes() > kNodesForLocalSearch);
    }
    tree_.reset();
    return absl::OkStatus();
  }

  NodeLp::Result SolveLp() {
    return lp_->Solve(domain_.bounds(), incumbent_.cutoff(), stop_);
  }

  // Searches with the integer variables fixed as in the assignment, but for
  // those on which the root's LP, once solved, disagrees with it. With no
  // assignment, only those that are fractional there are free.
  absl::Status SearchNear(const Assignment* assignment, int64_t max_nodes) {
    const int mark = domain_.mark();
    const auto basis = lp_->pool().SaveBasis();
    size_t next = 0;
    BasisMemory::Path path = BasisMemory::kRoot + 1;
    for (const int j : integers_) {
      double value = 0;
      if (assignment == nullptr) {
        value = std::round(root_.values[j]);
      } else if (next < assignment->size() &&
                 (*assignment)[next].variable == j) {
        value = (*assignment)[next++].value;
      }
      const bool agrees =
          root_.values.empty() || std::abs(root_.values[j] - value) < 1e-6;
      if (agrees && value >= domain_[j].lower && value <= domain_[j].upper) {
        domain_.Narrow(j, {value, value});
        path = BasisMemory::Extend(path, j, {value, value});
      }
    }
    absl::Status status;
    if (domain_.Propagate()) {
      SparseTree tree(context_, /*thorough=*/false, path);
      status = tree.Explore(max_nodes).status();
      lp_->pool().RestoreBasis(basis);
    }
    domain_.UndoTo(mark);
    return status;
  }

  // Where few of many variables are fractional, a dive would take long to find
  // what a search of just those does.
  absl::Status RoundRoot() {
    const int count = root_.values.empty() ? 0 : CountFractional();
    if (count == 0 || integers_.size() <= 10 * std::max(count, 10) ||
        !rounding_backoff_.IsDue()) {
      return absl::OkStatus();
    }
    const double cutoff = incumbent_.cutoff();
    PARETO_RETURN_IF_ERROR(SearchNear(nullptr, 2 * int64_t{count}));
    rounding_backoff_.Note(incumbent_.cutoff() < cutoff);
    return absl::OkStatus();
  }

  void Remember(const Assignment& assignment) {
    std::vector<double> point;
    for (const Objective& objective : tight_.objectives) {
      double& sum = point.emplace_back(0);
      for (const auto& [j, coefficient] : objective.terms) {
        sum += coefficient * lp_->values()[j];
      }
    }
    memory_.Add(assignment, std::move(point));
  }

  // Certified bounds need finite variables, which this often brings about.
  void ApplyCutoff() {
    const double cutoff = incumbent_.cutoff();
    if (std::isinf(cutoff)) return;
    for (int k = 0; k < weights_.size(); ++k) {
      if (weights_[k] == 0) continue;
      Inexact room = Inexact::Product(cutoff, 1);
      for (int other = 0; other < weights_.size(); ++other) {
        if (other == k || weights_[other] == 0) continue;
        room += Inexact::Product(-weights_[other], least_values_[other]);
      }
      const double limit = (room * (1 / weights_[k])).high() + 1e-290;
      if (!std::isfinite(limit)) continue;
      domain_.NarrowByRow(tight_.objectives[k].terms, {.upper = limit});
    }
    for (const auto& [j, range, rate] : root_.rates) {
      if (const auto left = WithinGap(range, rate, cutoff - root_.bound)) {
        domain_.Narrow(j, *left);
      }
    }
  }

  // Those of the most fractional variables, each with both signs.
  std::vector<std::vector<Addend>> TableauRows() {
    if (usual_nodes_ < kNodesForGomoryCuts) return {};
    std::vector<std::pair<double, int>> ranking;
    for (const int j : integers_) {
      const double value = lp_->values()[j];
      const double distance = std::abs(value - std::round(value));
      if (distance > 0.02) ranking.emplace_back(-distance, j);
    }
    std::ranges::sort(ranking);
    if (ranking.size() > kMaxTableauRows) ranking.resize(kMaxTableauRows);
    std::vector<std::vector<Addend>> sums;
    for (const auto& [rank, j] : ranking) {
      std::vector<Addend> sum = lp_->TableauRow(j);
      sums.push_back(sum);
      for (Addend& addend : sum) addend.multiplier = -addend.multiplier;
      sums.push_back(std::move(sum));
    }
    return sums;
  }

  int CountFractional() const {
    return std::ranges::count_if(integers_, [&](int j) {
      return std::abs(lp_->values()[j] - std::round(lp_->values()[j])) > 1e-6;
    });
  }

  // Adds cuts until two rounds in a row have closed little of the gap. Returns
  // false if they close the root.
  bool CutRoot() {
    double first_cost = 0;
    double last_cost = 0;
    bool wants_cuts = false;
    int fewest_fractional = integers_.size();
    for (int round = 0, stalls = 0;; ++round) {
      const NodeLp::Result result = SolveLp();
      if (incumbent_.RulesOut(result.bound)) return false;
      if (!result.is_optimal) return true;
      if (round == 0) first_cost = result.cost;
      const double gap = std::isinf(incumbent_.cutoff())
                             ? result.cost - first_cost
                             : incumbent_.cutoff() - result.cost;
      const int fractional = CountFractional();
      const bool has_stalled = round > 0 &&
                               result.cost - last_cost <= gap / 50 &&
                               fractional >= 0.8 * fewest_fractional;
      fewest_fractional = std::min(fewest_fractional, fractional);
      stalls = has_stalled ? stalls + 1 : 0;
      last_cost = result.cost;
      std::vector<Constraint> cuts;
      if (round == 0 && fractional > 0)
        wants_cuts = !lp_->pool().defers_switch_rows() && cut_backoff_.IsDue();
      if (wants_cuts && stalls < 2 && round < kMaxCutRounds && fractional > 0) {
        cuts = cuts_->Find(lp_->values(), TableauRows(), stop_);
        // Branching on a few variables costs less than a flood of cuts.
        if (HasFewIntegers() && cuts.size() > kMaxCutsForFraction * fractional)
          cuts.clear();
      }
      lp_->pool().UnloadSlackRows(3);
      if (cuts.empty()) {
        if (wants_cuts) cut_gain_ = result.cost - first_cost;
        bases_->SaveRoot(root_pivots_);
        root_ = {.bound = result.bound, .values = lp_->values()};
        for (const int j : integers_) {
          root_.rates.push_back({j, domain_[j], lp_->reduced_cost(j)});
        }
        return true;
      }
      for (const Constraint& cut : cuts) lp_->pool().AddCut(cut);
    }
  }

  const Model tight_;
  std::vector<int> integers_;
  std::vector<double> least_values_;  // Of each objective.
  std::vector<bool> is_continuous_;   // For each objective.
  Domain domain_;
  std::unique_ptr<NodeLp> lp_;          // Null if doubles are of no use.
  std::unique_ptr<CutFinder> cuts_;     // Null with lp_.
  std::unique_ptr<BasisMemory> bases_;  // Null with lp_.
  ExactBoxLp exact_;
  Incumbent incumbent_;
  Brancher brancher_;
  SolutionMemory memory_;
  Backoff cut_backoff_;
  Backoff rounding_backoff_;
  double usual_nodes_ = 0;  // In the trees of recent boxes.

  // The state of the current box.
  StopSignal stop_;
  ObjectiveBox box_{0};
  std::vector<double> weights_;
  std::vector<Assignment> recalled_;
  Root root_;
  std::optional<double> cut_gain_;  // In the root's bound, if cuts were sought.
  int64_t root_pivots_ = 0;         // Before any new cuts.
  TreeContext context_;
  std::optional<SparseTree> tree_;
};

}  // namespace

std::unique_ptr<BoxSolver> MakeSparseSolver(const Model& problem) {
  return std::make_unique<SparseSolver>(problem);
}

}  // namespace pareto
