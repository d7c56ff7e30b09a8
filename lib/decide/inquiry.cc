#include "pareto/decide/inquiry.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/cord.h"
#include "absl/strings/str_replace.h"
#include "pareto/numbers/dust.h"
#include "pareto/numbers/widening.h"

namespace pareto::decide {
namespace {

// The payload is the unbounded objective, or -1 for infeasibility.
constexpr char kEndingPayload[] = "pareto/ending";

absl::Status EarlyEnding(int objective) {
  absl::Status status = absl::NotFoundError("the question has no answer");
  status.SetPayload(kEndingPayload, absl::Cord(absl::StrCat(objective)));
  return status;
}

absl::StatusOr<Ending> AsEnding(const absl::Status& status) {
  if (status.ok()) return Ending{};
  const auto payload = status.GetPayload(kEndingPayload);
  if (!payload) return status;
  const int objective = std::stoi(static_cast<std::string>(*payload));
  return Ending{objective < 0 ? Outcome::kInfeasible : Outcome::kUnbounded,
                objective};
}

int Sign(const Objective& objective) {
  return objective.sense == Sense::kMaximize ? -1 : 1;
}

bool IsFixed(const Variable& variable) {
  return variable.lower == variable.upper;
}

bool HasNoise(const Model& problem, const Noise& noise) {
  for (int k = 0; k < problem.objectives.size(); ++k) {
    if (noise.of_objective(k) > 0 ||
        (noise.rows > 0 &&
         HasContinuousVariable(problem, problem.objectives[k].terms))) {
      return true;
    }
  }
  return false;
}

}  // namespace

absl::Status Infeasible() { return EarlyEnding(-1); }

absl::Status Unbounded(int objective) { return EarlyEnding(objective); }

bool IsUnbounded(const absl::Status& status) {
  const absl::StatusOr<Ending> ending = AsEnding(status);
  return ending.ok() && ending->outcome == Outcome::kUnbounded;
}

absl::Status AsStatus(const Ending& ending) {
  if (ending.outcome == Outcome::kComplete) return absl::OkStatus();
  return ending.outcome == Outcome::kInfeasible
             ? Infeasible()
             : Unbounded(ending.unbounded_objective);
}

Inquiry::Inquiry(const Restatement& restatement, const AskOptions& options,
                 const SolverWrapper& wrap, AnswerSink& sink)
    : restatement_(restatement),
      model_(restatement.model()),
      problem_(noise().rows > 0 ? ToProblem(Widened(model_))
                                : ToProblem(model_)),
      has_noise_(HasNoise(problem_, noise())),
      options_{.method = options.method,
               .time_limit_seconds =
                   restatement.SecondsLeft(options.time_limit_seconds),
               .cancel = options.cancel,
               .mip_gap = options.mip_gap,
               .candidates = options.candidates},
      wrap_(wrap),
      sink_(sink),
      restated_sink_(restatement, *this),
      stream_(model_, options_, Coverage::kAllPoints, restated_sink_, noise()) {
  for (const Objective& objective : model_.objectives) {
    offsets_.push_back(FixedSum(objective.terms));
  }
}

Rational Inquiry::ToMinimized(int objective, double value) const {
  return Sign(model_.objectives[objective]) *
         (restatement_.scale(objective).SumAt(value).Meant() -
          offsets_[objective]);
}

std::vector<double> Inquiry::ToReported(
    const std::vector<Rational>& point) const {
  std::vector<double> values(num_objectives());
  for (int k = 0; k < values.size(); ++k) {
    values[k] = restatement_.scale(k).ReportedAt(
        Sign(model_.objectives[k]) * point[k] + offsets_[k]);
  }
  return values;
}

Multiples Inquiry::ToWeights(const std::vector<double>& weights) const {
  std::vector<Estimate> restated;
  restated.reserve(weights.size());
  for (int k = 0; k < weights.size(); ++k) {
    restated.push_back(restatement_.scale(k).Weight(weights[k]));
  }
  return Proportional(restated);
}

double Inquiry::CriterionOffset() const {
  const std::optional<Objective>& criterion = restatement_.criterion();
  if (!criterion) return 0;
  return Sign(*criterion) *
         (criterion->constant + FixedSum(criterion->terms).get_d());
}

Rational Inquiry::FixedSum(const std::vector<Term>& terms) const {
  Rational sum = 0;
  for (const auto& [j, coefficient] : terms) {
    const Variable& variable = problem_.variables[j];
    if (IsFixed(variable))
      sum += DecimalValue(coefficient) * DecimalValue(variable.lower);
  }
  return sum;
}

std::vector<Term> Inquiry::Criterion() const {
  return CriterionTerms(problem_,
                        restatement_.criterion().value_or(Objective()));
}

std::unique_ptr<Engines> Inquiry::MakeEngines(const Model& problem,
                                              double mip_gap) {
  const Engine engine =
      options_.method == "exact" ? Engine::kExact : Engine::kAuto;
  return std::make_unique<Engines>(
      problem, engine, stream_, wrap_,
      SingleSolves{mip_gap, /*streams_candidates=*/true});
}

absl::Status Inquiry::Send(ExactVector solution) {
  std::erase_if(solution, [&](const ExactEntry& entry) {
    return entry.index >= model_.variables.size();
  });
  if (const std::optional<Objective>& criterion = restatement_.criterion()) {
    value_ =
        restatement_.scale(num_objectives())
            .ReportedAt(Evaluate(
                criterion->terms,
                noise().rows > 0 ? WithoutDust(model_, noise().rows, solution)
                                 : solution));
  }
  return stream_.AddPoint(solution);
}

template <typename Call>
absl::Status Inquiry::Deliver(Call call) {
  const std::lock_guard lock(mutex_);
  refused_ = refused_ || !call();
  return refused_ ? absl::CancelledError() : absl::OkStatus();
}

absl::Status Inquiry::Send(const Verdict& verdict) {
  if (stop()()) return absl::CancelledError();
  return Deliver([&] { return sink_.OnVerdict(verdict); });
}

absl::Status Inquiry::Send(const Sketch& sketch) {
  if (stop()()) return absl::CancelledError();
  return Deliver([&] { return sink_.OnSketch(sketch); });
}

bool Inquiry::OnStart(Coverage coverage) { return sink_.OnStart(coverage); }

bool Inquiry::OnPoint(const Point& point) {
  Point valued = point;
  valued.value = value_;
  return Deliver([&] { return sink_.OnPoint(valued); }).ok();
}

bool Inquiry::OnCandidate(const Point& candidate) {
  return Deliver([&] { return sink_.OnCandidate(candidate); }).ok();
}

bool Inquiry::OnProgress(const Progress& progress) {
  return Deliver([&] { return sink_.OnProgress(progress); }).ok();
}

bool Inquiry::OnNotes(const Summary& notes) {
  return Deliver([&] { return sink_.OnNotes(notes); }).ok();
}

Summary Inquiry::Finish(const absl::Status& status) {
  const absl::StatusOr<Ending> ending = AsEnding(status);
  if (ending.ok() && ending->unbounded_objective >= num_objectives()) {
    Summary summary = restated_sink_.Reported(stream_.Finish(Ending{}));
    summary.outcome = Outcome::kUnbounded;
    summary.detail =
        "the criterion improves without limit among efficient solutions";
    return summary;
  }
  Summary summary = restated_sink_.Reported(stream_.Finish(ending));
  if (refused_ && summary.outcome == Outcome::kFailed) {
    summary.outcome = Outcome::kCancelled;
  }
  return summary;
}

Model ToProblem(const Model& model) {
  Model problem = ToMinimization(model);
  for (Objective& objective : problem.objectives) {
    std::erase_if(objective.terms, [&](const Term& term) {
      return IsFixed(problem.variables[term.variable]);
    });
  }
  return problem;
}

std::vector<Term> CriterionTerms(const Model& model,
                                 const Objective& criterion) {
  return ToProblem({.variables = model.variables, .objectives = {criterion}})
      .objectives[0]
      .terms;
}

Rational Evaluate(const std::vector<Term>& terms, const ExactVector& solution) {
  absl::flat_hash_map<int, const Rational*> values;
  for (const auto& [j, value] : solution) values[j] = &value;
  Rational sum = 0;
  for (const auto& [j, coefficient] : terms) {
    const auto value = values.find(j);
    if (value != values.end())
      sum += DecimalValue(coefficient) * *value->second;
  }
  return sum;
}

absl::Status ValidateCriterion(const Objective& criterion, const Model& model) {
  const absl::Status status =
      ValidateModel({.variables = model.variables, .objectives = {criterion}});
  if (status.ok()) return absl::OkStatus();
  return Invalid(
      absl::StrReplaceAll(status.message(), {{"objectives[0]", "criterion"}}));
}

absl::Status ValidateList(absl::string_view field,
                          const std::vector<double>& list, ListOf kind,
                          const Model& model) {
  if (list.empty()) return absl::OkStatus();
  const bool may_share = kind == ListOf::kMargins;
  if (list.size() != model.objectives.size() &&
      !(may_share && list.size() == 1)) {
    return Invalid(field, " has ", list.size(), " entries, but the model has ",
                   model.objectives.size(), " objectives; give one for each",
                   may_share ? ", or one for all" : "");
  }
  for (int k = 0; k < list.size(); ++k) {
    if (!(std::abs(list[k]) < kHugeValue)) {
      return Invalid(field, "[", k, "] is ", list[k],
                     "; its magnitude must be below 1e20");
    }
    if (kind != ListOf::kValues && list[k] < 0) {
      return Invalid(field, "[", k, "] is ", list[k],
                     "; it must be 0 or more, whatever the objective's sense");
    }
  }
  if (kind == ListOf::kWeights && std::ranges::max(list) == 0) {
    return Invalid(field, " are all 0; at least one must be positive");
  }
  return absl::OkStatus();
}

double MarginOf(const std::vector<double>& margins, int objective,
                double if_empty) {
  if (margins.empty()) return if_empty;
  return margins[margins.size() == 1 ? 0 : objective];
}

}  // namespace pareto::decide
