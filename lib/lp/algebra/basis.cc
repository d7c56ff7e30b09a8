#include "pareto/lp/algebra/basis.h"

#include <algorithm>
#include <cmath>

namespace pareto {

void Basis::Extend() {
  const int known = now_.places.size();
  const int size = form_.num_variables();
  if (known == size) return;
  now_.places.resize(size);
  moves_.resize(PaddedSize(size));
  held_moves_.resize(moves_.size());
  displaced_slots_.resize(size);
  resting_.resize(size);
  for (int j = known; j < size; ++j) {
    const bool logical = j >= form_.num_structurals();
    Put(j, logical ? Place::kBasic : Place::kZero);
    now_.positions.push_back(logical ? now_.basics.size() : -1);
    if (logical) now_.basics.push_back(j);
  }
  last_factorized_ = now_;
  DiscardFactors();
}

void Basis::Reseat(int variable) {
  if (variable < now_.places.size()) Put(variable, place(variable));
}

// Takes the bound nearest zero if `place` does not exist.
void Basis::Put(int variable, Place place) {
  const double lower = form_.scaled_lower(variable);
  const double upper = form_.scaled_upper(variable);
  if (place == Place::kZero || (place == Place::kLower && std::isinf(lower)) ||
      (place == Place::kUpper && std::isinf(upper))) {
    place = std::abs(lower) <= std::abs(upper) ? Place::kLower : Place::kUpper;
    if (std::isinf(lower) && std::isinf(upper)) place = Place::kZero;
  }
  now_.places[variable] = place;
  uint8_t moves = place == Place::kZero ? kRise | kFall : 0;
  double value = 0;
  if (place == Place::kLower) {
    moves = kRise;
    value = lower;
  } else if (place == Place::kUpper) {
    moves = kFall;
    value = upper;
  }
  Rest(variable, value);
  const bool still = form_.is_fixed(variable) || held_moves_[variable] != 0;
  moves_[variable] = still ? 0 : moves;
  ++version_;
}

void Basis::Rest(int variable, double value) {
  if (resting_[variable] == 0 && value != 0) {
    displaced_slots_[variable] = displaced_.size();
    displaced_.push_back(variable);
  } else if (resting_[variable] != 0 && value == 0) {
    const int slot = displaced_slots_[variable];
    displaced_slots_[displaced_[slot] = displaced_.back()] = slot;
    displaced_.pop_back();
  }
  resting_[variable] = value;
}

void Basis::Flip(int variable) {
  Put(variable,
      place(variable) == Place::kLower ? Place::kUpper : Place::kLower);
}

void Basis::Exchange(int position, int entering, Place place) {
  Put(now_.basics[position], place);
  Put(entering, Place::kBasic);
  now_.positions[now_.basics[position]] = -1;
  now_.positions[entering] = position;
  now_.basics[position] = entering;
  DiscardFactors();
}

void Basis::Exchange(int position, int entering, Place place,
                     const std::vector<double>& solved,
                     std::span<const int> nonzeros) {
  Exchange(position, entering, place);
  factors_.Replace(position, solved, nonzeros);
  factors_state_ = FactorsState::kCurrent;
}

void Basis::Hold(const std::vector<int>& movable) {
  for (int j = 0; j < moves_.size(); ++j) held_moves_[j] |= moves_[j];
  std::ranges::fill(moves_, 0);
  for (const int j : movable) std::swap(moves_[j], held_moves_[j]);
  when_held_ = now_;
  last_factorized_ = now_;
}

void Basis::Release() {
  if (!when_held_) return;
  for (int j = 0; j < moves_.size(); ++j) moves_[j] |= held_moves_[j];
  std::ranges::fill(held_moves_, 0);
  when_held_.reset();
}

SparseLu<double>* Basis::Factors() {
  if (factors_state_ == FactorsState::kStale) {
    matrix_.Clear();
    for (const int j : now_.basics) matrix_.AddLine(form_.scaled_columns()[j]);
    const bool regular = factors_.Factorize(matrix_);
    factors_state_ = regular ? FactorsState::kCurrent : FactorsState::kSingular;
    if (regular) last_factorized_ = now_;
  }
  return factors_state_ == FactorsState::kCurrent ? &factors_ : nullptr;
}

void Basis::Restore(const Snapshot& snapshot) {
  now_.basics = snapshot.basics;
  now_.positions = snapshot.positions;
  for (int j = 0; j < snapshot.places.size(); ++j) Put(j, snapshot.places[j]);
  DiscardFactors();
}

void Basis::Backtrack() { Restore(last_factorized_); }

void Basis::Restart() {
  if (when_held_) {
    Restore(*when_held_);
  } else {
    now_ = {};
    Extend();
  }
}

}  // namespace pareto
