// The points of a stream and its best candidates, kept until they can be shown
// in order. The best are those that no point or other candidate beats.

#ifndef PARETO_CLIENT_CLI_KEPT_POINTS_H_
#define PARETO_CLIENT_CLI_KEPT_POINTS_H_

#include <deque>
#include <limits>
#include <vector>

#include "pareto/client/cli/row_order.h"
#include "pareto/client/cli/spool.h"
#include "pareto/v1/front.pb.h"

namespace pareto::cli {

struct KeptPoint {
  v1::Point point;  // Without its variables.
  bool is_candidate = false;
  int nonzeros = 0;  // Including any that were not kept.
  Spool::Place variables;
};

class KeptPoints {
 public:
  static constexpr int kAllVariables = std::numeric_limits<int>::max();

  // Comes first. Only so many nonzeros of each solution are kept.
  void Start(const v1::Header& header, int max_variables = kAllVariables);

  void AddPoint(const v1::Point& point);
  void AddCandidate(const v1::Point& candidate);
  // Candidates only stand in for what is unproven, so work that came to its own
  // end has none to show.
  void Finish(const v1::Summary& summary);

  // In the order of arrival.
  const std::deque<KeptPoint>& points() const { return points_; }
  const std::vector<KeptPoint>& candidates() const { return candidates_; }

  // Points and candidates together, valid until the next change.
  std::vector<const KeptPoint*> InOrder(const RowOrder& order) const;
  v1::SparseVector VariablesOf(const KeptPoint& kept) const;

 private:
  KeptPoint Keep(const v1::Point& point, bool is_candidate);
  bool IsAsGood(const v1::Point& a, const v1::Point& b) const;
  void DropCandidatesCoveredBy(const v1::Point& point);

  std::vector<bool> is_maximized_;
  bool has_cone_ = false;
  int max_variables_ = kAllVariables;
  std::deque<KeptPoint> points_;
  std::vector<KeptPoint> candidates_;
  Spool spool_;
};

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_KEPT_POINTS_H_
