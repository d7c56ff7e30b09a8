// The way between an objective as its author gave it and as it was restated.

#ifndef PARETO_FRONT_RESTATE_OBJECTIVE_SCALE_H_
#define PARETO_FRONT_RESTATE_OBJECTIVE_SCALE_H_

#include <optional>
#include <vector>

#include "pareto/model/rational.h"
#include "pareto/numbers/simple_numbers.h"

namespace pareto {

// An exact number that may be this far from the one meant.
struct Estimate {
  // The simple fraction within the error, or else the value.
  Rational Meant() const;

  Rational value;
  double error = 0;
};

// The author's objective is `unit` times the sum of the restated terms, plus
// `constant`.
struct ObjectiveScale {
  // Whether restated values are the author's.
  bool is_identity() const;

  double ReportedAt(const Rational& sum) const;
  // From a value of the restated objective, its constant included.
  double Reported(double value) const;
  // From a difference between two such values.
  double ReportedChange(double change) const;

  // The other way, for a number of a request.
  Estimate SumAt(double value) const;
  Estimate Change(double change) const;
  Estimate Weight(double weight) const;
  // A step or an epsilon, never larger than was meant.
  double RestatedMargin(double margin) const;
  double ErrorIn(double number) const;

  Rational unit = 1;  // Positive.
  Rational constant;
  // That of the restated objective.
  Rational restated_constant;
  // Of the sums, if they are over integer variables.
  ExactBound spacing;
  // The share by which the unit or the restated coefficients may be off.
  double noise = 0;
  // Whether the numbers of a request carry no errors.
  bool is_literal = false;
};

// Numbers of a model that have exactly these ratios, or simple ones that do to
// within the errors.
std::optional<Multiples> AsMultiples(const std::vector<Estimate>& numbers);
// The same, or else the nearest doubles with the unit 1.
Multiples Proportional(const std::vector<Estimate>& numbers);

// The largest number of which both are whole multiples; 0 if both are 0.
Rational CommonUnit(const Rational& a, const Rational& b);

// A simple fraction that rounds to the value, if the continued fraction shows
// one, and else the shortest decimal.
Rational LikeliestValue(double value);

// Rounds up to a number of a model if `direction` is positive, and else down.
double RoundTowards(const Rational& value, double direction);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_OBJECTIVE_SCALE_H_
