#include "pareto/decide/dan_muu.h"

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "pareto/decide/face_lp.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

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

}  // namespace

absl::StatusOr<ExactVector> MinimizeByDanMuu(const std::vector<Term>& criterion,
                                             Inquiry& inquiry) {
  FaceLp lp(criterion, inquiry);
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
