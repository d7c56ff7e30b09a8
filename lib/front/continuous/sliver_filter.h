// Drops what rounding errors add to the vertices that an exact method lists.
//
// The true vertices are found first, by the tilted sums of tilted_sums.h. A
// point then passes if it is the first at one of those. Where all solutions are
// wanted, one passes unless it is visibly dominated or repeats an earlier one.

#ifndef PARETO_FRONT_CONTINUOUS_SLIVER_FILTER_H_
#define PARETO_FRONT_CONTINUOUS_SLIVER_FILTER_H_

#include <memory>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/continuous/tilted_sums.h"
#include "pareto/front/front_stream.h"
#include "pareto/lp/exact_lp.h"
#include "pareto/model/model.h"

namespace pareto {

class SliverFilter {
 public:
  // Filters the stream, for one thread, until it is destroyed. `problem` is
  // widened, and must outlive the filter.
  SliverFilter(const Model& problem, bool all_solutions, FrontStream& stream);
  ~SliverFilter();

 private:
  absl::StatusOr<bool> Keeps(const ExactVector& solution);
  absl::Status FindTrueVertices();
  absl::StatusOr<bool> IsVisiblyDominated(
      const std::vector<double>& point, const std::vector<double>& magnitudes);
  bool IsNewSolution(const std::vector<double>& values);

  const Model& problem_;
  const bool all_solutions_;
  FrontStream& stream_;
  const double noise_;
  std::optional<std::vector<std::vector<double>>> unseen_vertices_;
  const TermMagnitudes magnitudes_;
  std::vector<std::vector<double>> solutions_;
  std::unique_ptr<ExactLp> lp_;
};

}  // namespace pareto

#endif  // PARETO_FRONT_CONTINUOUS_SLIVER_FILTER_H_
