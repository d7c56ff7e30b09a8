#include "pareto/mip/certified_lp.h"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/mip/coin_model.h"

namespace pareto {
namespace {

// Twice the relative error of one rounding.
constexpr double kRounding = 0x1p-52;

// A sum that ends at or below its true value.
class LowerSum {
 public:
  // Zero times infinity counts as zero.
  void AddProduct(double factor, double value) {
    if (factor == 0) return;
    sum_ += factor * value;
    magnitude_ += std::abs(factor * value);
    ++count_;
  }
  double value() const {
    const double sum = sum_ - (count_ + 8) * kRounding * magnitude_ - 1e-290;
    return std::isfinite(sum) ? sum : -kInfinity;
  }

 private:
  double sum_ = 0;
  double magnitude_ = 0;
  int count_ = 0;
};

}  // namespace

CertifiedLp::CertifiedLp(const Model& problem)
    : problem_(problem),
      lp_(std::make_unique<ClpSimplex>()),
      column_sizes_(problem.variables.size(), problem.objectives.size()) {
  LoadClp(problem, stop_, *lp_);
  for (const Constraint& row : problem.constraints) {
    for (const Term& term : row.terms) ++column_sizes_[term.variable];
  }
}

CertifiedLp::~CertifiedLp() = default;

void CertifiedLp::SetGoal(const std::vector<Interval>& limits,
                          const std::vector<double>& weights) {
  limits_ = limits;
  weights_ = weights;
  for (int k = 0; k < limits.size(); ++k) {
    // CLP is unsafe with huge limits, and a bound holds without them too.
    Interval& limit = limits_[k];
    if (std::abs(limit.lower) > 1e13) limit.lower = -kInfinity;
    if (std::abs(limit.upper) > 1e13) limit.upper = kInfinity;
    lp_->setRowBounds(problem_.constraints.size() + k, CoinBound(limit.lower),
                      CoinBound(limit.upper));
  }
  const std::vector<double> costs = WeightedCosts(problem_, weights);
  double largest = 1e-100;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  cost_scale_ = largest / 1000;
  for (int j = 0; j < costs.size(); ++j) {
    lp_->setObjectiveCoefficient(j, costs[j] / cost_scale_);
  }
}

void CertifiedLp::AddCuts(std::vector<Constraint> cuts) {
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> columns;
  std::vector<double> coefficients;
  std::vector<double> upper;
  for (Constraint& cut : cuts) {
    for (const auto& [j, coefficient] : cut.terms) {
      columns.push_back(j);
      coefficients.push_back(coefficient);
      ++column_sizes_[j];
    }
    starts.push_back(columns.size());
    upper.push_back(cut.upper);
    cuts_.push_back(std::move(cut));
  }
  const std::vector<double> lower(upper.size(), CoinBound(-kInfinity));
  lp_->addRows(upper.size(), lower.data(), upper.data(), starts.data(),
               columns.data(), coefficients.data());
}

void CertifiedLp::DropCuts(bool keep_binding) {
  if (cuts_.empty()) return;
  int row = lp_->numberRows() - cuts_.size();
  std::vector<int> dropped;
  std::vector<Constraint> kept;
  for (Constraint& cut : cuts_) {
    if (!keep_binding || lp_->getRowStatus(row) == ClpSimplex::basic) {
      dropped.push_back(row);
      for (const Term& term : cut.terms) --column_sizes_[term.variable];
    } else {
      kept.push_back(std::move(cut));
    }
    ++row;
  }
  cuts_ = std::move(kept);
  lp_->deleteRows(dropped.size(), dropped.data());
}

// For any duals y: cost(x) = (cost - y A) x + y (A x), and both parts have a
// least value within the bounds.
double CertifiedLp::BoundFrom(const double* duals, double dual_factor,
                              double cost_factor,
                              const std::vector<Interval>& bounds) {
  reduced_costs_.assign(bounds.size(), 0);
  magnitudes_.assign(bounds.size(), 0);
  LowerSum bound;
  const auto add_row = [&](const std::vector<Term>& terms, Interval sides,
                           double weight) {
    double dual = *duals++ * dual_factor;
    const double side = dual > 0 ? sides.lower : sides.upper;
    if (!std::isfinite(dual * side)) dual = 0;
    bound.AddProduct(dual, side);
    const double multiplier = weight - dual;
    if (multiplier == 0) return;
    for (const auto& [j, coefficient] : terms) {
      reduced_costs_[j] += multiplier * coefficient;
      magnitudes_[j] += std::abs(multiplier * coefficient) + 1e-290;
    }
  };
  for (const Constraint& row : problem_.constraints) {
    add_row(row.terms, {row.lower, row.upper}, 0);
  }
  for (int k = 0; k < limits_.size(); ++k) {
    add_row(problem_.objectives[k].terms, limits_[k],
            weights_[k] * cost_factor);
  }
  for (const Constraint& cut : cuts_)
    add_row(cut.terms, {-kInfinity, cut.upper}, 0);
  for (int j = 0; j < bounds.size(); ++j) {
    if (magnitudes_[j] == 0) continue;
    const double error = (column_sizes_[j] + 8) * kRounding * magnitudes_[j];
    double& cost = reduced_costs_[j];
    if (!std::isfinite(error)) return -kInfinity;
    // The least product of a cost within the error and a value within bounds.
    const auto best_value = [&](double c) {
      return c > 0 ? bounds[j].lower : bounds[j].upper;
    };
    const auto least = [&](double c) { return c == 0 ? 0 : c * best_value(c); };
    const double worst =
        least(cost - error) < least(cost + error) ? cost - error : cost + error;
    bound.AddProduct(worst, best_value(worst));
    cost = std::copysign(std::max(std::abs(cost) - error, 0.0), cost);
  }
  return bound.value();
}

bool CertifiedLp::IsProvenInfeasible(const std::vector<Interval>& bounds) {
  const std::unique_ptr<double[]> ray(lp_->infeasibilityRay());
  // The sign of CLP's ray depends on how it got there.
  return ray != nullptr && (BoundFrom(ray.get(), -1, 0, bounds) > 0 ||
                            BoundFrom(ray.get(), 1, 0, bounds) > 0);
}

CertifiedLp::Result CertifiedLp::Solve(const std::vector<Interval>& bounds,
                                       const StopSignal& stop) {
  for (int j = 0; j < bounds.size(); ++j) {
    lp_->setColumnBounds(j, CoinBound(bounds[j].lower),
                         CoinBound(bounds[j].upper));
  }
  stop_ = stop;
  lp_->setMaximumIterations(1000 + 50 * (lp_->numberRows() + bounds.size()));
  lp_->dual();
  if (lp_->isProvenPrimalInfeasible() && IsProvenInfeasible(bounds)) {
    return {.bound = kInfinity};
  }
  if (!lp_->isProvenOptimal()) return {};
  return {.bound = BoundFrom(lp_->dualRowSolution(), cost_scale_, 1, bounds),
          .is_optimal = true,
          .cost = lp_->objectiveValue() * cost_scale_,
          .values = lp_->primalColumnSolution()};
}

}  // namespace pareto
