#include "pareto/decide/efficient_faces.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "pareto/front/continuous/vertex_front.h"
#include "pareto/front/continuous/weighted_sum_lp.h"
#include "pareto/geometry/upper_hull.h"
#include "pareto/lp/hybrid_simplex.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

// Of the objectives and then, if there is one more, the criterion.
using Weights = std::vector<Rational>;

// The model with a free row for each objective and for the criterion. It keeps
// the best efficient solution that it has been shown.
class FaceLp {
 public:
  FaceLp(const std::vector<Term>& criterion, Inquiry& inquiry)
      : stop_(inquiry.stop()),
        simplex_(inquiry.problem()),
        first_row_(simplex_.form().num_rows()),
        goal_(inquiry.num_objectives()) {
    for (const Objective& objective : inquiry.problem().objectives) {
      simplex_.AddRow(DecimalTerms(objective.terms));
    }
    simplex_.AddRow(DecimalTerms(criterion));
  }

  // Returns whether the sum is bounded.
  absl::StatusOr<bool> Minimize(const Weights& weights) {
    PARETO_ASSIGN_OR_RETURN(const LpStatus status,
                            simplex_.Minimize(Cost(weights).first, stop_));
    if (status == LpStatus::kInfeasible) return Infeasible();
    return status == LpStatus::kOptimal;
  }

  // Confines later solves to the last one's optima. False if it has just one.
  bool KeepToFace() { return simplex_.RestrictToOptimalFace(); }
  void LeaveFace() { simplex_.ReleaseFace(); }

  absl::StatusOr<bool> MinimizeCriterion() {
    Weights weights(goal_ + 1);
    weights[goal_] = 1;
    return Minimize(weights);
  }

  // How each objective changes along the ray of an unbounded solve, up to a
  // common positive factor.
  Weights RayChanges() const {
    return Unscaled(simplex_.LastRowsOfRay(first_row_));
  }

  // The greatest t for which the basis is optimal for weights + t * shift.
  absl::StatusOr<ExactBound> LongestShift(const Weights& weights,
                                          const Weights& shift) {
    const auto [cost, cost_factor] = Cost(weights);
    const auto [change, change_factor] = Cost(shift);
    PARETO_ASSIGN_OR_RETURN(ExactBound length,
                            simplex_.LongestShift(cost, change, stop_));
    if (length) *length = *length * change_factor / cost_factor;
    return length;
  }

  bool BeatsBest() const { return !best_value_ || Value() < *best_value_; }
  // The current solution must be efficient.
  void Offer() {
    if (!BeatsBest()) return;
    best_value_ = Value();
    best_ = simplex_.Solution();
  }
  absl::StatusOr<ExactVector> best() const {
    if (best_value_) return best_;
    return absl::InternalError("no face of the front is efficient");
  }
  int goal() const { return goal_; }

 private:
  // The whole cost, and what the weighted sum was multiplied by to get it.
  std::pair<WholeTerms, Integer> Cost(const Weights& weights) const {
    const StandardForm& form = simplex_.form();
    ExactVector cost;
    for (int k = 0; k < weights.size(); ++k) {
      if (weights[k] == 0) continue;
      cost.push_back({form.logical(first_row_ + k),
                      weights[k] / form.row_factor(first_row_ + k)});
    }
    WholeTerms whole;
    const Integer factor = ClearDenominators(cost, whole);
    return {std::move(whole), factor};
  }

  Weights Unscaled(const Fractions& logicals) const {
    Weights values(goal_ + 1);
    for (int k = 0; k <= goal_; ++k) {
      logicals.Get(k, values[k]);
      values[k] /= simplex_.form().row_factor(first_row_ + k);
    }
    return values;
  }

  Rational Value() const {
    return Unscaled(simplex_.LastRowsOfSolution(first_row_))[goal_];
  }

  const StopSignal& stop_;
  HybridSimplex simplex_;
  const int first_row_;
  const int goal_;
  ExactBound best_value_;
  ExactVector best_;
};

// If the criterion is a * z[k] - b * z[1 - k] with a, b >= 0, returns k. It is
// then least at the end of the front where z[k] is.
std::optional<int> FindFavouredObjective(const Model& problem,
                                         const std::vector<Term>& criterion) {
  std::map<int, std::array<Rational, 3>> columns;
  for (int k = 0; k < 3; ++k) {
    for (const auto& [j, coefficient] :
         k < 2 ? problem.objectives[k].terms : criterion) {
      columns[j][k] = DecimalValue(coefficient);
    }
  }
  // The normal equations of a least-squares fit, which must be perfect.
  std::array<std::array<Rational, 3>, 3> products;
  for (const auto& [j, column] : columns) {
    for (int a = 0; a < 3; ++a) {
      for (int b = a; b < 3; ++b) products[a][b] += column[a] * column[b];
    }
  }
  const auto& [p0, p1, p2] = products;
  const Rational determinant = p0[0] * p1[1] - p0[1] * p0[1];
  if (determinant == 0) return std::nullopt;
  const Rational first = (p0[2] * p1[1] - p1[2] * p0[1]) / determinant;
  const Rational second = (p1[2] * p0[0] - p0[2] * p0[1]) / determinant;
  if (first * p0[2] + second * p1[2] != p2[2]) return std::nullopt;
  if (first >= 0 && second <= 0) return 0;
  if (first <= 0 && second >= 0) return 1;
  return std::nullopt;
}

// Dan and Muu's two LPs. Returns false if the front has no such end.
absl::StatusOr<bool> VisitEnd(int favoured, FaceLp& lp) {
  Weights weights(2);
  weights[favoured] = 1;
  PARETO_ASSIGN_OR_RETURN(bool bounded, lp.Minimize(weights));
  if (bounded && lp.KeepToFace()) {
    std::swap(weights[0], weights[1]);
    PARETO_ASSIGN_OR_RETURN(bounded, lp.Minimize(weights));
  }
  if (bounded) lp.Offer();
  lp.LeaveFace();
  return bounded;
}

// Solves for the least share of the second objective, below 1, at which the
// weighted sum is bounded.
absl::StatusOr<Rational> FindFirstShare(FaceLp& lp) {
  Rational share = 0;
  while (true) {
    PARETO_ASSIGN_OR_RETURN(const bool bounded,
                            lp.Minimize({1 - share, share}));
    if (bounded) return share;
    const Weights changes = lp.RayChanges();
    if (changes[1] <= 0) return Unbounded(changes[0] < 0 ? 0 : 1);
    share = changes[0] / (changes[0] - changes[1]);
  }
}

// Raises the second objective's share of the weight from one critical value to
// the next. The faces at 0 and 1 are only weakly efficient, so they are passed
// over: their efficient parts lie in the faces next to them.
absl::Status WalkCriticalWeights(FaceLp& lp, FrontStream& stream) {
  const Weights shift = {-1, 1};
  PARETO_ASSIGN_OR_RETURN(Rational share, FindFirstShare(lp));
  for (int64_t faces = 1;; ++faces) {
    stream.SetRegions(faces, 1);
    const bool has_ties = lp.KeepToFace();
    if (share > 0) {
      PARETO_ASSIGN_OR_RETURN(const bool bounded,
                              has_ties ? lp.MinimizeCriterion() : true);
      if (!bounded) return Unbounded(lp.goal());
      lp.Offer();
    }
    // Crosses the face, to a basis that stays optimal as the share grows.
    PARETO_ASSIGN_OR_RETURN(const bool goes_on,
                            has_ties ? lp.Minimize(shift) : true);
    lp.LeaveFace();
    if (!goes_on) return share > 0 ? absl::OkStatus() : Unbounded(1);

    PARETO_ASSIGN_OR_RETURN(const ExactBound length,
                            lp.LongestShift({1 - share, share}, shift));
    if (length && *length <= 0) {
      return absl::InternalError("parametric simplex has stalled");
    }
    const bool is_last = !length || share + *length >= 1;
    if (is_last && share > 0) return absl::OkStatus();
    share = is_last ? Rational(1, 2) : share + *length;
    PARETO_ASSIGN_OR_RETURN(const bool bounded,
                            lp.Minimize({1 - share, share}));
    if (!bounded) return absl::InternalError("an optimal basis is unbounded");
  }
}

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
  if (inquiry.num_objectives() != 2) {
    PARETO_RETURN_IF_ERROR(SearchFaces(lp, inquiry));
    return lp.best();
  }
  if (const auto end = FindFavouredObjective(inquiry.problem(), criterion)) {
    inquiry.stream().NoteMethod("two-lps");
    PARETO_ASSIGN_OR_RETURN(const bool has_end, VisitEnd(*end, lp));
    if (has_end) return lp.best();
  }
  inquiry.stream().NoteMethod("parametric-simplex");
  PARETO_RETURN_IF_ERROR(WalkCriticalWeights(lp, inquiry.stream()));
  return lp.best();
}

}  // namespace pareto::decide
