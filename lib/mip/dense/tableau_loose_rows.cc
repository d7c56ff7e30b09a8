// Keeps loose rows out of a tall tableau. A row with a basic slack takes no
// part in the others, so it can be dropped, and be derived again if the
// solution ever breaks it. Any bound that is found without it still holds.

#include <algorithm>

#include "pareto/mip/dense/tableau.h"

namespace pareto {
namespace {

// In the units of a scaled row.
constexpr double kLoose = 0.03;
constexpr double kBroken = 1e-7;

}  // namespace

void Tableau::DropLooseRows() {
  TableauArrays& a = arrays_;
  const int first_constraint = a.first_slack + rows_->num_objectives;
  for (int r = a.rows - 1; r > 0; --r) {
    const int variable = a.row_variable[r];
    const double room =
        std::min(a.row_upper[r] - a.value[r], a.value[r] - a.row_lower[r]);
    if (variable < first_constraint || !(room > kLoose)) continue;
    const int last = --a.rows;
    if (r < last) {
      std::copy_n(a.row(last), a.width, a.row(r));
      SetRow(r, a.row_variable[last], a.value[last]);
    }
    a.slack_position[variable - a.first_slack] = kDropped;
    a.value[last] = a.row_lower[last] = a.row_upper[last] = 0;
  }
  a.height = Padded(a.rows);
}

// Puts the basic variables' rows in place of those variables.
void Tableau::RestoreRow(int i, double activity) {
  TableauArrays& a = arrays_;
  const double* coefficients = rows_->row(i);
  int used = 0;
  for (int r = 1; r < a.rows; ++r) {
    const int variable = a.row_variable[r];
    if (variable >= a.first_slack || coefficients[variable] == 0) continue;
    workspace_.rows[used] = a.row(r);
    workspace_.multipliers[used++] = coefficients[variable];
  }
  double* row = a.row(a.rows);
  workspace_.kernel->combine_rows(workspace_.rows.data(),
                                  workspace_.multipliers.data(), used, a.width,
                                  a.direction, a.direction, row);
  for (int j = 0; j < a.columns; ++j) {
    const int variable = a.column_variable[j];
    if (variable < a.first_slack) row[j] += coefficients[variable];
  }
  SetRow(a.rows++, a.first_slack + i, activity);
  a.height = Padded(a.rows);
}

bool Tableau::RestoreBrokenRows() {
  if (arrays_.rows == num_rows()) return false;
  std::vector<double>& values = workspace_.values;
  GetValues(values);
  const int rows_before = arrays_.rows;
  const SparseRows& sparse = rows_->sparse;
  for (int i = rows_->num_objectives; i < num_rows(); ++i) {
    if (arrays_.slack_position[i] != kDropped) continue;
    double activity = rows_->rows[i].offset;
    for (int t = sparse.starts[i]; t < sparse.starts[i + 1]; ++t) {
      activity +=
          sparse.terms[t].coefficient * values[sparse.terms[t].variable];
    }
    const Interval sides = Sides(i);
    if (activity < sides.lower - kBroken || activity > sides.upper + kBroken) {
      RestoreRow(i, activity);
    }
  }
  return arrays_.rows > rows_before;
}

}  // namespace pareto
