#include "pareto/mip/sparse/row_pool.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace pareto {
namespace {

using Place = NodeSimplex::Place;

// A cut only helps the bound, so it is not worth loading for less.
constexpr double kCutTolerance = 1e-4;

double PowerOfTwoNear(double value) {
  return std::ldexp(1.0, std::ilogb(value * std::sqrt(2)));
}

// Evens out the coefficients of each row. Integer variables keep a unit of 1.
std::vector<double> ChooseUnits(const Model& problem) {
  const int size = problem.variables.size();
  std::vector<double> logs(size);
  for (int pass = 0; pass < 8; ++pass) {
    std::vector<double> sums(size);
    std::vector<int> counts(size);
    for (const Constraint& row : problem.constraints) {
      double total = 0;
      for (const auto& [j, coefficient] : row.terms) {
        total += std::ilogb(coefficient) + logs[j];
      }
      for (const auto& [j, coefficient] : row.terms) {
        sums[j] += total / row.terms.size() - std::ilogb(coefficient);
        ++counts[j];
      }
    }
    for (int j = 0; j < size; ++j) {
      if (problem.variables[j].is_integer || counts[j] == 0) continue;
      logs[j] = std::clamp(sums[j] / counts[j], -20.0, 20.0);
    }
  }
  for (double& unit : logs) unit = std::exp2(std::round(unit));
  return logs;
}

Interval Scaled(Interval sides, double scale) {
  return {sides.lower * scale, sides.upper * scale};
}

}  // namespace

RowPool::RowPool(const Model& problem, NodeSimplex& simplex)
    : simplex_(simplex), units_(ChooseUnits(problem)) {
  for (const Objective& objective : problem.objectives)
    Add(objective.terms, {});
  for (const Constraint& row : problem.constraints) {
    Add(row.terms, {row.lower, row.upper});
    if (row.lower == row.upper) Load(rows_.size() - 1);
  }
  first_cut_ = rows_.size();
  DeferSwitchRows(problem);
}

void RowPool::DeferSwitchRows(const Model& problem) {
  const auto is_integer = [&](const Term& term) {
    return problem.variables[term.variable].is_integer;
  };
  std::vector<int> integers;
  double log_choices = 0;
  for (int j = 0; j < problem.variables.size(); ++j) {
    const Variable& variable = problem.variables[j];
    if (!variable.is_integer) continue;
    integers.push_back(j);
    log_choices += std::log2(1 + variable.upper - variable.lower);
  }
  std::vector<Row*> switch_rows;
  for (Row& row : std::span(rows_).subspan(problem.objectives.size())) {
    if (terms(row).size() == 2 &&
        std::ranges::count_if(terms(row), is_integer) == 1) {
      switch_rows.push_back(&row);
    }
  }
  // About how the tree grows without them.
  const double growth = std::exp2(log_choices / 4);
  if (!(switch_rows.size() > 20 * growth * integers.size())) return;
  for (Row* row : switch_rows) row->is_deferred = true;
  few_switches_ = std::move(integers);
}

void RowPool::Add(std::span<const Term> terms, Interval sides) {
  Row row{.begin = static_cast<int>(terms_.size()), .sides = sides};
  double largest = 0;
  for (const Term& term : terms) {
    terms_.push_back(term);
    largest =
        std::max(largest, std::abs(term.coefficient) * units_[term.variable]);
  }
  row.end = terms_.size();
  if (largest > 0) row.scale = 1 / PowerOfTwoNear(largest);
  rows_.push_back(row);
}

void RowPool::Load(int id) {
  Row& row = rows_[id];
  SparseLine entries;
  entries.reserve(row.end - row.begin);
  for (const auto& [j, coefficient] : terms(row)) {
    entries.push_back({j, coefficient * units_[j] * row.scale});
  }
  row.simplex_row = ids_.size();
  row.last_tight = solves_;
  row.is_dormant = false;
  ids_.push_back(id);
  simplex_.AddRow(std::move(entries), Scaled(row.sides, row.scale));
}

void RowPool::SetLimit(int objective, Interval sides) {
  Row& row = rows_[objective];
  row.sides = sides;
  if (row.simplex_row < 0) return;
  simplex_.SetRowSides(row.simplex_row, Scaled(sides, row.scale));
}

void RowPool::AddCut(const Constraint& cut) {
  Add(cut.terms, {.upper = cut.upper});
  Load(rows_.size() - 1);
}

// Each with how far it is violated.
std::vector<std::pair<double, int>> RowPool::FindViolated(
    const std::vector<double>& values, bool deferred) const {
  std::vector<std::pair<double, int>> violated;
  for (int id = 0; id < rows_.size(); ++id) {
    const Row& row = rows_[id];
    if (row.simplex_row >= 0 || row.is_dormant || row.is_deferred != deferred)
      continue;
    double sum = 0;
    for (const auto& [j, coefficient] : terms(row)) {
      sum += coefficient * values[j];
    }
    const double excess =
        std::max(sum - row.sides.upper, row.sides.lower - sum) * row.scale;
    if (excess >
        (id < first_cut_ ? NodeSimplex::kBoundTolerance : kCutTolerance)) {
      violated.emplace_back(excess, id);
    }
  }
  return violated;
}

bool RowPool::LoadViolatedRows(const std::vector<double>& values) {
  const auto is_whole = [&](int j) {
    return std::abs(values[j] - std::round(values[j])) <= 1e-6;
  };
  auto violated = FindViolated(values, /*deferred=*/false);
  if (violated.empty() && defers_switch_rows() &&
      std::ranges::all_of(few_switches_, is_whole)) {
    violated = FindViolated(values, /*deferred=*/true);
  }
  const size_t count = std::min<size_t>(violated.size(), 50 + ids_.size() / 2);
  std::ranges::partial_sort(violated, violated.begin() + count, std::greater());
  for (const auto& [excess, id] : std::span(violated).first(count)) Load(id);
  return count > 0;
}

bool RowPool::IsSlack(int simplex_row) const {
  return simplex_.places()[simplex_.logical(simplex_row)] == Place::kBasic;
}

void RowPool::NoteTightRows() {
  ++solves_;
  for (int i = 0; i < ids_.size(); ++i) {
    if (!IsSlack(i)) rows_[ids_[i]].last_tight = solves_;
  }
}

void RowPool::UnloadSlackRows(int solves) {
  std::vector<bool> marked(ids_.size());
  int count = 0;
  for (int i = 0; i < ids_.size(); ++i) {
    const Row& row = rows_[ids_[i]];
    marked[i] = IsSlack(i) && row.last_tight + solves <= solves_ &&
                row.sides.lower != row.sides.upper;
    count += marked[i];
  }
  if (count <= 5 + ids_.size() / 8) return;
  simplex_.RemoveRows(marked);
  int kept = 0;
  for (int i = 0; i < marked.size(); ++i) {
    rows_[ids_[i]].simplex_row = marked[i] ? -1 : kept;
    if (!marked[i]) ids_[kept++] = ids_[i];
  }
  ids_.resize(kept);
}

void RowPool::ForgetOldCuts(const std::vector<Basis*>& bases) {
  if (rows_.size() == first_cut_) return;
  const int model_terms = rows_[first_cut_].begin;
  const int room = 10'000 + 2 * model_terms;
  int awake_terms = 0;
  for (const Row& cut : std::span(rows_).subspan(first_cut_)) {
    if (!cut.is_dormant) awake_terms += cut.end - cut.begin;
  }
  if (awake_terms <= room) return;
  std::vector<bool> is_needed(rows_.size());
  for (const Basis* basis : bases) {
    for (const int side : basis->tight_rows) is_needed[side / 2] = true;
  }
  std::vector<int> new_ids(rows_.size());
  std::iota(new_ids.begin(), new_ids.end(), 0);
  std::vector<int> order(new_ids.begin() + first_cut_, new_ids.end());
  const std::vector<Row> old_rows = rows_;
  const std::vector<Term> old_terms = terms_;
  std::ranges::sort(order, std::greater(),
                    [&](int id) { return old_rows[id].last_tight; });
  rows_.resize(first_cut_);
  terms_.resize(model_terms);
  for (const int id : order) {
    Row cut = old_rows[id];
    cut.is_dormant =
        cut.simplex_row < 0 && terms_.size() - model_terms > room * 3 / 4;
    if (cut.is_dormant && !is_needed[id]) continue;
    new_ids[id] = rows_.size();
    const int begin = terms_.size();
    terms_.insert(terms_.end(), old_terms.begin() + cut.begin,
                  old_terms.begin() + cut.end);
    cut.begin = begin;
    cut.end = terms_.size();
    rows_.push_back(cut);
  }
  for (int& id : ids_) id = new_ids[id];
  for (Basis* basis : bases) {
    for (int& side : basis->tight_rows) side = 2 * new_ids[side / 2] + side % 2;
  }
}

RowPool::Basis RowPool::SaveBasis() const {
  Basis basis;
  const std::vector<Place>& places = simplex_.places();
  for (int j = 0; j < units_.size(); ++j) {
    if (places[j] == Place::kBasic) basis.basic_variables.push_back(j);
    if (places[j] == Place::kUpper) basis.upper_variables.push_back(j);
  }
  basis.tight_rows.reserve(basis.basic_variables.size());
  for (int i = 0; i < ids_.size(); ++i) {
    if (IsSlack(i)) continue;
    basis.tight_rows.push_back(2 * ids_[i] +
                               (places[simplex_.logical(i)] == Place::kUpper));
  }
  return basis;
}

void RowPool::RestoreBasis(const Basis& basis) {
  for (const int side : basis.tight_rows) {
    if (rows_[side / 2].simplex_row < 0) Load(side / 2);
  }
  std::vector<Place> places(units_.size(), Place::kLower);
  places.resize(places.size() + ids_.size(), Place::kBasic);
  for (const int j : basis.basic_variables) places[j] = Place::kBasic;
  for (const int j : basis.upper_variables) places[j] = Place::kUpper;
  for (const int side : basis.tight_rows) {
    places[simplex_.logical(rows_[side / 2].simplex_row)] =
        side % 2 == 0 ? Place::kLower : Place::kUpper;
  }
  simplex_.SetPlaces(std::move(places));
}

}  // namespace pareto
