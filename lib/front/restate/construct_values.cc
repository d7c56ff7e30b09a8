#include "pareto/front/restate/construct_values.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "pareto/front/front_stream.h"
#include "pareto/model/constructs.h"
#include "pareto/model/exact_evaluator.h"

namespace pareto {
namespace {

double ValueOn(const Piece& piece, double x) {
  return std::lerp(piece.left.y, piece.right.y, piece.ShareAt(x));
}

double ValueOf(const FunctionConstraint& function,
               const std::vector<double>& values, double tolerance) {
  std::vector<double> operands;
  operands.reserve(function.operands.size() + 1);
  for (const int j : function.operands) operands.push_back(values[j]);
  if (function.constant) operands.push_back(*function.constant);
  const auto is_one = [](double value) { return value > 0.5; };
  switch (function.function) {
    case Function::kMin:
      return std::ranges::min(operands);
    case Function::kMax:
      return std::ranges::max(operands);
    case Function::kAbs:
      return std::abs(operands[0]);
    case Function::kAnd:
      return std::ranges::all_of(operands, is_one);
    case Function::kOr:
      return std::ranges::any_of(operands, is_one);
    case Function::kPiecewiseLinear:
      break;
  }
  const std::vector<Piece> pieces = PiecesOf(function.breakpoints);
  const int i = ChoosePiece(pieces, operands[0], tolerance, [&](double y) {
    return std::abs(y - values[function.result]);
  });
  return ValueOn(pieces[i], operands[0]);
}

// 0 if the row holds to within the tolerance.
double Miss(const Constraint& row, const std::vector<double>& values,
            double tolerance) {
  double sum = 0;
  double largest = 1;
  for (const auto& [j, coefficient] : row.terms) {
    sum += coefficient * values[j];
    largest = std::max(largest, std::abs(coefficient * values[j]));
  }
  const double miss = std::max(row.lower - sum, sum - row.upper);
  return miss > tolerance * largest ? miss : 0;
}

bool Breaks(const SpecialOrderedSet& set, const std::vector<double>& values,
            double tolerance) {
  const std::vector<int> members = MembersInOrder(set);
  int first = -1;
  for (int i = 0; i < members.size(); ++i) {
    if (std::abs(values[members[i]]) <= tolerance) continue;
    if (first < 0) first = i;
    if (i - first >= set.type) return true;
  }
  return false;
}

std::optional<std::string> FindBrokenRow(const Model& model,
                                         const std::vector<double>& values,
                                         double tolerance) {
  Model rows = ToMinimization(
      {.variables = model.variables, .constraints = model.constraints});
  for (const int j : model.constructs.semicontinuous) {
    if (std::abs(values[j]) > tolerance) continue;
    rows.variables[j].lower = rows.variables[j].upper = 0;
  }
  ExactVector solution;
  for (int j = 0; j < model.variables.size(); ++j) {
    const double whole = std::round(values[j]);
    const bool is_whole = model.variables[j].is_integer &&
                          std::abs(values[j] - whole) <= tolerance;
    solution.push_back({j, DecimalValue(is_whole ? whole : values[j])});
  }
  std::erase_if(solution, [](const ExactEntry& e) { return e.value == 0; });
  return ExactEvaluator(rows).FindViolation(solution, tolerance);
}

}  // namespace

double Piece::ShareAt(double x) const {
  if (is_point()) return 0;
  return std::clamp((x - left.x) / (right.x - left.x),
                    is_first ? -kInfinity : 0, is_last ? kInfinity : 1);
}

std::vector<Piece> PiecesOf(const std::vector<Breakpoint>& breakpoints) {
  std::vector<Piece> pieces;
  const int last = breakpoints.size() - 1;
  for (int i = 0; i <= last; ++i) {
    const Breakpoint& point = breakpoints[i];
    if (i < last && point.x < breakpoints[i + 1].x) {
      pieces.push_back({point, breakpoints[i + 1], i == 0, i + 1 == last});
    } else if (i == 0 || point.x == breakpoints[i - 1].x) {
      pieces.push_back({point, point});
    }
  }
  return pieces;
}

int ChoosePiece(const std::vector<Piece>& pieces, double x, double tolerance,
                const std::function<double(double)>& cost) {
  const auto rank = [&](const Piece& piece) {
    const double distance = std::max({piece.is_first ? 0 : piece.left.x - x,
                                      piece.is_last ? 0 : x - piece.right.x,
                                      tolerance * std::max(1.0, std::abs(x))});
    return std::pair(distance, cost(ValueOn(piece, x)));
  };
  return std::ranges::min_element(pieces, {}, rank) - pieces.begin();
}

std::vector<int> MembersInOrder(const SpecialOrderedSet& set) {
  std::vector<Term> members = set.members;
  std::ranges::sort(members, {}, &Term::coefficient);
  std::vector<int> variables(members.size());
  std::ranges::transform(members, variables.begin(), &Term::variable);
  return variables;
}

std::optional<std::string> FindBrokenPart(const Model& model,
                                          const std::vector<double>& values,
                                          double tolerance) {
  if (auto row = FindBrokenRow(model, values, tolerance)) return row;
  const Constructs& constructs = model.constructs;
  for (int i = 0; i < constructs.indicators.size(); ++i) {
    const auto& [binary, value, row] = constructs.indicators[i];
    if ((values[binary] > 0.5) != value) continue;
    if (const double miss = Miss(row, values, tolerance); miss > 0) {
      return absl::StrCat(DescribeIndicator(model, i), " is missed by ", miss);
    }
  }
  for (int i = 0; i < constructs.sets.size(); ++i) {
    if (!Breaks(constructs.sets[i], values, tolerance)) continue;
    return absl::StrCat(DescribeSet(model, i),
                        constructs.sets[i].type == 1
                            ? " has more than one nonzero member"
                            : " has nonzero members that are not neighbours");
  }
  for (int i = 0; i < constructs.functions.size(); ++i) {
    const FunctionConstraint& function = constructs.functions[i];
    const double value = ValueOf(function, values, tolerance);
    if (Miss({"", {{function.result, 1}}, value, value}, values, tolerance) >
        0) {
      return absl::StrCat(DescribeFunction(model, i), " needs ",
                          VariableName(model, function.result), " to be ",
                          value);
    }
  }
  return std::nullopt;
}

}  // namespace pareto
