#include "pareto/front/restate/indicator_rows.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "pareto/front/restate/objective_scale.h"
#include "pareto/front/restate/solution_bounds.h"
#include "pareto/model/constructs.h"
#include "pareto/model/status_macros.h"
#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

// An M has few digits, so that it is never taken for a computed number.
constexpr int kDigitsOfM = 4;
// A smaller share of the row's coefficients would only scale the row badly.
constexpr double kLeastM = 1e-3;
// Far more than the errors of the row's computed numbers can add to its sum.
constexpr double kNoiseMargin = 1e-3;

// One side of an indicator's row, as sign * terms <= limit.
struct Side {
  const std::vector<Term>& terms() const { return indicator->constraint.terms; }

  const Indicator* indicator = nullptr;
  int sign = 1;
  double limit = 0;
  ExactBound greatest;  // Of sign * terms, while the indicator is off.
};

bool IsImpliedByOwnBounds(const Side& side, const Model& model) {
  if (side.terms().size() != 1 || side.limit != 0) return false;
  const auto [j, coefficient] = side.terms()[0];
  return side.sign * coefficient > 0 ? model.variables[j].upper <= 0
                                     : model.variables[j].lower >= 0;
}

// Those whose binary is fixed become rows, or nothing.
void SettleFixedIndicators(Model& model) {
  std::erase_if(model.constructs.indicators, [&](const Indicator& indicator) {
    const Variable& binary = model.variables[indicator.variable];
    if (binary.lower != binary.upper) return false;
    if ((binary.lower == 1) == indicator.value) {
      model.constraints.push_back(indicator.constraint);
    }
    return true;
  });
}

std::vector<Side> SidesOf(const Model& model) {
  std::vector<Side> sides;
  for (const Indicator& indicator : model.constructs.indicators) {
    for (Side side : {Side{&indicator, 1, indicator.constraint.upper},
                      Side{&indicator, -1, -indicator.constraint.lower}}) {
      if (side.limit < kHugeValue && !IsImpliedByOwnBounds(side, model)) {
        sides.push_back(std::move(side));
      }
    }
  }
  return sides;
}

class SideBounder {
 public:
  SideBounder(const Model& model, bool has_noise, const Helpers& helpers,
              const StopSignal& stop)
      : model_(model), bounds_(model, has_noise, helpers, stop) {
    for (const Choice& choice : helpers.choices) {
      for (const int binary : choice.binaries) inputs_[binary] = &choice.inputs;
    }
    // The second overhang of a weight, by the result, is only a fallback.
    for (const Overhang& overhang : helpers.overhangs) {
      overhangs_.try_emplace(overhang.weight, overhang.variable,
                             overhang.edge > overhang.inner ? 1 : -1);
    }
  }

  // Leaves `greatest` unset only if the model has no solution.
  absl::Status Run(std::vector<Side>& sides) {
    for (bool may_gain = true; may_gain && !bounds_.is_empty();) {
      std::set<BoundOf> wanted;
      for (Side& side : sides) {
        side.greatest = bounds_.Greatest(side.terms(), side.sign);
        if (side.greatest) continue;
        std::ranges::copy(OpenBounds(side),
                          std::inserter(wanted, wanted.end()));
      }
      PARETO_ASSIGN_OR_RETURN(may_gain, bounds_.CloseByLp(wanted));
    }
    for (Side& side : sides) {
      if (side.greatest || bounds_.is_empty()) continue;
      PARETO_ASSIGN_OR_RETURN(
          side.greatest, bounds_.GreatestWhileOff(*side.indicator, side.sign));
      if (!side.greatest) return MissingBound(side);
    }
    return absl::OkStatus();
  }

 private:
  // Those that the side lacks, with the likeliest cause first.
  std::vector<BoundOf> OpenBounds(const Side& side) const {
    std::vector<BoundOf> open;
    const auto inputs = inputs_.find(side.indicator->variable);
    for (const auto& [j, coefficient] : side.terms()) {
      const BoundOf bound = {j, side.sign * coefficient > 0 ? 1 : -1};
      if (coefficient == 0 || !bounds_.IsOpen(bound)) continue;
      if (const auto cause = overhangs_.find(j); cause != overhangs_.end()) {
        open.push_back(cause->second);
      } else if (inputs != inputs_.end() &&
                 std::ranges::count(*inputs->second, j) == 0) {
        for (const int sign : {bound.second, -bound.second}) {
          for (const int input : *inputs->second)
            open.emplace_back(input, sign);
        }
      }
      open.push_back(bound);
    }
    std::erase_if(open, [&](BoundOf bound) { return !bounds_.IsOpen(bound); });
    return open;
  }

  absl::Status MissingBound(const Side& side) const {
    const auto [j, sign] = OpenBounds(side).front();
    return absl::InvalidArgumentError(absl::StrCat(
        side.indicator->constraint.name, " needs ",
        sign > 0 ? "an upper" : "a lower", " bound on ",
        VariableName(model_, j), ", and the model implies none; give it one"));
  }

  const Model& model_;
  SolutionBounds bounds_;
  std::map<int, const std::vector<int>*> inputs_;  // By a choice's binary.
  std::map<int, BoundOf> overhangs_;               // By weight.
};

double ChooseM(const Side& side, bool has_noise) {
  if (!side.greatest) return 0;
  Rational needed = *side.greatest - DecimalValue(side.limit);
  if (needed <= 0) return 0;
  if (has_noise) needed *= Rational(1 + kNoiseMargin);
  needed =
      std::max(needed, Rational(kLeastM * LargestCoefficient(side.terms())));
  if (needed >= kHugeValue) return kInfinity;
  const double exponent = std::floor(std::log10(needed.get_d())) + 1;
  Integer parts;
  mpz_ui_pow_ui(parts.get_mpz_t(), 10, std::max(0.0, kDigitsOfM - exponent));
  return RoundTowards(Rational(Ceil(needed * parts)) / parts, 1);
}

// Whether the sum has exactly the value, and the lack of error, of its parts.
bool AddsPlainly(double limit, double m) {
  const Rational sum = DecimalValue(limit) + DecimalValue(m);
  const double nearest = NearestDouble(sum);
  const auto is_plain = [](double number) {
    return number == std::trunc(number) ||
           RoundingErrors().OfSuspect(number) == 0;
  };
  return nearest < kHugeValue && DecimalValue(nearest) == sum &&
         is_plain(limit) && is_plain(nearest);
}

// Adds a binary that is 1 while the indicator is off.
int AddOffSwitch(const Indicator& indicator, Model& model, Helpers& helpers) {
  const int is_off = AddHelper(0, 1, true, model);
  const int binary = indicator.variable;
  const double side = indicator.value;
  const double sign = indicator.value ? 1 : -1;
  model.constraints.push_back(
      {indicator.constraint.name, {{is_off, 1}, {binary, sign}}, side, side});
  helpers.completions.emplace_back([=](std::vector<double>& values, double) {
    values[is_off] = side - sign * std::round(values[binary]);
  });
  return is_off;
}

void AddRow(const Side& side, double m, Model& model, Helpers& helpers) {
  const Indicator& indicator = *side.indicator;
  Constraint row{.name = indicator.constraint.name, .terms = side.terms()};
  double limit = side.limit;
  if (m > 0) {
    const bool is_in_row =
        std::ranges::count(row.terms, indicator.variable, &Term::variable) > 0;
    if (is_in_row || (indicator.value && !AddsPlainly(limit, m))) {
      row.terms.push_back(
          {AddOffSwitch(indicator, model, helpers), -side.sign * m});
    } else if (indicator.value) {
      row.terms.push_back({indicator.variable, side.sign * m});
      limit = NearestDouble(DecimalValue(limit) + DecimalValue(m));
    } else {
      row.terms.push_back({indicator.variable, -side.sign * m});
    }
  }
  (side.sign > 0 ? row.upper : row.lower) = side.sign * limit;
  model.constraints.push_back(std::move(row));
}

}  // namespace

absl::Status ReplaceIndicators(bool has_noise, const StopSignal& stop,
                               Model& model, Helpers& helpers) {
  SettleFixedIndicators(model);
  std::vector<Side> sides = SidesOf(model);
  if (!sides.empty()) {
    PARETO_RETURN_IF_ERROR(
        SideBounder(model, has_noise, helpers, stop).Run(sides));
  }
  for (const Side& side : sides) {
    const double m = ChooseM(side, has_noise);
    if (m >= kHugeValue) {
      return absl::InvalidArgumentError(absl::StrCat(
          side.indicator->constraint.name,
          " has terms that can reach 1e20; give its variables tighter bounds"));
    }
    AddRow(side, m, model, helpers);
  }
  model.constructs.indicators.clear();
  return absl::OkStatus();
}

}  // namespace pareto
