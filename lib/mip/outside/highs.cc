#include "pareto/mip/outside/highs.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "pareto/mip/outside/highs_api.h"
#include "pareto/mip/outside/highs_session.h"
#include "pareto/mip/outside/proposal.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// HiGHS's tolerances are absolute, so costs are scaled to about 2^this. That
// leaves room for an objective with a faint weight.
constexpr int kCostExponent = 12;
// Rows whose largest coefficient is between these are passed as they are.
constexpr double kLeastRowSize = 0x1p-4;
constexpr double kMostRowSize = 0x1p20;
constexpr double kUsualTolerance = 1e-7;  // HiGHS's default for an LP.
constexpr double kCarefulTolerance = 1e-9;
constexpr int kBriefNodes = 100;
constexpr int kUsualStrongBranchings = 8;
constexpr size_t kMaxBasisBytes = 32 << 20;
constexpr size_t kMaxBases = 256;
// Values of the option "simplex_strategy".
constexpr int kDualSimplex = 1;
constexpr int kPrimalSimplex = 4;

// A start from a basis forgoes presolve, which makes each pivot of a large
// model several times as expensive. So it is tried only for nearby weights, and
// given up after a share of the pivots that a fresh start takes.
struct WarmStarts {
  double first_reach;
  double pivot_share;
};
constexpr WarmStarts kInSmallModel = {.first_reach = 0.7, .pivot_share = 1};
constexpr WarmStarts kInLargeModel = {.first_reach = 0.02,
                                      .pivot_share = 0.125};
constexpr size_t kMostSmallLines = 20'000;
constexpr int64_t kLeastWarmPivots = 300;

WarmStarts WarmStartsIn(const Model& problem) {
  return problem.variables.size() + problem.constraints.size() > kMostSmallLines
             ? kInLargeModel
             : kInSmallModel;
}

// New costs leave a basis feasible, which suits the primal simplex. But the
// dual one moves many variables with two bounds in each pivot.
bool PrefersDualSimplex(const Model& problem) {
  const auto boxed = std::ranges::count_if(
      problem.variables,
      [](const Variable& v) { return std::isfinite(v.upper - v.lower); });
  return boxed > 0.9 * problem.variables.size() &&
         boxed > 2 * problem.constraints.size();
}

double RowScale(const std::vector<Term>& terms) {
  const double size = LargestCoefficient(terms);
  const double wanted = std::clamp(size, kLeastRowSize, kMostRowSize);
  return std::ldexp(1, std::ilogb(wanted) - std::ilogb(size));
}

}  // namespace

Highs::Highs(const Model& problem, Kind kind)
    : problem_(problem),
      kind_(kind),
      warm_reach_(WarmStartsIn(problem).first_reach) {}

Highs::~Highs() = default;

absl::Status Highs::CheckInstalled() { return LoadHighs().status(); }

absl::Status Highs::Load() {
  PARETO_RETURN_IF_ERROR(CheckInstalled());
  api_ = &*LoadHighs();
  session_ = std::make_unique<HighsSession>(*api_);
  row_scales_.clear();
  limits_.assign(problem_.objectives.size(), kInfinity);
  has_own_bounds_ = true;
  is_at_last_basis_ = false;

  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<HighsInt> types;
  for (const Variable& variable : problem_.variables) {
    lower.push_back(variable.lower);
    upper.push_back(variable.upper);
    types.push_back(variable.is_integer && kind_ == Kind::kInteger
                        ? kHighsVarTypeInteger
                        : kHighsVarTypeContinuous);
  }
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  std::vector<HighsInt> starts;
  std::vector<HighsInt> columns;
  std::vector<double> entries;
  for (const Constraint& row : problem_.constraints) {
    const double scale = row_scales_.emplace_back(RowScale(row.terms));
    row_lower.push_back(row.lower * scale);
    row_upper.push_back(row.upper * scale);
    starts.push_back(entries.size());
    for (const auto& [j, coefficient] : row.terms) {
      columns.push_back(j);
      entries.push_back(coefficient * scale);
    }
  }
  const std::vector<double> costs(lower.size());
  api_->setDoubleOptionValue(session_->handle(), "small_matrix_value", 1e-12);
  if (api_->passMip(session_->handle(), lower.size(), num_rows(),
                    entries.size(), kHighsMatrixFormatRowwise,
                    kHighsObjSenseMinimize, 0, costs.data(), lower.data(),
                    upper.data(), row_lower.data(), row_upper.data(),
                    starts.data(), columns.data(), entries.data(),
                    types.data()) == kHighsStatusError) {
    session_.reset();
    return absl::UnavailableError("HiGHS refused the model");
  }
  return absl::OkStatus();
}

// Returns what the weighted sum is multiplied by.
double Highs::SetCosts(const std::vector<double>& weights) {
  std::vector<double> costs(problem_.variables.size());
  for (int k = 0; k < weights.size(); ++k) {
    for (const auto& [j, coefficient] : problem_.objectives[k].terms) {
      costs[j] += weights[k] * coefficient;
    }
  }
  double largest = 0;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  const double scale =
      largest > 0 ? std::ldexp(1, kCostExponent - std::ilogb(largest)) : 1;
  for (double& cost : costs) cost *= scale;
  api_->changeColsCostByRange(session_->handle(), 0, costs.size() - 1,
                              costs.data());
  return scale;
}

// The rows are dense, and slow every pivot, so they are added only when needed.
void Highs::SetLimits(const std::vector<double>& limits) {
  std::vector<double> wanted = limits;
  wanted.resize(limits_.size(), kInfinity);
  if (wanted == limits_) return;
  limits_ = std::move(wanted);
  const int first_row = problem_.constraints.size();
  for (int k = num_rows() - first_row; k < limits_.size(); ++k) {
    const std::vector<Term>& terms = problem_.objectives[k].terms;
    const double scale = row_scales_.emplace_back(
        std::ldexp(1, -std::ilogb(LargestCoefficient(terms)) / 2));
    std::vector<HighsInt> columns;
    std::vector<double> entries;
    for (const auto& [j, coefficient] : terms) {
      columns.push_back(j);
      entries.push_back(coefficient * scale);
    }
    api_->addRow(session_->handle(), -kInfinity, kInfinity, terms.size(),
                 columns.data(), entries.data());
  }
  for (int k = 0; k < limits_.size(); ++k) {
    api_->changeRowBounds(session_->handle(), first_row + k, -kInfinity,
                          limits_[k] * row_scales_[first_row + k]);
  }
}

void Highs::SetBounds(const std::vector<Interval>& bounds) {
  if (bounds.empty() && has_own_bounds_) return;
  has_own_bounds_ = bounds.empty();
  std::vector<double> lower;
  std::vector<double> upper;
  for (int j = 0; j < problem_.variables.size(); ++j) {
    const Variable& variable = problem_.variables[j];
    lower.push_back(has_own_bounds_ ? variable.lower : bounds[j].lower);
    upper.push_back(has_own_bounds_ ? variable.upper : bounds[j].upper);
  }
  api_->changeColsBoundsByRange(session_->handle(), 0, lower.size() - 1,
                                lower.data(), upper.data());
}

void Highs::SetOptions(const Task& task, double scale) {
  void* const highs = session_->handle();
  const double tolerance =
      task.is_careful ? kCarefulTolerance : kUsualTolerance;
  api_->setDoubleOptionValue(highs, "primal_feasibility_tolerance", tolerance);
  api_->setDoubleOptionValue(highs, "mip_feasibility_tolerance",
                             10 * tolerance);
  api_->setDoubleOptionValue(highs, "mip_rel_gap", task.relative_gap);
  api_->setDoubleOptionValue(highs, "mip_abs_gap", task.gap * scale);
  api_->setIntOptionValue(highs, "mip_max_nodes",
                          task.is_brief ? kBriefNodes : task.max_nodes);
  // Older versions lack some of these, and then only take longer.
  for (const char* const option :
       {"mip_allow_restart", "mip_detect_symmetry", "mip_heuristic_run_rens",
        "mip_heuristic_run_rins", "mip_heuristic_run_root_reduced_cost"}) {
    api_->setBoolOptionValue(highs, option, !task.is_brief);
  }
  api_->setIntOptionValue(highs, "mip_pscost_minreliable",
                          task.is_brief ? 0 : kUsualStrongBranchings);
}

bool Highs::IsPlain(const Task& task) const {
  return task.bounds.empty() &&
         std::ranges::count(limits_, kInfinity) == limits_.size();
}

// The optimum that is best for the new weights.
const Highs::KnownBasis& Highs::NearestBasis(
    const std::vector<double>& weights) const {
  return *std::ranges::min_element(
      bases_.rbegin(), bases_.rend(), {}, [&](const KnownBasis& basis) {
        return std::inner_product(weights.begin(), weights.end(),
                                  basis.point.begin(), 0.0);
      });
}

// Between two sets of weights, from 0 to 2, with each objective counted in the
// range of the known optima.
double Highs::Distance(const std::vector<double>& a,
                       const std::vector<double>& b) const {
  std::vector<double> ranges;
  for (int k = 0; k < a.size(); ++k) {
    const auto [least, most] = std::ranges::minmax_element(
        bases_, {}, [k](const KnownBasis& basis) { return basis.point[k]; });
    double range = most->point[k] - least->point[k];
    if (range == 0) range = std::abs(most->point[k]);
    if (range == 0) return 2;
    ranges.push_back(range);
  }
  const double a_total =
      std::inner_product(a.begin(), a.end(), ranges.begin(), 0.0);
  const double b_total =
      std::inner_product(b.begin(), b.end(), ranges.begin(), 0.0);
  double distance = 0;
  for (int k = 0; k < a.size(); ++k) {
    distance += ranges[k] * std::abs(a[k] / a_total - b[k] / b_total);
  }
  return distance;
}

void Highs::RememberBasis(const Task& task, const std::vector<double>& values) {
  std::vector<HighsInt> places(values.size() + num_rows());
  api_->getBasis(session_->handle(), places.data(),
                 places.data() + values.size());
  // The oldest are spread over the whole front, so one of middle age goes.
  if (bases_.size() >= kMaxBases ||
      bases_.size() * places.size() > kMaxBasisBytes) {
    bases_.erase(bases_.begin() + bases_.size() / 2);
  }
  bases_.push_back({task.weights,
                    PointOf(problem_, values),
                    {places.begin(), places.end()}});
}

Highs::Result Highs::ReadResult(double scale) const {
  void* const highs = session_->handle();
  const auto count = [&](const char* name) {
    HighsInt value = 0;
    api_->getIntInfoValue(highs, name, &value);
    return value;
  };
  Result result{.pivots = count("simplex_iteration_count")};
  const HighsInt status = api_->getModelStatus(highs);
  if (status == kHighsModelStatusInfeasible) {
    result.status = Status::kInfeasible;
    result.bound = kInfinity;
    return result;
  }
  if (status == kHighsModelStatusUnbounded ||
      status == kHighsModelStatusUnboundedOrInfeasible) {
    result.status = Status::kUnbounded;
    return result;
  }
  const bool is_mip =
      kind_ == Kind::kInteger &&
      std::ranges::any_of(problem_.variables, &Variable::is_integer);
  if (status == kHighsModelStatusOptimal) {
    result.status = Status::kOptimal;
  } else if (!is_mip || (status != kHighsModelStatusSolutionLimit &&
                         status != kHighsModelStatusInterrupt)) {
    return result;
  }
  if (api_->getDoubleInfoValue(
          highs, is_mip ? "mip_dual_bound" : "objective_function_value",
          &result.bound) != kHighsStatusOk ||
      !std::isfinite(result.bound)) {
    result.bound = -kInfinity;
  }
  result.bound /= scale;
  if (result.status == Status::kOptimal ||
      count("primal_solution_status") == kHighsSolutionStatusFeasible) {
    result.values.resize(problem_.variables.size());
    api_->getSolution(highs, result.values.data(), nullptr, nullptr, nullptr);
  }
  return result;
}

absl::StatusOr<Highs::Result> Highs::Run(const Task& task, double scale,
                                         int64_t max_pivots,
                                         const StopSignal& stop) {
  api_->setIntOptionValue(session_->handle(), "simplex_iteration_limit",
                          std::min<int64_t>(max_pivots, INT32_MAX));
  if (!task.start.empty()) {
    api_->setSolution(session_->handle(), task.start.data(), nullptr, nullptr,
                      nullptr);
  }
  HighsSession::Watch watch{
      .num_columns = static_cast<int>(problem_.variables.size()),
      .sufficient_bound = task.sufficient_bound * scale};
  if (task.on_solution) {
    watch.on_solution = [&](std::vector<double> values, double bound) {
      task.on_solution(std::move(values), bound / scale);
    };
  }
  PARETO_RETURN_IF_ERROR(session_->Run(watch, stop));
  return ReadResult(scale);
}

// Unfinished if no basis is of use.
absl::StatusOr<Highs::Result> Highs::RunFromBasis(const Task& task,
                                                  double scale,
                                                  const StopSignal& stop) {
  if (bases_.empty()) return Result();
  const KnownBasis& basis = NearestBasis(task.weights);
  const double distance = Distance(task.weights, basis.weights);
  if (distance > warm_reach_ && IsPlain(task)) return Result();
  if (&basis != &bases_.back() || !is_at_last_basis_) {
    const int num_columns = problem_.variables.size();
    std::vector<HighsInt> places(basis.places.begin(), basis.places.end());
    places.resize(num_columns + num_rows(), kHighsBasisStatusBasic);
    api_->setBasis(session_->handle(), places.data(),
                   places.data() + num_columns);
  }
  api_->setIntOptionValue(session_->handle(), "simplex_strategy",
                          IsPlain(task) && !PrefersDualSimplex(problem_)
                              ? kPrimalSimplex
                              : kDualSimplex);
  const int64_t max_pivots = std::max<int64_t>(
      WarmStartsIn(problem_).pivot_share * cold_pivots_, kLeastWarmPivots);
  PARETO_ASSIGN_OR_RETURN(Result result, Run(task, scale, max_pivots, stop));
  if (!IsPlain(task)) return result;
  if (result.status != Status::kOptimal) {
    warm_reach_ = 0.7 * std::max(distance, warm_reach_ / 2);
  } else if (result.pivots < max_pivots / 2) {
    warm_reach_ = std::max(warm_reach_, 2 * distance);
  }
  return result;
}

absl::StatusOr<Highs::Result> Highs::Solve(const Task& task,
                                           const StopSignal& stop) {
  if (stop()) return absl::CancelledError();
  if (session_ == nullptr || session_->handle() == nullptr) {
    PARETO_RETURN_IF_ERROR(Load());
  }
  const double scale = SetCosts(task.weights);
  SetLimits(task.limits);
  SetBounds(task.bounds);
  SetOptions(task, scale);
  Result result;
  if (!task.is_careful) {
    PARETO_ASSIGN_OR_RETURN(result, RunFromBasis(task, scale, stop));
  }
  if (result.status == Status::kUnfinished) {
    api_->clearSolver(session_->handle());
    api_->setIntOptionValue(session_->handle(), "simplex_strategy",
                            kDualSimplex);
    PARETO_ASSIGN_OR_RETURN(result, Run(task, scale, INT32_MAX, stop));
    cold_pivots_ = std::max(cold_pivots_, result.pivots);
  }
  is_at_last_basis_ = result.status == Status::kOptimal && IsPlain(task) &&
                      kind_ == Kind::kRelaxation;
  if (is_at_last_basis_) RememberBasis(task, result.values);
  return result;
}

std::vector<double> Highs::DualRay() {
  if (session_ == nullptr || session_->handle() == nullptr) return {};
  std::vector<double> ray(num_rows());
  HighsInt has_ray = 0;
  api_->getDualRay(session_->handle(), &has_ray, ray.data());
  ray.resize(has_ray != 0 ? problem_.constraints.size() : 0);
  for (int i = 0; i < ray.size(); ++i) ray[i] *= row_scales_[i];
  return ray;
}

}  // namespace pareto
