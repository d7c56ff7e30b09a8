// Fronts that HiGHS computes, for models on which the exact engines are slow.
// Every solution is checked, but that none is dominated or missing is HiGHS's
// word, and the summary says so.

#ifndef PARETO_FRONT_OUTLINE_HIGHS_FRONT_H_
#define PARETO_FRONT_OUTLINE_HIGHS_FRONT_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/front_stream.h"
#include "pareto/front/outline/outliner.h"
#include "pareto/model/model.h"

namespace pareto::outline {

// Nullopt if the method has streamed no point, and leaves the model to another.
using MaybeEnding = absl::StatusOr<std::optional<Ending>>;

// HiGHS declines a model that it finds unbounded, and a small one that it finds
// infeasible, as the exact engines can prove those.
class HighsFront {
 public:
  // `problem` comes from ToMinimization(), and is not widened. The references
  // must outlive this object.
  HighsFront(const Model& problem, int threads, FrontStream& stream);

  // Whether HiGHS is installed, and the numbers are in its range.
  bool IsUsable();

  // A cover by points, which goes on from those already streamed. Steps that
  // are missing or 0 get defaults. It declines a continuous model whose cover
  // would have too many points.
  MaybeEnding Cover(std::vector<double> steps, double mip_gap);

  // As FindVertices(), spread evenly over the front from the start.
  MaybeEnding Vertices(VertexOptions options);

 private:
  absl::StatusOr<bool> Survey();
  absl::StatusOr<bool> OutlineAndBound(double finest);
  std::optional<Ending> Declined();
  void FillSteps(double mip_gap, std::vector<double>& steps);

  const Model& given_;
  const int threads_;
  FrontStream& stream_;
  Model problem_;
  std::optional<bool> is_usable_;
  std::optional<Outliner> outliner_;
  std::optional<Highs::Status> survey_;
};

}  // namespace pareto::outline

#endif  // PARETO_FRONT_OUTLINE_HIGHS_FRONT_H_
