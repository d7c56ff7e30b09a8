// The parts of a model that a conflict can name, and the model that any set of
// them makes.

#ifndef PARETO_FRONT_CONFLICT_PARTS_H_
#define PARETO_FRONT_CONFLICT_PARTS_H_

#include <compare>
#include <optional>
#include <vector>

#include "pareto/front/solve.h"
#include "pareto/model/model.h"

namespace pareto {

struct Part {
  enum Kind {
    // Constraints.
    kObjectiveBound,
    kRow,
    kIndicator,
    kSet,
    kFunction,
    // What a variable says of itself. The bounds of a semi-continuous variable
    // also allow 0.
    kInteger,
    kLower,
    kUpper,
  };

  bool is_constraint() const { return kind < kInteger; }
  bool is_row() const { return kind <= kRow; }
  auto operator<=>(const Part&) const = default;

  Kind kind = kRow;
  int index = 0;  // In the model's list of such things, or of variables.
};

// Sorted, with none twice.
using Parts = std::vector<Part>;

void Normalize(Parts& parts);

// Holds only the variables that the parts speak of, and no zero coefficients.
// A construct makes its binary variables binary, whatever the parts are.
struct Submodel {
  Model model;
  std::vector<Part> rows;      // The part that each row is.
  std::vector<int> variables;  // The index of each in the whole model.
};

// Leaves the rows and bounds. Those of a semi-continuous variable then hold 0.
void DropConstructs(Model& model);

class PartedModel {
 public:
  // The model must be valid, and outlive this object.
  PartedModel(const Model& model,
              const std::vector<ObjectiveBound>& objective_bounds,
              NumberReading numbers);

  const Model& model() const { return model_; }
  // Whether ReadNumbers() has anything to do.
  bool has_computed_numbers() const { return has_computed_numbers_; }

  Parts Constraints() const;
  // The bounds and the integrality of a variable.
  Parts PartsOfVariable(int variable) const;
  // The constraints among `parts`, with the parts of all their variables.
  Parts WithVariables(Parts parts) const;

  // Each side of each row gives way by `margin`.
  Submodel Extract(const Parts& parts, double margin = 0) const;
  Conflict Describe(const Parts& parts) const;

 private:
  class Extractor;

  const Model& model_;
  const std::vector<ObjectiveBound> objective_bounds_;
  const bool has_computed_numbers_;
  // By objective, without its piecewise terms.
  std::vector<std::optional<Constraint>> objective_rows_;
  std::vector<bool> is_semicontinuous_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONFLICT_PARTS_H_
