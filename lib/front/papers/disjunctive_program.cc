#include "pareto/front/papers/disjunctive_program.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/engines.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/mip/presolve/presolve.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// Whole numbers up to twice this are exact in a row.
constexpr double kLargestWhole = 1e15;

absl::Status Misfit(int k, const char* reason) {
  return absl::FailedPreconditionError(absl::StrCat(
      "the method bounds the objectives by big-M rows, but objective ", k + 1,
      reason, "; use \"lokman-koksalan-2\" or \"auto\""));
}

absl::Status TooManyDigits(int k) {
  return Misfit(k, " has values of more than 15 digits");
}

// Nullopt if a coefficient of the sum has more digits than a model holds.
std::optional<Objective> SumOf(const std::vector<Objective>& objectives) {
  std::map<int, Rational> coefficients;
  for (const Objective& objective : objectives) {
    for (const auto& [j, coefficient] : objective.terms) {
      coefficients[j] += DecimalValue(coefficient);
    }
  }
  Objective sum;
  for (const auto& [j, coefficient] : coefficients) {
    const double rounded = NearestDouble(coefficient);
    if (DecimalValue(rounded) != coefficient) return std::nullopt;
    if (rounded != 0) sum.terms.push_back({j, rounded});
  }
  return sum;
}

}  // namespace

DisjunctiveProgram::DisjunctiveProgram(const Model& problem,
                                       const ObjectiveGrid& grid,
                                       FrontStream& stream, SolverWrapper wrap)
    : program_(problem),
      num_variables_(problem.variables.size()),
      grid_(grid),
      stream_(stream),
      wrap_(std::move(wrap)),
      least_(grid.size()),
      most_(grid.size()) {}

absl::StatusOr<DisjunctiveProgram> DisjunctiveProgram::Make(
    const Model& problem, const ObjectiveGrid& grid, FrontStream& stream,
    SolverWrapper wrap) {
  DisjunctiveProgram program(problem, grid, stream, std::move(wrap));
  ExactLp lp(problem);
  for (int k = 0; k < grid.size(); ++k) {
    ExactVector cost = DecimalTerms(problem.objectives[k].terms);
    std::vector<Term>& whole = program.whole_terms_.emplace_back();
    for (auto& [j, coefficient] : cost) {
      coefficient /= grid.unit(k);
      if (abs(coefficient) > kLargestWhole) return TooManyDigits(k);
      whole.push_back({j, coefficient.get_d()});
    }
    for (const int sign : {1, -1}) {
      PARETO_ASSIGN_OR_RETURN(const ExactLpResult extreme,
                              lp.Minimize(cost, stream.stop()));
      if (extreme.status == LpStatus::kUnbounded) {
        return Misfit(k, " has no worst value");
      }
      if (abs(extreme.value) > kLargestWhole) return TooManyDigits(k);
      (sign > 0 ? program.least_ : program.most_)[k] =
          sign * ToCoordinate(Ceil(extreme.value));
      for (ExactEntry& entry : cost) entry.value = -entry.value;
    }
  }
  return program;
}

void DisjunctiveProgram::RequireOneOf(const std::vector<GridPoint>& corners) {
  Constraint choice{.lower = 1, .upper = 1};
  for (const GridPoint& corner : corners) {
    if (!IsAtMost(least_, corner)) continue;
    const int chosen = program_.variables.size();
    program_.variables.push_back({.upper = 1, .is_integer = true});
    choice.terms.push_back({chosen, 1});
    for (int k = 0; k < corner.size(); ++k) {
      if (corner[k] >= most_[k]) continue;
      Constraint row{.terms = whole_terms_[k],
                     .upper = static_cast<double>(most_[k])};
      row.terms.push_back({chosen, static_cast<double>(most_[k] - corner[k])});
      AddRow(std::move(row));
    }
  }
  AddRow(std::move(choice));
}

void DisjunctiveProgram::AddRow(Constraint row) {
  program_.constraints.push_back(std::move(row));
}

BoxAnswer DisjunctiveProgram::Trim(BoxAnswer answer) const {
  PARETO_ASSIGN_OR_RETURN(std::optional<ExactVector> solution,
                          std::move(answer));
  if (solution) {
    std::erase_if(*solution, [&](const ExactEntry& entry) {
      return entry.index >= num_variables_;
    });
  }
  return solution;
}

BoxAnswer DisjunctiveProgram::MinimizeSum() const {
  Model program = program_;
  // The dense engine is quicker, but minimises only a single objective.
  const std::optional<Objective> sum = SumOf(program.objectives);
  if (sum) program.objectives = {*sum};
  if (!Presolve(program)) return std::nullopt;
  const int size = program.objectives.size();
  const Engines engines(program, sum ? Engine::kExact : Engine::kSparse,
                        stream_, wrap_);
  return Trim(engines.Make()->Solve(
      ObjectiveBox(size), std::vector<double>(size, 1), stream_.stop()));
}

BoxAnswer DisjunctiveProgram::MinimizeLast() const {
  Model program = program_;
  if (!Presolve(program)) return std::nullopt;
  const Engines engines(program, Engine::kExact, stream_, wrap_);
  return Trim(MinimizeLastObjective(ExactEvaluator(program), *engines.Make(),
                                    ObjectiveBox(grid_.size()), grid_.Weights(),
                                    stream_.stop()));
}

std::vector<GridPoint> CornersBeating(GridView shadow, int count) {
  std::vector<GridPoint> corners(count,
                                 GridPoint(shadow.size(), kFarCoordinate));
  for (int k = 0; k < count; ++k) corners[k][k] = shadow[k] - 1;
  return corners;
}

BoxAnswer MinimizeLastObjective(const ExactEvaluator& evaluator,
                                BoxSolver& solver, const ObjectiveBox& box,
                                const std::vector<double>& weights,
                                const StopSignal& stop) {
  std::vector<double> only_last(weights.size());
  only_last.back() = weights.back();
  PARETO_ASSIGN_OR_RETURN(const auto best, solver.Solve(box, only_last, stop));
  if (!best) return std::nullopt;
  return ImproveToNondominated(solver, evaluator.ObjectiveSums(*best), weights,
                               stop);
}

}  // namespace pareto
