#include "pareto/mip/sparse/node_lp.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "pareto/model/work.h"

namespace pareto {
namespace {

using Status = NodeSimplex::Status;

constexpr double kRounding = Inexact::kRounding;
// Smaller duals count as zero, which keeps their products from underflow.
constexpr double kSmallestDual = 1e-14;
constexpr double kPerturbation = 1e-8;
constexpr double kFinePerturbation = 1e-12;

// A sum that ends at or below its true value.
class LowerSum {
 public:
  void Add(double product) {
    sum_ += product;
    magnitude_ += std::abs(product);
  }
  double value(int count) const {
    const double sum = sum_ - (count + 8) * kRounding * magnitude_ - 1e-290;
    return std::isfinite(sum) ? sum : -kInfinity;
  }

 private:
  double sum_ = 0;
  double magnitude_ = 0;
};

// Breaks ties between reduced costs, on which the dual simplex would stall. A
// cost moves towards zero, so that a basic variable's true reduced cost is
// clear of rounding on the side where it is likely to have a bound.
double Perturbed(double cost, double width, double size) {
  if (cost != 0) return cost * (1 - size);
  return width <= 1000 ? size / 4 : 0;
}

}  // namespace

NodeLp::NodeLp(const Model& problem)
    : problem_(problem),
      simplex_(problem.variables.size()),
      pool_(problem, simplex_),
      loaded_bounds_(problem.variables.size(), {0, 0}),
      values_(problem.variables.size()) {}

void NodeLp::SetGoal(const std::vector<Interval>& limits,
                     const std::vector<double>& weights) {
  for (int k = 0; k < limits.size(); ++k) pool_.SetLimit(k, limits[k]);
  if (weights == weights_) return;
  weights_ = weights;
  const int size = values_.size();
  costs_.assign(size, 0);
  cost_magnitudes_.assign(size, 0);
  for (int k = 0; k < weights.size(); ++k) {
    if (weights[k] == 0) continue;
    for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
      costs_[j] += weights[k] * coefficient;
      cost_magnitudes_[j] += std::abs(weights[k] * coefficient) + 1e-290;
    }
  }
  const std::vector<double>& units = pool_.units();
  double total = 0;
  for (int j = 0; j < size; ++j) total += cost_magnitudes_[j] * units[j];
  const int costed = size - std::ranges::count(cost_magnitudes_, 0);
  cost_unit_ = costed == 0 ? 1 : std::max(total / costed, 1e-200);
  simplex_costs_ = PerturbedCosts(kPerturbation);
  simplex_.SetCosts(simplex_costs_);
}

std::vector<double> NodeLp::PerturbedCosts(double size) const {
  std::vector<double> costs(costs_.size());
  std::minstd_rand random;
  for (int j = 0; j < costs.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    const double unit = pool_.units()[j];
    costs[j] = Perturbed(costs_[j] * unit / cost_unit_,
                         (variable.upper - variable.lower) / unit,
                         size * (1 + random() * 0x1p-31));
  }
  return costs;
}

void NodeLp::SetSimplexBounds(int variable, Interval bounds) {
  Interval& loaded = loaded_bounds_[variable];
  if (bounds.lower == loaded.lower && bounds.upper == loaded.upper) return;
  loaded = bounds;
  const double unit = pool_.units()[variable];
  simplex_.SetBounds(variable, {bounds.lower / unit, bounds.upper / unit});
}

double NodeLp::SimplexCutoff(double cutoff) const {
  const double scaled = cutoff / cost_unit_;
  return scaled + 1e-7 * (1 + std::abs(scaled));
}

// For any duals y: cost(x) = (cost - y A) x + y (A x), and both parts have a
// least value within the bounds.
double NodeLp::BoundFrom(const std::vector<double>& duals, bool with_cost,
                         const std::vector<Interval>& bounds) {
  if (with_cost) {
    reduced_costs_ = costs_;
    magnitudes_ = cost_magnitudes_;
  } else {
    reduced_costs_.assign(bounds.size(), 0);
    magnitudes_.assign(bounds.size(), 0);
  }
  LowerSum bound;
  int num_rows = weights_.size();
  for (int i = 0; i < duals.size(); ++i) {
    if (!(std::abs(duals[i]) > kSmallestDual)) continue;
    const RowPool::Row& row = pool_.row(pool_.ids()[i]);
    const double dual = duals[i] * row.scale * (with_cost ? cost_unit_ : 1);
    const double product =
        dual * (dual > 0 ? row.sides.lower : row.sides.upper);
    if (!std::isfinite(product)) continue;
    bound.Add(product);
    ++num_rows;
    for (const auto& [j, coefficient] : pool_.terms(row)) {
      reduced_costs_[j] -= dual * coefficient;
      magnitudes_[j] +=
          std::abs(dual * coefficient) + std::abs(reduced_costs_[j]) + 1e-290;
    }
  }
  relative_error_ = (weights_.size() + 8) * kRounding;
  for (int j = 0; j < bounds.size(); ++j) {
    const double error = relative_error_ * magnitudes_[j];
    const double low = reduced_costs_[j] - error;
    const double high = reduced_costs_[j] + error;
    const auto [lower, upper] = bounds[j];
    if ((low >= 0 && lower == 0) || error == 0) continue;
    if (!std::isfinite(error)) return -kInfinity;
    // The least product of a cost within the error and a value within bounds.
    const auto least = [&, lower = lower, upper = upper](double cost) {
      return cost == 0 ? 0 : cost * (cost > 0 ? lower : upper);
    };
    bound.Add(std::min(least(low), least(high)));
  }
  return bound.value(num_rows + bounds.size());
}

double NodeLp::reduced_cost(int variable) const {
  const double cost = reduced_costs_[variable];
  const double error = relative_error_ * magnitudes_[variable];
  return std::copysign(std::max(std::abs(cost) - error, 0.0), cost);
}

NodeLp::Result NodeLp::Certify(Status status,
                               const std::vector<Interval>& bounds) {
  if (status == Status::kUnfinished) return {};
  if (status == Status::kInfeasible) {
    const bool is_proven = BoundFrom(simplex_.ray(), false, bounds) > 0;
    return {.bound = is_proven ? kInfinity : -kInfinity, .cost = kInfinity};
  }
  return {.bound = BoundFrom(simplex_.Duals(), true, bounds),
          .cost = simplex_.cost() * cost_unit_};
}

NodeLp::Result NodeLp::Optimum(double bound) const {
  Result result{.bound = bound, .is_optimal = true, .cost = 0};
  for (int j = 0; j < values_.size(); ++j) {
    result.cost += costs_[j] * values_[j];
    result.magnitude += cost_magnitudes_[j] * std::abs(values_[j]);
  }
  return result;
}

NodeLp::Result NodeLp::Solve(const std::vector<Interval>& bounds, double cutoff,
                             const StopSignal& stop) {
  for (int j = 0; j < bounds.size(); ++j) SetSimplexBounds(j, bounds[j]);
  double simplex_cutoff = SimplexCutoff(cutoff);
  while (!stop()) {
    CountWork(1000 + 60 * bounds.size());  // For the passes around the pivots.
    const int max_pivots = 1000 + 20 * (simplex_.num_rows() + bounds.size());
    const Status status = simplex_.Solve(simplex_cutoff, max_pivots, stop);
    const bool has_values =
        status == Status::kOptimal || status == Status::kUnbounded;
    if (has_values) {
      for (int j = 0; j < bounds.size(); ++j) {
        values_[j] = simplex_.value(j) * pool_.units()[j];
      }
      if (pool_.LoadViolatedRows(values_)) continue;
    }
    pool_.NoteTightRows();
    if (status == Status::kUnbounded) {
      if (simplex_.WidenFarBounds()) continue;
      break;
    }
    const Result result = Certify(status, bounds);
    if (status == Status::kCutOff && !(result.bound > cutoff)) {
      simplex_cutoff = kInfinity;
      continue;
    }
    return status == Status::kOptimal ? Optimum(result.bound) : result;
  }
  return {};
}

NodeLp::Result NodeLp::SolveWithPull(const std::vector<Interval>& bounds,
                                     double pull, bool is_fine,
                                     const StopSignal& stop) {
  std::vector<double> costs =
      is_fine ? PerturbedCosts(kFinePerturbation) : simplex_costs_;
  for (int j = 0; pull > 0 && j < bounds.size(); ++j) {
    if (!problem_.variables[j].is_integer) continue;
    const double amount = pull / cost_unit_ + 1e-7 * (1 + std::abs(costs[j]));
    const double value = std::round(values_[j]);
    if (value == bounds[j].lower) costs[j] -= amount;
    if (value == bounds[j].upper) costs[j] += amount;
  }
  simplex_.SetCosts(costs);
  const Result result = Solve(bounds, kInfinity, stop);
  simplex_.SetCosts(simplex_costs_);
  return result;
}

NodeLp::Result NodeLp::Try(const Domain& domain, int mark, double cutoff,
                           int max_pivots, const StopSignal& stop) {
  const std::span<const BoundChange> changes = domain.ChangesSince(mark);
  std::vector<BoundChange> loaded;
  loaded.reserve(changes.size());
  for (const auto& [j, old] : changes) loaded.push_back({j, loaded_bounds_[j]});
  simplex_.BeginTrial();
  for (const auto& [j, old] : changes) SetSimplexBounds(j, domain[j]);
  const Status status = simplex_.Solve(SimplexCutoff(cutoff), max_pivots, stop);
  const Result result =
      status == Status::kCutOff || status == Status::kInfeasible
          ? Certify(status, domain.bounds())
          : Result{.cost = simplex_.cost() * cost_unit_};
  for (const auto& [j, bounds] : loaded) SetSimplexBounds(j, bounds);
  simplex_.EndTrial();
  return result;
}

std::vector<Addend> NodeLp::TableauRow(int variable) {
  std::vector<Addend> addends;
  if (simplex_.places()[variable] != NodeSimplex::Place::kBasic) return addends;
  const std::vector<double>& multipliers = simplex_.InverseRow(variable);
  for (int i = 0; i < multipliers.size(); ++i) {
    const int id = pool_.ids()[i];
    if (std::abs(multipliers[i]) < 1e-10 || id < weights_.size()) continue;
    const RowPool::Row& row = pool_.row(id);
    const bool is_upper =
        simplex_.places()[simplex_.logical(i)] == NodeSimplex::Place::kLower;
    const double side = is_upper ? row.sides.upper : row.sides.lower;
    if (std::isinf(side)) continue;
    const int sense = row.sides.lower == row.sides.upper ? 0
                      : is_upper                         ? 1
                                                         : -1;
    addends.push_back(
        {pool_.terms(row), side, sense, multipliers[i] * row.scale});
  }
  return addends;
}

}  // namespace pareto
