#include "pareto/front/conflict/conflict.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "pareto/front/conflict/farkas.h"
#include "pareto/front/conflict/feasibility.h"
#include "pareto/front/conflict/highs_guesses.h"
#include "pareto/front/conflict/parts.h"
#include "pareto/front/conflict/reasons.h"
#include "pareto/front/conflict/work_budget.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/rational.h"
#include "pareto/numbers/widening.h"

namespace pareto {
namespace {

// The budget is that of so many pivots on the model, within limits that come to
// about half a second and fifteen seconds.
constexpr int64_t kPivots = 100'000;
constexpr int64_t kLeastWork = 200'000'000;
constexpr int64_t kMostWork = 4'000'000'000;
// Of what is left, for a test that the search can do without.
constexpr double kShareOfTrial = 0.25;
// And for one that gives the first proof.
constexpr double kShareOfStart = 0.75;

// A conflict is by a hair if it ends when the rows give way by this share of
// their size, which is what other solvers forgive. Margins are sought over the
// sixteen decades below that.
constexpr double kHair = 1e-6;
constexpr int kMarginDecades = 16;
constexpr int kStepsInDecade = 9;

// Climbs through 1, 2, ..., 9, 10, 20, ... times the power of ten.
double OneDigitNumber(int decade, int step) {
  decade += step / kStepsInDecade;
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::abs(decade));
  const Rational digit = 1 + step % kStepsInDecade;
  return NearestDouble(decade < 0 ? Rational(digit / power) : digit * power);
}

// With no cost at all, every pivot of the dual simplex is a tie, and it
// wanders.
Objective GuidingCost(const Model& model, const std::vector<int>& variables) {
  const Objective& first = model.objectives[0];
  std::vector<double> costs(model.variables.size());
  for (const auto& [j, cost] : first.terms) {
    costs[j] = first.sense == Sense::kMinimize ? cost : -cost;
  }
  Objective guide;
  for (int j = 0; j < variables.size(); ++j) {
    if (variables[j] >= 0) guide.terms.push_back({j, costs[variables[j]]});
  }
  return guide;
}

class ConflictSearch {
 public:
  ConflictSearch(const PartedModel& whole, const StopSignal& stop)
      : whole_(whole),
        budget_(std::clamp(kPivots * PivotWork(whole.model()), kLeastWork,
                           kMostWork),
                stop) {}

  std::optional<Conflict> Run() {
    const bool is_irreducible = StartFromCrossedBounds()
                                    ? Filter(Part::kInteger, Part::kUpper)
                                    : Start() && Reduce();
    if (parts_.empty()) return std::nullopt;
    Conflict conflict = whole_.Describe(parts_);
    conflict.is_irreducible = is_irreducible;
    conflict.margin = FindMargin();
    return conflict;
  }

 private:
  Feasibility Test(const Parts& parts, double share, double margin = 0) {
    WorkBudget budget(budget_, share);
    return TestFeasibility(whole_, parts, budget, margin);
  }

  // Makes them the conflict, if they are proven to be one.
  bool Adopt(Parts parts, double share = kShareOfTrial) {
    if (Test(parts, share) != Feasibility::kInfeasible) return false;
    parts_ = std::move(parts);
    return true;
  }

  // Looks for one row or one variable that has no value at all.
  bool StartFromCrossedBounds() {
    const std::vector<Constraint>& rows = whole_.model().constraints;
    for (int i = 0; i < rows.size(); ++i) {
      if (rows[i].lower > rows[i].upper && Adopt({{Part::kRow, i}}))
        return true;
    }
    const std::vector<Variable>& variables = whole_.model().variables;
    for (int j = 0; j < variables.size(); ++j) {
      const auto& [name, lower, upper, is_integer] = variables[j];
      if ((is_integer ? std::ceil(lower) : lower) > upper &&
          Adopt(whole_.PartsOfVariable(j))) {
        return true;
      }
    }
    return false;
  }

  bool Start() {
    const Parts all = whole_.WithVariables(whole_.Constraints());
    if (!budget_.Spend(0)) return false;
    Submodel linear = whole_.Extract(all);
    DropConstructs(linear.model);
    if (AdoptGuess(linear, GuessConflictByPropagation(linear.model))) {
      return true;
    }
    if (linear.rows.size() < kLeastRowsForHighs) {
      return AdoptLinearConflict(all) || Adopt(all, kShareOfStart);
    }
    linear.model.objectives = {GuidingCost(whole_.model(), linear.variables)};
    WorkBudget budget(budget_, kShareOfStart);
    return AdoptGuess(linear, GuessConflictByRay(linear.model, budget)) ||
           Adopt(all, kShareOfStart);
  }

  bool AdoptGuess(const Submodel& linear, const std::vector<int>& rows) {
    if (rows.empty()) return false;
    const std::vector<Constraint>& all_rows = linear.model.constraints;
    Parts guess;
    std::vector<bool> is_involved(linear.model.variables.size());
    for (const int i : rows) {
      guess.push_back(linear.rows[i]);
      for (const Term& term : all_rows[i].terms)
        is_involved[term.variable] = true;
    }
    // Some tools write bounds as rows. Where terms cancel only to within
    // rounding, an exact proof needs bounds that the guess did not.
    for (int i = 0; i < all_rows.size(); ++i) {
      const std::vector<Term>& terms = all_rows[i].terms;
      if (terms.size() == 1 && is_involved[terms[0].variable]) {
        guess.push_back(linear.rows[i]);
      }
    }
    Normalize(guess);
    guess = whole_.WithVariables(std::move(guess));
    return AdoptLinearConflict(guess, kShareOfStart) || Adopt(guess);
  }

  bool AdoptLinearConflict(const Parts& parts, double share = kShareOfTrial) {
    WorkBudget budget(budget_, share);
    std::optional<Parts> linear = FindLinearConflict(whole_, parts, budget);
    if (!linear) return false;
    parts_ = *std::move(linear);
    // With the gap of a semi-continuous variable, fewer parts may do.
    if (whole_.Extract(parts_).model.constructs.empty()) irreducible_ = parts_;
    return true;
  }

  // Returns whether the conflict is then irreducible.
  bool Reduce() {
    if (irreducible_.empty() || CanAffordToFilterRows()) {
      parts_ = whole_.WithVariables(parts_);
      bool is_irreducible =
          Filter(Part::kObjectiveBound, Part::kObjectiveBound);
      is_irreducible &= Filter(Part::kRow, Part::kFunction);
      if (AdoptLinearConflict(parts_) && parts_ == irreducible_) return true;
      is_irreducible &= Filter(Part::kInteger, Part::kInteger);
      is_irreducible &= Filter(Part::kLower, Part::kUpper);
      if (is_irreducible || irreducible_.empty()) return is_irreducible;
    }
    parts_ = irreducible_;
    return true;
  }

  bool CanAffordToFilterRows() const {
    const Model model = whole_.Extract(parts_).model;
    const double rows = model.constraints.size();
    return rows * (rows + kPivotsInSetUp) * PivotWork(model) <
           budget_.left() / 2.0;
  }

  // Drops the parts of these kinds that the conflict does not need, in blocks
  // that grow while that succeeds. Returns whether each that stays is proven to
  // be needed.
  bool Filter(Part::Kind first, Part::Kind last) {
    const auto place_of = [&](Part part) {
      return std::ranges::lower_bound(parts_, part) - parts_.begin();
    };
    bool is_proven = true;
    int64_t next = place_of({first, 0});
    for (int64_t block = parts_.size();;) {
      const int64_t end =
          std::ranges::upper_bound(parts_, last, {}, &Part::kind) -
          parts_.begin();
      if (next == end) return is_proven;
      if (!budget_.Spend(0)) return false;
      block = std::min(block, end - next);
      Parts rest = parts_;
      rest.erase(rest.begin() + next, rest.begin() + next + block);
      if (parts_[next].is_constraint()) rest = whole_.WithVariables(rest);
      const Feasibility found = Test(rest, kShareOfTrial);
      if (found == Feasibility::kInfeasible) {
        parts_ = std::move(rest);
        block *= 2;
      } else if (block > 1) {
        block /= 2;
      } else {
        is_proven &= found == Feasibility::kFeasible;
        ++next;
      }
    }
  }

  // The least number of one digit that will do, by bisection.
  std::optional<double> FindMargin() {
    double size = kInfinity;
    const Submodel submodel = whole_.Extract(parts_);
    for (const Constraint& row : submodel.model.constraints) {
      double own = row.terms.empty() ? 1 : SmallestCoefficient(row.terms);
      for (const double side : {row.lower, row.upper}) {
        if (std::isfinite(side)) own = std::max(own, std::abs(side));
      }
      size = std::min(size, own);
    }
    if (std::isinf(size)) return std::nullopt;
    const int decade =
        std::floor(std::log10(size) + std::log10(kHair)) - kMarginDecades;
    const auto will_do = [&](int step) {
      return Test(parts_, 1, OneDigitNumber(decade, step)) ==
             Feasibility::kFeasible;
    };
    int low = 0;
    int high = kStepsInDecade * kMarginDecades;
    // The first test is the quicker one on a large conflict.
    if (FindLinearConflict(whole_, parts_, budget_,
                           OneDigitNumber(decade, high)) ||
        !will_do(high))
      return std::nullopt;
    while (low < high) {
      const int middle = (low + high) / 2;
      if (will_do(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return OneDigitNumber(decade, high);
  }

  const PartedModel& whole_;
  WorkBudget budget_;
  Parts parts_;        // Proven infeasible, or empty.
  Parts irreducible_;  // The last set that was proven so by its multipliers.
};

}  // namespace

std::optional<Conflict> FindConflict(
    const Model& model, const std::vector<ObjectiveBound>& objective_bounds,
    NumberReading numbers, const StopSignal& stop) {
  if (stop()) return std::nullopt;
  const PartedModel whole(model, objective_bounds, numbers);
  return ConflictSearch(whole, stop).Run();
}

}  // namespace pareto
