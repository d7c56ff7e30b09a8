#include "pareto/front/conflict/alternatives.h"

#include <algorithm>
#include <utility>

namespace pareto {
namespace {

Constraint Within(int variable, double lower, double upper) {
  return {.terms = {{variable, 1}}, .lower = lower, .upper = upper};
}

Constraint Equals(int variable, double value) {
  return Within(variable, value, value);
}

// result - factor * operand, with no sides yet.
Constraint Difference(int result, int operand, double factor) {
  if (result != operand) return {.terms = {{result, 1}, {operand, -factor}}};
  if (factor == 1) return {};
  return {.terms = {{result, 1 - factor}}};
}

// The result is at least as extreme as every operand, and equal to one.
Alternatives TakeExtreme(const FunctionConstraint& function, Model& model) {
  const Function kind = function.function;
  const bool is_least = kind == Function::kMin || kind == Function::kAnd;
  Alternatives alternatives;
  const auto add = [&](Constraint row, double side) {
    (is_least ? row.upper : row.lower) = side;
    model.constraints.push_back(row);
    row.lower = row.upper = side;
    alternatives.push_back({std::move(row)});
  };
  for (const int j : function.operands) {
    add(Difference(function.result, j, 1), 0);
    if (kind == Function::kAbs) add(Difference(function.result, j, -1), 0);
  }
  if (function.constant) {
    add({.terms = {{function.result, 1}}}, *function.constant);
  }
  if (alternatives.empty()) return {{Equals(function.result, is_least)}};
  return alternatives;
}

// A point of a piece is a weighted mean of its ends. Unlike a slope, that takes
// no arithmetic on the user's numbers.
Alternatives TakePiecewise(const FunctionConstraint& function, Model& model) {
  const int x = function.operands[0];
  const int y = function.result;
  const int left = model.variables.size();
  const int right = left + 1;
  model.variables.resize(right + 1, {.lower = -kInfinity});
  const auto mean = [&](int variable, double from, double to) {
    Constraint row{.terms = {{variable, -1}, {left, from}, {right, to}},
                   .lower = 0,
                   .upper = 0};
    std::erase_if(row.terms, [](Term term) { return term.coefficient == 0; });
    return row;
  };
  const std::vector<Breakpoint>& points = function.breakpoints;
  Alternatives alternatives;
  for (int p = 0; p + 1 < points.size(); ++p) {
    const Breakpoint from = points[p];
    const Breakpoint to = points[p + 1];
    if (from.x == to.x) {
      alternatives.push_back({Equals(x, from.x), Equals(y, from.y)});
      alternatives.push_back({Equals(x, to.x), Equals(y, to.y)});
      continue;
    }
    std::vector<Constraint> rows = {
        mean(x, from.x, to.x),
        mean(y, from.y, to.y),
        {.terms = {{left, 1}, {right, 1}}, .lower = 1, .upper = 1}};
    if (p > 0) rows.push_back(Within(right, 0, kInfinity));
    if (p + 2 < points.size()) rows.push_back(Within(left, 0, kInfinity));
    alternatives.push_back(std::move(rows));
  }
  return alternatives;
}

bool Holds(const Constraint& row, const std::vector<Rational>& solution) {
  Rational sum = 0;
  for (const auto& [j, coefficient] : row.terms) {
    sum += DecimalValue(coefficient) * solution[j];
  }
  const ExactBound lower = DecimalBound(row.lower);
  const ExactBound upper = DecimalBound(row.upper);
  return (!lower || sum >= *lower) && (!upper || sum <= *upper);
}

// The nonzeros lie up to some member, or else from about there on.
Alternatives Split(const SpecialOrderedSet& set,
                   const std::vector<Rational>& solution) {
  const int size = set.members.size();
  int first = size;
  int last = -1;
  for (int m = 0; m < size; ++m) {
    if (solution[set.members[m].variable] == 0) continue;
    first = std::min(first, m);
    last = m;
  }
  if (last - first < set.type) return {};
  const int middle = (first + last) / 2;
  Alternatives alternatives(2);
  for (int m = 0; m < size; ++m) {
    const Constraint zero = Equals(set.members[m].variable, 0);
    if (m > middle) alternatives[0].push_back(zero);
    if (m <= middle + 1 - set.type) alternatives[1].push_back(zero);
  }
  return alternatives;
}

}  // namespace

Choices TakeConstructs(Model& model) {
  Constructs constructs = std::exchange(model.constructs, {});
  Choices choices{.sets = std::move(constructs.sets)};
  for (SpecialOrderedSet& set : choices.sets) {
    std::ranges::stable_sort(set.members, {}, &Term::coefficient);
  }
  for (const int j : constructs.semicontinuous) {
    Variable& variable = model.variables[j];
    choices.open.push_back(
        {{Equals(j, 0)}, {Within(j, variable.lower, variable.upper)}});
    variable.lower = std::min(variable.lower, 0.0);
    variable.upper = std::max(variable.upper, 0.0);
  }
  for (const auto& [variable, value, row] : constructs.indicators) {
    choices.open.push_back({{Equals(variable, !value)}, {row}});
  }
  for (const FunctionConstraint& function : constructs.functions) {
    choices.open.push_back(function.function == Function::kPiecewiseLinear
                               ? TakePiecewise(function, model)
                               : TakeExtreme(function, model));
  }
  return choices;
}

Alternatives TakeUnmetChoice(const std::vector<Rational>& solution,
                             Choices& choices) {
  for (const SpecialOrderedSet& set : choices.sets) {
    Alternatives halves = Split(set, solution);
    if (!halves.empty()) return halves;
  }
  const auto all_hold = [&](const std::vector<Constraint>& rows) {
    return std::ranges::all_of(
        rows, [&](const Constraint& row) { return Holds(row, solution); });
  };
  const auto unmet =
      std::ranges::find_if(choices.open, [&](const Alternatives& choice) {
        return std::ranges::none_of(choice, all_hold);
      });
  if (unmet == choices.open.end()) return {};
  Alternatives alternatives = std::move(*unmet);
  choices.open.erase(unmet);
  return alternatives;
}

}  // namespace pareto
