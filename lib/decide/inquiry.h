// What the questions share: the model as they see it, the way to the caller's
// sink, and checks of their arguments.

#ifndef PARETO_DECIDE_INQUIRY_H_
#define PARETO_DECIDE_INQUIRY_H_

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "pareto/decide/decide.h"
#include "pareto/front/engines.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/restate/restated_sink.h"
#include "pareto/front/restate/restatement.h"
#include "pareto/model/invalid.h"
#include "pareto/model/rational.h"

namespace pareto::decide {

// Infeasibility and unboundedness can turn up in any subproblem and end the
// question, so they travel as statuses until Finish() makes them outcomes. An
// `objective` past the model's last is the criterion.
absl::Status Infeasible();
absl::Status Unbounded(int objective);
bool IsUnbounded(const absl::Status& status);
// Ok if the ending is complete.
absl::Status AsStatus(const Ending& ending);

// One run of a question. The arguments must outlive it.
class Inquiry : private FrontSink {
 public:
  Inquiry(const Restatement& restatement, const AskOptions& options,
          const SolverWrapper& wrap, AnswerSink& sink);

  const Restatement& restatement() const { return restatement_; }
  // As restated.
  const Model& model() const { return model_; }
  // See ToProblem(). Points of it are what the questions work with.
  const Model& problem() const { return problem_; }
  int num_objectives() const { return model_.objectives.size(); }

  // Between the values of an objective for its author and in the problem.
  Rational ToMinimized(int objective, double value) const;
  std::vector<double> ToReported(const std::vector<Rational>& point) const;

  // Weights on the problem's objectives. Their sum, times the unit, changes as
  // does that of the author's objectives with these weights.
  Multiples ToWeights(const std::vector<double>& weights) const;
  // The terms that rank solutions as the criterion does, when minimised.
  std::vector<Term> Criterion() const;
  // What their sum lacks of the criterion's value, in the problem's terms.
  double CriterionOffset() const;

  const Noise& noise() const { return restatement_.noise(); }
  // Whether values of the objectives can differ by noise alone.
  bool has_noise() const { return has_noise_; }

  FrontStream& stream() { return stream_; }
  const StopSignal& stop() const { return stream_.stop(); }
  // `problem` must outlive the solver.
  std::unique_ptr<Engines> MakeEngines(const Model& problem, double mip_gap);
  double mip_gap() const { return options_.mip_gap; }
  // Whether another solver may have stopped short of a best solution.
  bool has_used_gap() {
    return mip_gap() > 0 && stream_.proof() != Proof::kExact;
  }

  // These return Cancelled once the work should stop. Variables that a
  // subproblem has added to the solution are left out.
  absl::Status Send(ExactVector solution);
  absl::Status Send(const Verdict& verdict);
  absl::Status Send(const Sketch& sketch);

  Summary Finish(const absl::Status& status);

 private:
  bool OnStart(Coverage coverage) override;
  bool OnPoint(const Point& point) override;
  bool OnCandidate(const Point& candidate) override;
  bool OnProgress(const Progress& progress) override;
  bool OnNotes(const Summary& notes) override;
  Rational FixedSum(const std::vector<Term>& terms) const;
  template <typename Call>
  absl::Status Deliver(Call call);

  const Restatement& restatement_;
  const Model& model_;
  const Model problem_;
  const bool has_noise_;
  const SolveOptions options_;
  const SolverWrapper& wrap_;
  std::vector<Rational> offsets_;  // What the problem's objectives leave out.
  std::optional<double> value_;    // Of the point that is being sent.

  std::mutex mutex_;  // Guards the next two.
  AnswerSink& sink_;
  bool refused_ = false;

  RestatedSink restated_sink_;
  FrontStream stream_;  // Last, as it calls the sink from its constructor on.
};

// ToMinimization(), without the objectives' terms in fixed variables: those
// shift the front, and do not make an objective continuous.
Model ToProblem(const Model& model);

// The terms that rank solutions as the criterion does, when minimised.
std::vector<Term> CriterionTerms(const Model& model,
                                 const Objective& criterion);

Rational Evaluate(const std::vector<Term>& terms, const ExactVector& solution);

absl::Status ValidateCriterion(const Objective& criterion, const Model& model);

enum class ListOf {
  kValues,   // One for each objective.
  kWeights,  // The same, but none negative and some positive.
  kMargins,  // None negative; one for each objective, or one for all.
};

// An empty list is always valid.
absl::Status ValidateList(absl::string_view field,
                          const std::vector<double>& list, ListOf kind,
                          const Model& model);

// An objective's entry in a valid list of margins.
double MarginOf(const std::vector<double>& margins, int objective,
                double if_empty);

}  // namespace pareto::decide

#endif  // PARETO_DECIDE_INQUIRY_H_
