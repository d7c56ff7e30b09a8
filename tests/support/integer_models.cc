#include "tests/support/integer_models.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>

#include "pareto/model/rational.h"

namespace pareto::testing {
namespace {

class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  int64_t Between(int64_t least, int64_t most) {
    return least + static_cast<int64_t>(engine_() % (most - least + 1));
  }
  bool OneIn(int count) { return Between(1, count) == 1; }

  double Coefficient(Coefficients kind) {
    const double sign = OneIn(3) ? -1 : 1;
    switch (kind) {
      case Coefficients::kTied:
        return Between(-2, 2);
      case Coefficients::kOrdinary:
        return sign * Between(1, 100);
      case Coefficients::kDecimal:
        return sign * Between(1, 300) / 100;
      case Coefficients::kAllDigits:
        return sign * Between(1LL << 48, 1LL << 53) * 0x1p-50;
      case Coefficients::kLarge:
        return sign * Between(1, 1'000'000'000);
      case Coefficients::kNearlyEqual:
        return sign * (1e9 + Between(-3, 3));
      case Coefficients::kBadlyScaled:
        return sign * Between(1, 9) * std::pow(10, Between(0, 17)) / 1e9;
    }
    return 0;
  }

 private:
  std::mt19937_64 engine_;
};

Rational Sum(const std::vector<Term>& terms, const Model& fixed) {
  Rational sum = 0;
  for (const auto& [j, coefficient] : terms) {
    const double value = fixed.variables[j].lower;
    if (value != 0) sum += DecimalValue(coefficient) * DecimalValue(value);
  }
  return sum;
}

bool IsFeasible(const Model& fixed) {
  if (!std::ranges::all_of(fixed.variables, &Variable::is_integer)) {
    return !FeasibleSet(fixed).points.empty();
  }
  return std::ranges::all_of(fixed.constraints, [&](const Constraint& row) {
    const Rational sum = Sum(row.terms, fixed);
    return (std::isinf(row.lower) || sum >= DecimalValue(row.lower)) &&
           (std::isinf(row.upper) || sum <= DecimalValue(row.upper));
  });
}

void Enumerate(Model& model, int j,
               const std::function<void(const Model&)>& visit) {
  if (j == model.variables.size()) return visit(model);
  Variable& variable = model.variables[j];
  if (!variable.is_integer) return Enumerate(model, j + 1, visit);
  const Variable original = variable;
  for (int64_t value = std::ceil(original.lower); value <= original.upper;
       ++value) {
    variable.lower = variable.upper = value;
    Enumerate(model, j + 1, visit);
  }
  variable = original;
}

void AddVariables(const Shape& shape, Dice& dice, Model& model) {
  const bool binary = dice.OneIn(2);
  for (int assignments = 1; assignments * 2 <= shape.max_assignments;) {
    const int values = binary
                           ? 2
                           : std::min<int>(dice.Between(1, 7),
                                           shape.max_assignments / assignments);
    const double lower = binary ? 0 : dice.Between(-3, 1);
    const double slack = dice.OneIn(8) ? 0.5 : 0;
    model.variables.push_back({.lower = lower - slack,
                               .upper = lower + values - 1 + slack,
                               .is_integer = true});
    assignments *= values;
  }
  for (int j = 0; j < shape.continuous; ++j) {
    const double lower = dice.OneIn(3) ? -1.5 : 0;
    model.variables.push_back(
        {.lower = lower, .upper = dice.Between(1, 40) / 10.0});
  }
}

// Sets the sides around `value`, the row's sum at some solution.
void SetSides(double value, double margin, Dice& dice, Constraint& row) {
  const int kind = dice.Between(0, 9);
  if (kind == 0) {
    row.lower = row.upper = value;
    return;
  }
  if (dice.OneIn(3)) margin = 0;
  if (kind == 1) margin = dice.OneIn(2) ? -1 : -1e-9;
  if (kind <= 6) row.upper = value + margin;
  if (kind >= 5) row.lower = value - margin;
}

}  // namespace

Model RandomModel(int seed, Coefficients coefficients, const Shape& shape) {
  Dice dice(seed * 16 + static_cast<int>(coefficients));
  Model model;
  AddVariables(shape, dice, model);
  const auto terms = [&](int count) {
    // Odd numbers are hardest on a solver beside ordinary ones.
    const Coefficients kind =
        dice.OneIn(4) ? Coefficients::kTied : coefficients;
    std::vector<Term> result;
    for (int j = 0; j < count; ++j) {
      if (!dice.OneIn(5)) result.push_back({j, dice.Coefficient(kind)});
    }
    return result;
  };
  const int size = model.variables.size();
  for (int k = 0; k < shape.objectives; ++k) {
    model.objectives.push_back(
        {.sense = dice.OneIn(2) ? Sense::kMaximize : Sense::kMinimize,
         .terms = terms(
             shape.continuous_in_objectives ? size : size - shape.continuous),
         .constant = dice.OneIn(3) ? dice.Coefficient(coefficients) : 0});
  }
  if (shape.continuous_in_objectives) {
    std::vector<Term>& first = model.objectives[0].terms;
    std::erase_if(first, [&](const Term& t) { return t.variable == size - 1; });
    first.push_back({size - 1, 1.5});
  }
  Model witness = model;
  for (Variable& variable : witness.variables) {
    variable.lower =
        dice.Between(std::ceil(variable.lower), std::floor(variable.upper));
  }
  for (int rows = dice.Between(0, shape.continuous > 0 ? 3 : 4); rows > 0;
       --rows) {
    Constraint row{.terms = terms(size)};
    SetSides(NearestDouble(Sum(row.terms, witness)),
             std::abs(dice.Coefficient(coefficients)), dice, row);
    model.constraints.push_back(row);
  }
  return model;
}

Model WithBoundsAsRows(Model model) {
  // With s = x + y and d = x - y as new free variables, x is (s + d) / 2.
  const int size = model.variables.size();
  for (int j = 0; j < size; ++j) {
    const int other = (j + 1) % size;
    if (other == j) break;
    const int sum = model.variables.size();
    model.variables.resize(sum + 2,
                           {.lower = -kInfinity,
                            .is_integer = model.variables[j].is_integer &&
                                          model.variables[other].is_integer});
    Variable& variable = model.variables[j];
    model.constraints.push_back({"", {{j, 1}, {other, 1}, {sum, -1}}, 0, 0});
    model.constraints.push_back(
        {"", {{j, 1}, {other, -1}, {sum + 1, -1}}, 0, 0});
    model.constraints.push_back(
        {"", {{sum, 0.5}, {sum + 1, 0.5}}, variable.lower, variable.upper});
    variable.lower = -kInfinity;
    variable.upper = kInfinity;
  }
  return model;
}

Model ManyShortRows(int seed, int variables, int rows, int objectives) {
  Dice dice(seed);
  Model model = Knapsack(seed, variables, objectives);
  model.constraints.clear();
  for (int i = 0; i < rows; ++i) {
    Constraint& row = model.constraints.emplace_back(Constraint{.upper = 1});
    const int size = dice.Between(0, 3) == 0 ? 3 : 2;
    while (row.terms.size() < size) {
      const int j = dice.Between(0, variables - 1);
      if (std::ranges::count(row.terms, j, &Term::variable) > 0) continue;
      row.terms.push_back({j, 1});
    }
    const int kind = dice.Between(0, rows);
    if (kind < 3) row.lower = 1;
    if (kind < 2) row.upper = kInfinity;
    if (kind >= 3 && kind < 6) row.terms[0].coefficient = -1;
    if (kind == 3) row.upper = 0;
  }
  return model;
}

Model Knapsack(int seed, int items, int objectives) {
  Dice dice(seed);
  Model model;
  model.variables.assign(items, {.upper = 1, .is_integer = true});
  model.objectives.assign(objectives, {.sense = Sense::kMaximize});
  Constraint& capacity = model.constraints.emplace_back(Constraint{.upper = 0});
  for (int j = 0; j < items; ++j) {
    const int64_t weight = dice.Between(1, 100);
    capacity.terms.push_back({j, static_cast<double>(weight)});
    capacity.upper += weight * 0.5;
    for (Objective& objective : model.objectives) {
      objective.terms.push_back({j, static_cast<double>(dice.Between(1, 100))});
    }
  }
  return model;
}

Model FacilityLocation(int seed, int sites, int customers) {
  constexpr double kBigM = 1e7;
  Dice dice(seed);
  Model model;
  model.objectives = {{.name = "cost"}, {.name = "distance"}};
  model.variables.assign(sites, {.upper = 1, .is_integer = true});
  for (int s = 0; s < sites; ++s) {
    model.objectives[0].terms.push_back(
        {s, customers * dice.Between(20, 60) * 1.0});
  }
  for (int c = 0; c < customers; ++c) {
    const double demand = dice.Between(10, 99) / 10.0;
    Constraint served{.lower = demand, .upper = demand};
    for (int s = 0; s < sites; ++s) {
      const int flow = model.variables.size();
      model.variables.emplace_back();
      served.terms.push_back({flow, 1});
      model.objectives[1].terms.push_back({flow, dice.Between(1, 100) * 1.0});
      model.constraints.push_back(
          {.terms = {{flow, 1}, {s, -kBigM}}, .upper = 0});
    }
    model.constraints.push_back(served);
  }
  return model;
}

void ForEachAssignment(Model model,
                       const std::function<void(const Model&)>& visit) {
  Enumerate(model, 0, visit);
}

Coordinates FlipSenses(const Model& model, Coordinates point) {
  for (int k = 0; k < point.size(); ++k) {
    if (model.objectives[k].sense == Sense::kMaximize) point[k] = -point[k];
  }
  return point;
}

std::vector<Solution> EnumerateSolutions(const Model& model) {
  std::vector<Solution> solutions;
  ForEachAssignment(model, [&](const Model& fixed) {
    if (!IsFeasible(fixed)) return;
    Solution& solution = solutions.emplace_back();
    for (const Objective& objective : model.objectives) {
      solution.point.push_back(Sum(objective.terms, fixed) +
                               DecimalValue(objective.constant));
    }
    solution.point = FlipSenses(model, solution.point);
    for (const Variable& variable : fixed.variables) {
      solution.values.push_back(variable.is_integer ? variable.lower : 0);
    }
  });
  return solutions;
}

std::vector<Coordinates> EnumerateFront(const Model& model) {
  std::vector<Coordinates> points;
  for (Solution& solution : EnumerateSolutions(model)) {
    points.push_back(std::move(solution.point));
  }
  // Whatever dominates a point is sorted before it.
  std::ranges::sort(points);
  std::vector<Coordinates> front;
  for (const Coordinates& point : points) {
    const auto covers = [&](const Coordinates& other) {
      return std::ranges::equal(other, point, std::less_equal());
    };
    if (std::ranges::none_of(front, covers)) front.push_back(point);
  }
  for (Coordinates& point : front) point = FlipSenses(model, point);
  std::ranges::sort(front);
  return front;
}

}  // namespace pareto::testing
