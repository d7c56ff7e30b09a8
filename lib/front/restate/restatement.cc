#include "pareto/front/restate/restatement.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <utility>

#include "pareto/front/method_choice.h"
#include "pareto/front/restate/indicator_rows.h"
#include "pareto/front/restate/totals.h"
#include "pareto/model/linear_form.h"
#include "pareto/model/status_macros.h"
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
  const auto elapsed = [start = std::chrono::steady_clock::now()] {
    const auto time = std::chrono::steady_clock::now() - start;
    return std::chrono::duration<double>(time).count();
  };
  const StopSignal stop = [&] {
    return (options.cancel != nullptr && *options.cancel) ||
           elapsed() >= options.time_limit_seconds;
  };
  Restatement result(original, options.numbers);
  for (const Objective& objective : original.objectives) {
    result.AddPlainScale(objective);
  }
  if (options.criterion != nullptr) {
    result.AddPlainScale(result.criterion_.emplace(*options.criterion));
  }
  const bool has_constructs = !original.constructs.empty();
  if (has_constructs) result.helpers_ = LowerToIndicators(result.Copy());
  if (!result.is_literal_ &&
      HasLongNumbers(result.model(), options.criterion)) {
    result.ReadComputedNumbers();
  }
  if (has_constructs) {
    PARETO_RETURN_IF_ERROR(ReplaceIndicators(result.noise_.rows > 0, stop,
                                             result.Copy(), result.helpers_));
  }
  result.SubstituteTotals(options.may_tighten);
  if (result.is_original()) return result;
  result.PlaceConstants();
  result.RestateCone();
  if (result.criterion_) {
    result.criterion_ = std::move(result.Copy().objectives.back());
    result.Copy().objectives.pop_back();
  }
  result.seconds_ = elapsed();
  return result;
}

// While the copy is being restated, its last objective is any criterion.
Model& Restatement::Copy() {
  if (model_) return *model_;
  Model& model = model_.emplace(*original_);
  if (criterion_) model.objectives.push_back(*criterion_);
  return model;
}

void Restatement::AddPlainScale(const Objective& objective) {
  const Rational constant = DecimalValue(objective.constant);
  scales_.push_back({.constant = constant,
                     .restated_constant = constant,
                     .is_literal = is_literal_});
}

void Restatement::ReadComputedNumbers() {
  Model& model = Copy();
  const std::vector<Objective> given = model.objectives;
  const RoundingErrors errors(model);
  const Reading reading = ReadNumbers(model);
  scales_.clear();
  noise_ = reading.noise;
  rounding_ = {reading.computed_numbers, reading.allowance};
  for (int k = 0; k < given.size(); ++k) {
    AddPlainScale(model.objectives[k]);
    ObjectiveScale& scale = scales_[k];
    scale.unit = reading.units[k];
    scale.constant += reading.constants[k];
    scale.noise = scale.unit == 1 ? noise_.of_objective(k)
                                  : LargestError(given[k].terms, errors);
  }
}

void Restatement::SubstituteTotals(bool may_tighten) {
  std::vector<const Objective*> objectives;
  for (const Objective& objective : model().objectives) {
    objectives.push_back(&objective);
  }
  if (criterion_ && is_original()) objectives.push_back(&*criterion_);
  Totals totals = FindTotals(model(), objectives, helpers_, noise_,
                             {.may_tighten = may_tighten,
                              .is_literal = is_literal_,
                              .has_criterion = criterion_.has_value()});
  if (totals.sums.empty()) return;
  Model& model = Copy();
  AddRowsOfTotals(totals, model, helpers_);
  noise_.objectives.resize(scales_.size());
  for (Totals::Sum& sum : totals.sums) {
    const int k = sum.objective;
    ObjectiveScale& scale = scales_[k];
    model.objectives[k].terms = std::move(sum.terms);
    scale.constant += scale.unit * sum.constant;
    scale.unit *= sum.unit;
    scale.noise += sum.noise;
    noise_.objectives[k] = sum.is_simple ? 0 : sum.noise;
  }
  if (std::ranges::max(noise_.objectives) == 0) noise_.objectives.clear();
}

// A mip gap is a share of a value with its constant, so integer models keep
// theirs. Without one, a vertex is more often a simple fraction.
void Restatement::PlaceConstants() {
  Model& model = Copy();
  const bool is_continuous = IsContinuous(model);
  for (int k = 0; k < scales_.size(); ++k) {
    ObjectiveScale& scale = scales_[k];
    Objective& objective = model.objectives[k];
    scale.spacing = ValueSpacing(model, objective.terms);
    if (scale.is_identity()) continue;
    objective.constant =
        is_continuous ? 0
                      : std::clamp(NearestDouble(scale.constant / scale.unit),
                                   -kHugeValue, kHugeValue);
    scale.restated_constant = DecimalValue(objective.constant);
  }
}

void Restatement::RestateCone() {
  OrderingCone& cone = Copy().cone;
  for (std::vector<double>& generator : cone.generators) {
    NoteRequest(generator);
    std::vector<Estimate> entries;
    entries.reserve(generator.size());
    for (int k = 0; k < generator.size(); ++k) {
      entries.push_back(cone.is_dual ? scales_[k].Weight(generator[k])
                                     : scales_[k].Change(generator[k]));
    }
    generator = Proportional(entries).multiples;
  }
}

void Restatement::AddHelperValues(std::vector<double>& values,
                                  double tolerance) const {
  values.resize(model().variables.size());
  for (const Completion& complete : helpers_.completions) {
    complete(values, tolerance);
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

absl::StatusOr<Summary> EndBeforeStart(const absl::Status& failure,
                                       const RestateOptions& options,
                                       FrontSink& sink) {
  if (absl::IsInvalidArgument(failure)) return failure;
  if (!(options.time_limit_seconds >= 0)) {
    return absl::InvalidArgumentError("time_limit_seconds must be 0 or more");
  }
  sink.OnStart(Coverage::kAllPoints);
  if (!absl::IsCancelled(failure)) {
    return Summary{.detail = std::string(failure.message())};
  }
  if (options.cancel != nullptr && *options.cancel) {
    return Summary{.outcome = Outcome::kCancelled};
  }
  return Summary{.outcome = Outcome::kTimeLimit,
                 .elapsed_seconds = options.time_limit_seconds};
}

}  // namespace pareto
