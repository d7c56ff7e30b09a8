// BasisProver's proof of feasibility, and the values of the variables. As in
// enclosure.h, u is 2^-53.

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/continuous/walk/basis_prover.h"
#include "pareto/lp/algebra/big_float.h"
#include "pareto/lp/algebra/vector_kernels.h"

namespace pareto {
namespace {

// Bounds on the objectives are cut to this many bits.
constexpr int kObjectiveBits = 120;
// Values with such a denominator are solved for about as fast as one Pin.
constexpr int kShortBits = 24;

// The sign of a true value less a true bound, or 0 if it is not certain. Both
// differences and their sum round by u of themselves. Beyond 2u of the result,
// that is 2u of the tails; and the bound's is off by 2u itself.
int Compare(double head, double tail, double radius, const TwoDoubles& bound) {
  const double gap = (head - bound.head) + (tail - bound.tail);
  const double error = 2 * radius + 0x1p-50 * std::abs(bound.tail);
  return (gap > error) - (gap < -error);
}

}  // namespace

bool BasisProver::EncloseValues() {
  knowns_.clear();
  for (const int j : basis_.displaced()) {
    const bool at_lower = basis_.place(j) == Place::kLower;
    knowns_.push_back(
        {j, (at_lower ? start_.precise.lower : start_.precise.upper)[j]});
  }
  return has_values_ = values_.SolveBasics(knowns_);
}

// Where the vertex has a basic variable, if that is certain and within bounds.
std::optional<Place> BasisProver::Locate(int position, double radius) const {
  const double head = values_.heads()[position];
  const double tail = values_.tails()[position];
  const TwoDoubles& lower = start_.precise.lower[basis_.basic(position)];
  const TwoDoubles& upper = start_.precise.upper[basis_.basic(position)];
  if (Compare(head, tail, radius, lower) > 0 &&
      Compare(head, tail, radius, upper) < 0) {
    return Place::kBasic;
  }
  if (radius > 0) return std::nullopt;
  if (head == lower.head && lower.tail == 0) return Place::kLower;
  if (head == upper.head && upper.tail == 0) return Place::kUpper;
  return std::nullopt;
}

// In a large sparse model, a variable at its bound mostly depends on few
// others, which stay where they are for many pivots. Its own fractions are then
// short, even if those of the whole solution are long.
std::optional<Place> BasisProver::LocateByPin(int position) {
  if (has_short_values_) return std::nullopt;
  const int j = basis_.basic(position);
  const auto holds = [&](const std::pair<int, Place>& cause) {
    return placement_[cause.first] == cause.second;
  };
  const auto known = pins_.find(j);
  if (known != pins_.end() &&
      std::ranges::all_of(known->second.causes, holds)) {
    return known->second.place;
  }
  std::optional<Pin> pin = MakePin(position);
  if (!pin) return std::nullopt;
  return (pins_[j] = std::move(*pin)).place;
}

// The variable's row of the inverse combines the rows into an equation that has
// no other basic variable.
std::optional<BasisProver::Pin> BasisProver::MakePin(int position) {
  if (exact_.has_values() || !line_.SolveInverseRow(position)) {
    return std::nullopt;
  }
  int64_t terms = 0;
  for (const int i : ListNonzeros(line_.heads(), 0, nonzeros_)) {
    terms += form_.rows()[i].size();
  }
  const int variable = basis_.basic(position);
  if (terms > form_.num_rows() || !IsAffordable() ||
      !exact_.SolveDuals({{variable, 1}}, stop_, multipliers_)) {
    return std::nullopt;
  }
  Pin pin;
  Rational value;
  for (int i = 0; i < form_.num_rows(); ++i) {
    if (sgn(multipliers_.numerators[i]) == 0) continue;
    for (const auto& [j, entry] : form_.rows()[i]) {
      if (placement_[j] == Place::kBasic) continue;
      pin.causes.emplace_back(j, placement_[j]);
      if (basis_.resting_value(j) == 0) continue;
      value -=
          multipliers_.numerators[i] * entry * RestingBound(form_, basis_, j);
    }
  }
  value /= multipliers_.denominator;
  if (form_.upper(variable) == value) pin.place = Place::kUpper;
  if (form_.lower(variable) == value) pin.place = Place::kLower;
  if (pin.place == Place::kBasic) return std::nullopt;
  return pin;
}

bool BasisProver::LocateExactly(int position) {
  if (!SolveExactly() || !exact_.is_feasible(position)) return false;
  has_short_values_ = BitLength(exact_.values().denominator) <= kShortBits;
  const int j = basis_.basic(position);
  if (exact_.IsAt(position, form_.lower(j))) {
    vertex_.Set(j, Place::kLower);
  } else if (exact_.IsAt(position, form_.upper(j))) {
    vertex_.Set(j, Place::kUpper);
  }
  return true;
}

bool BasisProver::ProveVertex() {
  if (!has_values_ && !EncloseValues()) return false;
  values_.Refine();
  const double radius = values_.Radius(inverse_bound_);
  vertex_ = placement_;
  for (int i = 0; i < first_objective(); ++i) {
    std::optional<Place> place = Locate(i, radius);
    if (!place) place = LocateByPin(i);
    if (!place && !LocateExactly(i)) return false;
    if (place && place != Place::kBasic) vertex_.Set(basis_.basic(i), *place);
  }
  return true;
}

bool BasisProver::SolveExactly() {
  return exact_.has_values() || (IsAffordable() && exact_.ComputeValues(stop_));
}

const ExactVector& BasisProver::ExactSolution() {
  int count = 0;
  for (int j = 0; j < form_.num_structurals(); ++j) {
    const bool basic = basis_.place(j) == Place::kBasic;
    if (basic ? sgn(exact_.values().numerators[basis_.position(j)]) == 0
              : basis_.resting_value(j) == 0) {
      continue;
    }
    // Assigning in place spares two allocations for each value.
    if (count == solution_.size()) solution_.emplace_back();
    ExactEntry& entry = solution_[count++];
    entry.index = j;
    if (basic) {
      exact_.values().Get(basis_.position(j), entry.value);
    } else {
      entry.value = RestingBound(form_, basis_, j);
    }
  }
  solution_.resize(count);
  return solution_;
}

// A variable without bounds never leaves the basis, nor its position.
Fractions BasisProver::ExactObjectives() const {
  const auto& [numerators, denominator] = exact_.values();
  return {{numerators.begin() + first_objective(), numerators.end()},
          denominator};
}

// Rounding is monotone, so if both ends of an interval round alike, so does all
// between. Twice the radius covers the rounding of the tail's ends.
bool BasisProver::RoundSolution(std::vector<Term>& values, Fractions& low,
                                Fractions& high) {
  const double margin = 2 * values_.Radius(inverse_bound_);
  values.clear();
  bool certain = true;
  vertex_.ForEachChange(start_.origin, [&](int j) {
    if (j >= form_.num_structurals()) return;
    double value = 0;
    if (vertex_[j] == Place::kBasic) {
      const double head = values_.heads()[basis_.position(j)];
      const double tail = values_.tails()[basis_.position(j)];
      value = head + (tail - margin);
      certain &= value == head + (tail + margin);
    } else {
      const bool at_lower = vertex_[j] == Place::kLower;
      value = (at_lower ? start_.precise.lower : start_.precise.upper)[j].head;
    }
    if (value != 0) {
      values.push_back({j, TimesPowerOfTwo(value, form_.exponent(j))});
    }
  });
  if (!certain) return false;
  int shift = 0;
  for (int i = first_objective(); i < form_.num_rows(); ++i) {
    shift = std::max(shift, kObjectiveBits + form_.row_exponent(i) -
                                std::ilogb(1 + values_.largest()));
  }
  for (const auto& [bounds, side] :
       {std::pair(&low, -1), std::pair(&high, 1)}) {
    bounds->numerators.resize(start_.objectives);
    bounds->denominator = Integer(1) << shift;
    for (int i = first_objective(); i < form_.num_rows(); ++i) {
      const auto outward = [&](double value) {
        const int exponent = shift - form_.row_exponent(i);
        return side * std::ceil(side * TimesPowerOfTwo(value, exponent));
      };
      Integer& bound = bounds->numerators[i - first_objective()];
      bound = outward(values_.heads()[i]);
      bound += outward(values_.tails()[i] + side * margin);
    }
  }
  return true;
}

}  // namespace pareto
