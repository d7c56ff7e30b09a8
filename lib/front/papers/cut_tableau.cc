#include "pareto/front/papers/cut_tableau.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "pareto/model/status_macros.h"

namespace pareto {
namespace {

ExactVector Scaled(const std::vector<Term>& terms, const Rational& factor) {
  ExactVector scaled = DecimalTerms(terms);
  for (ExactEntry& entry : scaled) entry.value *= factor;
  return scaled;
}

// Not negative, unlike what % gives.
Integer Remainder(const Integer& value, const Integer& modulus) {
  Integer remainder;
  mpz_fdiv_r(remainder.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
  return remainder;
}

}  // namespace

CutTableau::CutTableau(const Model& problem,
                       const std::vector<Interval>& bounds)
    : directions_(bounds.size(), 1) {
  const std::vector<Term>& cost = problem.objectives[0].terms;
  for (const auto& [j, coefficient] : cost) {
    if (coefficient < 0) directions_[j] = -1;
  }
  for (int j = 0; j < bounds.size(); ++j) {
    starts_.emplace_back(directions_[j] > 0 ? bounds[j].lower
                                            : bounds[j].upper);
  }
  const auto per_unit = [&](const std::vector<Term>& terms) -> Rational {
    return 1 / ValueSpacing(problem, terms).value_or(1);
  };
  rows_.push_back(WholeRow(Scaled(cost, per_unit(cost)), 0));
  rows_[0].back() = 0;
  for (const int sign : {1, -1}) {
    for (int j = 0; j < bounds.size(); ++j) {
      const int side = sign * directions_[j];
      const Rational bound = side > 0 ? bounds[j].lower : bounds[j].upper;
      rows_.push_back(WholeRow({{j, side}}, -side * bound));
    }
  }
  for (const Constraint& row : problem.constraints) {
    for (const int side : {1, -1}) {
      const ExactBound bound = DecimalBound(side > 0 ? row.lower : row.upper);
      if (!bound) continue;
      const Rational factor = side * per_unit(row.terms);
      rows_.push_back(WholeRow(Scaled(row.terms, factor), -factor * *bound));
    }
  }
}

// The terms are whole, so rounding the constant down loses no solution.
CutTableau::Row CutTableau::WholeRow(const ExactVector& terms,
                                     const Rational& constant) const {
  Row row(num_columns() + 1);
  row.back() = Floor(constant);
  for (const auto& [j, coefficient] : terms) {
    row[j] = coefficient.get_num() * directions_[j];
    row.back() += coefficient.get_num() * starts_[j];
  }
  return row;
}

bool CutTableau::HasLowerRatio(const Row& row, int column, int other) const {
  for (const Row& ranked : rows_) {
    const int order =
        cmp(ranked[column] * row[other], ranked[other] * row[column]);
    if (order != 0) return order < 0;
  }
  return false;
}

// Makes a negative row, which must not be one of rows_, nonbasic. Returns false
// if no column can raise it. The division is exact (Bareiss).
bool CutTableau::Enforce(const Row& row) {
  int entering = -1;
  for (int column = 0; column < num_columns(); ++column) {
    if (sgn(row[column]) > 0 &&
        (entering < 0 || HasLowerRatio(row, column, entering))) {
      entering = column;
    }
  }
  if (entering < 0) return false;
  for (Row& other : rows_) {
    for (int column = 0; column < row.size(); ++column) {
      if (column == entering) continue;
      mpz_ptr entry = other[column].get_mpz_t();
      mpz_mul(entry, entry, row[entering].get_mpz_t());
      mpz_submul(entry, other[entering].get_mpz_t(), row[column].get_mpz_t());
      mpz_divexact(entry, entry, denominator_.get_mpz_t());
    }
  }
  denominator_ = row[entering];
  return true;
}

CutTableau::Row CutTableau::GomoryCut(const Row& source) const {
  // Rounds the source up, the way that it moves.
  Row cut;
  cut.reserve(source.size());
  for (int column = 0; column < num_columns(); ++column) {
    cut.push_back(Remainder(source[column], denominator_));
  }
  cut.emplace_back(-Remainder(-source.back(), denominator_));
  return cut;
}

absl::StatusOr<bool> CutTableau::FindWholeOptimum(const StopSignal& stop) {
  const auto value = [](const Row& row) -> const Integer& {
    return row.back();
  };
  const auto is_fractional = [&](const Row& row) {
    return !mpz_divisible_p(row.back().get_mpz_t(), denominator_.get_mpz_t());
  };
  while (!stop()) {
    Row broken = *std::ranges::min_element(rows_, {}, value);
    if (sgn(broken.back()) >= 0) {
      const auto source = std::ranges::find_if(rows_, is_fractional);
      if (source == rows_.end()) return true;
      broken = GomoryCut(*source);
    }
    if (!Enforce(broken)) return false;
  }
  return absl::CancelledError();
}

ExactVector CutTableau::Solution() const {
  ExactVector solution;
  for (int j = 0; j < num_columns(); ++j) {
    const Integer distance = Distance(j).back() / denominator_;
    solution.push_back({j, Rational(starts_[j] + directions_[j] * distance)});
  }
  return solution;
}

ExactVector CutTableau::EdgeDirection(int column) const {
  ExactVector direction;
  for (int j = 0; j < num_columns(); ++j) {
    direction.push_back({j, Rational(directions_[j] * Distance(j)[column])});
  }
  return direction;
}

absl::Status CutTableau::ScanEdge(int column,
                                  const SolutionVisitor& visit) const {
  // Whole solutions lie denominator_ / divisor apart in the column's variable.
  Integer divisor = denominator_;
  for (int j = 0; j < num_columns(); ++j) {
    divisor = gcd(divisor, Distance(j)[column]);
  }
  std::optional<Integer> count;
  for (const Row& row : rows_) {
    if (sgn(row[column]) >= 0) continue;
    const Integer room = row.back() * divisor / (-row[column] * denominator_);
    if (!count || room < *count) count = room;
  }
  const ExactVector direction = EdgeDirection(column);
  ExactVector solution = Solution();
  for (Integer left = count.value_or(0); left > 0; --left) {
    for (auto& [j, value] : solution) value += direction[j].value / divisor;
    PARETO_RETURN_IF_ERROR(visit(solution));
  }
  return absl::OkStatus();
}

bool CutTableau::CutOffEdge(int column) {
  Row cut(num_columns() + 1, denominator_);
  cut[column] = 0;
  cut.back() = -denominator_;
  return Enforce(cut);
}

}  // namespace pareto
