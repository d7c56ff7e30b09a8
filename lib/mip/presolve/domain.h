#ifndef PARETO_MIP_PRESOLVE_DOMAIN_H_
#define PARETO_MIP_PRESOLVE_DOMAIN_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pareto/model/linear_form.h"
#include "pareto/model/model.h"

namespace pareto {

struct BoundChange {
  int variable = 0;
  Interval bounds;
};

// What is left of an integer variable's range, if less than all, when a cost
// may rise by `gap`, and does by `rate` for each unit above the lower bound, or
// if that is negative, below the upper one.
std::optional<Interval> WithinGap(Interval range, double rate, double gap);

// The variables' bounds at a node of a tree. The rows narrow them, losing no
// solution to rounding, and every change can be taken back. The problem must
// outlive this object.
class Domain {
 public:
  explicit Domain(const Model& problem);

  const std::vector<Interval>& bounds() const { return bounds_; }
  Interval operator[](int variable) const { return bounds_[variable]; }

  // Intersects a variable's bounds with these.
  void Narrow(int variable, Interval bounds);
  // Narrows by a row that is not the problem's, once.
  void NarrowByRow(const std::vector<Term>& terms, Interval sides);
  // Follows the changes so far through the rows. Returns false if that proves
  // that there is no solution.
  bool Propagate();
  bool PropagateEveryRow();

  // A state to come back to. Take it when Propagate() has returned true.
  int mark() const { return history_.size(); }
  void UndoTo(int mark);
  // The changed variables, with the bounds that they had before.
  std::span<const BoundChange> ChangesSince(int mark) const {
    return std::span(history_).subspan(mark);
  }

 private:
  // One side of a row: twice its index, plus 1 for the lower side.
  using Side = int;

  void Wake(const std::vector<Side>& sides);
  void NarrowBySide(const std::vector<Term>& terms, double sign, double side);

  const Model& problem_;
  std::vector<Interval> bounds_;
  std::vector<uint8_t> is_integer_;
  // By variable: the sides that come nearer as each of its bounds moves in.
  std::vector<std::vector<Side>> watch_lower_;
  std::vector<std::vector<Side>> watch_upper_;
  std::vector<BoundChange> history_;
  std::vector<Side> queue_;
  std::vector<uint8_t> is_queued_;
  bool is_empty_ = false;
};

}  // namespace pareto

#endif  // PARETO_MIP_PRESOLVE_DOMAIN_H_
