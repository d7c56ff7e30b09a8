// The vectorised inner loops of Tableau. They are compiled for several
// instruction sets, and the best one for the processor is chosen at run time.

#ifndef PARETO_MIP_DENSE_TABLEAU_KERNEL_H_
#define PARETO_MIP_DENSE_TABLEAU_KERNEL_H_

#include <cstdint>

namespace pareto {

// A compact simplex tableau: each row gives a basic variable in terms of the
// nonbasic ones, and row 0 is the cost. Arrays of doubles are padded to whole
// vectors with entries that take no part.
struct TableauArrays {
  int rows = 0;
  int columns = 0;
  int width = 0;        // `columns`, padded.
  int height = 0;       // `rows`, padded.
  int first_slack = 0;  // Variable first_slack + i is the slack of row i.

  double* matrix = nullptr;  // rows x width.
  // By column.
  double* direction = nullptr;  // 1 at the lower bound, -1 at the upper, or 0.
  double* range = nullptr;      // Upper minus lower bound.
  int* column_variable = nullptr;
  // By row.
  double* value = nullptr;
  double* row_lower = nullptr;
  double* row_upper = nullptr;
  int* row_variable = nullptr;
  // By variable.
  double* lower = nullptr;
  double* upper = nullptr;
  // By slack: its column, or the complement (~) of its row, if it has one.
  int* slack_position = nullptr;

  double* row(int i) const { return matrix + static_cast<int64_t>(i) * width; }
};

enum class SimplexStatus {
  kOptimal,
  kCutOff,      // The cost passed the cutoff.
  kInfeasible,  // `row` cannot reach its bounds.
  kUnfinished,  // Out of pivots.
};

struct SimplexResult {
  SimplexStatus status = SimplexStatus::kUnfinished;
  int row = 0;
  int pivots = 0;
};

// The least rise in the cost for each unit that a basic variable is moved.
struct Penalties {
  double down = 0;
  double up = 0;
};

struct TableauKernel {
  int lanes;

  // Dual simplex with steepest-edge pricing and a bound-flipping ratio test.
  // `scratch` holds `width` doubles.
  SimplexResult (*solve)(const TableauArrays& tableau, double cutoff,
                         int max_pivots, double* scratch);

  Penalties (*penalties)(const TableauArrays& tableau, int row);

  // Lists the columns that raise the cost by more than `gap` when moved to
  // their other bound. Returns how many there are.
  int (*find_costly_columns)(const TableauArrays& tableau, double gap,
                             int* columns);

  // Lists the j for which |rates[j]| * (upper[j] - lower[j]) exceeds `room`.
  // Returns how many there are.
  int (*find_wide_terms)(const double* rates, const double* lower,
                         const double* upper, int width, double room,
                         int* found);

  // Sets `combination` to the sum of multipliers[i] * rows[i], and returns the
  // minimum of its product with x over lower <= x <= upper.
  double (*combine_rows)(const double* const* rows, const double* multipliers,
                         int count, int width, const double* lower,
                         const double* upper, double* combination);
};

const TableauKernel& CurrentTableauKernel();

}  // namespace pareto

#endif  // PARETO_MIP_DENSE_TABLEAU_KERNEL_H_
