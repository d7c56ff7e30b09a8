#include "pareto/client/cli/kept_points.h"

#include <algorithm>

#include "pareto/client/cli/wording.h"

namespace pareto::cli {

void KeptPoints::Start(const v1::Header& header, int max_variables) {
  for (const v1::ObjectiveLabel& objective : header.objectives()) {
    is_maximized_.push_back(objective.sense() == v1::SENSE_MAXIMIZE);
  }
  has_cone_ = header.has_cone();
  max_variables_ = max_variables;
}

void KeptPoints::AddPoint(const v1::Point& point) {
  DropCandidatesCoveredBy(point);
  points_.push_back(Keep(point, /*is_candidate=*/false));
}

void KeptPoints::AddCandidate(const v1::Point& candidate) {
  const auto covers = [&](const KeptPoint& other) {
    return IsAsGood(other.point, candidate);
  };
  if (std::ranges::any_of(candidates_, covers) ||
      std::ranges::any_of(points_, covers)) {
    return;
  }
  DropCandidatesCoveredBy(candidate);
  candidates_.push_back(Keep(candidate, /*is_candidate=*/true));
}

void KeptPoints::Finish(const v1::Summary& summary) {
  if (IsFinal(summary.outcome())) candidates_.clear();
}

std::vector<const KeptPoint*> KeptPoints::InOrder(const RowOrder& order) const {
  std::vector<const KeptPoint*> rows;
  rows.reserve(points_.size() + candidates_.size());
  for (const KeptPoint& kept : points_) rows.push_back(&kept);
  for (const KeptPoint& kept : candidates_) rows.push_back(&kept);
  if (!order.objective) return rows;
  std::ranges::sort(rows, [&](const KeptPoint* a, const KeptPoint* b) {
    if (order.ComesBefore(a->point, b->point)) return true;
    // Solutions of one point stay in the order in which they were kept.
    return !order.ComesBefore(b->point, a->point) &&
           a->variables.offset < b->variables.offset;
  });
  return rows;
}

v1::SparseVector KeptPoints::VariablesOf(const KeptPoint& kept) const {
  v1::SparseVector variables;
  variables.ParseFromString(spool_.Read(kept.variables));
  return variables;
}

KeptPoint KeptPoints::Keep(const v1::Point& point, bool is_candidate) {
  const v1::SparseVector& all = point.variables();
  KeptPoint kept = {.is_candidate = is_candidate,
                    .nonzeros = all.indices_size()};
  *kept.point.mutable_objectives() = point.objectives();
  if (!is_candidate) kept.point.set_efficiency(point.efficiency());
  if (point.has_value()) kept.point.set_value(point.value());
  const int count = std::min(kept.nonzeros, max_variables_);
  v1::SparseVector first;
  first.mutable_indices()->Add(all.indices().begin(),
                               all.indices().begin() + count);
  first.mutable_values()->Add(all.values().begin(),
                              all.values().begin() + count);
  kept.variables = spool_.Add(first.SerializeAsString());
  return kept;
}

bool KeptPoints::IsAsGood(const v1::Point& a, const v1::Point& b) const {
  // Under a cone, to be better in every objective need not be to dominate.
  if (has_cone_) return std::ranges::equal(a.objectives(), b.objectives());
  for (int k = 0; k < is_maximized_.size(); ++k) {
    if (is_maximized_[k] ? a.objectives(k) < b.objectives(k)
                         : a.objectives(k) > b.objectives(k)) {
      return false;
    }
  }
  return true;
}

void KeptPoints::DropCandidatesCoveredBy(const v1::Point& point) {
  std::erase_if(candidates_, [&](const KeptPoint& candidate) {
    return IsAsGood(point, candidate.point);
  });
}

}  // namespace pareto::cli
