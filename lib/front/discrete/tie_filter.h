// Ties between values of objectives whose coefficients carry rounding errors.
//
// Searches compare values exactly, so they also find points that lead in one
// objective only by such errors. Those are dropped here: a point that another
// matches within the errors and clearly beats in some objective, and one that
// only repeats an earlier point.

#ifndef PARETO_FRONT_DISCRETE_TIE_FILTER_H_
#define PARETO_FRONT_DISCRETE_TIE_FILTER_H_

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/exact_evaluator.h"

namespace pareto {

class TieFilter {
 public:
  // Filters the stream until it is destroyed. The objectives must be on integer
  // variables. With `keeps_repeats`, every solution of a tie is streamed.
  TieFilter(Model problem, bool keeps_repeats, FrontStream& stream);
  ~TieFilter();

  // For each objective, the most by which two values differ that are a tie.
  const std::vector<Rational>& widths() const { return widths_; }

  // For a search that itself proves no point clearly beaten.
  void TrustSearch(bool trusts) { trusts_search_ = trusts; }

 private:
  absl::StatusOr<bool> Keeps(const ExactVector& solution);
  absl::StatusOr<bool> IsClearlyBeaten(const std::vector<Rational>& point);
  bool IsRepeat(const std::vector<Rational>& point) const;

  Model problem_;
  const bool keeps_repeats_;
  FrontStream& stream_;
  const ExactEvaluator evaluator_;
  std::vector<Rational> widths_;
  std::vector<Rational> spacings_;
  std::atomic<bool> trusts_search_ = false;

  std::mutex mutex_;  // Guards the rest.
  Model presolved_;
  std::optional<Engines> engines_;
  std::unique_ptr<BoxSolver> solver_;
  std::multimap<Rational, std::vector<Rational>> kept_;  // By first objective.
};

}  // namespace pareto

#endif  // PARETO_FRONT_DISCRETE_TIE_FILTER_H_
