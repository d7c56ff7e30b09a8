#include "pareto/front/discrete/default_steps.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/model/exact_evaluator.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

constexpr double kLopsided = 256;

double StepsInRange(int num_objectives) {
  constexpr double kByCount[] = {100, 100, 100, 15, 6, 3, 2, 2};
  return num_objectives < std::size(kByCount) ? kByCount[num_objectives] : 1;
}

class PayoffSearch {
 public:
  PayoffSearch(const Model& problem, BoxSolver& solver, FrontStream& stream)
      : problem_(problem),
        solver_(solver),
        stream_(stream),
        size_(problem.objectives.size()),
        evaluator_(problem),
        values_(size_) {
    for (const Objective& objective : problem.objectives) {
      const double largest =
          std::max(LargestCoefficient(objective.terms), 1e-100);
      weights_.push_back(std::exp2(-std::ilogb(largest)));
    }
  }

  absl::StatusOr<PayoffTable> Run() {
    PARETO_RETURN_IF_ERROR(AddLopsidedSums());
    for (int k = 0; k < size_; ++k) {
      PARETO_RETURN_IF_ERROR(AddBest(k, /*is_exact=*/false));
      if (table_.solutions.empty()) return table_;
    }
    // A large fixed part of an objective can make its range look like a tie.
    if (MayHideItsRange()) {
      for (int k = 0; k < size_; ++k) {
        PARETO_RETURN_IF_ERROR(AddBest(k, /*is_exact=*/true));
      }
    }
    for (const std::vector<Rational>& column : values_) {
      const auto [least, most] = std::ranges::minmax_element(column);
      table_.ranges.push_back(NearestDouble(*most - *least));
      table_.best_values.push_back(NearestDouble(*least));
    }
    return std::move(table_);
  }

 private:
  absl::Status Add(ExactVector solution) {
    const std::vector<Rational> point = evaluator_.ObjectiveSums(solution);
    if (!streamed_.insert(point).second) return absl::OkStatus();
    for (int k = 0; k < size_; ++k) values_[k].push_back(point[k]);
    PARETO_RETURN_IF_ERROR(stream_.AddPoint(solution));
    table_.solutions.push_back(std::move(solution));
    return absl::OkStatus();
  }

  // These are often near enough to the best, and need no limit on an objective.
  absl::Status AddLopsidedSums() {
    for (int k = 0; k < size_ && size_ > 1; ++k) {
      std::vector<double> weights = weights_;
      weights[k] *= kLopsided;
      PARETO_ASSIGN_OR_RETURN(auto support,
                              solver_.FindSupport(weights, stream_.stop()));
      if (!support) return absl::OkStatus();
      PARETO_RETURN_IF_ERROR(Add(std::move(support->solution)));
    }
    has_sums_ = size_ > 1;
    return absl::OkStatus();
  }

  // A point must be at most this to be clearly better than those so far.
  ExactBound ClearGain(int k) const {
    const auto [least, most] = std::ranges::minmax_element(values_[k]);
    const Rational gain = ValueSpacing(problem_, problem_.objectives[k].terms)
                              .value_or((*most - *least) / 100);
    if (gain == 0) return std::nullopt;
    return *least - gain;
  }

  absl::Status AddBest(int k, bool is_exact) {
    std::vector<double> only(size_);
    only[k] = weights_[k];
    // Ties in one objective abound, and only the next solve must be exact.
    ObjectiveBox box(size_);
    box.allows_near_best = !is_exact;
    if (has_sums_ && !is_exact) box.upper[k] = ClearGain(k);
    PARETO_ASSIGN_OR_RETURN(const auto best,
                            solver_.Solve(box, only, stream_.stop()));
    if (!best) {
      return box.upper[k] || streamed_.empty()
                 ? absl::OkStatus()
                 : absl::InternalError("an engine contradicted itself");
    }
    PARETO_ASSIGN_OR_RETURN(ExactVector solution,
                            ImproveToNondominated(solver_, WithTies(*best),
                                                  weights_, stream_.stop()));
    return Add(std::move(solution));
  }

  // The point of a solution, raised by all that rounding errors may explain.
  std::vector<Rational> WithTies(const ExactVector& solution) const {
    std::vector<Rational> point = evaluator_.ObjectiveSums(solution);
    const double noise = LargestNoise(stream_.noise());
    if (noise == 0) return point;
    std::vector<double> values(problem_.variables.size());
    for (const auto& [j, value] : solution) values[j] = value.get_d();
    for (int k = 0; k < size_; ++k) {
      const std::vector<Term>& terms = problem_.objectives[k].terms;
      double magnitude = std::min(SmallestCoefficient(terms), 1.0);
      for (const auto& [j, coefficient] : terms) {
        magnitude += std::abs(coefficient * values[j]);
      }
      point[k] += ErrorFor(noise) * magnitude;
    }
    return point;
  }

  bool MayHideItsRange() const {
    for (int k = 0; k < size_ && size_ > 1; ++k) {
      if (ValueSpacing(problem_, problem_.objectives[k].terms)) continue;
      const auto [least, most] = std::ranges::minmax_element(values_[k]);
      if ((*most - *least) * 100'000 < abs(*least)) return true;
    }
    return false;
  }

  const Model& problem_;
  BoxSolver& solver_;
  FrontStream& stream_;
  const int size_;
  const ExactEvaluator evaluator_;
  std::vector<double> weights_;
  bool has_sums_ = false;
  PayoffTable table_;
  std::set<std::vector<Rational>> streamed_;
  std::vector<std::vector<Rational>> values_;  // Of those, by objective.
};

}  // namespace

double RoundNumberBelow(double value) {
  value = std::max(value, 1e-200);
  const int exponent = std::floor(std::log10(value));
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(exponent));
  const Rational scale = exponent < 0 ? Rational(1, power) : Rational(power);
  const double leading = value / scale.get_d();
  return NearestDouble((leading >= 5 ? 5 : leading >= 2 ? 2 : 1) * scale);
}

absl::StatusOr<PayoffTable> FindPayoffTable(const Model& problem,
                                            BoxSolver& solver,
                                            FrontStream& stream) {
  return PayoffSearch(problem, solver, stream).Run();
}

std::vector<double> DefaultSteps(const PayoffTable& table) {
  std::vector<double> steps;
  for (int k = 0; k < table.ranges.size(); ++k) {
    // An objective may be equal at all the extremes, yet vary between them.
    const double size = std::abs(table.best_values[k]);
    const double range = table.ranges[k] > 0 ? table.ranges[k]
                         : size > 0          ? size
                                             : 1;
    steps.push_back(
        RoundNumberBelow(range / StepsInRange(table.ranges.size())));
  }
  return steps;
}

}  // namespace pareto
