// BasisProver's reduced costs, which bound the cell of the basis.

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/continuous/walk/basis_prover.h"
#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {
namespace {

// Relative to the largest coefficient, an error that is not worth refining.
constexpr double kRefinedError = 1e-13;
constexpr double kMostUsefulError = 1e-6;
// How much larger an error is risked after each basis.
constexpr double kErrorRecovery = 1.03;
// A path is short if it moves at most one in this many basic variables.
constexpr int kShortPathShare = 6;

}  // namespace

// Rows are taken from the cheapest source whose error is likely to do: the last
// basis, a solve, or a refined solve.
bool BasisProver::ProveCell() {
  const auto is_useful = [&] {
    return !may_refine_rows_ || rows_.error < useful_error_;
  };
  if (!(has_rows_ && is_useful()) && !EncloseRows(false)) return false;
  if (!is_useful() && !EncloseRows(true)) return false;
  useful_error_ = std::min(useful_error_ * kErrorRecovery, kMostUsefulError);
  if (FindCell()) return true;
  const double error = rows_.error;
  if (!may_refine_rows_ || !EncloseRows(true) || !FindCell()) {
    return false;
  }
  if (!has_exact_duals_) useful_error_ = error / 2;
  return true;
}

// Hides the rows that are known to be 0, as each would take exact arithmetic.
bool BasisProver::FindCell() {
  std::erase_if(idle_, [&](auto* entry) {
    auto& [j, path] = *entry;
    const int direction = basis_.can_rise(j) - basis_.can_fall(j);
    path.listed =
        direction * sgn(path.row.back()) > 0 && IsOpen(path) &&
        std::count(path.row.begin(), path.row.end(), 0) == start_.objectives;
    return !path.listed;
  });
  const int hidden = idle_.size();
  const auto set_hidden = [&](double value) {
    for (std::vector<double>& row : rows_.rows) {
      for (int e = 0; e < hidden; ++e) row[idle_[e]->first] = value;
    }
  };
  set_hidden(WeightCell::kIgnored);
  const bool found = cell_.Find(rows_, *this);
  set_hidden(0);
  return found;
}

// Of a row of the cell that comes from line_. Beside the error of line_ itself
// there is 2u in an entry, u in a dual, u in the factor and u for each term,
// all of the largest dual, since the factor divides by the column's norm.
double BasisProver::PricingError() const {
  return (form_.longest_column() + 8) * 0x1p-53 * line_.largest();
}

// line_ has the entering variable's row of the new inverse. Each reduced cost
// falls by its product with that, times the entering variable's old one. That
// is taken from the edge, not from the rows, so their error only adds up.
void BasisProver::UpdateRows(const Edge& edge) {
  Zero(work_, row_factors_.size());
  combiner_.Add({line_.heads(), work_});
  for (int j = 0; j < work_.size(); ++j) work_[j] *= row_factors_[j];
  double largest_rate = 0;
  for (int k = 0; k < start_.objectives; ++k) {
    const double rate = edge.rates[first_objective() + k];
    AddMultiple(edge.rises ? -rate : rate, work_.data(), rows_.rows[k]);
    largest_rate = std::max(largest_rate, std::abs(rate));
  }
  const double line_error = line_.HeadRadius(inverse_bound_) + PricingError();
  const double product = line_.largest() + line_error;
  rows_.largest = kRoundUp * (rows_.largest + largest_rate * product);
  rows_.error = kRoundUp * (rows_.error + largest_rate * line_error +
                            edge.radius * product + 0x1p-52 * rows_.largest);
  may_refine_rows_ = rows_.error > kRefinedError * rows_.largest;
}

// The duals of an objective are its row of the inverse, with the sign changed.
bool BasisProver::EncloseRows(bool refined) {
  rows_.largest = rows_.error = 0;
  for (int k = 0; k < start_.objectives; ++k) {
    if (!line_.SolveInverseRow(first_objective() + k)) return false;
    if (refined) line_.Refine();
    rows_.error =
        std::max(rows_.error,
                 kRoundUp * (line_.Radius(inverse_bound_) + PricingError()));
    rows_.largest = std::max(rows_.largest, kRoundUp * line_.largest());
    work_ = line_.heads();
    if (refined) AddMultiple(1, line_.tails().data(), work_);
    std::vector<double>& row = rows_.rows[k];
    Zero(row, row_factors_.size());
    combiner_.Add({work_, row});
    for (int j = 0; j < row.size(); ++j) {
      row[j] = row_offsets_[j] - row_factors_[j] * row[j];
    }
  }
  may_refine_rows_ = !refined && rows_.error > kRefinedError * rows_.largest;
  return has_rows_ = std::isfinite(rows_.error);
}

// Brings an objective's exact reduced costs to the scale of the rounded ones,
// but for a factor that all objectives share.
int BasisProver::LaneShift(int objective) const {
  int least = 0;
  for (int i = first_objective(); i < form_.num_rows(); ++i) {
    least = std::min(least, form_.row_exponent(i));
  }
  return form_.row_exponent(first_objective() + objective) - least;
}

bool BasisProver::IsOpen(const Path& path) const {
  return std::ranges::all_of(path.moved,
                             [&](int j) { return basis_.position(j) >= 0; });
}

// In a large sparse model, a variable mostly moves few others, which stay basic
// for many pivots. Returns null if it moves many.
const BasisProver::Path* BasisProver::FindPath(int variable) {
  auto entry = paths_.find(variable);
  if (entry == paths_.end() || !IsOpen(entry->second)) {
    const Enclosure::Known unit = {variable, {1}};
    if (has_exact_duals_ || !line_.SolveBasics({&unit, 1}) ||
        kShortPathShare * ListNonzeros(line_.heads(), 0, nonzeros_).size() >
            form_.num_rows() ||
        !IsAffordable() || !exact_.SolveColumn(variable, stop_)) {
      return nullptr;
    }
    entry = paths_.try_emplace(variable).first;
    const auto& [falls, denominator] = exact_.column();
    Path& path = entry->second;
    path.moved.clear();
    path.row.resize(start_.objectives + 1);
    path.row.back() = start_.tie_costs[variable] * denominator;
    for (int i = 0; i < first_objective(); ++i) {
      if (sgn(falls[i]) == 0) continue;
      path.moved.push_back(basis_.basic(i));
      path.row.back() -= start_.tie_costs[basis_.basic(i)] * falls[i];
    }
    for (int k = 0; k < start_.objectives; ++k) {
      path.row[k] = -falls[first_objective() + k] << LaneShift(k);
    }
  }
  if (!std::exchange(entry->second.listed, true)) idle_.push_back(&*entry);
  return &entry->second;
}

bool BasisProver::SolveExactDuals() {
  const int objectives = start_.objectives;
  duals_.resize(objectives + 1);
  WholeTerms tie_cost;
  for (int i = 0; i < form_.num_rows(); ++i) {
    const int j = basis_.basic(i);
    if (start_.tie_costs[j] != 0) tie_cost.push_back({j, start_.tie_costs[j]});
  }
  Integer multiple = 1;
  for (int k = 0; k <= objectives; ++k) {
    const int logical = form_.logical(first_objective() + k);
    const WholeTerms objective = {{logical, 1}};
    if (!IsAffordable() ||
        !exact_.SolveDuals(k < objectives ? objective : tie_cost, stop_,
                           duals_[k])) {
      return false;
    }
    ExtendMultiple(multiple, duals_[k].denominator);
  }
  dual_factors_.resize(objectives + 1);
  for (int k = 0; k <= objectives; ++k) {
    dual_factors_[k] = multiple / duals_[k].denominator;
    if (k < objectives) dual_factors_[k] <<= LaneShift(k);
  }
  return has_exact_duals_ = true;
}

bool BasisProver::GetExactRow(int index, std::vector<Integer>& row) {
  if (const Path* path = FindPath(index)) {
    const int direction = basis_.can_rise(index) ? 1 : -1;
    for (int k = 0; k < row.size(); ++k) row[k] = direction * path->row[k];
    return true;
  }
  // Refining is far cheaper, so it is tried first.
  if (may_refine_rows_) return false;
  if (!has_exact_duals_ && !SolveExactDuals()) return false;
  std::ranges::fill(row, 0);
  row.back() = start_.tie_costs[index] * duals_.back().denominator;
  for (int k = 0; k < row.size(); ++k) {
    for (const auto& [i, entry] : form_.columns()[index]) {
      mpz_submul(row[k].get_mpz_t(), entry.get_mpz_t(),
                 duals_[k].numerators[i].get_mpz_t());
    }
    row[k] *= dual_factors_[k];
    if (basis_.can_fall(index)) row[k] = -row[k];
  }
  return true;
}

}  // namespace pareto
