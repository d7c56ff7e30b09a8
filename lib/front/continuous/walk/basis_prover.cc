// BasisProver's moves between bases.

#include "pareto/front/continuous/walk/basis_prover.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {
namespace {

constexpr int kLargestTieCost = 1 << 24;
// For a move of more pivots, factorising anew is quicker.
constexpr int kMostUpdates = 8;
// Of the largest entry of a solved column.
constexpr double kSmallestUpdatePivot = 1e-4;
constexpr double kSmallestRate = 1e-11;
constexpr double kNoise = 1e-14;
constexpr double kTiedRatios = 1 + 1e-10;
// How far the bound on the inverse may grow before it is found from scratch, if
// the moves since have paid for that, and if they have not.
constexpr double kUsualGrowth = 0x1p8;
constexpr double kLargestGrowth = 0x1p24;

}  // namespace

std::optional<WalkStart> WalkStart::Make(const HybridSimplex& simplex,
                                         int objectives,
                                         HybridSimplex::Proof proof) {
  const StandardForm& form = simplex.form();
  std::optional<PreciseForm> precise = PreciseForm::Make(form);
  if (!precise) return std::nullopt;
  WalkStart start = {form,
                     std::move(*precise),
                     simplex.basis(),
                     objectives,
                     proof,
                     Placement(form.num_variables()),
                     Placement(form.num_variables())};
  std::minstd_rand random;
  for (int j = 0; j < form.num_variables(); ++j) {
    const Place place = start.basis.place(j);
    if (place == Place::kZero) return std::nullopt;
    const bool basic = place == Place::kBasic;
    start.placement.Set(j, !basic && form.is_fixed(j) ? Place::kLower : place);
    const int size = 1 + random() % kLargestTieCost;
    start.widenings.push_back(basic && !form.is_fixed(j) ? size : 0);
    start.tie_costs.push_back(
        size * (start.basis.can_rise(j) - start.basis.can_fall(j)));
    start.origin.Set(j, form.scaled_lower(j) == 0   ? Place::kLower
                        : form.scaled_upper(j) == 0 ? Place::kUpper
                                                    : Place::kZero);
    double norm = 0;
    for (const auto& entry : form.scaled_columns()[j]) {
      norm += std::abs(entry.value);
    }
    start.inverse_norms.push_back(norm == 0 ? 1 : 1 / (kRoundUp * norm));
  }
  return start;
}

BasisProver::BasisProver(const WalkStart& start, const StopSignal& stop)
    : start_(start),
      form_(start.form),
      stop_(stop),
      basis_(start.basis),
      placement_(start.placement),
      values_(form_, start.precise, basis_),
      row_factors_(basis_.moves().size()),
      row_offsets_(basis_.moves().size(), WeightCell::kIgnored),
      combiner_(form_.scaled_rows()),
      exact_(form_, basis_),
      line_(form_, start.precise, basis_) {
  for (int j = 0; j < form_.num_variables(); ++j) Price(j);
  rows_.rows.assign(start.objectives, row_offsets_);
}

void BasisProver::Price(int variable) {
  const int direction = basis_.can_rise(variable) - basis_.can_fall(variable);
  row_factors_[variable] = direction * start_.inverse_norms[variable];
  row_offsets_[variable] = direction == 0 ? WeightCell::kIgnored : 0;
}

void BasisProver::MoveTo(const Placement& basis) {
  ++moves_;
  has_values_ = has_exact_duals_ = false;
  drifts_.clear();
  entering_.clear();
  leaving_.clear();
  placement_.ForEachChange(basis, [&](int j) {
    if (basis[j] == Place::kBasic) {
      entering_.push_back(j);
    } else if (placement_[j] == Place::kBasic) {
      leaving_.push_back(basis_.position(j));
    } else {
      basis_.Flip(j);
      Price(j);
      for (std::vector<double>& row : rows_.rows) row[j] = -row[j];
    }
  });
  const std::span edges(edges_.data(), std::exchange(num_edges_, 0));
  const auto edge = std::ranges::find_if(edges, [&](const Edge& known) {
    return entering_.size() == 1 && known.entering == entering_[0] &&
           known.position == leaving_[0];
  });
  followed_ = edge == edges.end() ? nullptr : &*edge;
  if (followed_ != nullptr) {
    Zero(work_, form_.num_rows());
    AddMultiple(edge->rises ? -1 : 1, edge->rates.data(), work_);
    Pivot(edge->position, edge->entering, basis[basis_.basic(edge->position)],
          CanUpdate());
  } else if (!entering_.empty()) {
    has_rows_ = false;
    if (entering_.size() > kMostUpdates) basis_.DiscardFactors();
    for (const int j : entering_) Exchange(j, basis);
  }
  placement_ = basis;
}

// Swaps the variable for whichever of leaving_ makes the best pivot.
void BasisProver::Exchange(int entering, const Placement& target) {
  auto chosen = leaving_.begin();
  const bool solved = CanUpdate();
  if (solved) {
    Zero(work_, form_.num_rows());
    SubtractMultiple(form_.scaled_columns()[entering], -1.0, work_);
    basis_.Factors()->Solve(work_);
    chosen = std::ranges::max_element(
        leaving_, {}, [&](int i) { return std::abs(work_[i]); });
  }
  Pivot(*chosen, entering, target[basis_.basic(*chosen)], solved);
  *chosen = leaving_.back();
  leaving_.pop_back();
}

// If `solved`, work_ has the entering column.
void BasisProver::Pivot(int position, int entering, Place place, bool solved) {
  const int leaving = basis_.basic(position);
  if (solved && std::abs(work_[position]) >
                    kSmallestUpdatePivot * LargestMagnitude(work_)) {
    basis_.Exchange(position, entering, place, work_,
                    ListNonzeros(work_, kNoise, nonzeros_));
  } else {
    basis_.Exchange(position, entering, place);
  }
  Price(entering);
  Price(leaving);
  for (std::vector<double>& row : rows_.rows) {
    row[entering] = row_offsets_[entering];
    row[leaving] = row_offsets_[leaving];
  }
}

// A pivot on the solved column c subtracts c_i times the new row of the
// entering variable from row i of the inverse. So the bound grows by a sum, not
// by a factor, and lasts for many pivots.
bool BasisProver::BoundInverse(const Lineage& given) {
  const Lineage& lineage = followed_ != nullptr ? followed_->lineage : given;
  inverse_bound_ = lineage.bound;
  if (lineage.entered >= 0) {
    if (!line_.SolveInverseRow(basis_.position(lineage.entered))) return false;
    if (line_.Radius(lineage.rough) > line_.largest()) line_.Refine();
    const double largest = line_.largest() + line_.Radius(lineage.rough);
    inverse_bound_ = kRoundUp * (lineage.bound + lineage.spread * largest);
    if (followed_ != nullptr && has_rows_) UpdateRows(*followed_);
  }
  const bool paid = moves_ - fresh_move_ >= form_.num_rows();
  if (!(inverse_bound_ <
        fresh_bound_ * (paid ? kUsualGrowth : kLargestGrowth))) {
    inverse_bound_ = fresh_bound_ = line_.BoundInverse(stop_);
    fresh_move_ = moves_;
  }
  return std::isfinite(inverse_bound_);
}

// Exact solves are allowed in proportion to the work of the walk itself.
bool BasisProver::IsAffordable() {
  const double earned = 1.0 * moves_ * form_.columns().num_entries();
  return start_.proof == HybridSimplex::Proof::kAlways ||
         IsProofAffordable(basis_, exact_.work() - earned);
}

// Leaves in blockers_ those that about tie for the first to reach a bound, as
// the variable enters along line_.
bool BasisProver::ListBlockers(int entering) {
  blockers_.clear();
  const std::vector<double>& rates = line_.heads();
  const std::span<const int> moving =
      ListNonzeros(rates, kSmallestRate * line_.largest(), nonzeros_);
  if (vertex_ != placement_) {
    for (const int i : moving) {
      const int j = basis_.basic(i);
      if (vertex_[j] == (rates[i] < 0 ? Place::kLower : Place::kUpper) ||
          form_.is_fixed(j)) {
        blockers_.push_back({i, std::abs(rates[i]), 0});
      }
    }
    if (!blockers_.empty()) return true;
  }
  if (!has_values_ && !EncloseValues()) return false;
  double least = form_.scaled_upper(entering) - form_.scaled_lower(entering);
  if (std::isfinite(least)) blockers_.push_back({-1, 1, least});
  for (const int i : moving) {
    const int j = basis_.basic(i);
    const TwoDoubles& bound =
        (rates[i] < 0 ? start_.precise.lower : start_.precise.upper)[j];
    const double room = std::abs((bound.head - values_.heads()[i]) +
                                 (bound.tail - values_.tails()[i]));
    const double rate = std::abs(rates[i]);
    if (!(room < kTiedRatios * least * rate)) continue;
    blockers_.push_back({i, rate, room / rate});
    least = std::min(least, room / rate);
  }
  std::erase_if(blockers_, [&](const Blocker& blocker) {
    return blocker.ratio > kTiedRatios * least;
  });
  return true;
}

// The first to reach its widened bound.
const BasisProver::Blocker& BasisProver::BreakTie(int entering) {
  if (blockers_.size() == 1) return blockers_[0];
  const std::vector<double>& widenings = start_.widenings;
  if (drifts_.empty()) {
    Zero(drifts_, form_.num_rows());
    placement_.ForEachChange(start_.placement, [&](int j) {
      if (widenings[j] == 0) return;
      const int direction = basis_.can_rise(j) - basis_.can_fall(j);
      SubtractMultiple(form_.scaled_columns()[j], -direction * widenings[j],
                       drifts_);
    });
    basis_.Factors()->Solve(drifts_);
  }
  return *std::ranges::min_element(blockers_, {}, [&](const Blocker& blocker) {
    const int i = blocker.position;
    if (i < 0) return 2 * widenings[entering];
    const double drift = line_.heads()[i] < 0 ? drifts_[i] : -drifts_[i];
    return (widenings[basis_.basic(i)] + drift) / blocker.rate;
  });
}

// The choice of the leaving variable is only a guess. What is proven is that it
// moves towards the bound that it is put at. Its new reduced costs then oppose
// the entering variable's, and the others do not change where those are 0.
bool BasisProver::Cross(int entering, Crossing& crossing) {
  const bool rises = basis_.can_rise(entering);
  const Enclosure::Known unit = {entering, {rises ? 1.0 : -1.0}};
  if (!line_.SolveBasics({&unit, 1}) || !ListBlockers(entering)) return false;
  crossing.endless = blockers_.empty();
  if (crossing.endless) {
    return IsAffordable() && exact_.IsEndless(entering, rises ? 1 : -1, stop_);
  }
  const auto [position, rate, ratio] = BreakTie(entering);
  crossing.basis = placement_;
  if (position < 0) {
    crossing.basis.Set(entering, rises ? Place::kUpper : Place::kLower);
    crossing.lineage = {.bound = inverse_bound_};
    crossing.back = entering;
    crossing.same_vertex = false;
    return true;
  }
  const auto is_clear = [&] {
    return line_.HeadRadius(inverse_bound_) < rate / 4;
  };
  if (!is_clear() && !(line_.Refine() && is_clear())) return false;
  const int leaving = basis_.basic(position);
  const bool falls = line_.heads()[position] < 0 || form_.is_fixed(leaving);
  const Place place = falls ? Place::kLower : Place::kUpper;
  crossing.basis.Set(entering, Place::kBasic);
  crossing.basis.Set(leaving, place);
  const double spread = line_.largest() + line_.Radius(inverse_bound_);
  crossing.lineage = {.bound = inverse_bound_,
                      .rough = 2 * inverse_bound_ * (1 + spread / rate),
                      .spread = spread,
                      .entered = entering};
  crossing.back = leaving;
  crossing.same_vertex = vertex_[leaving] == place;
  if (num_edges_ == edges_.size()) edges_.emplace_back();
  Edge& edge = edges_[num_edges_++];
  edge.entering = entering;
  edge.rises = rises;
  edge.position = position;
  edge.rates = line_.heads();
  edge.radius = line_.HeadRadius(inverse_bound_);
  edge.lineage = crossing.lineage;
  return true;
}

}  // namespace pareto
