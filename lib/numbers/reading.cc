#include "pareto/numbers/reading.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pareto/numbers/rounding_errors.h"
#include "pareto/numbers/simple_numbers.h"
#include "pareto/numbers/simplifier.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// A computed number below this share of both 1 and its row's other numbers is
// what a cancellation left of 0, as in 0.1 + 0.2 - 0.3.
constexpr double kResidue = 1e-14;

void Store(const Line& line, std::vector<Term>& terms) {
  for (int t = 0; t < terms.size(); ++t) terms[t].coefficient = line[t];
}

void Store(const Line& line, Constraint& row) {
  Store(line, row.terms);
  row.lower = line[row.terms.size()];
  row.upper = line.back();
}

// The nearest number of about four digits on one side of `value`.
double RoundOutwards(double value, double direction) {
  const Rational unit =
      DecimalValue(std::pow(10, std::floor(std::log10(std::abs(value))) - 3));
  const Rational count = Rational(value) / unit;
  return NearestDouble(unit * (direction > 0 ? Integer(Floor(count) + 1)
                                             : Integer(Ceil(count) - 1)));
}

class Reader {
 public:
  Reader(Model& model, const RoundingErrors& errors)
      : model_(model),
        errors_(errors),
        simplifier_(model, errors),
        widener_(model, errors),
        reading_(LiteralReading(model)) {}

  Reading Read() && {
    for (int k = 0; k < model_.objectives.size(); ++k) ReadObjective(k);
    for (Variable& variable : model_.variables) {
      if (variable.is_integer) ReadIntegerBounds(variable);
    }
    ReadRows();
    ReadContinuousBounds();
    if (is_all_simple_) {
      ApplyEdits();
    } else {
      reading_.noise.rows = continuous_noise_;
    }
    std::ranges::move(further_rows_, std::back_inserter(model_.constraints));
    return std::move(reading_);
  }

 private:
  // Counts the computed numbers, and returns their largest relative error.
  double Note(const Line& line, double smallest) {
    double noise = 0;
    for (const double number : line) {
      const double error = AllowedError(number, smallest, errors_);
      if (error == 0) continue;
      ++reading_.computed_numbers;
      noise = std::max(noise, error / std::abs(number));
    }
    reading_.allowance = std::max(reading_.allowance, noise);
    return noise;
  }

  void ClearResidues(Line& line) {
    double limit = kInfinity;
    for (const double number : line) {
      const double size = std::abs(number);
      if (size > kResidue && size < kHugeValue) limit = std::min(limit, size);
    }
    if (std::isinf(limit)) return;
    limit = kResidue * std::min(limit, 1.0);
    for (double& number : line) {
      if (number == 0 || std::abs(number) >= limit) continue;
      if (Note({number}, kInfinity) > 0) number = 0;
    }
  }

  // Also counts the numbers that Note() takes for typed.
  std::optional<Multiples> Simplify(const Line& line, double smallest,
                                    const std::vector<Term>& terms = {}) {
    auto simple = simplifier_.Simplify(line, smallest, terms);
    if (!simple) return std::nullopt;
    for (const auto& [value, error] : simple->suspects) {
      ++reading_.computed_numbers;
      reading_.allowance =
          std::max(reading_.allowance, error / std::abs(value));
    }
    return *std::move(simple);
  }

  void ReadObjective(int k) {
    Objective& objective = model_.objectives[k];
    Line line = LineOf(objective.terms);
    ClearResidues(line);
    Store(line, objective.terms);
    Note({objective.constant}, kInfinity);
    const Rational constant = MeantValue(objective.constant);
    objective.constant = NearestDouble(constant);
    if (!simplifier_.MayBeComputed(line)) return;
    const double smallest = SmallestCoefficient(objective.terms);
    const double noise = Note(line, smallest);
    const std::optional<Multiples> simple = Simplify(line, smallest);
    if (!simple) {
      reading_.noise.objectives.resize(model_.objectives.size());
      reading_.noise.objectives[k] = noise;
      return;
    }
    Store(simple->multiples, objective.terms);
    if (simple->unit == 1) return;
    reading_.units[k] = simple->unit;
    reading_.constants[k] = constant;
    objective.constant = 0;
  }

  void ReadIntegerBounds(Variable& variable) {
    if (Note({variable.lower, variable.upper}, 1) == 0) return;
    variable.lower =
        std::ceil(variable.lower - AllowedError(variable.lower, 1, errors_));
    variable.upper =
        std::floor(variable.upper + AllowedError(variable.upper, 1, errors_));
  }

  // Returns a further row if it had to split this one.
  std::optional<Constraint> ReadRow(Constraint& row) {
    Line line = LineOf(row);
    if (!simplifier_.MayBeComputed(line)) return std::nullopt;
    ClearResidues(line);
    Store(line, row);
    const double smallest = SmallestCoefficient(row.terms);
    const double noise = Note(line, smallest);
    if (HasContinuousVariable(model_, row.terms)) {
      continuous_noise_ = std::max(continuous_noise_, noise);
      if (!is_all_simple_) return std::nullopt;
      if (std::optional<Multiples> simple =
              Simplify(line, smallest, row.terms)) {
        row_edits_.emplace_back(&row, std::move(simple->multiples));
      } else if (noise > 0) {
        is_all_simple_ = false;
      }
      return std::nullopt;
    }
    const std::optional<Multiples> simple = Simplify(line, smallest, row.terms);
    if (!simple) return widener_.Widen(row);
    Store(simple->multiples, row);
    return std::nullopt;
  }

  void ReadRows() {
    for (Constraint& row : model_.constraints) {
      if (auto lower = ReadRow(row)) further_rows_.push_back(*std::move(lower));
    }
    std::vector<Indicator>& indicators = model_.constructs.indicators;
    // The edits point into the list, so it must not move as it grows.
    indicators.reserve(2 * indicators.size());
    for (int i = 0, size = indicators.size(); i < size; ++i) {
      if (auto lower = ReadRow(indicators[i].constraint)) {
        indicators.push_back(
            {indicators[i].variable, indicators[i].value, *std::move(lower)});
      }
    }
  }

  // A bound that stands for a fraction such as 7/30 can only become a row.
  void ReadBound(int j, double direction, bool may_become_row) {
    double& bound =
        direction > 0 ? model_.variables[j].upper : model_.variables[j].lower;
    const double noise = Note({bound}, kInfinity);
    continuous_noise_ = std::max(continuous_noise_, noise);
    if (noise == 0 || !is_all_simple_) return;
    const std::optional<Multiples> simple = Simplify({1, bound}, kInfinity);
    if (simple && simple->unit == 1) {
      bound_edits_.emplace_back(&bound, simple->multiples[1]);
    } else if (simple && may_become_row) {
      bound_edits_.emplace_back(&bound, RoundOutwards(bound, direction));
      Constraint& row = bound_rows_.emplace_back(
          Constraint{.name = VariableName(model_, j),
                     .terms = {{j, simple->multiples[0]}}});
      (direction > 0 ? row.upper : row.lower) = simple->multiples[1];
    } else {
      is_all_simple_ = false;
    }
  }

  void ReadContinuousBounds() {
    std::vector<bool> stays_bound = FindConstantVariables(model_);
    for (const int j : model_.constructs.semicontinuous) stays_bound[j] = true;
    for (int j = 0; j < model_.variables.size(); ++j) {
      if (model_.variables[j].is_integer) continue;
      for (const double direction : {-1.0, 1.0}) {
        ReadBound(j, direction, !stays_bound[j]);
      }
    }
  }

  void ApplyEdits() {
    for (const auto& [row, line] : row_edits_) Store(line, *row);
    for (const auto& [bound, value] : bound_edits_) *bound = value;
    std::ranges::move(bound_rows_, std::back_inserter(further_rows_));
  }

  Model& model_;
  const RoundingErrors& errors_;
  const Simplifier simplifier_;
  const Widener widener_;
  Reading reading_;
  std::vector<Constraint> further_rows_;

  // Rows and bounds with continuous variables must agree with each other to the
  // last digit, so they are restored either all or not at all.
  bool is_all_simple_ = true;
  double continuous_noise_ = 0;
  std::vector<std::pair<Constraint*, Line>> row_edits_;
  std::vector<std::pair<double*, double>> bound_edits_;
  std::vector<Constraint> bound_rows_;
};

}  // namespace

Reading LiteralReading(const Model& model) {
  return {.units = std::vector<Rational>(model.objectives.size(), 1),
          .constants = std::vector<Rational>(model.objectives.size())};
}

Reading ReadNumbers(Model& model) {
  const RoundingErrors errors(model);
  if (errors.are_none()) return LiteralReading(model);
  return Reader(model, errors).Read();
}

}  // namespace pareto
