// The outline of a front, after Gheidari (2018): scale the objectives between
// the ideal and the nadir, find a central point, and fit through it the surface
// sum(gain[k]^p) = 1, where a gain is 0 at the nadir and 1 at the ideal.

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "pareto/decide/questions.h"
#include "pareto/decide/scalarization.h"
#include "pareto/decide/subproblems.h"
#include "pareto/model/status_macros.h"

namespace pareto::decide {
namespace {

constexpr int kMaxPoints = 1000;
constexpr int kMaxSurfacePoints = 10'000;

struct Extent {
  std::vector<Rational> ideal;
  std::vector<Rational> nadir;
  bool is_exact = false;

  void Include(const std::vector<Rational>& point) {
    for (int k = 0; k < nadir.size(); ++k) {
      ideal[k] = std::min(ideal[k], point[k]);
      nadir[k] = std::max(nadir[k], point[k]);
    }
  }
};

// From a nondominated point for each objective at which it is best.
absl::StatusOr<Extent> EstimateExtent(Inquiry& inquiry) {
  Subproblems subproblems(inquiry.problem(), inquiry);
  Extent extent;
  for (int k = 0; k < inquiry.num_objectives(); ++k) {
    MaybeFound found = subproblems.Minimize(k, {});
    PARETO_ASSIGN_OR_RETURN(Found best, k == 0 ? OrInfeasible(std::move(found))
                                               : Expect(std::move(found)));
    PARETO_ASSIGN_OR_RETURN(best, subproblems.Improve(best));
    if (k == 0) extent.ideal = extent.nadir = best.point;
    extent.Include(best.point);
  }
  extent.is_exact =
      inquiry.num_objectives() <= 2 || extent.ideal == extent.nadir;
  return extent;
}

absl::Status ProveNadir(Extent& extent, Inquiry& inquiry) {
  const ExactEvaluator evaluator(inquiry.problem());
  for (const Objective& objective : inquiry.problem().objectives) {
    std::vector<Term> opposite = objective.terms;
    for (Term& term : opposite) term.coefficient = -term.coefficient;
    PARETO_ASSIGN_OR_RETURN(const ExactVector worst,
                            MinimizeOverEfficientSet(opposite, inquiry));
    extent.Include(evaluator.ObjectiveSums(worst));
  }
  extent.is_exact = true;
  return absl::OkStatus();
}

// Weights that make the ranges count alike. Few digits keep subproblems easy.
std::vector<double> EvenWeights(const Extent& extent) {
  std::vector<double> ranges;
  ranges.reserve(extent.ideal.size());
  for (int k = 0; k < extent.ideal.size(); ++k) {
    ranges.push_back(NearestDouble(extent.nadir[k] - extent.ideal[k]));
  }
  const double widest = std::ranges::max(ranges);
  std::vector<double> weights;
  for (const double range : ranges) {
    const double weight = range > 0 ? std::min(widest / range, 1e19) : 1;
    weights.push_back(std::stod(absl::StrFormat("%.4g", weight)));
  }
  return weights;
}

// The p with sum(gain^p) = 1, if there is one. The sum falls as p grows.
std::optional<double> FitExponent(const std::vector<double>& gains) {
  const auto is_outside = [&](double exponent) {
    double sum = 0;
    for (const double gain : gains) sum += std::pow(gain, exponent);
    return sum > 1;
  };
  double low = 1e-3;
  double high = 1e3;
  if (!is_outside(low) || is_outside(high) || std::ranges::max(gains) >= 1) {
    return std::nullopt;
  }
  for (int i = 0; i < 64; ++i) {
    const double middle = std::sqrt(low * high);
    (is_outside(middle) ? low : high) = middle;
  }
  return high;
}

// Every way to share `total` among `parts`.
void ListShares(int total, int parts, std::vector<int>& prefix,
                std::vector<std::vector<int>>& shares) {
  for (int share = parts == 1 ? total : 0; share <= total; ++share) {
    prefix.push_back(share);
    if (parts == 1) {
      shares.push_back(prefix);
    } else {
      ListShares(total - share, parts - 1, prefix, shares);
    }
    prefix.pop_back();
  }
}

// The finest even grid of directions that has at most `most` of them.
std::vector<std::vector<int>> EvenDirections(int parts, int most) {
  int total = 0;
  for (int64_t count = parts; count <= most;) {
    ++total;
    count = count * (total + parts) / (total + 1);
  }
  std::vector<std::vector<int>> directions;
  std::vector<int> prefix;
  if (total > 0) ListShares(total, parts, prefix, directions);
  return directions;
}

// Objectives with no range take no part in the surface.
void FitSurface(const Extent& extent, const std::vector<Rational>& center,
                int most_points, Sketch& sketch) {
  std::vector<int> axes;
  std::vector<double> gains;
  for (int k = 0; k < extent.ideal.size(); ++k) {
    if (extent.ideal[k] == extent.nadir[k]) continue;
    axes.push_back(k);
    gains.push_back(NearestDouble((extent.nadir[k] - center[k]) /
                                  (extent.nadir[k] - extent.ideal[k])));
  }
  sketch.exponent = FitExponent(gains);
  if (!sketch.exponent) return;
  const double p = *sketch.exponent;
  for (const auto& direction : EvenDirections(axes.size(), most_points)) {
    const double largest = std::ranges::max(direction);
    double sum = 0;
    for (const int share : direction) sum += std::pow(share / largest, p);
    std::vector<double>& point = sketch.surface.emplace_back(sketch.ideal);
    for (int i = 0; i < axes.size(); ++i) {
      const double gain = direction[i] / largest / std::pow(sum, 1 / p);
      point[axes[i]] =
          std::lerp(sketch.nadir[axes[i]], sketch.ideal[axes[i]], gain);
    }
  }
}

// Place 0 is the target. The others lie in rings around it, each moved along
// one objective: first towards the ideal, then (but for two objectives, where
// that adds nothing) away from it.
std::vector<double> PlaceNear(const SketchQuestion& question,
                              const Sketch& sketch, int place) {
  std::vector<double> point =
      question.near.empty() ? sketch.center : question.near;
  if (place == 0) return point;
  const int size = point.size();
  const int ring_size = size <= 2 ? size : 2 * size;
  const int rings = (question.points - 2) / ring_size + 1;
  const int ring = (place - 1) / ring_size + 1;
  const int k = (place - 1) % size;
  const int sign = (place - 1) % ring_size < size ? 1 : -1;
  point[k] += sign * question.radius * ring / rings *
              (sketch.ideal[k] - sketch.nadir[k]);
  return point;
}

bool IsRepeat(const Found& found,
              const std::vector<std::vector<Rational>>& sent,
              const Inquiry& inquiry) {
  const std::vector<Tie> ties =
      FindTies(inquiry.problem(), inquiry.num_objectives(), inquiry.noise(),
               found.solution);
  const std::vector<double> reported = inquiry.ToReported(found.point);
  return std::ranges::any_of(sent, [&](const std::vector<Rational>& point) {
    for (int k = 0; k < ties.size(); ++k) {
      if (abs(point[k] - found.point[k]) > ties[k].gain) {
        return inquiry.ToReported(point) == reported;
      }
    }
    return true;
  });
}

absl::Status ValidateCount(const char* field, int count, int most) {
  if (count >= 0 && count <= most) return absl::OkStatus();
  return Invalid(field, " is ", count, "; it must be from 0 to ", most);
}

}  // namespace

absl::Status Validate(const SketchQuestion& question,
                      const Restatement& restatement) {
  const Model& model = restatement.model();
  PARETO_RETURN_IF_ERROR(ValidateCount("points", question.points, kMaxPoints));
  PARETO_RETURN_IF_ERROR(ValidateCount(
      "surface_points", question.surface_points, kMaxSurfacePoints));
  if (!(question.radius > 0 && question.radius <= 1)) {
    return Invalid("radius is ", question.radius,
                   "; it must be more than 0, and at most 1");
  }
  if (question.exact_nadir && model.objectives.size() > 2) {
    const absl::Status closed = CheckEfficientSetIsClosed(model);
    if (!closed.ok()) {
      return Invalid("the nadir can only be estimated: ", closed.message());
    }
  }
  return ValidateList("near", question.near, ListOf::kValues, model);
}

absl::Status Answer(const SketchQuestion& question, Inquiry& inquiry) {
  inquiry.stream().NoteMethod("tchebycheff");
  PARETO_ASSIGN_OR_RETURN(Extent extent, EstimateExtent(inquiry));
  if (question.exact_nadir && !extent.is_exact) {
    PARETO_RETURN_IF_ERROR(ProveNadir(extent, inquiry));
  }
  if (inquiry.has_used_gap()) extent.is_exact = false;
  Projector projector(EvenWeights(extent), inquiry);
  Sketch sketch{.ideal = inquiry.ToReported(extent.ideal),
                .nadir_is_exact = extent.is_exact};
  PARETO_ASSIGN_OR_RETURN(const Found center, projector.Project(sketch.ideal));
  extent.Include(center.point);
  sketch.nadir = inquiry.ToReported(extent.nadir);
  sketch.center = inquiry.ToReported(center.point);
  FitSurface(extent, center.point, question.surface_points, sketch);
  PARETO_RETURN_IF_ERROR(inquiry.Send(sketch));

  std::vector<std::vector<Rational>> sent;
  for (int place = 0; place < question.points; ++place) {
    PARETO_ASSIGN_OR_RETURN(Found found, place == 0 && question.near.empty()
                                             ? center
                                             : projector.Project(PlaceNear(
                                                   question, sketch, place)));
    if (IsRepeat(found, sent, inquiry)) continue;
    sent.push_back(found.point);
    PARETO_RETURN_IF_ERROR(inquiry.Send(std::move(found.solution)));
  }
  return absl::OkStatus();
}

}  // namespace pareto::decide
