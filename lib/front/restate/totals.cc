#include "pareto/front/restate/totals.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <utility>

#include "pareto/front/method_choice.h"
#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

// A finer spacing is an accident of long numbers, and too fine to search by.
constexpr double kLargestPartOfSpacing = 1e9;
// After a cancellation, a coefficient's error is large only beside itself. A
// sum of such terms is still off by no more than a few times the rows' noise.
constexpr double kMostNoiseGrowth = 8;

bool IsFixed(const Variable& variable) {
  return variable.lower == variable.upper;
}

bool IsLoose(const Variable& variable) {
  return !variable.is_integer && !IsFixed(variable);
}

bool HasLooseTerm(const Model& model, const Objective& objective) {
  return std::ranges::any_of(objective.terms, [&](const Term& term) {
    return term.coefficient != 0 && IsLoose(model.variables[term.variable]);
  });
}

Estimate Product(const Estimate& a, const Estimate& b) {
  return {a.value * b.value, a.error * std::abs(b.value.get_d()) +
                                 b.error * std::abs(a.value.get_d())};
}

Estimate Inverse(const Estimate& a) {
  const double value = a.value.get_d();
  return {1 / a.value, a.error / value / value};
}

void Add(const Estimate& part, Estimate& sum) {
  sum.value += part.value;
  sum.error += part.error;
}

// By variable, what the rows and objectives do to it.
struct Pressure {
  int rows_against[2] = {0, 0};  // Its falling, and its rising.
  bool is_wanted[2] = {false, false};
};

class TotalFinder {
 public:
  TotalFinder(const Model& model,
              const std::vector<const Objective*>& objectives,
              const Helpers& helpers, const Noise& noise,
              const TotalOptions& options)
      : model_(model),
        objectives_(objectives),
        helpers_(helpers),
        noise_(noise),
        options_(options),
        errors_(noise.rows > 0 ? RoundingErrors(model) : RoundingErrors()),
        place_(model.variables.size(), -1) {}

  Totals Run() && {
    ListRowRules();
    if (options_.may_tighten) ListPressedRules();
    for (const WholeSum& sum : helpers_.whole_sums) {
      rules_.push_back({.whole_sum = &sum, .variable = sum.variable});
    }
    DefineVariables();
    for (int k = 0; k < objectives_.size(); ++k) {
      if (!HasLooseTerm(model_, *objectives_[k]) || Substitute(k)) continue;
      const bool is_criterion =
          options_.has_criterion && k + 1 == objectives_.size();
      if (!is_criterion) return {};
    }
    return std::move(totals_);
  }

 private:
  // A way to fix one variable once its other variables are known.
  struct Rule {
    int row = -1;  // Which then equals `side`.
    double side = 0;
    const WholeSum* whole_sum = nullptr;
    int variable = -1;  // For an equality, whichever is last.
    int unknowns = 0;
    // Of the variable's values, if they are all multiples of a simple number.
    ExactBound spacing;
    int counter = -1;
    bool is_used = false;
  };

  bool IsKnown(int j) const {
    return !IsLoose(model_.variables[j]) || place_[j] >= 0;
  }

  Estimate InRow(double number) const {
    const double error = noise_.rows > 0 ? errors_.Of(number) : 0;
    return {DecimalValue(number), error};
  }

  Rational Meant(double number) const {
    return options_.is_literal ? DecimalValue(number) : MeantValue(number);
  }

  void ListRowRules() {
    for (int i = 0; i < model_.constraints.size(); ++i) {
      const Constraint& row = model_.constraints[i];
      if (row.lower == row.upper)
        rules_.push_back({.row = i, .side = row.lower});
    }
  }

  std::vector<Pressure> FindPressures() const {
    std::vector<Pressure> pressures(model_.variables.size());
    for (const Constraint& row : model_.constraints) {
      for (const auto& [j, coefficient] : row.terms) {
        if (coefficient == 0) continue;
        pressures[j].rows_against[coefficient < 0] += row.lower > -kHugeValue;
        pressures[j].rows_against[coefficient > 0] += row.upper < kHugeValue;
      }
    }
    for (int k = 0; k < objectives_.size(); ++k) {
      const bool maximizes = objectives_[k]->sense == Sense::kMaximize;
      const bool yields = options_.has_criterion && k + 1 == objectives_.size();
      for (const auto& [j, coefficient] : objectives_[k]->terms) {
        auto& is_wanted = pressures[j].is_wanted;
        if (coefficient == 0 || (yields && (is_wanted[0] || is_wanted[1]))) {
          continue;
        }
        is_wanted[(coefficient > 0) == maximizes] = true;
      }
    }
    return pressures;
  }

  // Whether the row stops the variable no later than its own bound does.
  bool StopsFirst(const Constraint& row, double side, const Term& total,
                  bool rises) const {
    const Variable& variable = model_.variables[total.variable];
    const double own = rises ? variable.upper : variable.lower;
    if (std::abs(own) >= kHugeValue) return true;
    const int sign = (total.coefficient > 0) == rises ? 1 : -1;
    Rational least = -sign * DecimalValue(side);
    for (const auto& [j, coefficient] : row.terms) {
      if (coefficient == 0) continue;
      double bound = sign * coefficient > 0 ? model_.variables[j].lower
                                            : model_.variables[j].upper;
      if (j == total.variable) bound = own;
      if (std::abs(bound) >= kHugeValue) return false;
      least += DecimalValue(sign * coefficient) * DecimalValue(bound);
    }
    return least >= 0;
  }

  void ListPressedRules() {
    const std::vector<Pressure> pressures = FindPressures();
    for (int i = 0; i < model_.constraints.size(); ++i) {
      const Constraint& row = model_.constraints[i];
      if (!(row.lower < row.upper)) continue;
      for (const Term& term : row.terms) {
        const auto& [rows_against, is_wanted] = pressures[term.variable];
        const bool rises = is_wanted[1];
        const double side =
            (term.coefficient > 0) == rises ? row.upper : row.lower;
        if (term.coefficient == 0 || IsKnown(term.variable) ||
            is_wanted[0] == is_wanted[1] || rows_against[rises] != 1 ||
            std::abs(side) >= kHugeValue) {
          continue;
        }
        if (StopsFirst(row, side, term, rises)) {
          rules_.push_back({.row = i, .side = side, .variable = term.variable});
        }
        break;  // With a second such variable, the row fixes neither.
      }
    }
  }

  std::vector<int> UnknownsOf(const Rule& rule) const {
    std::vector<int> unknowns;
    if (rule.whole_sum != nullptr) {
      unknowns = rule.whole_sum->inputs;
    } else {
      for (const auto& [j, coefficient] : model_.constraints[rule.row].terms) {
        if (coefficient != 0 && j != rule.variable) unknowns.push_back(j);
      }
    }
    std::erase_if(unknowns, [&](int j) { return IsKnown(j); });
    return unknowns;
  }

  // A row needs no counter, so those that are ready go first.
  void DefineVariables() {
    std::map<int, std::vector<int>> waiting;  // Rules, by variable.
    std::deque<int> ready;
    const auto queue_if_ready = [&](int r) {
      const Rule& rule = rules_[r];
      if (rule.unknowns != (rule.variable < 0 ? 1 : 0)) return;
      rule.row >= 0 ? ready.push_front(r) : ready.push_back(r);
    };
    for (int r = 0; r < rules_.size(); ++r) {
      for (const int j : UnknownsOf(rules_[r])) {
        waiting[j].push_back(r);
        ++rules_[r].unknowns;
      }
      queue_if_ready(r);
    }
    while (!ready.empty()) {
      const int r = ready.front();
      ready.pop_front();
      if (!Define(r)) continue;
      for (const int other : waiting[rules_[r].variable]) {
        --rules_[other].unknowns;
        if (other != r) queue_if_ready(other);
      }
    }
  }

  bool Define(int r) {
    Rule& rule = rules_[r];
    if (rule.variable < 0) {
      if (rule.unknowns == 0) return false;
      rule.variable = UnknownsOf(rule)[0];
    }
    if (IsKnown(rule.variable)) return false;
    if (!helpers_.whole_sums.empty()) rule.spacing = FindSpacing(rule);
    if (rule.whole_sum != nullptr && !rule.spacing) return false;
    place_[rule.variable] = order_.size();
    order_.push_back(r);
    return true;
  }

  ExactBound SpacingOf(int j) const {
    const Variable& variable = model_.variables[j];
    if (variable.is_integer) return 1;
    if (IsFixed(variable)) return Meant(variable.lower);
    return rules_[order_[place_[j]]].spacing;
  }

  ExactBound FindSpacing(const Rule& rule) const {
    std::vector<Term> terms;
    std::vector<double> constants = {rule.side};
    Rational divisor;
    if (const WholeSum* sum = rule.whole_sum) {
      for (const int j : sum->inputs) terms.push_back({j, 1});
      constants = sum->constants;
      divisor = Meant(sum->to) - Meant(sum->from);
    } else {
      for (const Term& term : model_.constraints[rule.row].terms) {
        if (term.variable == rule.variable) {
          divisor = Meant(term.coefficient);
        } else if (term.coefficient != 0) {
          terms.push_back(term);
        }
      }
    }
    if (divisor == 0) return std::nullopt;
    Rational spacing = 0;
    for (const double constant : constants) {
      spacing = CommonUnit(spacing, Meant(constant));
    }
    for (const auto& [j, coefficient] : terms) {
      const ExactBound own = SpacingOf(j);
      if (!own) return std::nullopt;
      spacing = CommonUnit(spacing, Meant(coefficient) * *own);
    }
    spacing = spacing == 0 ? Rational(1) : Rational(spacing / abs(divisor));
    if (std::max(spacing.get_num(), spacing.get_den()) >
        kLargestPartOfSpacing) {
      return std::nullopt;
    }
    return spacing;
  }

  // An objective on its way to integer variables.
  struct Expansion {
    std::map<int, Estimate> totals;  // By place in the order.
    std::map<int, Estimate> integers;
    Estimate constant;
    std::vector<int> rules;
  };

  void AddTerm(int j, const Estimate& weight, Expansion& sum) const {
    const Variable& variable = model_.variables[j];
    if (IsLoose(variable)) {
      Add(weight, sum.totals[place_[j]]);
    } else if (variable.is_integer) {
      Add(weight, sum.integers[j]);
    } else {
      Add(Product(weight, InRow(variable.lower)), sum.constant);
    }
  }

  // Until a counter has its own variable, the one that it counts stands in.
  void ExpandLastTotal(Expansion& sum) const {
    const auto total = sum.totals.extract(std::prev(sum.totals.end()));
    const Rule& rule = rules_[sum.rules.emplace_back(order_[total.key()])];
    if (rule.whole_sum != nullptr) {
      sum.integers[rule.variable] =
          Product(total.mapped(), {rule.spacing.value_or(0)});
      return;
    }
    const std::vector<Term>& terms = model_.constraints[rule.row].terms;
    const double own =
        std::ranges::find(terms, rule.variable, &Term::variable)->coefficient;
    const Estimate weight = Product(total.mapped(), Inverse(InRow(own)));
    Add(Product(weight, InRow(rule.side)), sum.constant);
    for (const auto& [j, coefficient] : terms) {
      if (j == rule.variable || coefficient == 0) continue;
      AddTerm(j, Product(weight, InRow(-coefficient)), sum);
    }
  }

  void Use(Rule& rule) {
    if (std::exchange(rule.is_used, true)) return;
    if (rule.whole_sum != nullptr) {
      rule.counter = model_.variables.size() + totals_.counters.size();
      totals_.counters.push_back({rule.variable, rule.spacing.value_or(1)});
    } else if (const Constraint& row = model_.constraints[rule.row];
               row.lower != row.upper) {
      totals_.tight_rows.push_back({rule.row, rule.side});
    }
  }

  // Returns false if the objective has to stay as it is.
  bool Substitute(int k) {
    Expansion expansion;
    const double noise = noise_.of_objective(k);
    for (const auto& [j, coefficient] : objectives_[k]->terms) {
      if (coefficient == 0) continue;
      if (!IsKnown(j)) return false;
      AddTerm(j, {DecimalValue(coefficient), noise * std::abs(coefficient)},
              expansion);
    }
    while (!expansion.totals.empty()) ExpandLastTotal(expansion);

    Totals::Sum sum{.objective = k, .constant = expansion.constant.Meant()};
    std::vector<Estimate> coefficients;
    for (const auto& [j, coefficient] : expansion.integers) {
      const double size = std::abs(coefficient.value.get_d());
      if (size <= coefficient.error) continue;
      if (!(size < kHugeValue)) return false;
      sum.terms.push_back({j, NearestDouble(coefficient.value)});
      sum.noise = std::max(sum.noise, coefficient.error / size);
      coefficients.push_back(coefficient);
    }
    sum.noise = std::min(sum.noise, kMostNoiseGrowth * (noise + noise_.rows));
    const std::optional<Multiples> simple = AsMultiples(coefficients);
    if (!simple && sum.noise == 0) return false;
    sum.is_simple = simple.has_value();
    sum.unit = simple ? simple->unit : 1;
    for (const int r : expansion.rules) Use(rules_[r]);
    for (int t = 0; t < sum.terms.size(); ++t) {
      auto& [j, coefficient] = sum.terms[t];
      if (simple) coefficient = simple->multiples[t];
      if (place_[j] >= 0) j = rules_[order_[place_[j]]].counter;
    }
    totals_.sums.push_back(std::move(sum));
    return true;
  }

  const Model& model_;
  const std::vector<const Objective*>& objectives_;
  const Helpers& helpers_;
  const Noise& noise_;
  const TotalOptions options_;
  const RoundingErrors errors_;
  std::vector<Rule> rules_;
  std::vector<int> order_;  // The rules that fix a variable, as they came to.
  std::vector<int> place_;  // By variable: that of its rule in the order.
  Totals totals_;
};

}  // namespace

Totals FindTotals(const Model& model,
                  const std::vector<const Objective*>& objectives,
                  const Helpers& helpers, const Noise& noise,
                  const TotalOptions& options) {
  const auto is_loose = [&](const Objective* objective) {
    return HasLooseTerm(model, *objective);
  };
  if (IsContinuous(model) || std::ranges::none_of(objectives, is_loose)) {
    return {};
  }
  return TotalFinder(model, objectives, helpers, noise, options).Run();
}

void AddRowsOfTotals(const Totals& totals, Model& model, Helpers& helpers) {
  for (const auto& [i, side] : totals.tight_rows) {
    model.constraints[i].lower = model.constraints[i].upper = side;
  }
  for (const Totals::Counter& counter : totals.counters) {
    const int count = AddHelper(-kInfinity, kInfinity, true, model);
    const int j = counter.variable;
    const double numerator = counter.spacing.get_num().get_d();
    const double denominator = counter.spacing.get_den().get_d();
    model.constraints.push_back({"spacing of " + VariableName(model, j),
                                 {{j, denominator}, {count, -numerator}},
                                 0,
                                 0});
    helpers.completions.emplace_back([=](std::vector<double>& values, double) {
      values[count] = std::round(values[j] * denominator / numerator);
    });
  }
}

}  // namespace pareto
