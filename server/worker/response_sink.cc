#include "pareto/server/worker/response_sink.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "pareto/common/text.h"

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

v1::Efficiency ToProto(Efficiency efficiency) {
  switch (efficiency) {
    case Efficiency::kEfficient:
      return v1::EFFICIENCY_EFFICIENT;
    case Efficiency::kWeaklyEfficient:
      return v1::EFFICIENCY_WEAKLY_EFFICIENT;
    case Efficiency::kEpsilonEfficient:
      return v1::EFFICIENCY_EPSILON_EFFICIENT;
    case Efficiency::kEpsilonWeaklyEfficient:
      return v1::EFFICIENCY_EPSILON_WEAKLY_EFFICIENT;
  }
  return v1::EFFICIENCY_UNSPECIFIED;
}

v1::Efficiency ToProto(Standing standing) {
  switch (standing) {
    case Standing::kEfficient:
      return v1::EFFICIENCY_EFFICIENT;
    case Standing::kWeaklyEfficient:
      return v1::EFFICIENCY_WEAKLY_EFFICIENT;
    case Standing::kDominated:
      return v1::EFFICIENCY_DOMINATED;
    case Standing::kInfeasible:
      return v1::EFFICIENCY_INFEASIBLE;
  }
  return v1::EFFICIENCY_UNSPECIFIED;
}

void CopyList(const std::vector<double>& values,
              google::protobuf::RepeatedField<double>* proto) {
  proto->Add(values.begin(), values.end());
}

// For a Point or a Direction.
template <typename Record, typename Proto>
void CopyValues(const Record& record, const VariableSelection& selection,
                Proto& proto) {
  CopyList(record.objectives, proto.mutable_objectives());
  v1::SparseVector& variables = *proto.mutable_variables();
  variables.mutable_indices()->Reserve(record.variables.size());
  variables.mutable_values()->Reserve(record.variables.size());
  for (const auto& [variable, value] : record.variables) {
    const int position = selection.PositionOf(variable);
    if (position == VariableSelection::kOmitted) continue;
    variables.add_indices(position);
    variables.add_values(value);
  }
}

void CopyGap(const Gap& gap, v1::Gap& proto) {
  CopyList(gap.objectives, proto.mutable_objectives());
  proto.set_relative(gap.relative);
}

void CopyNotes(const Summary& summary, v1::Summary& proto) {
  CopyList(summary.steps, proto.mutable_steps());
  proto.set_blended(summary.blended);
  proto.set_proof(summary.proof == Proof::kExact ? v1::PROOF_EXACT
                                                 : v1::PROOF_TOLERANCE);
  proto.set_method(summary.method);
  for (const std::string& warning : summary.warnings) {
    proto.add_warnings(ValidUtf8(warning));
  }
  if (summary.rounding) {
    proto.mutable_rounding()->set_number_count(summary.rounding->numbers);
    proto.mutable_rounding()->set_allowance(summary.rounding->allowance);
  }
}

// For Progress or a Summary.
template <typename Record, typename Proto>
void CopyCountsAndGaps(const Record& record, Proto& proto) {
  proto.set_point_count(record.points);
  proto.set_candidate_count(record.candidates);
  if (record.gap) CopyGap(*record.gap, *proto.mutable_gap());
  if (record.candidate_gap) {
    CopyGap(*record.candidate_gap, *proto.mutable_candidate_gap());
  }
}

void CopyBounds(const std::vector<Conflict::Bound>& bounds,
                google::protobuf::RepeatedPtrField<v1::ConflictBound>* list) {
  for (const Conflict::Bound& bound : bounds) {
    v1::ConflictBound& proto = *list->Add();
    proto.set_name(bound.name);
    proto.set_is_upper(bound.is_upper);
    proto.set_value(bound.value);
  }
}

void CopyConflict(const Conflict& conflict, v1::Conflict& proto) {
  for (const std::string& name : conflict.constraints) {
    proto.add_constraints(name);
  }
  CopyBounds(conflict.variable_bounds, proto.mutable_variable_bounds());
  CopyBounds(conflict.objective_bounds, proto.mutable_objective_bounds());
  for (const std::string& name : conflict.integers) proto.add_integers(name);
  proto.set_is_irreducible(conflict.is_irreducible);
  if (conflict.margin) proto.set_margin(*conflict.margin);
}

}  // namespace

bool ResponseSink::OnStart(Coverage coverage) {
  const Model& model = parsed_.model;
  v1::SolveResponse response;
  if (header_.coverage() == v1::COVERAGE_UNSPECIFIED) {
    header_.set_coverage(ToProto(coverage));
  }
  v1::Header& header = *response.mutable_header() = header_;
  header.set_model_name(model.name);
  header.set_model_fingerprint(ModelFingerprint(model));
  for (int k = 0; k < model.objectives.size(); ++k) {
    v1::ObjectiveLabel& label = *header.add_objectives();
    label.set_name(ObjectiveName(model, k));
    label.set_sense(model.objectives[k].sense == Sense::kMaximize
                        ? v1::SENSE_MAXIMIZE
                        : v1::SENSE_MINIMIZE);
  }
  for (int j = 0; j < model.variables.size(); ++j) {
    if (variables_.PositionOf(j) == VariableSelection::kOmitted) continue;
    header.add_variable_names(VariableName(model, j));
  }
  header.set_omitted_variable_count(std::ssize(model.variables) -
                                    header.variable_names_size());
  header.set_integer_variable_count(
      std::ranges::count(model.variables, true, &Variable::is_integer));
  const Constructs& constructs = model.constructs;
  header.set_constraint_count(
      model.constraints.size() + constructs.indicators.size() +
      constructs.sets.size() + constructs.functions.size());
  for (const std::vector<double>& generator : model.cone.generators) {
    header.mutable_cone()->set_is_dual(model.cone.is_dual);
    CopyList(generator,
             header.mutable_cone()->add_generators()->mutable_values());
  }
  for (const std::string& warning : parsed_.warnings) {
    header.add_warnings(ValidUtf8(warning));
  }
  return Send(response);
}

bool ResponseSink::OnPoint(const Point& point) {
  v1::SolveResponse response;
  v1::Point& proto = *response.mutable_point();
  CopyValues(point, variables_, proto);
  proto.set_efficiency(ToProto(point.efficiency));
  if (point.value) proto.set_value(*point.value);
  return Send(response);
}

bool ResponseSink::OnCandidate(const Point& candidate) {
  v1::SolveResponse response;
  v1::Point& proto = *response.mutable_candidate();
  CopyValues(candidate, variables_, proto);
  if (candidate.value) proto.set_value(*candidate.value);
  return Send(response);
}

bool ResponseSink::OnDirection(const Direction& direction) {
  v1::SolveResponse response;
  CopyValues(direction, variables_, *response.mutable_direction());
  return Send(response);
}

bool ResponseSink::OnFacet(const Facet& facet) {
  v1::SolveResponse response;
  v1::Facet& proto = *response.mutable_facet();
  CopyList(facet.weights, proto.mutable_weights());
  proto.set_bound(facet.bound);
  return Send(response);
}

bool ResponseSink::OnProgress(const Progress& progress) {
  v1::SolveResponse response;
  v1::Progress& proto = *response.mutable_progress();
  CopyCountsAndGaps(progress, proto);
  proto.set_closed_region_count(progress.closed_regions);
  proto.set_open_region_count(progress.open_regions);
  proto.set_elapsed_seconds(reading_seconds_ + progress.elapsed_seconds);
  proto.set_activity(ValidUtf8(progress.activity));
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
  response.mutable_notes()->set_mip_gap(header_.mip_gap());
  return Send(response);
}

bool ResponseSink::OnVerdict(const Verdict& verdict) {
  v1::SolveResponse response;
  v1::Verdict& proto = *response.mutable_verdict();
  proto.set_efficiency(ToProto(verdict.standing));
  proto.set_violation(ValidUtf8(verdict.violation));
  CopyList(verdict.objectives, proto.mutable_objectives());
  if (verdict.epsilon_efficient && verdict.epsilon_weakly_efficient) {
    proto.set_epsilon_efficient(*verdict.epsilon_efficient);
    proto.set_epsilon_weakly_efficient(*verdict.epsilon_weakly_efficient);
  }
  return Send(response);
}

bool ResponseSink::OnSketch(const Sketch& sketch) {
  v1::SolveResponse response;
  v1::FrontSketch& proto = *response.mutable_sketch();
  CopyList(sketch.ideal, proto.mutable_ideal());
  CopyList(sketch.nadir, proto.mutable_nadir());
  proto.set_nadir_is_exact(sketch.nadir_is_exact);
  CopyList(sketch.center, proto.mutable_center());
  if (sketch.exponent) proto.set_exponent(*sketch.exponent);
  for (const std::vector<double>& point : sketch.surface) {
    CopyList(point, proto.add_surface()->mutable_objectives());
  }
  return Send(response);
}

bool ResponseSink::OnChunk(std::string chunk) {
  v1::SolveResponse response;
  response.set_chunk(std::move(chunk));
  return Send(response);
}

void ResponseSink::Finish(const Summary& summary) {
  v1::SolveResponse response;
  v1::Summary& proto = *response.mutable_summary();
  proto.set_outcome(ToProto(summary.outcome));
  proto.set_detail(ValidUtf8(summary.detail));
  proto.set_coverage(header_.coverage());
  if (summary.unbounded_objective) {
    proto.set_unbounded_objective(*summary.unbounded_objective);
  }
  CopyNotes(summary, proto);
  proto.set_mip_gap(header_.mip_gap());
  CopyCountsAndGaps(summary, proto);
  proto.set_direction_count(summary.directions);
  proto.set_facet_count(summary.facets);
  proto.set_elapsed_seconds(reading_seconds_ + summary.elapsed_seconds);
  if (summary.conflict)
    CopyConflict(*summary.conflict, *proto.mutable_conflict());
  Send(response, summary.used_outside_solver ? FrameKind::kLastResponse
                                             : FrameKind::kResponse);
  if (summary.used_outside_solver) std::_Exit(EXIT_SUCCESS);
}

bool ResponseSink::Send(const v1::SolveResponse& response, FrameKind kind) {
  return response.SerializeToString(&bytes_) &&
         WriteFrame(socket_, {kind, bytes_});
}

}  // namespace pareto::server
