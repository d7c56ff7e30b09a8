#include "pareto/mip/sparse/sparse_tree.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/mip/presolve/divisibility.h"
#include "pareto/mip/presolve/row_activity.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

constexpr double kIntegerTolerance = 1e-7;
constexpr double kLargestInteger = 0x1p53 - 2;
// Branching on variables with no real bounds need not end. The search gives up
// after this many such branches at a depth that no ordinary search reaches.
constexpr double kWideRange = 1e7;
constexpr int kMaxRunawayBranches = 20'000;
// A tie among more variables would take too many branches.
constexpr int kMaxTiedVariables = 30;
// With more open nodes the search is depth first, which needs no more memory.
constexpr int kMaxBestFirstNodes = 100'000;
// Open nodes keep a basis while they hold fewer numbers than this in all.
constexpr int64_t kMaxBasisEntries = 25'000'000;

}  // namespace

bool SparseTree::ComesLater::operator()(const Node& a, const Node& b) const {
  if (a.is_urgent != b.is_urgent) return b.is_urgent;
  if (a.is_urgent) return a.depth < b.depth;
  return std::tie(a.estimate, a.depth) > std::tie(b.estimate, b.depth);
}

SparseTree::SparseTree(TreeContext& context, bool thorough,
                       BasisMemory::Path root)
    : context_(context),
      domain_(context.domain),
      incumbent_(context.incumbent),
      thorough_(thorough),
      root_mark_(domain_.mark()),
      root_cutoff_(incumbent_.cutoff()) {
  open_.push({.path = root});
}

absl::StatusOr<bool> SparseTree::Explore(int64_t max_nodes) {
  for (const int64_t first = nodes_; !open_.empty();) {
    if (incumbent_.was_misled() || !TightenRoot()) open_ = {};
    if (open_.empty() || nodes_ - first >= max_nodes) break;
    Node node = open_.top();
    open_.pop();
    absl::Status status;
    if (!incumbent_.RulesOut(node.bound) && MoveTo(node)) {
      status = Dive(node);
    }
    domain_.UndoTo(root_mark_);
    if (status.ok()) continue;
    open_.push(std::move(node));
    return status;
  }
  return open_.empty();
}

bool SparseTree::TightenRoot() {
  if (incumbent_.cutoff() == root_cutoff_) return true;
  root_cutoff_ = incumbent_.cutoff();
  context_.apply_cutoff();
  if (!domain_.Propagate()) return false;
  root_mark_ = domain_.mark();
  return true;
}

bool SparseTree::MoveTo(const Node& node) {
  for (const Trail* t = &node.trail; t != nullptr; t = t->earlier.get()) {
    for (const auto& [j, bounds] : t->changes) domain_.Narrow(j, bounds);
  }
  if (!domain_.Propagate()) return false;
  if (node.basis != nullptr) {
    RowPool& pool = context_.lp->pool();
    pool.RestoreBasis(*node.basis);
    pool.UnloadSlackRows(RowPool::kIdleSolves);
  }
  return true;
}

absl::Status SparseTree::Dive(Node& node) {
  while (true) {
    if (context_.stop()) return absl::CancelledError();
    ++nodes_;
    PARETO_ASSIGN_OR_RETURN(const auto branch, Examine(node));
    if (!branch) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const bool goes_on, Split(node, *branch));
    if (!goes_on || !domain_.Propagate()) return absl::OkStatus();
  }
}

// Returns false if that closes the node.
bool SparseTree::TightenByReducedCosts(double bound, Node& node) {
  const double gap = incumbent_.cutoff() - bound;
  if (std::isinf(gap)) return true;
  for (const int j : context_.integers) {
    const Interval range = domain_[j];
    if (range.lower == range.upper) continue;
    const double rate = context_.lp->reduced_cost(j);
    if (const auto narrowed = WithinGap(range, rate, gap)) {
      node.trail.changes.push_back({j, *narrowed});
      domain_.Narrow(j, *narrowed);
    }
  }
  return domain_.Propagate();
}

// Returns nullopt if a value is too large to tell.
std::optional<std::vector<Branch>> SparseTree::FractionalVariables() const {
  std::vector<Branch> options;
  for (const int j : context_.integers) {
    const double value = context_.lp->values()[j];
    if (value == 0) continue;
    if (!(std::abs(value) < kLargestInteger)) return std::nullopt;
    const double split = std::floor(value);
    const double fraction = value - split;
    if (std::min(fraction, 1 - fraction) > kIntegerTolerance) {
      options.push_back({j, split, fraction});
    }
  }
  return options;
}

absl::Status SparseTree::Propose(const NodeLp::Result& result) {
  Assignment assignment;
  for (const int j : context_.integers) {
    // The LP's bound holds only within the domain.
    const int64_t value = std::llround(
        std::max(domain_[j].lower,
                 std::min(domain_[j].upper, context_.lp->values()[j])));
    if (value != 0) assignment.push_back({j, value});
  }
  context_.on_proposal(assignment);
  return incumbent_.Propose(assignment, result, context_.lp->values(),
                            context_.stop);
}

bool SparseTree::FixesOnlyTo(const std::vector<double>& values) const {
  return std::ranges::all_of(context_.integers, [&](int j) {
    const double value = std::round(values[j]);
    return domain_[j].lower == value && domain_[j].upper == value;
  });
}

void SparseTree::RecordBranch(Node& node, double cost) {
  if (!std::isfinite(cost)) return;
  node.estimate = cost;
  if (node.branch.variable < 0) return;
  context_.brancher.Record(std::exchange(node.branch, {}), cost);
}

// The domain may have narrowed since the LP was solved.
void SparseTree::KeepOpenBranches(std::vector<Branch>& options) const {
  std::erase_if(options, [&](const Branch& b) {
    return b.split < domain_[b.variable].lower ||
           b.split >= domain_[b.variable].upper;
  });
}

SparseTree::MaybeBranch SparseTree::ChooseBranch(std::vector<Branch> options,
                                                 double cost, Node& node) {
  KeepOpenBranches(options);
  if (options.empty()) return Examine(node);
  return context_.brancher.ChooseByTrials(std::move(options), cost,
                                          incumbent_.cutoff(), domain_,
                                          *context_.lp, context_.stop);
}

NodeLp::Result SparseTree::SolveLp(const Node& node) {
  NodeLp& lp = *context_.lp;
  const int64_t usual_pivots = context_.bases->Restore(node.path);
  const int64_t before = lp.pivots();
  const NodeLp::Result result =
      lp.Solve(domain_.bounds(), incumbent_.cutoff(), context_.stop);
  context_.bases->Save(node.path,
                       usual_pivots > 0 ? usual_pivots : lp.pivots() - before);
  return result;
}

// Draws what follows from an optimal LP with these fractional variables.
absl::StatusOr<bool> SparseTree::Closes(const NodeLp::Result& result,
                                        const std::vector<Branch>& options,
                                        Node& node) {
  node.bound = std::max(node.bound, result.bound);
  if (options.empty()) {
    PARETO_RETURN_IF_ERROR(Propose(result));
    if (!thorough_) return true;
  }
  return incumbent_.RulesOut(node.bound) || incumbent_.MayOverlook(result) ||
         !TightenByReducedCosts(result.bound, node) ||
         // The proposal is then all that the node holds.
         (options.empty() && FixesOnlyTo(context_.lp->values()));
}

// Returns the branch that the node needs, or nullopt once it is closed.
SparseTree::MaybeBranch SparseTree::Examine(Node& node) {
  if (context_.lp == nullptr) return ExamineExactly(node);
  const NodeLp::Result result = SolveLp(node);
  RecordBranch(node, result.cost);
  node.bound = std::max(node.bound, result.bound);
  if (incumbent_.RulesOut(node.bound)) return std::nullopt;
  auto options = result.is_optimal ? FractionalVariables() : std::nullopt;
  if (!options) return thorough_ ? ExamineExactly(node) : std::nullopt;
  PARETO_ASSIGN_OR_RETURN(const bool is_closed, Closes(result, *options, node));
  if (is_closed) return std::nullopt;
  if (!options->empty() && !incumbent_.TiesWith(result)) {
    return ChooseBranch(*std::move(options), result.cost, node);
  }
  if (!thorough_) return std::nullopt;
  return BreakTie(result, *std::move(options), node);
}

// For a node whose LP ends too near the cutoff for its bound to close it.
SparseTree::MaybeBranch SparseTree::BreakTie(const NodeLp::Result& first,
                                             std::vector<Branch> options,
                                             Node& node) {
  NodeLp& lp = *context_.lp;
  const std::vector<double> values = lp.values();
  const bool is_whole = options.empty();
  for (const bool is_fine : {true, false}) {
    const double gap =
        incumbent_.cutoff() - (is_fine ? first.cost : first.bound);
    if (!(gap <= 1e-5 * first.magnitude)) break;
    // Only a more exact bound is wanted, if the cost is past the cutoff.
    const double pull = is_whole ? 4 * gap : 0;
    if (!is_whole && gap > 0) break;
    const NodeLp::Result result =
        lp.SolveWithPull(domain_.bounds(), pull, is_fine, context_.stop);
    if (result.bound == kInfinity) return std::nullopt;
    auto fractional = result.is_optimal ? FractionalVariables() : std::nullopt;
    if (!fractional) break;
    PARETO_ASSIGN_OR_RETURN(const bool is_closed,
                            Closes(result, *fractional, node));
    if (is_closed) return std::nullopt;
    options =
        fractional->empty() ? MovedVariables(values) : *std::move(fractional);
    if (!options.empty() || !is_whole) break;
  }
  // An exact LP closes any number of ties at once, but it sees no cuts.
  KeepOpenBranches(options);
  const bool are_few = !options.empty() && options.size() <= kMaxTiedVariables;
  if (!are_few || context_.exact_ties.IsDue()) {
    PARETO_ASSIGN_OR_RETURN(const auto branch, ExamineExactly(node));
    if (context_.exact_ties.Note(!branch) || !are_few) return branch;
  }
  return context_.brancher.Choose(options);
}

// Branches that part the LP's whole values from earlier ones.
std::vector<Branch> SparseTree::MovedVariables(
    const std::vector<double>& earlier) const {
  std::vector<Branch> options;
  for (const int j : context_.integers) {
    const double before = std::round(earlier[j]);
    const double now = std::round(context_.lp->values()[j]);
    if (now != before) options.push_back({j, std::min(before, now), 0.5});
  }
  return options;
}

SparseTree::MaybeBranch SparseTree::ExamineExactly(Node& node) {
  PARETO_ASSIGN_OR_RETURN(
      ExactLpResult result,
      context_.exact.Minimize(domain_.bounds(), context_.stop));
  if (result.status == LpStatus::kInfeasible) return std::nullopt;
  RecordBranch(node, result.value.get_d());
  node.bound =
      std::max(node.bound, std::nextafter(result.value.get_d(), -kInfinity));
  std::vector<Branch> options;
  for (const auto& [j, value] : result.solution) {
    if (!context_.problem.variables[j].is_integer || value.get_den() == 1) {
      continue;
    }
    const Integer split = Floor(value);
    const double fraction = Rational(value - split).get_d();
    options.push_back({j, split.get_d(), std::clamp(fraction, 1e-9, 1 - 1e-9)});
  }
  if (options.empty()) {
    incumbent_.Offer(std::move(result.solution));
    return std::nullopt;
  }
  if (incumbent_.RulesOut(node.bound)) return std::nullopt;
  PARETO_RETURN_IF_ERROR(incumbent_.Settle(context_.stop));
  if (incumbent_.was_misled() || incumbent_.RulesOutExactly(result.value)) {
    return std::nullopt;
  }
  for (const Branch& option : options) {
    if (std::abs(option.split) < kLargestInteger) continue;
    return absl::OutOfRangeError(
        absl::StrCat("the integer variable ",
                     VariableName(context_.problem, option.variable),
                     " goes beyond 2^53; give it narrower bounds"));
  }
  return context_.brancher.Choose(options);
}

// The current bounds in one step, so that long dives do not replay long trails.
SparseTree::Trail SparseTree::ShortTrail() const {
  Trail trail;
  for (const auto& [j, old] : domain_.ChangesSince(root_mark_)) {
    if (!context_.problem.variables[j].is_integer) continue;
    trail.changes.push_back({j, domain_[j]});
  }
  std::ranges::sort(trail.changes, {}, &BoundChange::variable);
  const auto rest =
      std::ranges::unique(trail.changes, {}, &BoundChange::variable);
  trail.changes.erase(rest.begin(), rest.end());
  return trail;
}

// Looks only when a wide variable is to be branched on.
bool SparseTree::BreaksDivisibility(int variable) {
  if (!thorough_ || !IsWide(domain_[variable])) return false;
  if (!divisibility_.IsDue()) return false;
  return divisibility_.Note(
      pareto::BreaksDivisibility(context_.problem, domain_.bounds()));
}

// Whether a dive has used up so much of the gap that it is unlikely to end in a
// better solution. Going on from the best open node may then spare it.
bool SparseTree::HasStrayed(const Node& node) const {
  if (open_.empty() || node.is_urgent || !thorough_) return false;
  const double best = open_.top().estimate;
  return node.estimate - best > std::max(incumbent_.cutoff() - best, 0.0) / 2;
}

// Queues one side of the branch, and turns the node and the domain into the
// other. Returns false if there is none to dive into.
absl::StatusOr<bool> SparseTree::Split(Node& node, Branch branch) {
  const int j = branch.variable;
  if (node.depth >= 16 && BreaksDivisibility(j)) return false;
  const auto [lower, upper] = domain_[j];
  const bool is_deep = node.depth > 50 + 2 * context_.integers.size();
  const bool is_runaway = is_deep && upper - lower > kWideRange;
  // A dive can creep along a range a unit at a time. Halving it limits the
  // depth.
  if (is_deep && !is_runaway && IsWide(domain_[j]) &&
      std::abs(lower) < kLargestWhole) {
    branch = {j, std::floor(lower + (upper - lower) / 2), 0.5};
  }
  if (is_runaway && ++runaway_branches_ > kMaxRunawayBranches) {
    return absl::FailedPreconditionError(absl::StrCat(
        "branching on the integer variable ", VariableName(context_.problem, j),
        " shows no sign of ending; give it bounds, or narrower ones"));
  }
  if (++node.depth % 64 == 0) node.trail = ShortTrail();
  const auto enter = [&](Node& child, bool up) {
    child.trail.changes.push_back({j, branch.Side(up)});
    child.path = BasisMemory::Extend(child.path, j, branch.Side(up));
    child.is_urgent = open_.size() > kMaxBestFirstNodes;
    child.branch = {j, up, branch.Distance(up), child.estimate};
    child.estimate += context_.brancher.Gain(branch, up) / 2;
  };
  // Up is the likelier way to a solution: it opens what a binary switches.
  bool up = branch.fraction > 0.3;
  if (branch.is_closed[up]) up = !up;
  node.basis = nullptr;
  std::shared_ptr<const RowPool::Basis> basis;
  if (!branch.is_closed[!up]) {
    node.trail = {.earlier = std::make_shared<Trail>(std::move(node.trail))};
    Node other = node;
    enter(other, !up);
    if (context_.lp != nullptr &&
        open_.size() * 2 * context_.lp->pool().ids().size() <
            kMaxBasisEntries) {
      other.basis = basis =
          std::make_shared<RowPool::Basis>(context_.lp->pool().SaveBasis());
    }
    open_.push(std::move(other));
  }
  enter(node, up);
  if (is_runaway || (basis && HasStrayed(node))) {
    node.basis = basis;
    open_.push(std::move(node));
    return false;
  }
  domain_.Narrow(j, branch.Side(up));
  return true;
}

}  // namespace pareto
