// Writes objectives over integer variables, where their continuous variables
// only stand for sums of those. Such objectives have a finite list of points.
//
// A total is a continuous variable that an equality fixes, given the integer
// variables and earlier totals. So is one that the objectives press against a
// single inequality. The result of a construct may instead be known to be a
// whole multiple of some number, which a new integer variable then counts.

#ifndef PARETO_FRONT_RESTATE_TOTALS_H_
#define PARETO_FRONT_RESTATE_TOTALS_H_

#include <optional>
#include <vector>

#include "pareto/front/restate/lowering.h"
#include "pareto/front/restate/objective_scale.h"
#include "pareto/model/model.h"
#include "pareto/numbers/reading.h"

namespace pareto {

struct TotalOptions {
  // Whether solutions that are not efficient may be lost.
  bool may_tighten = false;
  bool is_literal = false;
  // Whether the last objective is a criterion, which plays no part in
  // dominance.
  bool has_criterion = false;
};

struct Totals {
  // The old terms add up to `unit` times the new, plus `constant`.
  struct Sum {
    int objective = 0;
    std::vector<Term> terms;
    Rational unit;
    Rational constant;
    // The share by which the coefficients may be off, and whether that went
    // into the unit.
    double noise = 0;
    bool is_simple = true;
  };
  // A new integer variable, which is `variable` over `spacing`.
  struct Counter {
    int variable = 0;
    Rational spacing;
  };
  // An inequality that becomes an equality.
  struct TightRow {
    int row = 0;
    double side = 0;
  };

  std::vector<Sum> sums;
  std::vector<Counter> counters;
  std::vector<TightRow> tight_rows;
};

// The model has no constructs, and `objectives` are its own and any criterion.
// Finds no sums unless every objective then has integer variables only.
Totals FindTotals(const Model& model,
                  const std::vector<const Objective*>& objectives,
                  const Helpers& helpers, const Noise& noise,
                  const TotalOptions& options);

// Adds the counters and tightens the rows; the sums are left to the caller.
void AddRowsOfTotals(const Totals& totals, Model& model, Helpers& helpers);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_TOTALS_H_
