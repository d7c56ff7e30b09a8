#include "pareto/front/conflict/farkas.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "pareto/front/conflict/vertex.h"
#include "pareto/model/linear_form.h"
#include "pareto/numbers/reading.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// The program of the multipliers. It has a row for each variable of the
// submodel, and last the one for y b = -1.
struct Multipliers {
  // Adds a multiplier for sign * terms <= sign * side.
  void Add(Part part, const std::vector<Term>& terms, double sign,
           double side) {
    if (std::isinf(side)) return;
    const int y = parts.size();
    parts.push_back(part);
    program.variables.emplace_back();
    for (const auto& [j, coefficient] : terms) {
      if (coefficient == 0) continue;
      program.constraints[j].terms.push_back({y, sign * coefficient});
    }
    if (side != 0) program.constraints.back().terms.push_back({y, sign * side});
    if (!part.is_row()) return;
    // Whole, or a short fraction, and so cheap in exact arithmetic.
    constexpr int kLargestExponent = 20;
    const int exponent = std::clamp(std::ilogb(LargestCoefficient(terms)),
                                    -kLargestExponent, kLargestExponent);
    program.objectives[0].terms.push_back({y, std::ldexp(1, exponent)});
  }

  Model program;
  std::vector<Part> parts;  // The one that each variable multiplies.
};

// The rows and bounds, as read but not widened. Returns whether to widen them.
bool ReadLinearParts(const PartedModel& whole, Submodel& submodel) {
  Model& model = submodel.model;
  DropConstructs(model);
  return whole.has_computed_numbers() && ReadNumbers(model).noise.rows > 0;
}

Multipliers MakeMultipliers(const Submodel& submodel) {
  const Model& model = submodel.model;
  const std::vector<int>& variables = submodel.variables;
  Multipliers multipliers;
  Model& program = multipliers.program;
  program.objectives.resize(1);
  program.constraints.resize(variables.size() + 1, {.lower = 0, .upper = 0});
  for (int i = 0; i < model.constraints.size(); ++i) {
    const Constraint& row = model.constraints[i];
    // Before widening, the further rows are bounds that no decimal can state.
    const auto part = [&](Part::Kind bound) {
      return i < submodel.rows.size()
                 ? submodel.rows[i]
                 : Part{bound, variables[row.terms[0].variable]};
    };
    multipliers.Add(part(Part::kLower), row.terms, -1, row.lower);
    multipliers.Add(part(Part::kUpper), row.terms, 1, row.upper);
  }
  for (int j = 0; j < variables.size(); ++j) {
    const Variable& variable = model.variables[j];
    multipliers.Add({Part::kLower, variables[j]}, {{j, 1}}, -1, variable.lower);
    multipliers.Add({Part::kUpper, variables[j]}, {{j, 1}}, 1, variable.upper);
  }
  // Any negative total will do. This one lifts the multipliers above the
  // tolerances of floating point.
  constexpr double kLargestTotal = 1e6;
  Constraint& total = program.constraints.back();
  total.lower = total.upper =
      -std::ceil(std::min(LargestCoefficient(total.terms), kLargestTotal));
  return multipliers;
}

}  // namespace

std::optional<Parts> FindLinearConflict(const PartedModel& whole, Parts parts,
                                        WorkBudget& budget, double margin) {
  std::erase_if(parts, [](Part part) {
    return part.is_constraint() ? !part.is_row() : part.kind == Part::kInteger;
  });
  Submodel submodel = whole.Extract(parts, margin);
  ReadLinearParts(whole, submodel);
  const auto [program, multiplied] = MakeMultipliers(submodel);
  const auto support = FindVertexSupport(program, budget);
  if (!support) return std::nullopt;
  Parts conflict;
  for (const int y : *support) conflict.push_back(multiplied[y]);
  Normalize(conflict);
  if (!whole.has_computed_numbers()) return conflict;

  // It must also hold as a model of its own, with the allowance for rounding.
  submodel = whole.Extract(conflict, margin);
  if (ReadLinearParts(whole, submodel)) {
    submodel.model = Widened(std::move(submodel.model));
  }
  if (!FindVertexSupport(MakeMultipliers(submodel).program, budget)) {
    return std::nullopt;
  }
  return conflict;
}

}  // namespace pareto
