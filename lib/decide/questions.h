// What each question's file provides to Ask(). Validate() may assume a valid
// model and criterion, and Answer() a valid question. A question's numbers are
// in the author's units.

#ifndef PARETO_DECIDE_QUESTIONS_H_
#define PARETO_DECIDE_QUESTIONS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "pareto/decide/decide.h"
#include "pareto/decide/inquiry.h"

namespace pareto::decide {

absl::Status Validate(const CheckQuestion& question,
                      const Restatement& restatement);
absl::Status Validate(const RankQuestion& question,
                      const Restatement& restatement);
absl::Status Validate(const OptimizeQuestion& question,
                      const Restatement& restatement);
absl::Status Validate(const PickQuestion& question,
                      const Restatement& restatement);
absl::Status Validate(const SketchQuestion& question,
                      const Restatement& restatement);

absl::Status Answer(const CheckQuestion& question, Inquiry& inquiry);
absl::Status Answer(const RankQuestion& question, Inquiry& inquiry);
absl::Status Answer(const OptimizeQuestion& question, Inquiry& inquiry);
absl::Status Answer(const PickQuestion& question, Inquiry& inquiry);
absl::Status Answer(const SketchQuestion& question, Inquiry& inquiry);

// Fails, with the reason, unless a best efficient solution is sure to exist
// whenever the values are bounded.
absl::Status CheckEfficientSetIsClosed(const Model& model);

// An efficient solution with the least sum of these terms, for such a model.
absl::StatusOr<ExactVector> MinimizeOverEfficientSet(
    const std::vector<Term>& criterion, Inquiry& inquiry);

// Ask(), with solvers that a test can make fail.
absl::StatusOr<Summary> AskWith(const SolverWrapper& wrap, const Model& model,
                                const Question& question,
                                const AskOptions& options, AnswerSink& sink);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_QUESTIONS_H_
