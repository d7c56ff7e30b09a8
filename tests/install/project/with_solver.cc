// Prints the front of the model on standard input, solved in this process.

#include <iostream>
#include <iterator>
#include <string>

#include "pareto/front/solve.h"
#include "pareto/io/read_model.h"

struct Printer : pareto::FrontSink {
  bool OnPoint(const pareto::Point& point) override {
    std::cout << point.objectives[0] << ',' << point.objectives[1] << '\n';
    return true;
  }
};

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  const auto parsed = pareto::ReadModel(text);
  if (!parsed.ok()) return 1;
  Printer printer;
  const auto summary =
      pareto::Solve(parsed->model, {.method = "highs"}, printer);
  return summary.ok() && summary->outcome == pareto::Outcome::kComplete ? 0 : 1;
}
