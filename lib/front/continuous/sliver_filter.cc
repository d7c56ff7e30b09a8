#include "pareto/front/continuous/sliver_filter.h"

#include <algorithm>
#include <cmath>

#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Two sums in doubles for one vertex may differ by this share of their value.
constexpr double kSummingError = 1e-13;
// Less than half of what keeps two true vertices apart.
constexpr double kMatchErrors = 40;

}  // namespace

SliverFilter::SliverFilter(const Model& problem, bool all_solutions,
                           FrontStream& stream)
    : problem_(problem),
      all_solutions_(all_solutions),
      stream_(stream),
      noise_(LargestNoise(stream.noise())),
      magnitudes_(problem, noise_) {
  stream_.SetFilter(
      [this](const ExactVector& solution) { return Keeps(solution); });
}

SliverFilter::~SliverFilter() { stream_.SetFilter(nullptr); }

absl::Status SliverFilter::FindTrueVertices() {
  unseen_vertices_.emplace();
  VertexOptions options;
  options.take_hull = [this](const UpperHull& hull) {
    std::vector<int> generators;
    for (const UpperHull::FacetId id : hull.Facets()) {
      std::ranges::copy(hull.generators_on(id), std::back_inserter(generators));
    }
    std::ranges::sort(generators);
    generators.erase(std::ranges::unique(generators).begin(), generators.end());
    for (const int index : generators) {
      const Homogeneous& generator = hull.generator(index);
      if (generator.back() == 0) continue;
      std::vector<double>& vertex = unseen_vertices_->emplace_back();
      for (int k = 0; k < problem_.objectives.size(); ++k) {
        vertex.push_back(
            Rational(Rational(generator[k]) / generator.back()).get_d());
      }
    }
    return absl::OkStatus();
  };
  return FindVertices(problem_, options, stream_).status();
}

// Whether, with the errors to spare, the objectives can together be clearly
// less.
absl::StatusOr<bool> SliverFilter::IsVisiblyDominated(
    const std::vector<double>& point, const std::vector<double>& magnitudes) {
  if (lp_ == nullptr) {
    lp_ = std::make_unique<ExactLp>(problem_);
    for (const Objective& objective : problem_.objectives) {
      lp_->AddRow(DecimalTerms(objective.terms));
    }
  }
  std::vector<double> costs(problem_.variables.size());
  double sum = 0;
  for (int k = 0; k < point.size(); ++k) {
    lp_->SetRowBounds(problem_.constraints.size() + k, std::nullopt,
                      Rational(point[k] + ErrorFor(noise_) * magnitudes[k] +
                               kSummingError * std::abs(point[k])));
    for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
      costs[j] += coefficient / magnitudes[k];
    }
    sum += point[k] / magnitudes[k];
  }
  PARETO_ASSIGN_OR_RETURN(
      const ExactLpResult result,
      lp_->Minimize(DecimalSolution(costs), stream_.stop()));
  return result.status == LpStatus::kOptimal &&
         result.value.get_d() < sum - 10 * TiltFor(noise_, 0);
}

bool SliverFilter::IsNewSolution(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values)
    largest = std::max(largest, std::abs(value));
  const auto is_near = [&](double a, double b) {
    return std::abs(a - b) <= TiltFor(noise_, 0) * std::max(std::abs(a), 1.0) +
                                  ErrorFor(noise_) * largest;
  };
  for (const std::vector<double>& known : solutions_) {
    if (std::ranges::equal(known, values, is_near)) return false;
  }
  solutions_.push_back(values);
  return true;
}

absl::StatusOr<bool> SliverFilter::Keeps(const ExactVector& solution) {
  if (!unseen_vertices_) PARETO_RETURN_IF_ERROR(FindTrueVertices());
  std::vector<double> values(problem_.variables.size());
  for (const auto& [j, value] : solution) values[j] = NearestDouble(value);
  const std::vector<double> point = PointOf(problem_, values);
  const std::vector<double> magnitudes = magnitudes_.At(values);
  if (all_solutions_) {
    PARETO_ASSIGN_OR_RETURN(const bool is_dominated,
                            IsVisiblyDominated(point, magnitudes));
    return !is_dominated && IsNewSolution(values);
  }
  const auto is_here = [&](const std::vector<double>& vertex) {
    for (int k = 0; k < point.size(); ++k) {
      const double error =
          ErrorFor(noise_) * magnitudes[k] + kSummingError * std::abs(point[k]);
      if (std::abs(vertex[k] - point[k]) > kMatchErrors * error) return false;
    }
    return true;
  };
  const auto vertex = std::ranges::find_if(*unseen_vertices_, is_here);
  if (vertex == unseen_vertices_->end()) return false;
  unseen_vertices_->erase(vertex);
  return true;
}

}  // namespace pareto
