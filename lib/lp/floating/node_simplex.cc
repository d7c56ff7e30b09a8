// The state of NodeSimplex, and how it follows changes to the program.

#include "pareto/lp/floating/node_simplex.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/model/work.h"

namespace pareto {
namespace {

constexpr double kFarthestBound = 1e12;
// A reduced cost that has the wrong sign by less than this is taken for zero.
constexpr double kCostNoise = 1e-8;

}  // namespace

NodeSimplex::NodeSimplex(int num_columns)
    : num_columns_(num_columns),
      columns_(num_columns),
      is_idle_(num_columns),
      bounds_(num_columns, {0, 0}),
      costs_(num_columns) {
  state_.places.resize(num_columns, Place::kLower);
  state_.moves.resize(num_columns);
  state_.values.resize(num_columns);
  state_.reduced_costs.resize(num_columns);
  state_.weights.resize(num_columns, 1);
  state_.positions.resize(num_columns);
}

void NodeSimplex::ResizeVectors() {
  for (MaskedVector* vector :
       {&state_.excesses, &moved_, &inverse_row_, &column_, &duals_}) {
    vector->Resize(num_rows());
  }
}

void NodeSimplex::AddRow(SparseLine entries, Interval sides) {
  if (!needs_values_) ApplyMoves();
  const int row = num_rows();
  double sum = 0;
  for (const auto& [j, value] : entries) {
    columns_[j].push_back({row, value});
    sum += value * state_.values[j];
  }
  if (!needs_factors_ && factors_.IsWorn()) {
    needs_factors_ = needs_reduced_costs_ = needs_values_ = true;
  }
  if (!needs_factors_) {
    SparseLine in_basis;
    for (const auto& [j, value] : entries) {
      if (state_.places[j] != Place::kBasic) continue;
      in_basis.push_back({state_.positions[j], value});
    }
    factors_.AppendRow(in_basis);
  }
  live_sizes_.push_back(PutIdleLast(entries));
  rows_.push_back(std::move(entries));
  bounds_.push_back({-sides.upper, -sides.lower});
  state_.places.push_back(Place::kBasic);
  state_.moves.push_back(0);
  state_.values.push_back(-sum);
  state_.reduced_costs.push_back(0);
  state_.weights.push_back(1);
  state_.positions.push_back(row);
  state_.basics.push_back(logical(row));
  ResizeVectors();
  NoteExcess(row);
}

void NodeSimplex::RemoveRows(const std::vector<bool>& marked) {
  const auto compact = [&](auto& items, int first) {
    int kept = first;
    for (int row = 0; row < marked.size(); ++row) {
      if (!marked[row]) std::swap(items[kept++], items[first + row]);
    }
    items.resize(kept);
  };
  compact(rows_, 0);
  compact(live_sizes_, 0);
  compact(bounds_, num_columns_);
  compact(state_.places, num_columns_);
  compact(state_.weights, num_columns_);
  state_.moves.resize(bounds_.size());
  state_.values.resize(bounds_.size());
  state_.reduced_costs.resize(bounds_.size());
  state_.positions.resize(bounds_.size());
  state_.basics.resize(num_rows());
  for (MaskedVector* vector :
       {&state_.excesses, &moved_, &inverse_row_, &column_, &duals_}) {
    vector->Clear();
  }
  ResizeVectors();
  for (SparseLine& column : columns_) column.clear();
  for (int row = 0; row < num_rows(); ++row) {
    for (const auto& [j, value] : rows_[row]) {
      columns_[j].push_back({row, value});
    }
  }
  needs_factors_ = needs_reduced_costs_ = needs_values_ = true;
}

void NodeSimplex::SetCosts(const std::vector<double>& costs) {
  costs_ = costs;
  needs_reduced_costs_ = needs_values_ = true;
}

void NodeSimplex::SetPlaces(std::vector<Place> places) {
  if (places == state_.places) return;
  state_.places = std::move(places);
  needs_factors_ = needs_reduced_costs_ = needs_values_ = true;
}

void NodeSimplex::ChangeBounds(int variable, Interval bounds) {
  bounds_[variable] = bounds;
  if (variable < num_columns_ && is_idle_[variable]) {
    needs_reduced_costs_ = needs_values_ = true;
  }
  if (needs_reduced_costs_) return;
  if (state_.places[variable] == Place::kBasic) {
    NoteExcess(state_.positions[variable]);
  } else {
    SeatByReducedCost(variable);
  }
}

void NodeSimplex::Seat(int variable, Place place) {
  const auto [lower, upper] = bounds_[variable];
  double value = place == Place::kLower ? lower : upper;
  if (std::isinf(value)) {
    value = place == Place::kLower ? 2 * std::min(upper, 0.0) - far_bound_
                                   : 2 * std::max(lower, 0.0) + far_bound_;
  }
  state_.places[variable] = place;
  state_.moves[variable] = lower == upper ? 0 : place == Place::kLower ? 1 : -1;
  const double change = value - std::exchange(state_.values[variable], value);
  if (change == 0 || needs_values_) return;
  AddColumn(variable, change, moved_);
  state_.cost += change * state_.reduced_costs[variable];
  has_moved_ = true;
}

void NodeSimplex::SeatByReducedCost(int variable) {
  double& rate = state_.reduced_costs[variable];
  const auto [lower, upper] = bounds_[variable];
  bool at_lower = rate > 0;
  if (std::abs(rate) <= kCostNoise) {
    at_lower = std::isinf(lower) == std::isinf(upper)
                   ? state_.places[variable] == Place::kLower
                   : std::isinf(upper);
    if (at_lower != (rate > 0)) rate = 0;
  }
  Seat(variable, at_lower ? Place::kLower : Place::kUpper);
}

void NodeSimplex::AddColumn(int variable, double factor,
                            MaskedVector& sum) const {
  if (variable >= num_columns_) {
    sum.Add(variable - num_columns_, factor);
  } else {
    sum.AddMultiple(columns_[variable], factor);
  }
}

void NodeSimplex::Factorize() {
  std::vector<int> variables;
  std::vector<const SparseLine*> columns;
  for (int j = 0; j < num_columns_; ++j) {
    if (state_.places[j] != Place::kBasic) continue;
    variables.push_back(j);
    columns.push_back(&columns_[j]);
    // It stays so if it depends on the others.
    state_.places[j] = Place::kLower;
  }
  std::vector<int> unit_rows;
  for (int row = 0; row < num_rows(); ++row) {
    if (state_.places[logical(row)] == Place::kBasic) unit_rows.push_back(row);
    variables.push_back(logical(row));
  }
  const std::vector<int>& owners = factors_.Factorize(columns, unit_rows);
  for (int position = 0; position < num_rows(); ++position) {
    const int j = variables[owners[position]];
    state_.basics[position] = j;
    state_.positions[j] = position;
    state_.places[j] = Place::kBasic;
    state_.moves[j] = 0;
  }
  needs_factors_ = false;
}

const std::vector<double>& NodeSimplex::Duals() {
  duals_.Clear();
  for (int i = 0; i < num_rows(); ++i) {
    const int variable = state_.basics[i];
    if (variable < num_columns_) duals_.Set(i, costs_[variable]);
  }
  factors_.SolveTransposed(duals_, BasisFactors::kDuals);
  duals_.ForEach([&](int row) {
    if (state_.places[logical(row)] == Place::kBasic) duals_.Set(row, 0);
  });
  return duals_.values();
}

const std::vector<double>& NodeSimplex::InverseRow(int variable) {
  inverse_row_.Clear();
  inverse_row_.Set(state_.positions[variable], 1);
  factors_.SolveTransposed(inverse_row_, BasisFactors::kLeaving);
  return inverse_row_.values();
}

int NodeSimplex::PutIdleLast(SparseLine& row) const {
  const auto idle = std::ranges::partition(
      row, [&](const SparseEntry<double>& e) { return !is_idle_[e.index]; });
  return row.size() - idle.size();
}

void NodeSimplex::FindIdleVariables() {
  bool has_changed = false;
  for (int j = 0; j < num_columns_; ++j) {
    const bool is_idle = bounds_[j].lower == bounds_[j].upper &&
                         state_.places[j] != Place::kBasic;
    has_changed |= is_idle != std::exchange(is_idle_[j], is_idle);
  }
  for (int row = 0; has_changed && row < num_rows(); ++row) {
    live_sizes_[row] = PutIdleLast(rows_[row]);
  }
}

void NodeSimplex::ComputeReducedCosts() {
  FindIdleVariables();
  const std::vector<double>& duals = Duals();
  std::vector<double>& rates = state_.reduced_costs;
  std::ranges::copy(costs_, rates.begin());
  for (int row = 0; row < num_rows(); ++row) {
    rates[logical(row)] = -duals[row];
    if (duals[row] != 0)
      SubtractMultiple<double>(rows_[row], duals[row], rates);
  }
  for (int j = 0; j < rates.size(); ++j) {
    if (state_.places[j] == Place::kBasic) {
      rates[j] = 0;
    } else {
      SeatByReducedCost(j);
    }
  }
  needs_reduced_costs_ = false;
}

void NodeSimplex::ComputeValues() {
  moved_.Clear();
  state_.cost = 0;
  for (int j = 0; j < state_.values.size(); ++j) {
    double& value = state_.values[j];
    if (state_.places[j] == Place::kBasic) value = 0;
    if (value == 0) continue;
    AddColumn(j, value, moved_);
    state_.cost += value * state_.reduced_costs[j];
  }
  needs_values_ = false;
  has_moved_ = true;
  ApplyMoves();
  for (int i = 0; i < num_rows(); ++i) NoteExcess(i);
}

void NodeSimplex::ApplyMoves() {
  if (!std::exchange(has_moved_, false)) return;
  factors_.Solve(moved_, BasisFactors::kMoves);
  moved_.Drain([&](int position, double change) {
    state_.values[state_.basics[position]] -= change;
    NoteExcess(position);
  });
}

void NodeSimplex::Prepare() {
  if (needs_factors_) Factorize();
  if (needs_reduced_costs_) ComputeReducedCosts();
  if (needs_values_) ComputeValues();
  ApplyMoves();
}

bool NodeSimplex::RestsOnFarBound() const {
  for (int j = 0; j < bounds_.size(); ++j) {
    if (std::abs(state_.values[j]) < far_bound_ || state_.moves[j] == 0)
      continue;
    const double bound =
        state_.moves[j] > 0 ? bounds_[j].lower : bounds_[j].upper;
    if (std::isinf(bound) && std::abs(state_.reduced_costs[j]) > kCostNoise) {
      return true;
    }
  }
  return false;
}

NodeSimplex::Status NodeSimplex::Solve(double cutoff, int max_pivots,
                                       const StopSignal& stop) {
  const bool is_trial = changes_before_trial_ >= 0;
  pivot_row_.resize(bounds_.size());
  pivot_row_nonzeros_.resize(bounds_.size() + 1);
  for (int step = 0; step < max_pivots; ++step) {
    if (is_trial && needs_reduced_costs_) break;
    if (!is_trial && factors_.IsWorn()) {
      needs_factors_ = needs_reduced_costs_ = needs_values_ = true;
    }
    Prepare();
    if (state_.cost > cutoff) return Status::kCutOff;
    // A pivot follows only nonzeros, which are more in a larger LP.
    CountWork(1000 + 30 * num_rows() + 4 * num_columns_);
    if (step % 16 == 15 && stop()) break;
    if (const std::optional<Status> status = Iterate()) {
      const bool is_false =
          *status == Status::kOptimal && !is_trial && RestsOnFarBound();
      return is_false ? Status::kUnbounded : *status;
    }
  }
  return Status::kUnfinished;
}

bool NodeSimplex::WidenFarBounds() {
  if (far_bound_ >= kFarthestBound) return false;
  far_bound_ *= 100;
  needs_reduced_costs_ = needs_values_ = true;
  return true;
}

void NodeSimplex::BeginTrial() {
  Prepare();
  before_trial_ = state_;
  changes_before_trial_ = factors_.num_changes();
}

void NodeSimplex::EndTrial() {
  std::swap(state_, before_trial_);
  factors_.KeepFirstChanges(std::exchange(changes_before_trial_, -1));
  moved_.Clear();
  has_moved_ = needs_factors_ = needs_reduced_costs_ = needs_values_ = false;
}

}  // namespace pareto
