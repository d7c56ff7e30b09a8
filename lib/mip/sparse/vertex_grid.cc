#include "pareto/mip/sparse/vertex_grid.h"

#include <algorithm>
#include <cmath>

namespace pareto {
namespace {

// Rows or columns. Term::variable is the index of a line that crosses.
using Lines = std::vector<std::vector<Term>>;

// Whether no line has over two entries, and the crossing lines can be negated
// so that each such pair differs in sign.
bool AreArcs(const Lines& lines, const Lines& crossing) {
  if (std::ranges::any_of(lines, [](const auto& l) { return l.size() > 2; })) {
    return false;
  }
  std::vector<int> signs(crossing.size());
  for (int first = 0; first < crossing.size(); ++first) {
    if (signs[first] != 0) continue;
    signs[first] = 1;
    for (std::vector<int> stack = {first}; !stack.empty();) {
      const int node = stack.back();
      stack.pop_back();
      for (const auto& [arc, entry] : crossing[node]) {
        for (const auto& [other, other_entry] : lines[arc]) {
          if (other == node) continue;
          const bool are_alike = (entry > 0) == (other_entry > 0);
          const int sign = are_alike ? -signs[node] : signs[node];
          if (signs[other] == -sign) return false;
          if (signs[other] == 0) stack.push_back(other);
          signs[other] = sign;
        }
      }
    }
  }
  return true;
}

// The problem's matrix in its continuous variables.
class ContinuousPart {
 public:
  explicit ContinuousPart(const Model& problem)
      : problem_(problem),
        rows_(problem.constraints.size()),
        columns_(problem.variables.size()),
        units_(columns_.size()),
        row_units_(rows_.size()) {
    for (int i = 0; i < rows_.size(); ++i) {
      for (const auto& [j, coefficient] : problem.constraints[i].terms) {
        if (problem.variables[j].is_integer || coefficient == 0) continue;
        rows_[i].push_back({j, coefficient});
        columns_[j].push_back({i, coefficient});
      }
    }
  }

  // In the signs of its entries. A row with only one is a bound.
  bool IsNetwork() const {
    Lines columns = columns_;
    for (std::vector<Term>& column : columns) {
      std::erase_if(column, [&](Term t) { return IsBound(t.variable); });
    }
    Lines rows = rows_;
    for (int i = 0; i < rows.size(); ++i) {
      if (IsBound(i)) rows[i].clear();
    }
    return AreArcs(columns, rows) || AreArcs(rows, columns);
  }

  // Sets the spacing of `first` and of all that rows join to it, unless no
  // scaling gives all their entries the size 1.
  bool FindSpacings(int first, std::vector<Rational>& spacings) {
    std::vector<int> joined = {first};
    units_[first] = 1;
    Rational measure = 0;
    for (int next = 0; next < joined.size(); ++next) {
      const int j = joined[next];
      Include(problem_.variables[j].lower, units_[j], measure);
      Include(problem_.variables[j].upper, units_[j], measure);
      for (const auto& [i, coefficient] : columns_[j]) {
        if (row_units_[i] != 0) continue;
        row_units_[i] = DecimalValue(std::abs(coefficient)) * units_[j];
        if (!ScaleRow(i, joined, measure)) return false;
      }
    }
    if (measure == 0) measure = 1;
    for (const int j : joined) spacings[j] = units_[j] * measure;
    return true;
  }

 private:
  bool IsBound(int row) const { return rows_[row].size() == 1; }

  static void Include(double number, const Rational& unit, Rational& measure) {
    if (number == 0 || std::isinf(number)) return;
    measure = CommonMeasure(measure, DecimalValue(number) / unit);
  }

  bool ScaleRow(int i, std::vector<int>& joined, Rational& measure) {
    const Constraint& row = problem_.constraints[i];
    Include(row.lower, row_units_[i], measure);
    Include(row.upper, row_units_[i], measure);
    for (const auto& [j, coefficient] : row.terms) {
      if (problem_.variables[j].is_integer || coefficient == 0) {
        Include(coefficient, row_units_[i], measure);
        continue;
      }
      const Rational unit = row_units_[i] / DecimalValue(std::abs(coefficient));
      if (units_[j] == unit) continue;
      if (units_[j] != 0) return false;
      units_[j] = unit;
      joined.push_back(j);
    }
    return mpz_size(measure.get_den_mpz_t()) <= 1;
  }

  const Model& problem_;
  Lines rows_;
  Lines columns_;
  // Counted in these, every entry is 1 or -1. Zero until known.
  std::vector<Rational> units_;
  std::vector<Rational> row_units_;
};

}  // namespace

Rational CommonMeasure(const Rational& a, const Rational& b) {
  return {gcd(a.get_num(), b.get_num()), lcm(a.get_den(), b.get_den())};
}

std::optional<VertexGrid> VertexGrid::Find(const Model& problem) {
  ContinuousPart part(problem);
  if (!part.IsNetwork()) return std::nullopt;
  VertexGrid grid;
  grid.spacings_.resize(problem.variables.size());
  for (int j = 0; j < problem.variables.size(); ++j) {
    if (problem.variables[j].is_integer) grid.spacings_[j] = 1;
    if (grid.spacings_[j] == 0 && !part.FindSpacings(j, grid.spacings_)) {
      return std::nullopt;
    }
  }
  for (const Objective& objective : problem.objectives) {
    Rational spacing = 0;
    for (const auto& [j, coefficient] : objective.terms) {
      spacing =
          CommonMeasure(spacing, DecimalValue(coefficient) * grid.spacings_[j]);
    }
    grid.objective_spacings_.emplace_back(spacing);
  }
  return grid;
}

ExactVector VertexGrid::Round(const std::vector<double>& values) const {
  ExactVector point;
  point.reserve(values.size() - std::ranges::count(values, 0));
  for (int j = 0; j < values.size(); ++j) {
    if (values[j] == 0) continue;
    const double count = std::round(values[j] / spacings_[j].get_d());
    if (count == 0 || !std::isfinite(count)) continue;
    point.push_back({j, spacings_[j] * Integer(count)});
  }
  return point;
}

}  // namespace pareto
