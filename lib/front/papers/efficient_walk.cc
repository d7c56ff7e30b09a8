#include "pareto/front/papers/efficient_walk.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "pareto/front/papers/adaptive_method.h"
#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

// One row for each objective, over the edges and then the margin.
std::vector<ExactVector> ConeRows(const SupportSolution& basis,
                                  int num_objectives) {
  std::vector<ExactVector> rows(num_objectives);
  for (int column = 0; column < basis.num_columns(); ++column) {
    const int direction = EdgeDirection(basis, column);
    for (int k = 0; direction != 0 && k < num_objectives; ++k) {
      // Objectives have no bounds, so they never leave their rows.
      const Rational& rate =
          basis.rate(basis.num_rows() - num_objectives + k, column);
      if (sgn(rate) != 0) rows[k].push_back({column, direction * rate});
    }
  }
  for (ExactVector& row : rows) row.push_back({basis.num_columns(), 1});
  return rows;
}

// A move to a neighbouring basis.
struct Edge {
  int column = 0;
  int row = -1;  // Or -1 if the column only goes to its other bound.
  Rational change;
};

class Walk {
 public:
  Walk(SupportSolution basis, int num_objectives, bool weakly,
       FrontStream& stream)
      : basis_(std::move(basis)),
        num_objectives_(num_objectives),
        weakly_(weakly),
        stream_(stream),
        orders_(basis_.num_variables(), -1) {
    for (int row = 0; row < basis_.num_rows(); ++row) {
      orders_[basis_.row_variable(row)] = row;
    }
  }

  // Depth first, on one tableau: an edge is taken, and later taken back.
  absl::Status Run(const BasisVisitor& visit) {
    known_.insert(Signature());
    PARETO_RETURN_IF_ERROR(Explore(visit));
    while (!stack_.empty()) {
      if (stream_.stop()()) return absl::CancelledError();
      auto& [edge, is_taken] = stack_.back();
      if (is_taken) {
        if (edge.row >= 0) basis_.Pivot(edge.row, edge.column);
        basis_.Move(edge.column, -edge.change);
        stack_.pop_back();
        continue;
      }
      is_taken = true;
      basis_.Move(edge.column, edge.change);
      if (edge.row >= 0) basis_.Pivot(edge.row, edge.column);
      PARETO_RETURN_IF_ERROR(Explore(visit));
    }
    return absl::OkStatus();
  }

 private:
  static constexpr char kBasic = 'B';
  static char Side(int direction) { return direction > 0 ? 'U' : 'L'; }

  std::string Signature() const {
    std::string signature(basis_.num_variables(), kBasic);
    for (int column = 0; column < basis_.num_columns(); ++column) {
      signature[basis_.column_variable(column)] =
          Side(-EdgeDirection(basis_, column));
    }
    return signature;
  }

  std::string SignatureAfter(std::string signature, const Edge& edge) const {
    const int direction = EdgeDirection(basis_, edge.column);
    signature[basis_.column_variable(edge.column)] =
        edge.row < 0 ? Side(direction) : kBasic;
    if (edge.row >= 0) {
      signature[basis_.row_variable(edge.row)] =
          Side(direction * sgn(basis_.rate(edge.row, edge.column)));
    }
    return signature;
  }

  // The infinitesimal part of an edge's length if `row` ends it, by order.
  std::vector<Rational> Perturbation(int row, int column) const {
    std::vector<Rational> terms(basis_.num_rows());
    if (row < 0) {
      const int order = orders_[basis_.column_variable(column)];
      if (order >= 0) terms[order] = 2;
      return terms;
    }
    const Rational speed =
        EdgeDirection(basis_, column) * basis_.rate(row, column);
    if (const int order = orders_[basis_.row_variable(row)]; order >= 0) {
      terms[order] = 1 / abs(speed);
    }
    for (int other = 0; other < basis_.num_columns(); ++other) {
      const int order = orders_[basis_.column_variable(other)];
      if (order < 0 || sgn(basis_.rate(row, other)) == 0) continue;
      terms[order] =
          EdgeDirection(basis_, other) * basis_.rate(row, other) / speed;
    }
    return terms;
  }

  // Nullopt if the column is fixed or its edge has no end.
  std::optional<Edge> FindEdge(int column) const {
    const int direction = EdgeDirection(basis_, column);
    if (direction == 0) return std::nullopt;
    const auto block = basis_.FindBlock(column, direction);
    if (!block) return std::nullopt;
    std::vector<int> ties;
    if (basis_.Room(basis_.column_variable(column), direction) ==
        block->length) {
      ties.push_back(-1);
    }
    for (int row = 0; row < basis_.num_rows(); ++row) {
      const Rational& rate = basis_.rate(row, column);
      if (sgn(rate) != 0 &&
          basis_.Room(basis_.row_variable(row), direction * sgn(rate)) ==
              Rational(block->length * abs(rate))) {
        ties.push_back(row);
      }
    }
    const int row = *std::ranges::min_element(
        ties, {}, [&](int tie) { return Perturbation(tie, column); });
    return Edge{column, row, direction * block->length};
  }

  absl::Status Explore(const BasisVisitor& visit) {
    EdgeCone cone(basis_, num_objectives_);
    PARETO_RETURN_IF_ERROR(visit(basis_, cone));
    const std::string signature = Signature();
    for (int column = 0; column < basis_.num_columns(); ++column) {
      if (stream_.stop()()) return absl::CancelledError();
      std::optional<Edge> edge = FindEdge(column);
      if (!edge) continue;
      std::string neighbour = SignatureAfter(signature, *edge);
      if (known_.contains(neighbour)) continue;
      PARETO_ASSIGN_OR_RETURN(
          const bool is_efficient,
          cone.IsEfficient(column, weakly_, stream_.stop()));
      if (!is_efficient) continue;
      known_.insert(std::move(neighbour));
      stack_.emplace_back(*std::move(edge), false);
    }
    ++explored_;
    stream_.SetRegions(explored_, known_.size() - explored_);
    return absl::OkStatus();
  }

  SupportSolution basis_;
  const int num_objectives_;
  const bool weakly_;
  FrontStream& stream_;
  // The bounds of the first basis's variable in row i are widened by an
  // infinitesimal of order i. The other variables have -1.
  std::vector<int> orders_;
  std::unordered_set<std::string> known_;
  std::vector<std::pair<Edge, bool>> stack_;
  int64_t explored_ = 0;
};

}  // namespace

int EdgeDirection(const SupportSolution& basis, int column) {
  const int variable = basis.column_variable(column);
  return basis.IsAt(variable, -1) - basis.IsAt(variable, 1);
}

EdgeCone::EdgeCone(const SupportSolution& basis, int num_objectives)
    : num_edges_(basis.num_columns()),
      gains_(num_edges_),
      loses_(num_edges_),
      lp_(num_edges_ + 1, ConeRows(basis, num_objectives)) {
  for (int edge = 0; edge <= num_edges_; ++edge) lp_.SetBounds(edge, 0, 1);
  for (int k = 0; k < num_objectives; ++k) {
    lp_.SetBounds(lp_.row_variable(k), std::nullopt, 0);
    for (int edge = 0; edge < num_edges_; ++edge) {
      const int change = sgn(lp_.rate(k, edge));
      if (change != 0) (change < 0 ? gains_ : loses_)[edge] = true;
    }
  }
}

absl::StatusOr<bool> EdgeCone::StaysAtZero(const ExactVector& cost,
                                           const StopSignal& stop) {
  // The origin is feasible with any support, so the last one is kept.
  lp_.MoveToOrigin();
  PARETO_RETURN_IF_ERROR(MinimizeAdaptively(lp_, cost, stop).status());
  Rational total;
  for (const auto& [variable, factor] : cost) {
    total += factor * lp_.value(variable);
  }
  return sgn(total) == 0;
}

absl::StatusOr<bool> EdgeCone::IsEfficient(int column, bool weakly,
                                           const StopSignal& stop) {
  if (!gains_[column] && !loses_[column]) return true;
  if (!gains_[column] && !weakly) return false;
  ExactVector cost;
  if (weakly) {
    cost.push_back({num_edges_, -1});
  } else {
    for (int row = num_edges_ + 1; row < lp_.num_variables(); ++row) {
      cost.push_back({row, 1});
    }
  }
  // From within the edge, one can also go back along it.
  lp_.SetBounds(column, -1, 1);
  absl::StatusOr<bool> is_efficient = StaysAtZero(cost, stop);
  lp_.SetBounds(column, 0, 1);
  return is_efficient;
}

absl::StatusOr<bool> EdgeCone::IsPointed(const StopSignal& stop) {
  ExactVector cost;
  for (int edge = 0; edge < num_edges_; ++edge) {
    if (gains_[edge] || loses_[edge]) cost.push_back({edge, -1});
  }
  return StaysAtZero(cost, stop);
}

absl::Status WalkEfficientBases(SupportSolution basis, int num_objectives,
                                bool weakly, const BasisVisitor& visit,
                                FrontStream& stream) {
  return Walk(std::move(basis), num_objectives, weakly, stream).Run(visit);
}

}  // namespace pareto
