#include "pareto/mip/dense/dense_tree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "pareto/model/work.h"

namespace pareto {
namespace {

// The LP stops once it is this far past the point of ruling out its zone.
constexpr double kCutoffMargin = 1e-8;
// In typical gaps.
constexpr double kProbeDepth = 2.3;
constexpr int kPivotsBetweenPolls = 32;
constexpr int kPivotsBetweenPricings = 16;
constexpr int64_t kWorkBetweenPolls = 20'000;
constexpr int64_t kWorkOfNode = 150;
constexpr int64_t kWorkOfReport = 1000;

uint64_t Bit(int slot) { return uint64_t{1} << slot; }

}  // namespace

bool SuitsDenseTree(const Model& problem) {
  // A question's criterion can be one objective too many.
  if (problem.objectives.size() > kMaxObjectives) return false;
  const double rows = problem.constraints.size() + problem.objectives.size();
  const double columns = problem.variables.size();
  // The more rows, the more a sparse factorisation saves on each pivot.
  const double most_cells = rows <= 200 ? 4e6 : 1e6;
  if (rows > 2000 || rows * columns > most_cells) return false;
  double total_size = 0;
  for (const Variable& variable : problem.variables) {
    total_size += std::max(std::abs(variable.lower), std::abs(variable.upper));
  }
  // Beyond this, the allowance for rounding would blunt the bounds.
  if ((rows + columns) * total_size > 1e11) return false;
  const auto is_scalable = [](const auto& row) {
    return LargestCoefficient(row.terms) > 1e-100;
  };
  const auto is_integer = [&](const Term& term) {
    return problem.variables[term.variable].is_integer;
  };
  return std::ranges::all_of(problem.constraints, is_scalable) &&
         std::ranges::all_of(problem.objectives, [&](const Objective& row) {
           return is_scalable(row) &&
                  std::ranges::all_of(row.terms, is_integer);
         });
}

DenseTree::DenseTree(const Model& problem, size_t stack_bytes)
    : num_objectives_(problem.objectives.size()),
      stack_bytes_(stack_bytes),
      root_(workspace_),
      pseudo_costs_(problem.variables.size()),
      corners_(kMaxZones * num_objectives_) {
  for (const Objective& objective : problem.objectives) {
    scales_.push_back(LargestCoefficient(objective.terms));
    ranges_.push_back(ValueRange(problem, objective.terms));
  }
  root_.Load(problem, scales_);
  parked_bounds_.resize(problem.variables.size());
  can_sift_ = SievePlan::HasFewRows(root_) &&
              std::ranges::all_of(problem.variables, &Variable::is_integer);
  // With so few rows the sieve nearly always wins, and no row implies much.
  const bool is_flat = root_.arrays().rows <= 8;
  propagates_ = !is_flat;
  const int working_columns = 5 * root_.num_rows() / 2 + 32;
  if (!is_flat && root_.num_variables() > 5 * working_columns) {
    working_columns_ = working_columns;
    root_.AllowIdleColumns();
  }
  SetSieveLimit(is_flat ? kSmallSieve : 0);
}

void DenseTree::SetSieveLimit(double limit) {
  sieve_limit_ = can_sift_ ? limit : 0;
}

int DenseTree::free_slots() const { return kMaxZones - std::popcount(active_); }

int DenseTree::AddZone(absl::Span<const double> corner, int parent) {
  // The parent's slot goes last, as its bits are still needed for its children.
  const uint64_t taken = active_ | (parent < 0 ? 0 : Bit(parent));
  const int slot = ~taken == 0 ? parent : std::countr_one(taken);
  active_ |= Bit(slot);
  for (int k = 0; k < num_objectives_; ++k) {
    corners_[slot * num_objectives_ + k] =
        std::clamp(corner[k], ranges_[k].lower - scales_[k], ranges_[k].upper) /
        scales_[k];
  }
  for (int depth = 0; depth <= depth_; ++depth) {
    Node& node = *stack_[depth];
    node.live = (node.live & ~Bit(slot)) | ((node.live >> parent & 1) << slot);
    if (node.aim == slot) node.aim = -1;
  }
  return slot;
}

void DenseTree::RemoveZone(int slot) {
  active_ &= ~Bit(slot);
  removed_ |= Bit(slot);
}

void DenseTree::SetConstraintLower(int constraint, double lower) {
  root_.SetConstraintLower(constraint, lower);
}

DenseTree::Node& DenseTree::NodeAt(int depth) {
  if (depth == stack_.size()) {
    stack_.push_back(std::make_unique<Node>(workspace_));
  }
  return *stack_[depth];
}

void DenseTree::Aim(Node& node, int slot) {
  node.aim = slot;
  node.tableau.Aim(Corner(slot));
}

void DenseTree::Poll() {
  if (work_ < next_poll_ || !status_.ok()) return;
  CountWork(work_ - next_poll_ + kWorkBetweenPolls);
  next_poll_ = work_ + kWorkBetweenPolls;
  status_ = listener_->OnPoll();
}

SimplexResult DenseTree::PivotAWhile(Tableau& tableau, double cutoff,
                                     int max_pivots) {
  const TableauArrays& a = tableau.arrays();
  SimplexResult result = tableau.Solve(cutoff, max_pivots);
  pivots_ += result.pivots;
  work_ += (result.pivots + 1) * ((a.rows + 6) * (a.width + 16) / 5 + 40);
  if (result.status == SimplexStatus::kOptimal && tableau.is_tall()) {
    work_ += tableau.rows().sparse.terms.size() + 3 * tableau.num_rows();
    if (tableau.RestoreBrokenRows()) result.status = SimplexStatus::kUnfinished;
  }
  return result;
}

SimplexResult DenseTree::SolveLp(Tableau& tableau, double cutoff) {
  for (int left = 200 + 10 * (tableau.num_rows() + tableau.arrays().columns);
       ;) {
    const SimplexResult result =
        PivotAWhile(tableau, cutoff, kPivotsBetweenPolls);
    left -= result.pivots;
    if (result.status != SimplexStatus::kUnfinished || left < 0) return result;
    Poll();
    if (!status_.ok()) return result;
  }
}

// A wide root pivots among its cheapest columns, and renews them often enough
// that few of the others turn attractive meanwhile. If that does not lead to an
// optimum, it takes ever more.
SimplexResult DenseTree::SolveRoot() {
  if (working_columns_ == 0) return SolveLp(root_, kInfinity);
  const TableauArrays& a = root_.arrays();
  for (int round = 1, count = working_columns_; count < root_.num_variables();
       ++round) {
    const SimplexResult result =
        PivotAWhile(root_, kInfinity, kPivotsBetweenPricings);
    work_ += 8 * root_.num_variables() + a.rows * a.width;
    Poll();
    const bool is_any_attractive = root_.PriceIdleColumns();
    if (!status_.ok() ||
        (result.status == SimplexStatus::kOptimal && !is_any_attractive))
      return result;
    if (result.status == SimplexStatus::kInfeasible ||
        round % root_.num_rows() == 0)
      count *= 2;
    root_.KeepColumnsUpTo(root_.EstimateNthReducedCost(count));
  }
  return SolveLp(root_, kInfinity);
}

// Drops the zones that lie under the node's hyperplane. Returns the slot of the
// one that reaches furthest past it, or -1 if none is left.
int DenseTree::FilterZones(const Tableau& tableau, Node& node) {
  tableau.Certify(plane_);
  int best = -1;
  gap_ = -1;
  uint64_t live = 0;
  for (uint64_t rest = node.live & active_; rest != 0; rest &= rest - 1) {
    const int slot = std::countr_zero(rest);
    const double* corner = Corner(slot);
    double reach = -plane_.level;
    for (int k = 0; k < num_objectives_; ++k) {
      reach += plane_.weights[k] * corner[k];
    }
    reach -= required_;
    live |= static_cast<uint64_t>(reach >= 0) << slot;
    best = reach > gap_ ? slot : best;
    gap_ = std::max(gap_, reach);
    work_ += 4;
  }
  node.live = live;
  return live == 0 ? -1 : best;
}

void DenseTree::RecordBranch(Node& node, SimplexStatus status) {
  if (node.branch.variable < 0) return;
  const double bound =
      status == SimplexStatus::kInfeasible
          ? std::max(-required_, node.branch.bound_before + 1e-3)
          : node.tableau.cost();
  if (std::isfinite(bound)) pseudo_costs_.Record(node.branch, bound);
  node.branch.variable = -1;
}

// Solves the node's LP for one zone after another, until one survives.
DenseTree::Verdict DenseTree::Bound(Node& node) {
  Tableau& tableau = node.tableau;
  double cutoff = kCutoffMargin - required_;
  for (bool restarted = false; status_.ok();) {
    node.live &= active_;
    if (node.live == 0) return Verdict::kClosed;
    if (node.aim < 0) Aim(node, std::countr_zero(node.live));
    const SimplexResult result = SolveLp(tableau, cutoff);
    RecordBranch(node, result.status);
    if (result.status == SimplexStatus::kInfeasible &&
        tableau.CertifyInfeasible(result.row)) {
      return Verdict::kClosed;
    }
    const int best = FilterZones(tableau, node);
    if (best < 0) return Verdict::kClosed;
    tableau.TightenByReducedCosts(gap_);
    if (node.aim < 0 || (node.live & Bit(node.aim)) == 0) {
      Aim(node, best);
      continue;
    }
    // The zone survives. Rounding errors are to blame if the LP disagrees.
    const bool optimal = result.status == SimplexStatus::kOptimal;
    if (optimal && (tableau.cost() + required_ < 1e-5 || restarted)) {
      return Verdict::kSolved;
    }
    if (result.status == SimplexStatus::kCutOff) {
      cutoff = kInfinity;
      continue;
    }
    if (restarted) break;
    restarted = true;
    tableau.Restart();
  }
  return Verdict::kUnsolved;
}

// Offers values_ to the listener.
void DenseTree::Report(const Tableau& tableau) {
  RoundToAssignment(tableau, values_, assignment_);
  work_ += kWorkOfReport;
  if (has_reported_ && assignment_ == last_reported_) return;
  has_reported_ = true;
  last_reported_.swap(assignment_);
  status_ = listener_->OnAssignment(last_reported_);
}

// Returns whether the sieve has settled the node.
bool DenseTree::Sift(Node& node) {
  const Tableau& tableau = node.tableau;
  if (!(SievePlan::EstimateSize(tableau, gap_) < sieve_limit_)) return false;
  sieve_corners_.clear();
  for (uint64_t rest = node.live; rest != 0; rest &= rest - 1) {
    const double* corner = Corner(std::countr_zero(rest));
    for (int k = 0; k < num_objectives_; ++k) {
      sieve_corners_.push_back(corner[k] - required_);
    }
  }
  const bool is_possible = sieve_plan_.Make(tableau, sieve_corners_, gap_);
  work_ += 20 * (tableau.arrays().rows + 6) * (sieve_plan_.levels().size() + 6);
  if (!is_possible) return true;
  const bool is_settled = sieve_.Run(sieve_plan_);
  work_ += 2 * sieve_.steps();
  if (is_settled && depth_ == 0 && !sieve_.survivors().empty()) {
    listener_->OnLastAssignments();
  }
  for (const Sieve::Survivor& survivor : sieve_.survivors()) {
    if (!status_.ok()) break;
    sieve_plan_.Decode(survivor.code, values_);
    Report(tableau);
  }
  return is_settled;
}

// Returns the branch that the node needs, or nullopt once it is closed.
std::optional<DenseBranch> DenseTree::Examine(Node& node) {
  ++nodes_;
  work_ += kWorkOfNode;
  Tableau& tableau = node.tableau;
  if (propagates_ && node.branch.variable >= 0 &&
      !tableau.Propagate(node.branched, node.branch.up)) {
    RecordBranch(node, SimplexStatus::kInfeasible);
    return std::nullopt;
  }
  while (true) {
    const Verdict verdict = Bound(node);
    if (verdict == Verdict::kClosed || !status_.ok()) return std::nullopt;
    const bool solved = verdict == Verdict::kSolved;
    std::optional<DenseBranch> branch;
    if (solved && tableau.is_tall()) tableau.DropLooseRows();
    if (solved) branch = ChooseFractional(tableau, pseudo_costs_, gap_);
    if (!branch) {
      tableau.GetValues(values_);
      Report(tableau);
    } else if (sieve_limit_ > 0 && Sift(node)) {
      return std::nullopt;
    }
    if (node.aim >= 0 && (active_ & Bit(node.aim)) != 0) {
      return branch ? branch
                    : ChooseAnyFree(tableau, solved ? &values_ : nullptr);
    }
  }
}

void DenseTree::Apply(const DenseBranch& branch, bool up, Node& node) {
  Tableau& tableau = node.tableau;
  const TableauArrays& a = tableau.arrays();
  const double lower = up ? branch.split + 1 : a.lower[branch.variable];
  const double upper = up ? a.upper[branch.variable] : branch.split;
  if (branch.row < 0) {
    node.branch = {};
    return tableau.SetBounds(branch.variable, lower, upper);
  }
  node.branched = branch.variable;
  node.branch = {.variable = tableau.rows().columns[branch.variable].variable,
                 .up = up,
                 .distance = up ? lower - branch.value : branch.value - upper,
                 .bound_before = tableau.cost()};
  tableau.SetRowBounds(branch.row, lower, upper);
}

// The current node becomes one side of the branch, and a new one the other.
void DenseTree::Descend(DenseBranch branch) {
  Node* child = &NodeAt(depth_ + 1);
  Node* parent = stack_[depth_].get();
  child->live = parent->live;
  child->aim = parent->aim;
  if (parent->tableau.WorthCompacting() && branch.row >= 0) {
    const int source = parent->tableau.rows().columns[branch.variable].variable;
    child->tableau.CompactFrom(parent->tableau);
    std::swap(stack_[depth_], stack_[depth_ + 1]);
    std::swap(parent, child);
    const TableauArrays& a = parent->tableau.arrays();
    const auto& columns = parent->tableau.rows().columns;
    branch.variable = std::ranges::lower_bound(columns, source, {},
                                               &DenseRows::Column::variable) -
                      columns.begin();
    branch.row =
        std::find(a.row_variable, a.row_variable + a.rows, branch.variable) -
        a.row_variable;
    work_ += a.rows * a.width * 3;
  }
  const TableauArrays& a = parent->tableau.arrays();
  if (depth_ > 200) {
    // Taking the narrower side first keeps the depth logarithmic in the ranges.
    branch.up_first = a.upper[branch.variable] - branch.split <
                      branch.split + 1 - a.lower[branch.variable];
  }
  child->tableau.CopyFrom(parent->tableau);
  Apply(branch, branch.up_first, *child);
  Apply(branch, !branch.up_first, *parent);
  ++depth_;
  if (child->tableau.bytes() > stack_bytes_ / 1024) KeepWithinMemory();
}

void DenseTree::StartAtRoot() {
  if (root_pivots_ > 500 + 20 * root_.num_rows()) {
    root_.Restart();
    root_pivots_ = 0;
  }
  Node& node = NodeAt(0);
  depth_ = 0;
  node.live = active_;
  node.aim = std::countr_zero(active_);
  node.branch = {};
  root_.Aim(Corner(node.aim));
  const int64_t pivots_before = pivots_;
  if (SolveRoot().status == SimplexStatus::kUnfinished) {
    root_.Restart();
  }
  root_pivots_ += 1 + pivots_ - pivots_before;
  if (root_.is_tall()) root_.DropLooseRows();
  const double allowance = kProbeDepth * widening_ * typical_gap_;
  required_ = -root_.cost() > allowance ? -root_.cost() - allowance : 0;
  if (required_ > 0) node.live = Bit(node.aim);
  if (working_columns_ == 0) return node.tableau.CopyFrom(root_);
  if (FilterZones(root_, node) < 0) return;
  // The node will lack the other columns, as they would take it past the gap.
  root_.KeepColumnsUpTo(
      std::max(gap_, root_.EstimateNthReducedCost(working_columns_)));
  node.tableau.CompactFrom(root_);
  work_ +=
      root_.num_rows() * (root_.num_variables() / 4 + 3 * root_.arrays().width);
}

void DenseTree::LearnGap(uint64_t first_zone) {
  double sample = 0;
  if (required_ == 0) {
    if ((removed_ & first_zone) == 0) sample = -root_.cost();
  } else if (removed_ == 0) {
    widening_ *= 2;
    return;
  } else if (widening_ > 1) {
    sample = widening_ * typical_gap_;
  }
  widening_ = 1;
  if (!(sample > 1e-9)) return;
  gap_samples_ = std::min(gap_samples_ + 1, 16);
  typical_gap_ += (sample - typical_gap_) / gap_samples_;
}

absl::StatusOr<bool> DenseTree::Search(Listener& listener) {
  if (active_ == 0) return true;
  listener_ = &listener;
  status_ = absl::OkStatus();
  has_reported_ = false;
  removed_ = 0;
  const uint64_t first_zone = Bit(std::countr_zero(active_));
  StartAtRoot();
  while (depth_ >= 0 && status_.ok()) {
    if (depth_ < num_parked_) Unpark(*stack_[depth_]);
    if (const auto branch = Examine(*stack_[depth_])) {
      Descend(*branch);
    } else {
      --depth_;
    }
    Poll();
  }
  depth_ = -1;
  num_parked_ = 0;
  active_ = 0;
  if (!status_.ok()) return status_;
  LearnGap(first_zone);
  return required_ == 0;
}

}  // namespace pareto
