// Prints the table of docs/reference/papers.md: the CPU seconds of each method
// on the same generated models. Fails if two complete runs disagree.

#include <ctime>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "pareto/front/solve.h"
#include "tests/support/continuous_models.h"
#include "tests/support/front_checks.h"
#include "tests/support/integer_models.h"

namespace pareto::testing {
namespace {

constexpr double kLimitSeconds = 10;

struct Case {
  std::string name;
  Model model;
  // From the first method that completes it.
  std::optional<std::vector<std::vector<double>>> front;
};

// Nullopt if the method's front is not that of the methods before it.
std::optional<std::string> Measure(const std::string& method, Case& test) {
  const std::clock_t start = std::clock();
  const Result result = SolveAll(
      test.model,
      {.method = method, .threads = 1, .time_limit_seconds = kLimitSeconds});
  const double seconds = 1.0 * (std::clock() - start) / CLOCKS_PER_SEC;
  if (result.summary.outcome == Outcome::kTimeLimit) {
    return absl::StrFormat("(%d)", result.points.size());
  }
  if (!test.front) test.front = result.Front();
  if (result.summary.outcome != Outcome::kComplete ||
      test.front != result.Front()) {
    return std::nullopt;
  }
  return absl::StrFormat("%.3f", seconds);
}

bool PrintTable(const std::vector<std::string>& methods,
                std::vector<Case> cases) {
  std::string rule = "|---|";
  std::cout << "| Method |";
  for (const Case& test : cases) {
    std::cout << " " << test.name << " |";
    rule += "---:|";
  }
  std::cout << "\n" << rule << "\n";
  bool agree = true;
  for (const std::string& method : methods) {
    std::cout << "| `" << method << "` |";
    for (Case& test : cases) {
      const std::optional<std::string> cell = Measure(method, test);
      agree &= cell.has_value();
      std::cout << " " << cell.value_or("WRONG") << " |" << std::flush;
    }
    std::cout << "\n";
  }
  std::cout << "| Points |";
  for (const Case& test : cases) {
    std::cout << " " << (test.front ? test.front->size() : 0) << " |";
  }
  std::cout << "\n\n";
  return agree;
}

bool PrintTables() {
  const bool integer = PrintTable(
      {"auto", "exact", "sparse", "cbc", "lokman-koksalan-2",
       "lokman-koksalan-1", "sylva-crema", "lupsa", "abbas-chaabane"},
      {{"Knapsack 2×10", Knapsack(1, 10, 2)},
       {"Knapsack 2×50", Knapsack(1, 50, 2)},
       {"Knapsack 3×20", Knapsack(1, 20, 3)},
       {"Knapsack 4×15", Knapsack(1, 15, 4)}});
  const bool continuous =
      PrintTable({"vertices", "adaptive"},
                 {{"Packing 2×100", FractionalPacking(1, 20, 100, 2)},
                  {"Packing 3×40", FractionalPacking(1, 10, 40, 3)},
                  {"Assignment 3×36", FractionalAssignment(1, 6, 3)}});
  return integer && continuous;
}

}  // namespace
}  // namespace pareto::testing

int main() { return pareto::testing::PrintTables() ? 0 : 1; }
