#ifndef PARETO_MODEL_EXACT_EVALUATOR_H_
#define PARETO_MODEL_EXACT_EVALUATOR_H_

#include <optional>
#include <string>
#include <vector>

#include "pareto/model/model.h"
#include "pareto/model/rational.h"

namespace pareto {

// Judges solutions of a model in exact arithmetic. Safe to share between
// threads. The model must be valid and outlive the evaluator.
class ExactEvaluator {
 public:
  explicit ExactEvaluator(const Model& model);

  // The sum of each objective's terms, without its constant or its sense.
  std::vector<Rational> ObjectiveSums(const ExactVector& solution) const;

  // Describes a bound, integrality or row that `solution` breaks, if any does.
  // Bounds and rows may be missed by `tolerance` times the larger of 1 and the
  // largest term in them.
  std::optional<std::string> FindViolation(const ExactVector& solution,
                                           double tolerance = 0) const;

 private:
  struct Entry {
    int row;
    double coefficient;
  };
  using Columns = std::vector<std::vector<Entry>>;

  static std::vector<Rational> Multiply(const Columns& columns, int num_rows,
                                        const ExactVector& solution);
  double LargestTerm(int row, const ExactVector& solution) const;

  const Model& model_;
  Columns constraint_columns_;
  Columns objective_columns_;
  std::vector<int> variables_excluding_zero_;
};

}  // namespace pareto

#endif  // PARETO_MODEL_EXACT_EVALUATOR_H_
