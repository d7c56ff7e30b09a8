// Judges the conflicts of seeded random models by enumeration.

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "gtest/gtest.h"
#include "pareto/front/conflict/conflict.h"
#include "tests/support/continuous_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

using Names = std::set<std::string>;
using Oracle = std::function<bool(const Model&)>;

std::string NameOf(const std::string& name, bool is_upper) {
  return name + (is_upper ? " <=" : " >=");
}

Names NamesIn(const Conflict& conflict) {
  Names names(conflict.constraints.begin(), conflict.constraints.end());
  for (const auto& list :
       {conflict.variable_bounds, conflict.objective_bounds}) {
    for (const auto& bound : list) {
      names.insert(NameOf(bound.name, bound.is_upper));
    }
  }
  for (const std::string& name : conflict.integers) names.insert(name + " int");
  return names;
}

void KeepConstraints(const Names& names, Model& model) {
  const auto is_absent = [&](const auto& part) {
    return !names.contains(part.name);
  };
  std::erase_if(model.constraints, is_absent);
  std::erase_if(model.constructs.sets, is_absent);
  std::erase_if(model.constructs.functions, is_absent);
  std::erase_if(model.constructs.indicators, [&](const Indicator& indicator) {
    return is_absent(indicator.constraint);
  });
}

Model Only(const Names& names, Model model) {
  KeepConstraints(names, model);
  for (int j = 0; j < model.variables.size(); ++j) {
    Variable& variable = model.variables[j];
    const std::string name = VariableName(model, j);
    if (!names.contains(NameOf(name, false))) variable.lower = -kInfinity;
    if (!names.contains(NameOf(name, true))) variable.upper = kInfinity;
    variable.is_integer &= names.contains(name + " int");
  }
  return model;
}

// Returns whether the model has a conflict. `judged` means the same as `model`
// within the bounds, and has each of those as a row.
bool CheckConflict(const Model& model, const Model& judged,
                   const std::vector<ObjectiveBound>& bounds,
                   NumberReading numbers, const Oracle& is_feasible) {
  const std::optional<Conflict> conflict =
      FindConflict(model, bounds, numbers, [] { return false; });
  EXPECT_EQ(conflict.has_value(), !is_feasible(judged));
  if (!conflict) return false;
  EXPECT_TRUE(conflict->is_irreducible);
  const Names names = NamesIn(*conflict);
  EXPECT_FALSE(is_feasible(Only(names, judged)));
  for (const std::string& name : names) {
    Names rest = names;
    rest.erase(name);
    EXPECT_TRUE(is_feasible(Only(rest, judged))) << name << " is not needed";
    if (std::ranges::count(conflict->constraints, name) == 0) continue;
    Model with_all_bounds = judged;
    KeepConstraints(rest, with_all_bounds);
    EXPECT_TRUE(is_feasible(with_all_bounds)) << name << " yields to bounds";
  }
  return true;
}

// Branches until a vertex is whole. The data are so small that a solution, if
// there is one, lies within the reach.
bool IsFeasibleByVertices(Model model) {
  constexpr double kReach = 40;
  for (Variable& variable : model.variables) {
    if (!variable.is_integer) continue;
    variable.lower = std::max(variable.lower, -kReach);
    variable.upper = std::min(variable.upper, kReach);
  }
  const std::vector<Coordinates> vertices = FeasibleSet(model).points;
  if (vertices.empty()) return false;
  for (int j = 0; j < model.variables.size(); ++j) {
    const Rational& value = vertices[0][j];
    if (!model.variables[j].is_integer || value.get_den() == 1) continue;
    Model above = model;
    above.variables[j].lower = Ceil(value).get_d();
    model.variables[j].upper = Floor(value).get_d();
    return IsFeasibleByVertices(model) || IsFeasibleByVertices(above);
  }
  return true;
}

class Maker {
 public:
  explicit Maker(int seed) : engine_(seed) {}

  int Between(int least, int most) {
    return least + static_cast<int>(engine_() % (most - least + 1));
  }

  Constraint Row(std::vector<Term> terms) {
    Constraint row{absl::StrCat("r", ++rows_), std::move(terms)};
    const int kind = Between(0, 6);
    const int side = Between(-3, 3);
    if (kind <= 3) row.lower = side;
    if (kind >= 3) row.upper = side;
    return row;
  }

  std::vector<Term> DenseTerms() {
    std::vector<Term> terms(3);
    for (int j = 0; j < 3; ++j) terms[j] = {j, 1.0 * Between(-3, 3)};
    return terms;
  }

  // x or x - y, which keeps the vertices whole.
  Constraint SimpleRow() {
    const int j = Between(0, 2);
    if (Between(0, 1) == 0) return Row({{j, 1}});
    return Row({{j, 1}, {(j + 1) % 3, -1}});
  }

  Model Variables() {
    Model model;
    for (int j = 0; j < 3; ++j) {
      const double lower = Between(-2, 1);
      model.variables.push_back({.lower = lower,
                                 .upper = lower + Between(0, 3),
                                 .is_integer = Between(0, 2) > 0});
    }
    model.objectives.resize(1);
    return model;
  }

  Model Mixed() {
    Model model = Variables();
    for (int i = Between(1, 4); i > 0; --i) {
      model.constraints.push_back(Row(DenseTerms()));
    }
    model.objectives = {{.terms = DenseTerms(), .constant = 2}};
    return model;
  }

  Model WithConstructs() {
    Model model = Variables();
    for (int i = Between(1, 2); i > 0; --i) {
      model.constraints.push_back(SimpleRow());
    }
    for (int i = Between(1, 2); i > 0; --i) AddConstruct(model);
    return model;
  }

 private:
  void AddConstruct(Model& model) {
    Constructs& constructs = model.constructs;
    const std::string name = absl::StrCat("k", ++rows_);
    const int a = Between(0, 2);
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const auto make_binary = [&](int j) {
      model.variables[j] = {.upper = 1, .is_integer = true};
    };
    switch (const int kind = Between(0, 9)) {
      case 0:
        if (constructs.semicontinuous.empty()) constructs.semicontinuous = {a};
        return;
      case 1:
        make_binary(a);
        return constructs.indicators.push_back(
            {a, Between(0, 1) == 1, SimpleRow()});
      case 2:
      case 3:
        return constructs.sets.push_back(
            {name, kind - 1, {{b, 2}, {a, 1}, {c, 3}}});
      case 4:
      case 5:
        return constructs.functions.push_back(
            {name,
             kind == 4 ? Function::kMin : Function::kMax,
             a,
             {b, c},
             Between(-2, 2)});
      case 6:
        return constructs.functions.push_back({name, Function::kAbs, a, {b}});
      case 7:
      case 8:
        for (int j = 0; j < 3; ++j) make_binary(j);
        return constructs.functions.push_back(
            {name, kind == 7 ? Function::kAnd : Function::kOr, a, {b, c}});
      default:
        constructs.functions.push_back(
            {.name = name,
             .function = Function::kPiecewiseLinear,
             .result = a,
             .operands = {b},
             .breakpoints = {{-1, 1}, {0, 0}, {1, 0}, {1, 2}, {2, 3}}});
    }
  }

  std::mt19937 engine_;
  int rows_ = 0;
};

using Values = std::vector<double>;

bool IsBinary(double value) { return value == 0 || value == 1; }

bool Holds(const Constraint& row, const Values& x) {
  double sum = 0;
  for (const auto& [j, coefficient] : row.terms) sum += coefficient * x[j];
  return row.lower <= sum && sum <= row.upper;
}

bool Holds(const Indicator& indicator, const Values& x) {
  const double flag = x[indicator.variable];
  return IsBinary(flag) &&
         (flag != indicator.value || Holds(indicator.constraint, x));
}

// These three know only what Maker::AddConstruct() makes.
bool Holds(const SpecialOrderedSet& set, const Values& x) {
  int nonzeros = 0;
  for (const Term& member : set.members) nonzeros += x[member.variable] != 0;
  const bool has_middle = x[set.members[0].variable] != 0;
  return nonzeros <= 1 || (set.type == 2 && nonzeros == 2 && has_middle);
}

bool Holds(const FunctionConstraint& function, const Values& x) {
  const double y = x[function.result];
  const double u = x[function.operands.front()];
  const double v = x[function.operands.back()];
  const double constant = function.constant.value_or(0);
  switch (function.function) {
    case Function::kMin:
      return y == std::min({u, v, constant});
    case Function::kMax:
      return y == std::max({u, v, constant});
    case Function::kAbs:
      return y == std::abs(u);
    case Function::kAnd:
      return IsBinary(u) && IsBinary(v) && y == u * v;
    case Function::kOr:
      return IsBinary(u) && IsBinary(v) && y == u + v - u * v;
    case Function::kPiecewiseLinear:
      return (u <= 1 && y == std::max(-u, 0.0)) || (u >= 1 && y == u + 1);
  }
  return false;
}

// With such rows, a solution in halves exists if any does.
bool IsFeasibleOnGrid(const Model& model) {
  constexpr int kHalves = 18;
  std::vector<Values> domains;
  for (int j = 0; j < 3; ++j) {
    const Variable& variable = model.variables[j];
    Values& domain = domains.emplace_back();
    if (std::ranges::count(model.constructs.semicontinuous, j) > 0)
      domain = {0};
    for (int h = -kHalves; h <= kHalves; h += variable.is_integer ? 2 : 1) {
      if (variable.lower <= h / 2.0 && h / 2.0 <= variable.upper) {
        domain.push_back(h / 2.0);
      }
    }
  }
  Values x(3);
  const auto all_hold = [&](const auto& list) {
    return std::ranges::all_of(list,
                               [&](auto& part) { return Holds(part, x); });
  };
  for (const double first : domains[0]) {
    for (const double second : domains[1]) {
      for (const double third : domains[2]) {
        x = {first, second, third};
        if (all_hold(model.constraints) && all_hold(model.constructs.sets) &&
            all_hold(model.constructs.indicators) &&
            all_hold(model.constructs.functions)) {
          return true;
        }
      }
    }
  }
  return false;
}

TEST(RandomConflictsTest, ContinuousModelsWithAnyNumbers) {
  int conflicts = 0;
  for (const Numbers numbers : kAllNumbers) {
    for (int seed = 0; seed < 100; ++seed) {
      SCOPED_TRACE(absl::StrCat(static_cast<int>(numbers), ", seed ", seed));
      Model model = SmallContinuousModel(seed, numbers, 1);
      for (int i = 0; i < model.constraints.size(); ++i) {
        model.constraints[i].name = absl::StrCat("r", i);
      }
      conflicts += CheckConflict(model, model, {}, NumberReading::kLiteral,
                                 IsFeasibleByVertices);
    }
  }
  EXPECT_GT(conflicts, 30);
}

TEST(RandomConflictsTest, MixedModelsWithBoundsOnObjectives) {
  int conflicts = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Maker maker(seed);
    const Model model = maker.Mixed();
    const double worst = maker.Between(-4, 8);
    Model judged = model;
    judged.constraints.push_back(
        {"z1 <=", model.objectives[0].terms, -kInfinity, worst - 2});
    conflicts += CheckConflict(model, judged, {{.upper = worst}},
                               NumberReading::kComputed, IsFeasibleByVertices);
  }
  EXPECT_GT(conflicts, 100);
}

TEST(RandomConflictsTest, RowsInOtherUnits) {
  int conflicts = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Maker maker(seed);
    const Model meant = maker.Mixed();
    Model model = meant;
    for (Constraint& row : model.constraints) {
      const double unit = std::sqrt(maker.Between(2, 1000));
      for (Term& term : row.terms) term.coefficient /= unit;
      row.lower /= unit;
      row.upper /= unit;
    }
    conflicts += CheckConflict(model, meant, {}, NumberReading::kComputed,
                               IsFeasibleByVertices);
  }
  EXPECT_GT(conflicts, 100);
}

TEST(RandomConflictsTest, Constructs) {
  int conflicts = 0;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = Maker(seed).WithConstructs();
    conflicts += CheckConflict(model, model, {}, NumberReading::kComputed,
                               IsFeasibleOnGrid);
  }
  EXPECT_GT(conflicts, 100);
}

}  // namespace
}  // namespace pareto::testing
