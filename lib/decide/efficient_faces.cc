#include "pareto/decide/efficient_faces.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "pareto/decide/face_lp.h"
#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/hybrid_simplex.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

// A face of the upper image, and weights whose sum is least just there.
struct Face {
  std::vector<int> generators;  // In order.
  Weights weights;
};

// A face is efficient if its weights are all positive. Any other is only weakly
// efficient: its best solution is a bound, and if that is worth it, its
// efficient part is sought where it meets facets that supply a missing weight.
class FaceSearch {
 public:
  FaceSearch(const UpperHull& hull, FaceLp& lp, FrontStream& stream)
      : hull_(hull), lp_(lp), stream_(stream) {
    for (const UpperHull::FacetId id : hull.Facets()) {
      const Homogeneous& normal = hull.normal(id);
      for (const int generator : hull.generators_on(id)) {
        if (IsVertex(generator))
          facets_at_[generator].push_back(facets_.size());
      }
      facets_.push_back(
          {hull.generators_on(id), {normal.begin(), normal.end() - 1}});
    }
  }

  absl::Status Run() {
    // Efficient facets go first, to give the others a value to beat.
    open_ = facets_;
    std::stable_partition(open_.begin(), open_.end(), [](const Face& face) {
      return std::ranges::count(face.weights, 0) > 0;
    });
    for (int64_t closed = 0; !open_.empty(); ++closed) {
      stream_.SetRegions(closed, open_.size());
      const Face face = std::move(open_.back());
      open_.pop_back();
      PARETO_RETURN_IF_ERROR(Examine(face));
      lp_.LeaveFace();
    }
    return absl::OkStatus();
  }

 private:
  bool IsVertex(int generator) const {
    return sgn(hull_.generator(generator).back()) != 0;
  }

  absl::Status Examine(const Face& face) {
    PARETO_ASSIGN_OR_RETURN(bool bounded, lp_.Minimize(face.weights));
    if (!bounded)
      return absl::InternalError("a face of the front is unbounded");
    if (lp_.KeepToFace()) {
      PARETO_ASSIGN_OR_RETURN(bounded, lp_.MinimizeCriterion());
    }
    if (bounded && !lp_.BeatsBest()) return absl::OkStatus();
    const auto missing = std::ranges::find(face.weights, 0);
    if (missing != face.weights.end()) {
      OpenSides(face, missing - face.weights.begin());
    } else if (bounded) {
      lp_.Offer();
    } else {
      return Unbounded(lp_.goal());
    }
    return absl::OkStatus();
  }

  void OpenSides(const Face& face, int missing) {
    std::set<int> touching;
    for (const int generator : face.generators) {
      const std::vector<int>& facets = facets_at_[generator];
      touching.insert(facets.begin(), facets.end());
    }
    for (const int index : touching) {
      const Face& facet = facets_[index];
      if (facet.weights[missing] == 0) continue;
      Face side{.weights = face.weights};
      std::ranges::set_intersection(face.generators, facet.generators,
                                    std::back_inserter(side.generators));
      for (int k = 0; k < side.weights.size(); ++k) {
        side.weights[k] += facet.weights[k];
      }
      if (seen_.insert(side.generators).second) {
        open_.push_back(std::move(side));
      }
    }
  }

  const UpperHull& hull_;
  FaceLp& lp_;
  FrontStream& stream_;
  std::vector<Face> facets_;
  std::map<int, std::vector<int>> facets_at_;  // Each vertex.
  std::vector<Face> open_;
  std::set<std::vector<int>> seen_;
};

absl::Status SearchFaces(FaceLp& lp, Inquiry& inquiry) {
  const Model& problem = inquiry.problem();
  FrontStream& stream = inquiry.stream();
  stream.NoteMethod("efficient-faces");
  VertexOptions options;
  options.take_hull = [&](const UpperHull& hull) {
    return FaceSearch(hull, lp, stream).Run();
  };
  const auto make_lp = [&] {
    return MakeWeightedSumLp(problem, HybridSimplex::Proof::kAlways);
  };
  PARETO_ASSIGN_OR_RETURN(const Ending ending,
                          FindVertices(problem, options, make_lp, stream));
  return AsStatus(ending);
}

}  // namespace

absl::StatusOr<ExactVector> MinimizeOverEfficientFaces(
    const std::vector<Term>& criterion, Inquiry& inquiry) {
  FaceLp lp(criterion, inquiry);
  PARETO_RETURN_IF_ERROR(SearchFaces(lp, inquiry));
  return lp.best();
}

}  // namespace pareto::decide
