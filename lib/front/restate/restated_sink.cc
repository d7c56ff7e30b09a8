#include "pareto/front/restate/restated_sink.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "pareto/front/restate/restated_options.h"

namespace pareto {

bool RestatedSink::OnStart(Coverage coverage) {
  if (!sink_.OnStart(coverage)) return false;
  return !restatement_.rounding() || OnNotes({.coverage = coverage});
}

bool RestatedSink::OnPoint(const Point& point) {
  if (restatement_.is_original()) return sink_.OnPoint(point);
  return sink_.OnPoint(Reported(point));
}

bool RestatedSink::OnCandidate(const Point& candidate) {
  if (restatement_.is_original()) return sink_.OnCandidate(candidate);
  return sink_.OnCandidate(Reported(candidate));
}

bool RestatedSink::OnDirection(const Direction& direction) {
  Direction reported = direction;
  DropHelpers(reported.variables);
  if (!HasOtherScales()) return sink_.OnDirection(reported);
  std::vector<Rational> changes;
  Rational largest = 0;
  for (int k = 0; k < direction.objectives.size(); ++k) {
    changes.emplace_back(restatement_.scale(k).unit *
                         LikeliestValue(direction.objectives[k]));
    largest = std::max<Rational>(largest, abs(changes[k]));
  }
  for (int k = 0; k < changes.size(); ++k) {
    reported.objectives[k] = NearestDouble(changes[k] / largest);
  }
  for (auto& [j, value] : reported.variables) {
    value = NearestDouble(LikeliestValue(value) / largest);
  }
  return sink_.OnDirection(reported);
}

bool RestatedSink::OnFacet(const Facet& facet) {
  if (!HasOtherScales()) return sink_.OnFacet(facet);
  std::vector<Rational> weights;
  Rational bound = LikeliestValue(facet.bound);
  Rational total = 0;
  for (int k = 0; k < facet.weights.size(); ++k) {
    const ObjectiveScale& scale = restatement_.scale(k);
    weights.emplace_back(LikeliestValue(facet.weights[k]) / scale.unit);
    bound +=
        weights[k] * (scale.constant - scale.unit * scale.restated_constant);
    total += abs(weights[k]);
  }
  Facet reported{.bound = NearestDouble(bound / total)};
  for (const Rational& weight : weights) {
    reported.weights.push_back(NearestDouble(weight / total));
  }
  return sink_.OnFacet(reported);
}

bool RestatedSink::OnCheckpoint(const std::string& token) {
  return sink_.OnCheckpoint(
      restatement_.rounding() ? absl::StrCat(kComputedMark, token) : token);
}

bool RestatedSink::OnNotes(const Summary& notes) {
  return sink_.OnNotes(Reported(notes));
}

bool RestatedSink::OnProgress(const Progress& progress) {
  Progress reported = progress;
  reported.elapsed_seconds += restatement_.seconds();
  Report(reported.gap);
  Report(reported.candidate_gap);
  return sink_.OnProgress(reported);
}

Summary RestatedSink::Reported(Summary summary) const {
  summary.rounding = restatement_.rounding();
  summary.elapsed_seconds += restatement_.seconds();
  Report(summary.gap);
  Report(summary.candidate_gap);
  for (int k = 0; k < summary.steps.size(); ++k) {
    const ObjectiveScale& scale = restatement_.scale(k);
    const double given = steps_.empty() ? 0 : steps_[k % steps_.size()];
    double& step = summary.steps[k];
    step = step == scale.RestatedMargin(given) ? given
                                               : scale.ReportedChange(step);
  }
  return summary;
}

Point RestatedSink::Reported(Point point) const {
  for (int k = 0; k < point.objectives.size(); ++k) {
    point.objectives[k] = restatement_.scale(k).Reported(point.objectives[k]);
  }
  DropHelpers(point.variables);
  return point;
}

void RestatedSink::Report(std::optional<Gap>& gap) const {
  if (!gap) return;
  for (int k = 0; k < gap->objectives.size(); ++k) {
    double& change = gap->objectives[k];
    change = restatement_.scale(k).ReportedChange(change);
  }
}

void RestatedSink::DropHelpers(std::vector<VariableValue>& values) const {
  std::erase_if(values, [&](const VariableValue& entry) {
    return entry.variable >= restatement_.original().variables.size();
  });
}

bool RestatedSink::HasOtherScales() const {
  for (int k = 0; k < restatement_.model().objectives.size(); ++k) {
    if (!restatement_.scale(k).is_identity()) return true;
  }
  return false;
}

}  // namespace pareto
