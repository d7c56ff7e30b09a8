#include "pareto/mip/sparse/cuts/row_sum.h"

#include <algorithm>

namespace pareto {
namespace {

constexpr double kWidestSpread = 1e6;

// A stand-in for a coefficient that is 0 or at least `least` in size. If the
// variable lacks a bound, it errs in the direction that this makes safe.
double Tidy(Inexact coefficient, const Variable& variable, double least) {
  if (std::isfinite(variable.upper - variable.lower)) {
    return std::abs(coefficient.value) < least ? 0 : coefficient.value;
  }
  const double sign = std::isinf(variable.upper) ? 1 : -1;
  const double safe = sign * coefficient.value - 4 * coefficient.error;
  return sign * (std::abs(safe) >= least ? safe : safe >= 0 ? 0 : -least);
}

}  // namespace

void RowSum::Clear() {
  for (const int j : variables_) {
    coefficients_[j] = {};
    is_listed_[j] = false;
  }
  variables_.clear();
  side_ = {};
}

void RowSum::Add(const Addend& addend) {
  for (const auto& [j, coefficient] : addend.terms) {
    AddTerm(j, Inexact::Product(addend.multiplier, coefficient));
  }
  side_ += Inexact::Product(addend.multiplier, addend.side);
}

std::optional<Constraint> RowSum::ToCut(
    const Model& problem, const std::vector<double>& units) const {
  double largest = 0;
  for (const int j : variables_) {
    largest = std::max(largest, std::abs(coefficients_[j].value) * units[j]);
  }
  if (!(largest > 1e-30 && largest < 1e30)) return std::nullopt;
  Constraint cut;
  Inexact side = side_;
  for (const int j : variables_) {
    const Variable& variable = problem.variables[j];
    const double tidy =
        Tidy(coefficients_[j], variable, largest / (kWidestSpread * units[j]));
    if (tidy != 0) cut.terms.push_back({j, tidy});
    // The side makes up for the most that the change can add to the terms.
    Inexact change = {tidy, Inexact::kRounding / 2 * std::abs(tidy)};
    change += {-coefficients_[j].value, coefficients_[j].error};
    double most = -kInfinity;
    for (const double rate : {change.low(), change.high()}) {
      const double bound = rate > 0 ? variable.upper : variable.lower;
      most = std::max(most, rate == 0 ? 0 : rate * bound);
    }
    side += Inexact::Product(most, 1);
  }
  cut.upper = side.high();
  if (!(std::abs(cut.upper) < 1e9 * largest)) return std::nullopt;
  std::ranges::sort(cut.terms, {}, &Term::variable);
  return cut;
}

}  // namespace pareto
