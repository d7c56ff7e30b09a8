#include "pareto/front/conflict/highs_guesses.h"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "pareto/mip/outside/highs_api.h"
#include "pareto/mip/outside/highs_session.h"

namespace pareto {
namespace {

// A pivot of HiGHS visits only a part of a sparse program.
constexpr int kHighsPivotsInPivot = 4;
// That part varies widely, so the clock has to back up the count.
constexpr double kLeastWorkInSecond = 1.5e8;

enum class Presolve { kOn, kOff };

template <typename Bounded>
std::vector<double> Each(const std::vector<Bounded>& list,
                         double Bounded::*side) {
  std::vector<double> sides;
  sides.reserve(list.size());
  for (const Bounded& entry : list) sides.push_back(entry.*side);
  return sides;
}

bool Pass(const Model& program, const HighsApi& api, void* highs) {
  const auto& variables = program.variables;
  const auto& rows = program.constraints;
  std::vector<double> costs(variables.size());
  for (const auto& [j, cost] : program.objectives[0].terms) costs[j] = cost;
  std::vector<HighsInt> starts;
  std::vector<HighsInt> columns;
  std::vector<double> entries;
  for (const Constraint& row : rows) {
    starts.push_back(entries.size());
    for (const Term& term : row.terms) {
      columns.push_back(term.variable);
      entries.push_back(term.coefficient);
    }
  }
  const std::vector<HighsInt> types(variables.size(), kHighsVarTypeContinuous);
  return api.passMip(highs, variables.size(), rows.size(), entries.size(),
                     kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0,
                     costs.data(), Each(variables, &Variable::lower).data(),
                     Each(variables, &Variable::upper).data(),
                     Each(rows, &Constraint::lower).data(),
                     Each(rows, &Constraint::upper).data(), starts.data(),
                     columns.data(), entries.data(),
                     types.data()) != kHighsStatusError;
}

// Returns the session only if it ends with the wanted status.
std::optional<HighsSession> Solve(const Model& program, Presolve presolve,
                                  HighsInt wanted_status, WorkBudget& budget) {
  if (!budget.Spend(0) || !LoadHighs().ok()) return std::nullopt;
  const HighsApi& api = *LoadHighs();
  HighsSession session(api);
  void* const highs = session.handle();
  if (!Pass(program, api, highs)) return std::nullopt;
  const int64_t pivot = PivotWork(program) / kHighsPivotsInPivot;
  api.setIntOptionValue(highs, "simplex_iteration_limit",
                        std::min<int64_t>(budget.left() / pivot, INT32_MAX));
  api.setDoubleOptionValue(highs, "time_limit",
                           budget.left() / kLeastWorkInSecond);
  api.setStringOptionValue(highs, "presolve",
                           presolve == Presolve::kOn ? "on" : "off");
  if (!session.Run({}, budget.Meter(0)).ok()) return std::nullopt;
  HighsInt pivots = 0;
  api.getIntInfoValue(highs, "simplex_iteration_count", &pivots);
  const HighsInt status = api.getModelStatus(highs);
  budget.Spend(status == kHighsModelStatusTimeLimit
                   ? budget.left()
                   : std::max(pivots, 0) * pivot);
  if (status != wanted_status) return std::nullopt;
  return session;
}

}  // namespace

std::vector<int> GuessConflictByRay(const Model& program, WorkBudget& budget) {
  // If presolve finds the conflict there is no ray, so this does its main job.
  Model folded{.variables = program.variables,
               .objectives = program.objectives};
  std::vector<int> kept;
  for (int i = 0; i < program.constraints.size(); ++i) {
    const Constraint& row = program.constraints[i];
    if (row.terms.size() != 1) {
      kept.push_back(i);
      folded.constraints.push_back(row);
      continue;
    }
    const auto [j, coefficient] = row.terms[0];
    const auto [lower, upper] =
        std::minmax({row.lower / coefficient, row.upper / coefficient});
    // Bounds that cross by rounding alone would hide the real conflict.
    Variable& variable = folded.variables[j];
    variable.lower = std::min(std::max(variable.lower, lower), variable.upper);
    variable.upper = std::max(std::min(variable.upper, upper), variable.lower);
  }
  const std::optional<HighsSession> session =
      Solve(folded, Presolve::kOff, kHighsModelStatusInfeasible, budget);
  if (!session) return {};
  std::vector<double> ray(kept.size());
  HighsInt has_ray = 0;
  LoadHighs()->getDualRay(session->handle(), &has_ray, ray.data());
  std::vector<int> rows;
  for (int i = 0; has_ray != 0 && i < ray.size(); ++i) {
    if (ray[i] != 0) rows.push_back(kept[i]);
  }
  return rows;
}

std::vector<bool> GuessOptimalBasis(const Model& program, WorkBudget& budget) {
  const std::optional<HighsSession> session =
      Solve(program, Presolve::kOn, kHighsModelStatusOptimal, budget);
  if (!session) return {};
  const int columns = program.variables.size();
  const int rows = program.constraints.size();
  std::vector<HighsInt> places(columns + rows);
  LoadHighs()->getBasis(session->handle(), places.data(),
                        places.data() + columns);
  if (std::ranges::count(places, kHighsBasisStatusBasic) != rows) return {};
  std::vector<bool> is_basic;
  is_basic.reserve(places.size());
  for (const HighsInt place : places) {
    is_basic.push_back(place == kHighsBasisStatusBasic);
  }
  return is_basic;
}

}  // namespace pareto
