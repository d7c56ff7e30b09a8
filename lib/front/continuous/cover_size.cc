#include "pareto/front/continuous/cover_size.h"

#include <algorithm>

#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {

absl::StatusOr<double> EstimateCoverSize(const Model& problem,
                                         const std::vector<double>& steps,
                                         const StopSignal& stop) {
  if (std::ranges::min(steps) == 0) return kInfinity;
  const int size = steps.size();
  const auto lp = MakeWeightedSumLp(problem);
  const auto only = [&](int k) {
    Homogeneous weights(size + 1);
    weights[k] = 1;
    return weights;
  };
  std::vector<Interval> ranges(size, {kInfinity, -kInfinity});
  for (int k = 0; k < size; ++k) {
    PARETO_ASSIGN_OR_RETURN(const auto best, lp->Minimize(only(k), stop));
    if (best.status != LpStatus::kOptimal) return kInfinity;
    // This fails if another objective has no limit.
    const auto corner = lp->BreakTies({Homogeneous(size + 1, 1)}, stop);
    if (absl::IsCancelled(corner.status())) return corner.status();
    if (!corner.ok()) return kInfinity;
    for (int i = 0; i < size; ++i) {
      const double value =
          Rational(Rational(corner->image[i]) / corner->image.back()).get_d();
      ranges[i] = {std::min(ranges[i].lower, value),
                   std::max(ranges[i].upper, value)};
    }
  }
  std::vector<double> widths;
  widths.reserve(size);
  for (const auto& [least, most] : ranges) widths.push_back(most - least);
  return CoverSize(widths, steps);
}

double CoverSize(const std::vector<double>& ranges,
                 const std::vector<double>& steps) {
  // A front has one dimension fewer than there are objectives.
  std::vector<double> cells;
  cells.reserve(steps.size());
  for (int k = 0; k < steps.size(); ++k)
    cells.push_back(1 + ranges[k] / steps[k]);
  cells.erase(std::ranges::max_element(cells));
  double product = 1;
  for (const double count : cells) product *= count;
  return product;
}

}  // namespace pareto
