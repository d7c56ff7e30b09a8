#include "tests/support/front_checks.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "pareto/model/rational.h"
#include "tests/support/integer_models.h"
#include "tests/support/polyhedra.h"

namespace pareto::testing {
namespace {

std::vector<double> Rounded(const Coordinates& point) {
  std::vector<double> rounded;
  rounded.reserve(point.size());
  for (const Rational& value : point) rounded.push_back(NearestDouble(value));
  return rounded;
}

std::string Text(const std::vector<double>& point) {
  return absl::StrCat("(", absl::StrJoin(point, ", "), ")");
}

// Holds a sum of terms, given that the values are rounded.
struct Approximation {
  long double value = 0;
  long double error = 0;
  bool Meets(double lower, double upper) const {
    return value + error >= lower && value - error <= upper;
  }
};

Approximation Evaluate(const std::vector<Term>& terms,
                       const std::vector<double>& values, double constant) {
  Approximation sum{constant, 1e-15 * std::abs(constant)};
  for (const auto& [j, coefficient] : terms) {
    const long double product =
        static_cast<long double>(coefficient) * values[j];
    sum.value += product;
    sum.error += 1e-15 * std::abs(product);
  }
  return sum;
}

// All that the model's solutions attain or beat, as a union of polyhedra.
class Attainable {
 public:
  explicit Attainable(const Model& model) {
    Coordinates constants;
    for (const Objective& objective : model.objectives) {
      constants.push_back(DecimalValue(objective.constant));
    }
    ForEachAssignment(model, [&](const Model& fixed) {
      Generators image = Image(fixed);
      if (image.points.empty()) return;
      for (Coordinates& point : image.points) {
        for (int k = 0; k < point.size(); ++k) point[k] += constants[k];
        point = FlipSenses(model, point);
      }
      pieces_.push_back(UpperFacets(image));
    });
  }

  bool empty() const { return pieces_.empty(); }

  bool HasPointUnder(const Coordinates& corner) const {
    return std::ranges::any_of(pieces_, [&](const auto& facets) {
      return std::ranges::all_of(facets, [&](const Coordinates& facet) {
        return InnerProduct(facet, corner) >= facet.back();
      });
    });
  }

 private:
  std::vector<std::vector<Coordinates>> pieces_;
};

// Whether something attainable is under `corner` and, for each limit from
// `next` on, at most that limit in some objective.
bool EscapesAll(const Attainable& attainable, const Coordinates& corner,
                const std::vector<Coordinates>& limits, int next,
                std::set<Coordinates>& tried) {
  const auto is_escaped = [&](const Coordinates& limit) {
    return !std::ranges::equal(corner, limit, std::greater());
  };
  while (next < limits.size() && is_escaped(limits[next])) ++next;
  if (!tried.insert(corner).second || !attainable.HasPointUnder(corner)) {
    return false;
  }
  if (next == limits.size()) return true;
  for (int k = 0; k < corner.size(); ++k) {
    Coordinates lower = corner;
    lower[k] = limits[next][k];
    if (EscapesAll(attainable, lower, limits, next + 1, tried)) return true;
  }
  return false;
}

std::string CheckOutcome(const Result& result, bool feasible) {
  const Outcome wanted = feasible ? Outcome::kComplete : Outcome::kInfeasible;
  if (result.summary.outcome == wanted) return "";
  return absl::StrCat("the outcome is ",
                      static_cast<int>(result.summary.outcome), ": ",
                      result.summary.detail);
}

}  // namespace

std::vector<std::vector<double>> Result::Front() const {
  std::vector<std::vector<double>> front;
  front.reserve(points.size());
  for (const Point& point : points) front.push_back(point.objectives);
  std::ranges::sort(front);
  return front;
}

Result SolveAll(const Model& model, const SolveOptions& options) {
  Result result;
  result.summary = Solve(model, options, result).value();
  return result;
}

std::string CheckSolutions(const Model& model, const Result& result) {
  for (const Point& point : result.points) {
    std::vector<double> values(model.variables.size());
    for (const auto& [j, value] : point.variables) values[j] = value;
    for (int j = 0; j < values.size(); ++j) {
      const Variable& variable = model.variables[j];
      if (values[j] < variable.lower || values[j] > variable.upper ||
          (variable.is_integer && values[j] != std::round(values[j]))) {
        return absl::StrCat("variable ", j, " is ", values[j]);
      }
    }
    for (const Constraint& row : model.constraints) {
      if (!Evaluate(row.terms, values, 0).Meets(row.lower, row.upper)) {
        return absl::StrCat(Text(values), " breaks a row");
      }
    }
    for (int k = 0; k < model.objectives.size(); ++k) {
      const Objective& objective = model.objectives[k];
      if (!Evaluate(objective.terms, values, objective.constant)
               .Meets(point.objectives[k], point.objectives[k])) {
        return absl::StrCat(Text(values), " does not give ",
                            Text(point.objectives));
      }
    }
  }
  return "";
}

std::string CheckIntegerFront(const Model& model, const Result& result) {
  const std::vector<Coordinates> front = EnumerateFront(model);
  // From the variables, since distinct points can round to the same doubles.
  std::set<Coordinates> found;
  for (const Point& point : result.points) {
    Coordinates values(model.variables.size());
    for (const auto& [j, value] : point.variables) values[j] = value;
    Coordinates exact;
    for (const Objective& objective : model.objectives) {
      exact.push_back(
          DecimalValue(objective.constant) +
          InnerProduct(Dense(DecimalTerms(objective.terms), values.size()),
                       values));
    }
    if (!std::binary_search(front.begin(), front.end(), exact) ||
        Rounded(exact) != point.objectives) {
      return Text(point.objectives) + " is not on the front";
    }
    if (!found.insert(FlipSenses(model, exact)).second) {
      return Text(point.objectives) + " came twice";
    }
  }
  const Outcome outcome = result.summary.outcome;
  if (outcome != Outcome::kComplete && outcome != Outcome::kInfeasible)
    return "";
  for (const Coordinates& point : front) {
    Coordinates limit = FlipSenses(model, point);
    const std::vector<double>& steps = result.summary.steps;
    for (int k = 0; k < steps.size(); ++k) limit[k] += DecimalValue(steps[k]);
    const auto covers = [&](const Coordinates& other) {
      return std::ranges::equal(other, limit, std::less());
    };
    if (steps.empty() ? !found.contains(limit)
                      : std::ranges::none_of(found, covers)) {
      return Text(Rounded(point)) + " is missing";
    }
  }
  return CheckOutcome(result, !front.empty()) + CheckSolutions(model, result);
}

std::string CheckCover(const Model& model, const Result& result) {
  const Attainable attainable(model);
  std::string fault = CheckOutcome(result, !attainable.empty());
  if (!fault.empty() || attainable.empty()) return fault;
  const int size = model.objectives.size();
  std::vector<Coordinates> limits;
  for (const Point& point : result.points) {
    const Coordinates rounded = FlipSenses(
        model, Coordinates(point.objectives.begin(), point.objectives.end()));
    // The exact point lies between the first two. The third is exact in the
    // coordinates that look so, which lets it expose weakly dominated points.
    Coordinates above = rounded;
    Coordinates below = rounded;
    Coordinates sure = rounded;
    for (int k = 0; k < size; ++k) {
      above[k] += abs(rounded[k]) * 0x1p-53;
      below[k] -= abs(rounded[k]) * 0x1p-53;
      if (abs(rounded[k]) > 1e4 || rounded[k].get_den() > 8) sure[k] = below[k];
    }
    if (!attainable.HasPointUnder(above)) {
      return Text(point.objectives) + " is out of reach";
    }
    Coordinates& limit = limits.emplace_back(below);
    for (int k = 0; k < size; ++k) {
      // Objectives that are totals of integer variables need no steps.
      const Rational step = result.summary.steps.empty()
                                ? Rational(1, 1'000'000)
                                : DecimalValue(result.summary.steps.at(k));
      limit[k] -= step;
      Coordinates better = sure;
      better[k] = below[k] - step / 1'000'000;
      if (attainable.HasPointUnder(better)) {
        return Text(point.objectives) + " is dominated";
      }
    }
  }
  std::set<Coordinates> tried;
  if (EscapesAll(attainable, Coordinates(size, 1e30), limits, 0, tried)) {
    return "a feasible point beats all the points by a step";
  }
  return CheckSolutions(model, result);
}

}  // namespace pareto::testing
