#include "pareto/front/restate/restatement.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pareto/front/method_choice.h"
#include "pareto/model/linear_form.h"
#include "pareto/numbers/rounding_errors.h"

namespace pareto {
namespace {

bool HasLongNumbers(const Model& model, const Objective* criterion) {
  for (const std::vector<double>& generator : model.cone.generators) {
    if (std::ranges::any_of(generator, ErrorOf)) return true;
  }
  return !RoundingErrors(model).are_none() ||
         (criterion != nullptr &&
          !RoundingErrors({.objectives = {*criterion}}).are_none());
}

// The largest error of a coefficient, as a share of it.
double LargestError(const std::vector<Term>& terms,
                    const RoundingErrors& errors) {
  double share = 0;
  for (const auto& [j, coefficient] : terms) {
    if (coefficient == 0) continue;
    share =
        std::max(share, errors.OfSuspect(coefficient) / std::abs(coefficient));
  }
  return share;
}

}  // namespace

absl::StatusOr<Restatement> Restatement::Make(const Model& original,
                                              const RestateOptions& options) {
  Restatement result(original, options.numbers);
  const bool reads_numbers =
      !result.is_literal_ && HasLongNumbers(original, options.criterion);
  if (!reads_numbers) {
    for (const Objective& objective : original.objectives) {
      result.AddPlainScale(objective);
    }
    if (options.criterion != nullptr) {
      result.AddPlainScale(result.criterion_.emplace(*options.criterion));
    }
    return result;
  }
  Model& model = result.model_.emplace(original);
  if (options.criterion != nullptr) {
    model.objectives.push_back(*options.criterion);
  }
  result.ReadComputedNumbers();
  result.PlaceConstants();
  result.RestateCone();
  if (options.criterion != nullptr) {
    result.criterion_ = std::move(model.objectives.back());
    model.objectives.pop_back();
  }
  return result;
}

void Restatement::AddPlainScale(const Objective& objective) {
  const Rational constant = DecimalValue(objective.constant);
  scales_.push_back({.constant = constant,
                     .restated_constant = constant,
                     .is_literal = is_literal_});
}

void Restatement::ReadComputedNumbers() {
  const std::vector<Objective> given = model_->objectives;
  const RoundingErrors errors(*model_);
  const Reading reading = ReadNumbers(*model_);
  noise_ = reading.noise;
  rounding_ = {reading.computed_numbers, reading.allowance};
  for (int k = 0; k < given.size(); ++k) {
    AddPlainScale(model_->objectives[k]);
    ObjectiveScale& scale = scales_[k];
    scale.unit = reading.units[k];
    scale.constant += reading.constants[k];
    scale.noise = scale.unit == 1 ? noise_.of_objective(k)
                                  : LargestError(given[k].terms, errors);
  }
}

// A mip gap is a share of a value with its constant, so integer models keep
// theirs. Without one, a vertex is more often a simple fraction.
void Restatement::PlaceConstants() {
  const bool is_continuous = IsContinuous(*model_);
  for (int k = 0; k < scales_.size(); ++k) {
    ObjectiveScale& scale = scales_[k];
    Objective& objective = model_->objectives[k];
    scale.spacing = ValueSpacing(*model_, objective.terms);
    if (scale.is_identity()) continue;
    objective.constant =
        is_continuous ? 0
                      : std::clamp(NearestDouble(scale.constant / scale.unit),
                                   -kHugeValue, kHugeValue);
    scale.restated_constant = DecimalValue(objective.constant);
  }
}

void Restatement::RestateCone() {
  for (std::vector<double>& generator : model_->cone.generators) {
    NoteRequest(generator);
    std::vector<Estimate> entries;
    for (int k = 0; k < generator.size(); ++k) {
      entries.push_back(model_->cone.is_dual ? scales_[k].Weight(generator[k])
                                             : scales_[k].Change(generator[k]));
    }
    generator = Proportional(entries).multiples;
  }
}

std::optional<Rounding> Restatement::rounding() const {
  if (rounding_.numbers == 0) return std::nullopt;
  return rounding_;
}

void Restatement::NoteRequest(const std::vector<double>& numbers) {
  if (is_literal_) return;
  for (const double number : numbers) {
    const double error = std::isfinite(number) ? ErrorOf(number) : 0;
    if (error == 0) continue;
    ++rounding_.numbers;
    rounding_.allowance =
        std::max(rounding_.allowance, error / std::abs(number));
  }
}

}  // namespace pareto
