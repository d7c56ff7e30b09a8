#ifndef PARETO_MODEL_EXACT_EVALUATOR_H_
#define PARETO_MODEL_EXACT_EVALUATOR_H_

#include <cstdint>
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

  // Whether rounding each value of a solution can explain all that these miss
  // of the bounds and rows. It proves nothing, but catches a fault.
  bool HoldsButForRounding(const std::vector<Term>& rounded) const;

 private:
  struct Entry {
    int row;
    double coefficient;
    // The coefficient times its row's scale, or 0 if that does not fit.
    int64_t whole;
  };
  struct Matrix {
    std::vector<std::vector<Entry>> columns;
    std::vector<Integer> scales;  // The least that make each row whole.
  };
  // The sum of a row is its numerator, over its scale and the denominator.
  struct Sums {
    std::vector<Integer> numerators;
    Integer denominator = 1;
    std::vector<int64_t> words;  // For MultiplySmall().
  };

  static void AddRow(const std::vector<Term>& terms, Matrix& matrix);
  static bool MultiplySmall(const Matrix& matrix, const ExactVector& solution,
                            Sums& sums);
  // The result lasts until the thread's next call.
  static Sums& Multiply(const Matrix& matrix, const ExactVector& solution);
  bool RowsPlainlyHold(const ExactVector& solution, double tolerance) const;
  double LargestTerm(int row, const ExactVector& solution) const;

  const Model& model_;
  Matrix constraints_;
  Matrix objectives_;
  std::vector<int> variables_excluding_zero_;
};

}  // namespace pareto

#endif  // PARETO_MODEL_EXACT_EVALUATOR_H_
