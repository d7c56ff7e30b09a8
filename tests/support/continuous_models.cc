#include "tests/support/continuous_models.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"

namespace pareto::testing {
namespace {

class Dice {
 public:
  explicit Dice(int seed) : random_(seed) {}

  int Between(int low, int high) {
    return low + static_cast<int>(random_() % (high - low + 1));
  }

  double Number(Numbers numbers) {
    switch (numbers) {
      case Numbers::kTied:
        return Between(-2, 2);
      case Numbers::kDecimal:
        return Between(-999, 999) / 100.0;
      case Numbers::kLarge:
        return Between(-1'000'000'000, 1'000'000'000);
      case Numbers::kNearlyEqual: {
        const double base = Between(-1, 1) * 1e9;
        return base + Between(-3, 3);
      }
      case Numbers::kBadlyScaled:
        return Scientific(Between(-9, 8));
      case Numbers::kExtreme:
        return Scientific(Between(0, 5) == 0 ? -300 : Between(-20, 17));
    }
    return 0;
  }

  std::vector<Term> Terms(int variables, Numbers numbers) {
    std::vector<Term> terms;
    for (int j = 0; j < variables; ++j) {
      const double value = Number(numbers);
      if (value != 0 && Between(0, 4) > 0) terms.push_back({j, value});
    }
    return terms;
  }

  // Most intervals hold zero, so that most models are feasible. An interval
  // has two ends `closed` times in 10.
  std::pair<double, double> Interval(Numbers numbers, int closed) {
    double lower = Between(0, 1) == 0 ? 0 : -std::abs(Number(numbers));
    double upper = std::abs(Number(numbers));
    if (Between(0, 9) == 0) lower = Number(numbers);
    if (Between(0, 14) == 0) return {lower, lower};
    if (lower > upper) std::swap(lower, upper);
    if (Between(0, 9) < closed) return {lower, upper};
    const int open = Between(0, 4);
    return {open < 2 ? lower : -kInfinity, open % 2 == 0 ? kInfinity : upper};
  }

 private:
  double Scientific(int exponent) {
    return std::stod(absl::StrCat(Between(-9, 9), "e", exponent));
  }

  std::mt19937_64 random_;
};

void AddObjectives(Dice& dice, int count, int low, int high, Model& model) {
  model.objectives.resize(count);
  for (Objective& objective : model.objectives) {
    for (int j = 0; j < model.variables.size(); ++j) {
      const double value = dice.Between(low, high);
      if (value != 0) objective.terms.push_back({j, value});
    }
  }
}

}  // namespace

Model SmallContinuousModel(int seed, Numbers numbers, int objectives) {
  Dice dice(seed);
  Model model;
  const int size = dice.Between(1, 5);
  const int closed = dice.Between(0, 2) * 5;
  for (int j = 0; j < size; ++j) {
    const auto [lower, upper] = dice.Interval(numbers, closed);
    model.variables.push_back({.lower = lower, .upper = upper});
  }
  for (int rows = dice.Between(0, 5); rows > 0; --rows) {
    const auto [lower, upper] = dice.Interval(numbers, 2);
    model.constraints.push_back(
        {.terms = dice.Terms(size, numbers), .lower = lower, .upper = upper});
  }
  for (int k = 0; k < objectives; ++k) {
    model.objectives.push_back({.terms = dice.Terms(size, numbers)});
  }
  return model;
}

Model FractionalPacking(int seed, int rows, int variables, int objectives) {
  Dice dice(seed);
  Model model;
  model.variables.assign(variables, {.upper = 1});
  model.constraints.assign(rows, {.upper = 0});
  for (Constraint& row : model.constraints) {
    for (int j = 0; j < variables; ++j) {
      const int weight = dice.Between(1, 999);
      row.terms.push_back({j, weight / 10.0});
      row.upper += std::floor(weight / 40.0);
    }
  }
  AddObjectives(dice, objectives, -99, 9, model);
  return model;
}

Model FractionalAssignment(int seed, int size, int objectives) {
  Dice dice(seed);
  Model model;
  model.variables.resize(size * size);
  model.constraints.assign(2 * size, {.lower = 1, .upper = 1});
  for (int j = 0; j < size * size; ++j) {
    model.constraints[j / size].terms.push_back({j, 1});
    model.constraints[size + j % size].terms.push_back({j, 1});
  }
  AddObjectives(dice, objectives, 0, 4, model);
  return model;
}

PlantedProgram PlantProgram(int seed, int rows, int variables, int row_length) {
  Dice dice(seed);
  PlantedProgram planted;
  std::vector<double> point;
  std::vector<double> cost;
  for (int j = 0; j < variables; ++j) {
    point.push_back(dice.Between(0, 1) == 0 ? 0 : dice.Between(1, 9));
    cost.push_back(point[j] == 0 ? dice.Between(0, 3) : 0);
    planted.model.variables.push_back({.upper = 20});
  }
  for (int i = 0; i < rows; ++i) {
    // Rows use nearby variables, as in models of stages or regions.
    const int first = dice.Between(0, variables - 1);
    std::set<int> used;
    while (used.size() < row_length) {
      used.insert((first + dice.Between(0, 5 * row_length)) % variables);
    }
    const int dual = std::max(0, dice.Between(-2, 2));
    Constraint row = {.lower = dual > 0 ? 0.0 : -dice.Between(0, 5)};
    for (const int j : used) {
      const int size = dice.Between(1, 30);
      const double value = dice.Between(0, 1) == 0 ? size : -size;
      row.terms.push_back({j, value});
      row.lower += value * point[j];
      cost[j] += dual * value;
    }
    planted.model.constraints.push_back(std::move(row));
  }
  Objective& objective = planted.model.objectives.emplace_back();
  for (int j = 0; j < variables; ++j) {
    if (cost[j] != 0) objective.terms.push_back({j, cost[j]});
    planted.optimum += cost[j] * point[j];
  }
  return planted;
}

}  // namespace pareto::testing
