#include "pareto/common/stream_tally.h"

#include "pareto/common/text.h"

namespace pareto {

void StreamTally::Count(const v1::SolveResponse& response) {
  if (response.has_header()) {
    so_far_.set_coverage(response.header().coverage());
  } else if (response.has_point()) {
    so_far_.set_point_count(so_far_.point_count() + 1);
  } else if (response.has_direction()) {
    so_far_.set_direction_count(so_far_.direction_count() + 1);
  } else if (response.has_facet()) {
    so_far_.set_facet_count(so_far_.facet_count() + 1);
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
