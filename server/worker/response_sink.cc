#include "pareto/server/worker/response_sink.h"

#include <algorithm>

#include "pareto/common/text.h"
#include "pareto/server/worker_channel.h"

namespace pareto::server {
namespace {

v1::Coverage ToProto(Coverage coverage) {
  switch (coverage) {
    case Coverage::kAllPoints:
      return v1::COVERAGE_ALL_POINTS;
    case Coverage::kVertices:
      return v1::COVERAGE_VERTICES;
    case Coverage::kWithinSteps:
      return v1::COVERAGE_WITHIN_STEPS;
  }
  return v1::COVERAGE_UNSPECIFIED;
}

v1::Outcome ToProto(Outcome outcome) {
  switch (outcome) {
    case Outcome::kComplete:
      return v1::OUTCOME_COMPLETE;
    case Outcome::kInfeasible:
      return v1::OUTCOME_INFEASIBLE;
    case Outcome::kUnbounded:
      return v1::OUTCOME_UNBOUNDED;
    case Outcome::kTimeLimit:
      return v1::OUTCOME_TIME_LIMIT;
    case Outcome::kCancelled:
      return v1::OUTCOME_CANCELLED;
    case Outcome::kFailed:
      break;
  }
  return v1::OUTCOME_FAILED;
}

// For a Point or a Direction.
template <typename Record, typename Proto>
void CopyValues(const Record& record, Proto& proto) {
  proto.mutable_objectives()->Add(record.objectives.begin(),
                                  record.objectives.end());
  v1::SparseVector& variables = *proto.mutable_variables();
  variables.mutable_indices()->Reserve(record.variables.size());
  variables.mutable_values()->Reserve(record.variables.size());
  for (const auto& [variable, value] : record.variables) {
    variables.add_indices(variable);
    variables.add_values(value);
  }
}

void CopyNotes(const Summary& summary, v1::Summary& proto) {
  proto.mutable_steps()->Add(summary.steps.begin(), summary.steps.end());
  proto.set_blended(summary.blended);
  proto.set_proof(summary.proof == Proof::kExact ? v1::PROOF_EXACT
                                                 : v1::PROOF_TOLERANCE);
  proto.set_method(summary.method);
  for (const std::string& warning : summary.warnings) {
    proto.add_warnings(ValidUtf8(warning));
  }
}

}  // namespace

void ResponseSink::SetShard(int index, int count) {
  shard_.set_index(index);
  shard_.set_count(count);
}

bool ResponseSink::OnStart(Coverage coverage) {
  const Model& model = parsed_.model;
  v1::SolveResponse response;
  v1::Header& header = *response.mutable_header();
  header.set_model_name(model.name);
  header.set_model_fingerprint(ModelFingerprint(model));
  if (shard_.count() > 1) *header.mutable_shard() = shard_;
  for (int k = 0; k < model.objectives.size(); ++k) {
    v1::ObjectiveLabel& label = *header.add_objectives();
    label.set_name(ObjectiveName(model, k));
    label.set_sense(model.objectives[k].sense == Sense::kMaximize
                        ? v1::SENSE_MAXIMIZE
                        : v1::SENSE_MINIMIZE);
  }
  for (int j = 0; j < model.variables.size(); ++j) {
    header.add_variable_names(VariableName(model, j));
  }
  header.set_integer_variable_count(
      std::ranges::count(model.variables, true, &Variable::is_integer));
  header.set_constraint_count(model.constraints.size());
  header.set_coverage(ToProto(coverage));
  for (const std::string& warning : parsed_.warnings) {
    header.add_warnings(ValidUtf8(warning));
  }
  return Send(response);
}

bool ResponseSink::OnPoint(const Point& point) {
  v1::SolveResponse response;
  CopyValues(point, *response.mutable_point());
  return Send(response);
}

bool ResponseSink::OnDirection(const Direction& direction) {
  v1::SolveResponse response;
  CopyValues(direction, *response.mutable_direction());
  return Send(response);
}

bool ResponseSink::OnFacet(const Facet& facet) {
  v1::SolveResponse response;
  v1::Facet& proto = *response.mutable_facet();
  proto.mutable_weights()->Add(facet.weights.begin(), facet.weights.end());
  proto.set_bound(facet.bound);
  return Send(response);
}

bool ResponseSink::OnProgress(const Progress& progress) {
  v1::SolveResponse response;
  v1::Progress& proto = *response.mutable_progress();
  proto.set_point_count(progress.points);
  proto.set_closed_region_count(progress.closed_regions);
  proto.set_open_region_count(progress.open_regions);
  proto.set_elapsed_seconds(reading_seconds_ + progress.elapsed_seconds);
  return Send(response);
}

bool ResponseSink::OnCheckpoint(const std::string& token) {
  v1::SolveResponse response;
  response.mutable_checkpoint()->set_token(token);
  return Send(response);
}

bool ResponseSink::OnNotes(const Summary& notes) {
  v1::SolveResponse response;
  CopyNotes(notes, *response.mutable_notes());
  return Send(response);
}

void ResponseSink::Finish(const Summary& summary) {
  v1::SolveResponse response;
  v1::Summary& proto = *response.mutable_summary();
  proto.set_outcome(ToProto(summary.outcome));
  proto.set_detail(ValidUtf8(summary.detail));
  proto.set_coverage(ToProto(summary.coverage));
  if (summary.unbounded_objective) {
    proto.set_unbounded_objective(*summary.unbounded_objective);
  }
  CopyNotes(summary, proto);
  proto.set_point_count(summary.points);
  proto.set_direction_count(summary.directions);
  proto.set_facet_count(summary.facets);
  proto.set_elapsed_seconds(reading_seconds_ + summary.elapsed_seconds);
  Send(response);
}

bool ResponseSink::Send(const v1::SolveResponse& response) {
  return response.SerializeToString(&bytes_) &&
         WriteFrame(socket_, {FrameKind::kResponse, bytes_});
}

}  // namespace pareto::server
