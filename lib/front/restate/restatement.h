// The model that methods and questions work on, in place of the author's.
//
// It has the numbers that the author meant, rows in place of constructs, and
// sums in place of the totals in its objectives. Variables and rows keep their
// places, and further ones may follow. Each objective may have another unit.

#ifndef PARETO_FRONT_RESTATE_RESTATEMENT_H_
#define PARETO_FRONT_RESTATE_RESTATEMENT_H_

#include <algorithm>
#include <atomic>
#include <optional>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/restate/lowering.h"
#include "pareto/front/restate/objective_scale.h"
#include "pareto/front/solve.h"
#include "pareto/model/model.h"
#include "pareto/model/stop_signal.h"
#include "pareto/numbers/reading.h"

namespace pareto {

// Clearing a solution of dust moves it by up to this multiple of the noise.
inline constexpr int kDustInNoise = 32;

struct RestateOptions {
  NumberReading numbers = NumberReading::kComputed;
  // That of a question, which is restated as an objective is.
  const Objective* criterion = nullptr;
  // Whether solutions that are not efficient may be lost.
  bool may_tighten = false;
  double time_limit_seconds = kInfinity;
  const std::atomic<bool>* cancel = nullptr;
};

class Restatement {
 public:
  // `original` must be valid and outlive the result. It is copied only if there
  // is something to restate. InvalidArgument means that a construct lacks a
  // bound; for any other failure, see EndBeforeStart().
  static absl::StatusOr<Restatement> Make(const Model& original,
                                          const RestateOptions& options);

  const Model& original() const { return *original_; }
  const Model& model() const { return model_ ? *model_ : *original_; }
  bool is_original() const { return !model_; }
  const std::optional<Objective>& criterion() const { return criterion_; }

  // In these two, any criterion follows the objectives.
  const ObjectiveScale& scale(int k) const { return scales_[k]; }
  const Noise& noise() const { return noise_; }

  // Extends values of the author's variables, which may be off by the
  // tolerance, to the helpers.
  void AddHelperValues(std::vector<double>& values, double tolerance) const;

  // For a row that a request implies.
  void AddRow(Constraint row) { Copy().constraints.push_back(std::move(row)); }

  // How long the restating took, and what that leaves of a time limit.
  double seconds() const { return seconds_; }
  double SecondsLeft(double limit) const {
    return limit > 0 ? std::max(limit - seconds_, 0.0) : limit;
  }

  std::optional<Rounding> rounding() const;
  // Counts the computed ones among these numbers of a request in rounding().
  void NoteRequest(const std::vector<double>& numbers);

 private:
  Restatement(const Model& original, NumberReading numbers)
      : original_(&original), is_literal_(numbers == NumberReading::kLiteral) {}

  Model& Copy();
  void AddPlainScale(const Objective& objective);
  void ReadComputedNumbers();
  void SubstituteTotals(bool may_tighten);
  void PlaceConstants();
  void RestateCone();

  const Model* original_;
  bool is_literal_;
  std::optional<Model> model_;
  std::optional<Objective> criterion_;
  std::vector<ObjectiveScale> scales_;
  Helpers helpers_;
  double seconds_ = 0;
  Noise noise_;
  Rounding rounding_;
};

// The summary of a run whose restatement failed or was stopped.
absl::StatusOr<Summary> EndBeforeStart(const absl::Status& failure,
                                       const RestateOptions& options,
                                       FrontSink& sink);

}  // namespace pareto

#endif  // PARETO_FRONT_RESTATE_RESTATEMENT_H_
