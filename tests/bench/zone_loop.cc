// Usage: PROGRAM MODEL [STEP [cuts]]
//
// The model's objectives are minimised. Without a step, they must have whole
// values. With one, the points found cover the front to within it. Prints each
// point that it finds, then an empty line, then the front.

#include "tests/bench/zone_loop.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <functional>
#include <iostream>
#include <sstream>
#include <string_view>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "pareto/io/read_model.h"
#include "pareto/model/status_macros.h"

namespace pareto::bench {
namespace {

using Vector = std::vector<double>;

bool IsAtMost(const Vector& a, const Vector& b) {
  return std::ranges::equal(a, b, std::less_equal<>());
}

Vector Lowered(Vector point, double amount) {
  for (double& value : point) value -= amount;
  return point;
}

void Print(const Vector& point) {
  for (const double value : point)
    std::cout << absl::StrFormat("%.17g ", value);
  std::cout << '\n' << std::flush;
}

// A zone is the set of points at most its corner. A call minimises the first
// objective in one. That also proves a box empty, which settles any zone
// inside it with no call. The optimum may be weakly dominated, but to filter
// those out at the end is cheaper than a second call for each point.
class ZoneLoop {
 public:
  ZoneLoop(const Model& model, double step, bool with_cuts)
      : model_(model), step_(step), solver_(MakeMipSolver(model, with_cuts)) {}

  absl::StatusOr<std::vector<Vector>> Run() {
    const Vector everything(model_.objectives.size(), kInfinity);
    open_ = {everything};
    for (int k = 0; k < everything.size(); ++k) {
      PARETO_RETURN_IF_ERROR(Search(k, everything));
    }
    while (!open_.empty()) {
      // The widest zone proves the most.
      const Vector zone = *std::ranges::max_element(
          open_, {}, [&](const Vector& corner) { return Width(corner); });
      PARETO_RETURN_IF_ERROR(Search(0, zone));
    }
    return front_;
  }

 private:
  double Tolerance() const { return step_ / 1000; }

  double Width(const Vector& corner) const {
    double volume = 1;
    for (int k = 1; k < corner.size(); ++k) {
      volume *= std::min(corner[k] - empty_[k][k], 1e15);
    }
    return volume;
  }

  absl::Status Search(int objective, Vector box) {
    PARETO_ASSIGN_OR_RETURN(const auto values,
                            solver_->Minimize(objective, box));
    if (values) {
      const Vector point = Evaluate(*values);
      if (!IsAtMost(Lowered(point, Tolerance()), box)) {
        return absl::InternalError("the solver left the zone");
      }
      box[objective] = point[objective] - 2 * Tolerance();
      Add(point);
    }
    std::erase_if(open_,
                  [&](const Vector& zone) { return IsAtMost(zone, box); });
    empty_.push_back(std::move(box));
    return absl::OkStatus();
  }

  Vector Evaluate(const Vector& values) const {
    Vector point;
    for (const Objective& objective : model_.objectives) {
      double sum = 0;
      for (const auto& [j, coefficient] : objective.terms) {
        sum += coefficient * (model_.variables[j].is_integer
                                  ? std::round(values[j])
                                  : values[j]);
      }
      point.push_back(sum);
    }
    return point;
  }

  void Add(const Vector& point) {
    const Vector shadow = Lowered(point, step_ - Tolerance());
    const auto split = std::ranges::partition(
        open_, [&](const Vector& zone) { return !IsAtMost(shadow, zone); });
    if (split.empty()) return;
    const std::vector<Vector> parents(split.begin(), split.end());
    open_.erase(split.begin(), split.end());
    for (int k = 0; k < point.size(); ++k) {
      std::vector<Vector> children = parents;
      for (Vector& child : children) child[k] = point[k] - step_;
      // Then no zone comes before one that holds it.
      std::ranges::sort(children, std::greater<>());
      for (const Vector& child : children) {
        const auto holds = [&](const Vector& box) {
          return IsAtMost(child, box);
        };
        if (std::ranges::none_of(open_, holds) &&
            std::ranges::none_of(empty_, holds)) {
          open_.push_back(child);
        }
      }
    }
    std::erase_if(front_,
                  [&](const Vector& old) { return IsAtMost(point, old); });
    front_.push_back(point);
    Print(point);
  }

  const Model& model_;
  const double step_;
  const std::unique_ptr<MipSolver> solver_;
  std::vector<Vector> open_;
  // Boxes proven empty. The first are those under the ideal point.
  std::vector<Vector> empty_;
  std::vector<Vector> front_;
};

absl::Status Solve(const char* path, double step, bool with_cuts) {
  std::ostringstream content;
  content << std::ifstream(path).rdbuf();
  PARETO_ASSIGN_OR_RETURN(ParsedModel parsed, ReadModel(content.str()));
  Model& model = parsed.model;
  for (int k = 0; k < model.objectives.size(); ++k) {
    model.constraints.insert(model.constraints.begin() + k,
                             {.terms = model.objectives[k].terms});
  }
  PARETO_ASSIGN_OR_RETURN(const auto front,
                          ZoneLoop(model, step, with_cuts).Run());
  std::cout << '\n';
  for (const Vector& point : front) Print(point);
  return absl::OkStatus();
}

}  // namespace
}  // namespace pareto::bench

int main(int argc, char** argv) {
  double step = 1;
  const bool is_valid =
      argc >= 2 && argc <= 4 &&
      (argc < 3 || (absl::SimpleAtod(argv[2], &step) && step > 0)) &&
      (argc < 4 || std::string_view(argv[3]) == "cuts");
  const absl::Status status =
      is_valid
          ? pareto::bench::Solve(argv[1], step, /*with_cuts=*/argc == 4)
          : absl::InvalidArgumentError("the arguments are MODEL [STEP [cuts]]");
  if (!status.ok()) std::cerr << status << '\n';
  return status.ok() ? 0 : 1;
}
