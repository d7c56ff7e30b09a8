#include "pareto/common/stream_tally.h"

#include "pareto/common/text.h"

namespace pareto {

void StreamTally::Count(const v1::SolveResponse& response) {
  if (response.has_header()) {
    so_far_.set_coverage(response.header().coverage());
    so_far_.set_mip_gap(response.header().mip_gap());
  } else if (response.has_point()) {
    so_far_.set_point_count(so_far_.point_count() + 1);
  } else if (response.has_direction()) {
    so_far_.set_direction_count(so_far_.direction_count() + 1);
  } else if (response.has_facet()) {
    so_far_.set_facet_count(so_far_.facet_count() + 1);
  } else if (response.has_candidate()) {
    so_far_.set_candidate_count(so_far_.candidate_count() + 1);
  } else if (response.has_progress()) {
    const v1::Progress& progress = response.progress();
    if (progress.has_gap()) *so_far_.mutable_gap() = progress.gap();
    if (progress.has_candidate_gap()) {
      *so_far_.mutable_candidate_gap() = progress.candidate_gap();
    }
  } else if (response.has_notes()) {
    const v1::Summary& notes = response.notes();
    *so_far_.mutable_steps() = notes.steps();
    so_far_.set_blended(notes.blended());
    so_far_.set_proof(notes.proof());
    so_far_.set_method(notes.method());
    *so_far_.mutable_warnings() = notes.warnings();
    if (notes.has_rounding()) *so_far_.mutable_rounding() = notes.rounding();
  }
}

v1::Summary StreamTally::EndEarly(v1::Outcome outcome,
                                  const std::string& detail) const {
  v1::Summary summary = so_far_;
  summary.set_outcome(outcome);
  summary.set_detail(ValidUtf8(detail));
  const auto elapsed = std::chrono::steady_clock::now() - start_;
  summary.set_elapsed_seconds(std::chrono::duration<double>(elapsed).count());
  return summary;
}

}  // namespace pareto
