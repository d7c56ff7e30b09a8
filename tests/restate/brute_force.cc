#include "tests/restate/brute_force.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "tests/decide/oracle.h"

namespace pareto::testing {
namespace {

using Numbers = std::vector<double>;

// Far above any noise in these models, and far below their real differences.
bool IsLess(double a, double b) {
  return a < b - 1e-8 * std::max({1.0, std::abs(a), std::abs(b)});
}
bool IsEqual(double a, double b) { return !IsLess(a, b) && !IsLess(b, a); }
bool AreEqual(const Numbers& a, const Numbers& b) {
  return std::ranges::equal(a, b, IsEqual);
}

double Sum(const std::vector<Term>& terms, const Numbers& values) {
  double sum = 0;
  for (const auto& [j, coefficient] : terms) sum += coefficient * values[j];
  return sum;
}

double SignOf(const Objective& objective) {
  return objective.sense == Sense::kMaximize ? -1 : 1;
}

bool Holds(const Constraint& row, const Numbers& values) {
  const double sum = Sum(row.terms, values);
  return (std::isinf(row.lower) || !IsLess(sum, row.lower)) &&
         (std::isinf(row.upper) || !IsLess(row.upper, sum));
}

Numbers ValuesAt(const std::vector<Breakpoint>& points, double x) {
  std::set<double> values;
  for (int i = 0; i < points.size(); ++i) {
    const auto [x1, y1] = points[i];
    if (x == x1) values.insert(y1);
    if (i == 0) continue;
    const auto [x0, y0] = points[i - 1];
    if (x != x0 && x != x1 && (x > x0 || i == 1) &&
        (x < x1 || i + 1 == points.size())) {
      values.insert(y0 + (y1 - y0) * (x - x0) / (x1 - x0));
    }
  }
  return {values.begin(), values.end()};
}

Numbers ResultsOf(const FunctionConstraint& function, const Numbers& values) {
  Numbers operands;
  for (const int j : function.operands) operands.push_back(values[j]);
  if (function.constant) operands.push_back(*function.constant);
  switch (function.function) {
    case Function::kMin:
    case Function::kAnd:
      return {std::ranges::min(operands)};
    case Function::kMax:
    case Function::kOr:
      return {std::ranges::max(operands)};
    case Function::kAbs:
      return {std::abs(operands[0])};
    case Function::kPiecewiseLinear:
      break;
  }
  return ValuesAt(function.breakpoints, operands[0]);
}

bool Holds(const SpecialOrderedSet& set, const Numbers& values) {
  std::vector<int> places;
  for (const auto& [j, weight] : set.members) {
    if (IsEqual(values[j], 0)) continue;
    int place = 0;
    for (const Term& other : set.members) place += other.coefficient < weight;
    places.push_back(place);
  }
  return places.empty() ||
         std::ranges::max(places) - std::ranges::min(places) < set.type;
}

bool IsFeasible(const Model& model, const Numbers& values) {
  const Constructs& constructs = model.constructs;
  bool holds = true;
  for (int j = 0; j < values.size(); ++j) {
    const Variable& variable = model.variables[j];
    holds &=
        Holds({"", {{j, 1}}, variable.lower, variable.upper}, values) ||
        (values[j] == 0 && std::ranges::count(constructs.semicontinuous, j));
  }
  for (const Constraint& row : model.constraints) holds &= Holds(row, values);
  for (const auto& [binary, value, row] : constructs.indicators) {
    holds &= values[binary] != value || Holds(row, values);
  }
  for (const SpecialOrderedSet& set : constructs.sets)
    holds &= Holds(set, values);
  for (const FunctionConstraint& function : constructs.functions) {
    holds &= std::ranges::any_of(ResultsOf(function, values), [&](double y) {
      return IsEqual(y, values[function.result]);
    });
  }
  return holds;
}

Numbers ChoicesFor(const Model& model, const Numbers& earlier) {
  const int j = earlier.size();
  const Variable& variable = model.variables[j];
  Numbers choices;
  if (variable.is_integer) {
    for (int value = std::min(variable.lower, 0.0);
         value <= std::max(variable.upper, 0.0); ++value) {
      choices.push_back(value);
    }
    return choices;
  }
  for (const FunctionConstraint& function : model.constructs.functions) {
    if (function.result == j) return ResultsOf(function, earlier);
  }
  for (const Constraint& row : model.constraints) {
    if (row.name != "total" || row.terms.back().variable != j) continue;
    const double side = std::isinf(row.lower) ? row.upper : row.lower;
    const double rest = Sum({row.terms.begin(), row.terms.end() - 1}, earlier);
    choices.push_back((side - rest) / row.terms.back().coefficient);
  }
  return choices;
}

Numbers Dense(const Model& model, const Point& point) {
  Numbers values(model.variables.size());
  for (const auto& [j, value] : point.variables) values.at(j) = value;
  return values;
}

std::vector<VariableValue> Sparse(const Numbers& values) {
  std::vector<VariableValue> entries;
  entries.reserve(values.size());
  for (int j = 0; j < values.size(); ++j) entries.push_back({j, values[j]});
  return entries;
}

std::string Text(const Numbers& numbers) {
  return absl::StrCat("(", absl::StrJoin(numbers, ", "), ")");
}

std::string CheckEnding(const Summary& summary, bool is_feasible) {
  if (summary.outcome ==
          (is_feasible ? Outcome::kComplete : Outcome::kInfeasible) &&
      summary.coverage == Coverage::kAllPoints) {
    return "";
  }
  return absl::StrCat("outcome ", static_cast<int>(summary.outcome),
                      ", coverage ", static_cast<int>(summary.coverage), ": ",
                      summary.detail);
}

}  // namespace

std::vector<Term> Dice::Terms(int count, int size) {
  std::vector<Term> terms(count);
  for (int j = 0; j < count; ++j) terms[j] = {j, 1.0 * Whole(-size, size)};
  return terms;
}

Model PlainModel(Dice& dice) {
  Model model;
  for (int j = 0; j < 3; ++j) {
    const double lower = dice.Whole(-2, 0);
    model.variables.push_back({"", lower, lower + 3, true});
  }
  model.variables.resize(kPlainVariables, {"", 0, 1, true});
  model.constraints.push_back({.terms = dice.Terms(kPlainVariables, 4),
                               .upper = 1.0 * dice.Whole(0, 4)});
  for (int count = dice.Whole(2, 3); count > 0; --count) {
    model.objectives.push_back(
        {.sense = dice.Whole(0, 1) ? Sense::kMaximize : Sense::kMinimize,
         .terms = dice.Terms(kPlainVariables, 2),
         .constant = 1.0 * dice.Whole(-3, 3)});
  }
  return model;
}

int AddFreeVariable(Model& model) {
  model.variables.push_back({.lower = -kInfinity});
  return model.variables.size() - 1;
}

double Printed(double value, int digits) {
  return std::stod(absl::StrFormat("%.*g", digits, value));
}

void ChangeUnits(double factor, int digits, Constraint& row) {
  for (Term& term : row.terms)
    term.coefficient = Printed(factor * term.coefficient, digits);
  row.lower = Printed(factor * row.lower, digits);
  row.upper = Printed(factor * row.upper, digits);
}

Result SolveUntil(int points, const Model& model, SolveOptions options) {
  struct Sink : Result {
    bool OnPoint(const Point& point) override {
      cancel = --left <= 0;
      return Result::OnPoint(point);
    }

    int left = 0;
    std::atomic<bool> cancel = false;
  } sink;
  sink.left = points;
  options.threads = 1;
  options.cancel = &sink.cancel;
  sink.summary = Solve(model, options, sink).value();
  return static_cast<const Result&>(sink);
}

BruteForce::BruteForce(const Model& model) : model_(model) {
  Numbers values;
  Extend(values);
  for (const Solution& solution : feasible_) {
    if (!IsBeaten(solution.point)) efficient_.push_back(solution);
  }
}

void BruteForce::Extend(Numbers& values) {
  if (values.size() == model_.variables.size()) return Judge(values);
  for (const double value : ChoicesFor(model_, values)) {
    values.push_back(value);
    Extend(values);
    values.pop_back();
  }
}

void BruteForce::Judge(const Numbers& values) {
  if (!IsFeasible(model_, values)) return infeasible_.push_back(values);
  Numbers point;
  for (const Objective& objective : model_.objectives) {
    point.push_back(Sum(objective.terms, values) + objective.constant);
  }
  for (const auto& [k, j, points] : model_.constructs.piecewise_terms) {
    const Numbers either = ValuesAt(points, values[j]);
    point[k] +=
        SignOf(model_.objectives[k]) > 0 ? either.front() : either.back();
  }
  feasible_.push_back({values, Minimized(point)});
}

Numbers BruteForce::Minimized(Numbers point) const {
  for (int k = 0; k < point.size(); ++k)
    point[k] *= SignOf(model_.objectives[k]);
  return point;
}

bool BruteForce::IsBeaten(const Numbers& point) const {
  for (const Solution& other : feasible_) {
    int k = 0;
    while (k < point.size() &&
           (other.point[k] <= point[k] || !IsLess(point[k], other.point[k]))) {
      ++k;
    }
    if (k == point.size() && !AreEqual(other.point, point)) return true;
  }
  return false;
}

std::string BruteForce::CheckEfficient(const Point& point) const {
  const Numbers values = Dense(model_, point);
  for (const Solution& solution : efficient_) {
    if (AreEqual(solution.values, values) &&
        AreEqual(solution.point, Minimized(point.objectives))) {
      return "";
    }
  }
  return Text(values) + " at " + Text(point.objectives) + " is not efficient";
}

std::string BruteForce::CheckPoints(const std::vector<Point>& points,
                                    bool all) const {
  for (const Point& point : points) {
    if (std::string fault = CheckEfficient(point); !fault.empty()) return fault;
  }
  for (const Solution& solution : efficient_) {
    const int count = std::ranges::count_if(points, [&](const Point& point) {
      if (!all) return AreEqual(Minimized(point.objectives), solution.point);
      const Numbers values = Dense(model_, point);
      for (int j = 0; j < values.size(); ++j) {
        if (model_.variables[j].is_integer && values[j] != solution.values[j]) {
          return false;
        }
      }
      return AreEqual(Minimized(point.objectives), solution.point);
    });
    if (count == 1) continue;
    return absl::StrCat(Text(solution.values), " at ", Text(solution.point),
                        " comes ", count, " times");
  }
  return "";
}

std::string BruteForce::CheckFront(const Model& model,
                                   SolveOptions options) const {
  options.threads = 1;
  const Result result = SolveAll(model, options);
  return CheckEnding(result.summary, !feasible_.empty()) +
         CheckPoints(result.points, options.all_solutions);
}

std::string BruteForce::CheckAllSolutions(const Model& model,
                                          SolveOptions options) const {
  options.all_solutions = true;
  return CheckFront(model, options);
}

std::string BruteForce::CheckResume(const Model& model) const {
  const Result first = SolveUntil(2, model);
  return CheckFront(
      model, {.known_points = first.points, .checkpoints = first.checkpoints});
}

std::string BruteForce::CheckShards(const Model& model) const {
  std::vector<Point> points;
  for (const int shard : {0, 1}) {
    std::ranges::copy(
        SolveAll(model, {.threads = 1, .shard_index = shard, .shard_count = 2})
            .points,
        std::back_inserter(points));
  }
  return CheckPoints(points, false);
}

std::string BruteForce::CheckRank(const Model& model,
                                  const Objective& criterion) const {
  const Answer ranked = AskAll(model, RankQuestion{criterion});
  std::string fault = CheckEnding(ranked.summary, !feasible_.empty()) +
                      CheckPoints(ranked.points, true);
  if (!fault.empty() || feasible_.empty()) return fault;
  Numbers values;
  for (const Point& point : ranked.points) {
    const double value =
        Sum(criterion.terms, Dense(model_, point)) + criterion.constant;
    if (!IsEqual(point.value.value_or(-1e9), value)) return "a value is wrong";
    values.push_back(SignOf(criterion) * value);
  }
  if (!std::ranges::is_sorted(values, IsLess)) return "not in order";
  const Point best = AskAll(model, OptimizeQuestion{criterion}).points.at(0);
  if (!IsEqual(SignOf(criterion) * best.value.value_or(-1e9), values[0])) {
    return "not the best by the criterion";
  }
  return CheckEfficient(best);
}

std::string BruteForce::CheckBestSum(const Model& model,
                                     const Numbers& weights) const {
  const Answer answer = AskAll(model, PickQuestion{.weights = weights});
  if (feasible_.empty()) return CheckEnding(answer.summary, false);
  const auto score = [&](const Numbers& point) {
    double sum = 0;
    for (int k = 0; k < point.size(); ++k) sum += weights[k] * point[k];
    return sum;
  };
  const Numbers picked = Minimized(answer.points.at(0).objectives);
  for (const Solution& other : efficient_) {
    if (IsLess(score(other.point), score(picked))) return "not the best sum";
  }
  return "";
}

std::string BruteForce::CheckPick(const Model& model,
                                  const Numbers& weights) const {
  if (feasible_.empty()) return CheckBestSum(model, weights);
  const Numbers target = efficient_[efficient_.size() / 2].point;
  const Answer nearest = AskAll(
      model, PickQuestion{.weights = weights, .reference = Minimized(target)});
  if (!AreEqual(Minimized(nearest.points.at(0).objectives), target)) {
    return "the reference " + Text(target) + " was not reached";
  }
  return CheckBestSum(model, weights);
}

std::string BruteForce::CheckOrder(const Model& model) const {
  if (feasible_.empty()) return "";
  const Point best = AskAll(model, PickQuestion{.order = {0, 1}}).points.at(0);
  const Numbers point = Minimized(best.objectives);
  for (const Solution& other : efficient_) {
    if (IsLess(other.point[0], point[0]) ||
        (IsEqual(other.point[0], point[0]) &&
         IsLess(other.point[1], point[1]))) {
      return Text(other.point) + " comes before " + Text(point);
    }
  }
  const Answer sketch = AskAll(model, SketchQuestion{.points = 2});
  for (const Point& near : sketch.points) {
    if (std::string fault = CheckEfficient(near); !fault.empty()) return fault;
  }
  if (!IsEqual(Minimized(sketch.sketches.at(0).ideal)[0], point[0])) {
    return "the ideal is wrong";
  }
  return CheckEfficient(best);
}

std::string BruteForce::CheckVerdicts(const Model& model) const {
  constexpr int kSamples = 3;
  for (const std::vector<Solution>* list : {&efficient_, &feasible_}) {
    for (int i = 0; i < list->size(); i += 1 + list->size() / kSamples) {
      const auto& [values, point] = (*list)[i];
      const Answer answer = AskAll(model, CheckQuestion{Sparse(values)});
      const Verdict& verdict = answer.verdicts.at(0);
      if (verdict.standing == Standing::kInfeasible ||
          (verdict.standing == Standing::kEfficient) == IsBeaten(point) ||
          !AreEqual(Minimized(verdict.objectives), point)) {
        return Text(values) + " is misjudged: " + verdict.violation;
      }
      for (const Point& rival : answer.points) {
        if (std::string fault = CheckEfficient(rival); !fault.empty())
          return fault;
      }
    }
  }
  for (int i = 0; i < infeasible_.size();
       i += 1 + infeasible_.size() / kSamples) {
    const Answer answer = AskAll(model, CheckQuestion{Sparse(infeasible_[i])});
    if (answer.verdicts.at(0).standing == Standing::kInfeasible) continue;
    return Text(infeasible_[i]) + " passes for feasible";
  }
  return "";
}

}  // namespace pareto::testing
