#include "pareto/front/papers/adaptive.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <unordered_set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/continuous/recession_cone.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/front/papers/adaptive_method.h"
#include "pareto/front/papers/efficient_walk.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// The objectives' variables, each with its value.
ExactVector PointOf(const SupportSolution& support, int num_objectives) {
  ExactVector point;
  const int end = support.num_variables();
  for (int variable = end - num_objectives; variable < end; ++variable) {
    point.push_back({variable, support.value(variable)});
  }
  return point;
}

// The efficiency test (6.1): minimises the sum of the objectives over the
// solutions that are no worse than `reference`. An optimum is efficient.
absl::StatusOr<LpStatus> ImproveOn(const ExactVector& reference,
                                   SupportSolution& support,
                                   const StopSignal& stop) {
  ExactVector sum;
  for (const auto& [variable, value] : reference) {
    support.SetBounds(variable, std::nullopt, value);
    sum.push_back({variable, 1});
  }
  PARETO_ASSIGN_OR_RETURN(const bool feasible, MakeFeasible(support, stop));
  if (!feasible) return LpStatus::kInfeasible;
  return MinimizeAdaptively(support, sum, stop);
}

// Programs 5.1 and 5.10 are duals of the efficiency test, so their solutions
// are the multipliers of its limits on the objectives.
FirstWeights WeightsFrom(const ExactVector& reference, SupportSolution support,
                         const StopSignal& stop) {
  PARETO_ASSIGN_OR_RETURN(const LpStatus status,
                          ImproveOn(reference, support, stop));
  if (status != LpStatus::kOptimal) return std::nullopt;
  ExactVector weights = reference;
  for (ExactEntry& weight : weights) weight.value = 1;
  const std::vector<Rational> rates = support.Rates(weights);
  for (auto& [variable, weight] : weights) {
    const int column = support.column_of(variable);
    if (column >= 0) weight -= rates[column];
  }
  return weights;
}

std::string Key(const ExactVector& values) {
  std::string key;
  for (const auto& [index, value] : values) {
    absl::StrAppend(&key, index, ":", value.get_str(32), " ");
  }
  return key;
}

// Decides what each basis of the walk adds to the stream.
class Reporter {
 public:
  Reporter(const AdaptiveOptions& options, int num_objectives,
           FrontStream& stream)
      : options_(options), num_objectives_(num_objectives), stream_(stream) {}

  absl::Status Visit(const SupportSolution& basis, EdgeCone& cone) {
    PARETO_RETURN_IF_ERROR(options_.all_solutions || options_.weakly_efficient
                               ? ReportSolution(basis)
                               : ReportIfVertex(basis, cone));
    if (options_.epsilon.empty()) return absl::OkStatus();
    PARETO_RETURN_IF_ERROR(FollowCriteria(basis));
    return FollowEdges(basis);
  }

 private:
  Rational Epsilon(int k) const { return DecimalValue(options_.epsilon[k]); }

  // How much better, in each objective, an efficient solution is.
  absl::StatusOr<std::vector<Rational>> Shortfalls(
      SupportSolution support) const {
    const ExactVector point = PointOf(support, num_objectives_);
    PARETO_RETURN_IF_ERROR(ImproveOn(point, support, stream_.stop()).status());
    std::vector<Rational> shortfalls;
    for (const auto& [variable, value] : point) {
      shortfalls.emplace_back(value - support.value(variable));
    }
    return shortfalls;
  }

  bool AreZero(const std::vector<Rational>& shortfalls) const {
    return std::ranges::count(shortfalls, 0) == num_objectives_;
  }

  absl::Status ReportIfVertex(const SupportSolution& basis, EdgeCone& cone) {
    std::string key = Key(PointOf(basis, num_objectives_));
    if (reported_.contains(key)) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const bool is_vertex,
                            cone.IsPointed(stream_.stop()));
    if (!is_vertex) return absl::OkStatus();
    reported_.insert(std::move(key));
    return stream_.AddPoint(basis.Structurals());
  }

  absl::Status ReportSolution(const SupportSolution& basis) {
    const ExactVector solution = basis.Structurals();
    if (!reported_.insert(Key(solution)).second) return absl::OkStatus();
    if (!options_.weakly_efficient) return stream_.AddPoint(solution);
    PARETO_ASSIGN_OR_RETURN(const auto shortfalls, Shortfalls(basis));
    return stream_.AddLabelled(solution, AreZero(shortfalls)
                                             ? Efficiency::kEfficient
                                             : Efficiency::kWeaklyEfficient);
  }

  // Theorem 4.5: beta shows that some objective is within epsilon of its best.
  bool IsNearlyOptimal(const SupportSolution& support) const {
    const int first = support.num_variables() - num_objectives_;
    for (int k = 0; k < num_objectives_; ++k) {
      const auto beta = Suboptimality(support, support.Rates({{first + k, 1}}));
      if (beta && *beta <= Epsilon(k)) return true;
    }
    return false;
  }

  absl::Status ReportIfNearlyEfficient(const SupportSolution& support) {
    const ExactVector solution = support.Structurals();
    std::string key = Key(solution);
    if (judged_.contains(key)) return absl::OkStatus();
    PARETO_ASSIGN_OR_RETURN(const auto shortfalls, Shortfalls(support));
    bool is_near = true;
    for (int k = 0; k < num_objectives_; ++k) {
      is_near &= shortfalls[k] <= Epsilon(k);
    }
    // Another support may yet give this solution a smaller beta.
    if (!is_near && !IsNearlyOptimal(support)) return absl::OkStatus();
    judged_.insert(std::move(key));
    if (AreZero(shortfalls)) return absl::OkStatus();
    return stream_.AddLabelled(solution,
                               is_near ? Efficiency::kEpsilonEfficient
                                       : Efficiency::kEpsilonWeaklyEfficient);
  }

  // Steps 2 to 4 of section 7: improve one objective until beta is small.
  absl::Status FollowCriteria(const SupportSolution& basis) {
    const int first = basis.num_variables() - num_objectives_;
    for (const int criterion : RankCriteria(basis, num_objectives_)) {
      SupportSolution support = basis;
      PARETO_ASSIGN_OR_RETURN(
          const LpStatus status,
          MinimizeAdaptively(support, {{criterion, 1}}, stream_.stop(),
                             Epsilon(criterion - first)));
      if (status != LpStatus::kOptimal) continue;
      PARETO_RETURN_IF_ERROR(ReportIfNearlyEfficient(support));
    }
    return absl::OkStatus();
  }

  // Step 5: bring in each nonbasic variable.
  absl::Status FollowEdges(const SupportSolution& basis) {
    for (int column = 0; column < basis.num_columns(); ++column) {
      if (stream_.stop()()) return absl::CancelledError();
      const int direction = EdgeDirection(basis, column);
      if (direction == 0) continue;
      const auto block = basis.FindBlock(column, direction);
      if (!block || sgn(block->length) == 0) continue;
      SupportSolution neighbour = basis;
      neighbour.Move(column, direction * block->length);
      if (block->row >= 0) neighbour.Pivot(block->row, column);
      PARETO_RETURN_IF_ERROR(ReportIfNearlyEfficient(neighbour));
    }
    return absl::OkStatus();
  }

  const AdaptiveOptions& options_;
  const int num_objectives_;
  FrontStream& stream_;
  std::unordered_set<std::string> reported_;
  std::unordered_set<std::string> judged_;
};

absl::Status MoveToEfficientVertex(const Model& problem,
                                   SupportSolution& support,
                                   const StopSignal& stop) {
  PARETO_ASSIGN_OR_RETURN(auto weights, IsermannWeights(problem, stop));
  if (!weights) {
    PARETO_ASSIGN_OR_RETURN(
        weights, BensonWeights(support, problem.objectives.size(), stop));
  }
  if (!weights) {
    return absl::InternalError("a front with a vertex has no efficient point");
  }
  PARETO_RETURN_IF_ERROR(MinimizeAdaptively(support, *weights, stop).status());
  return MoveToOptimalVertex(support, *weights, stop);
}

}  // namespace

FirstWeights IsermannWeights(const Model& problem, const StopSignal& stop) {
  ExactVector reference;
  int variable = problem.variables.size() + problem.constraints.size();
  for (const Objective& objective : problem.objectives) {
    Rational value;
    for (const auto& [j, coefficient] : objective.terms) {
      const double lower = problem.variables[j].lower;
      if (std::isinf(lower)) return std::nullopt;
      value += DecimalValue(coefficient) * DecimalValue(lower);
    }
    reference.push_back({variable++, std::move(value)});
  }
  return WeightsFrom(reference, SupportSolution::Of(problem), stop);
}

FirstWeights BensonWeights(const SupportSolution& feasible, int num_objectives,
                           const StopSignal& stop) {
  return WeightsFrom(PointOf(feasible, num_objectives), feasible, stop);
}

std::vector<int> RankCriteria(const SupportSolution& support,
                              int num_objectives) {
  ExactVector totals = PointOf(support, num_objectives);
  for (auto& [variable, total] : totals) {
    const std::vector<Rational> rates = support.Rates({{variable, 1}});
    total = 0;
    for (int column = 0; column < rates.size(); ++column) {
      if (support.IsFixed(support.column_variable(column))) continue;
      total += abs(rates[column]);
    }
  }
  std::ranges::stable_sort(totals, std::greater(), &ExactEntry::value);
  std::vector<int> criteria;
  for (const ExactEntry& entry : totals) criteria.push_back(entry.index);
  return criteria;
}

absl::StatusOr<Ending> FindByAdaptiveMethod(const Model& problem,
                                            const AdaptiveOptions& options,
                                            FrontStream& stream) {
  stream.NoteMethod("adaptive");
  const StopSignal& stop = stream.stop();
  SupportSolution support = SupportSolution::Of(problem);
  PARETO_ASSIGN_OR_RETURN(const bool feasible, MakeFeasible(support, stop));
  if (!feasible) return Ending{Outcome::kInfeasible};
  PARETO_ASSIGN_OR_RETURN(
      const RecessionCone cone,
      FindRecessionCone(
          problem, *MakeWeightedSumLp(problem, HybridSimplex::Proof::kAlways),
          stop));
  if (cone.ending.outcome != Outcome::kComplete) return cone.ending;
  for (const RecessionCone::Ray& ray : cone.rays) {
    PARETO_RETURN_IF_ERROR(stream.AddDirection(ray.preimage));
  }
  PARETO_RETURN_IF_ERROR(MoveToEfficientVertex(problem, support, stop));
  const int num_objectives = problem.objectives.size();
  Reporter reporter(options, num_objectives, stream);
  PARETO_RETURN_IF_ERROR(WalkEfficientBases(
      std::move(support), num_objectives, options.weakly_efficient,
      std::bind_front(&Reporter::Visit, &reporter), stream));
  return Ending{};
}

}  // namespace pareto
