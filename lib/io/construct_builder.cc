#include "pareto/io/construct_builder.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/match.h"
#include "pareto/io/text/text.h"
#include "pareto/model/rational.h"
#include "pareto/model/status_macros.h"

namespace pareto::io {
namespace {

constexpr std::pair<Function, const char*> kFunctionWords[] = {
    {Function::kMin, "MIN"}, {Function::kMax, "MAX"},
    {Function::kAbs, "ABS"}, {Function::kAnd, "AND"},
    {Function::kOr, "OR"},   {Function::kPiecewiseLinear, "PWL"},
};

bool HasSlope(const Breakpoint& from, const Breakpoint& to, double slope) {
  return from.x < to.x &&
         DecimalValue(to.y) - DecimalValue(from.y) ==
             DecimalValue(slope) * (DecimalValue(to.x) - DecimalValue(from.x));
}

}  // namespace

const char* FunctionWord(Function function) {
  return std::ranges::find(kFunctionWords, function,
                           &std::pair<Function, const char*>::first)
      ->second;
}

std::optional<Function> FindFunction(absl::string_view word) {
  for (const auto& [function, spelling] : kFunctionWords) {
    if (absl::EqualsIgnoreCase(word, spelling)) return function;
  }
  return std::nullopt;
}

absl::StatusOr<Function> ParseFunction(absl::string_view word, Source& source) {
  if (const auto function = FindFunction(word)) return *function;
  return source.Error(word, "the function ", Quote(word),
                      " is not supported; MIN, MAX, ABS, AND, OR and PWL are");
}

std::optional<int> SetType(absl::string_view word) {
  if (absl::EqualsIgnoreCase(word, "S1")) return 1;
  if (absl::EqualsIgnoreCase(word, "S2")) return 2;
  return std::nullopt;
}

absl::Status AddOuterPieces(double slope_before, double slope_after,
                            std::vector<Breakpoint>& points, Source& source,
                            absl::string_view at) {
  if (points.empty()) return source.Error(at, "the function has no breakpoint");
  if (points.size() == 1 || !HasSlope(points[0], points[1], slope_before)) {
    PARETO_ASSIGN_OR_RETURN(const double x, source.Add(points[0].x, -1, at));
    PARETO_ASSIGN_OR_RETURN(const double y,
                            source.Add(points[0].y, -slope_before, at));
    points.insert(points.begin(), {x, y});
  }
  const Breakpoint last = points.back();
  if (!HasSlope(points.end()[-2], last, slope_after)) {
    PARETO_ASSIGN_OR_RETURN(const double x, source.Add(last.x, 1, at));
    PARETO_ASSIGN_OR_RETURN(const double y,
                            source.Add(last.y, slope_after, at));
    points.push_back({x, y});
  }
  return absl::OkStatus();
}

void ConstructBuilder::AddSemicontinuous(int variable) {
  model_.constructs.semicontinuous.push_back(variable);
}

absl::Status ConstructBuilder::AddIndicator(Indicator indicator,
                                            Implication implication,
                                            absl::string_view at) {
  binaries_.emplace_back(indicator.variable, at);
  if (implication != Implication::kForward) {
    backward_indicators_.emplace_back(indicator, at);
  }
  if (implication != Implication::kBackward) {
    model_.constructs.indicators.push_back(std::move(indicator));
  }
  return builder_.CountConstraint(at);
}

absl::Status ConstructBuilder::AddSet(SpecialOrderedSet set,
                                      absl::string_view at) {
  absl::flat_hash_set<int> variables;
  absl::flat_hash_set<double> weights;
  for (const Term& member : set.members) {
    PARETO_RETURN_IF_ERROR(builder_.CountNonzero(at));
    if (!variables.insert(member.variable).second) {
      return source_.Error(at, "the set has ",
                           Quote(model_.variables[member.variable].name),
                           " twice");
    }
    if (!weights.insert(member.coefficient).second && set.type == 2) {
      return source_.Error(at, "the weights of an SOS2 give its order, so ",
                           "they must differ");
    }
  }
  if (set.members.empty()) return absl::OkStatus();
  model_.constructs.sets.push_back(std::move(set));
  return builder_.CountConstraint(at);
}

absl::Status ConstructBuilder::AddOperand(absl::string_view word,
                                          FunctionConstraint& function) {
  if (const int index = builder_.FindVariable(word); index != kNotFound) {
    function.operands.push_back(index);
    return builder_.CountNonzero(word);
  }
  const absl::StatusOr<double> value = source_.Bound(word);
  const bool is_min = function.function == Function::kMin;
  if (!value.ok() || (!is_min && function.function != Function::kMax)) {
    return source_.Error(word, Quote(word), " is no variable of the model");
  }
  if (*value == (is_min ? kInfinity : -kInfinity)) return absl::OkStatus();
  if (std::isinf(*value)) return source_.Coefficient(word).status();
  const double other = function.constant.value_or(*value);
  function.constant =
      is_min ? std::min(other, *value) : std::max(other, *value);
  return absl::OkStatus();
}

absl::Status ConstructBuilder::AddFunction(FunctionConstraint function,
                                           absl::string_view at) {
  const Function kind = function.function;
  const bool is_logic = kind == Function::kAnd || kind == Function::kOr;
  if (kind == Function::kAbs || kind == Function::kPiecewiseLinear) {
    if (function.operands.size() != 1) {
      return source_.Error(at, FunctionWord(kind), " takes one variable");
    }
  } else if (!is_logic && function.operands.empty() && !function.constant) {
    return source_.Error(at, FunctionWord(kind), " needs an operand");
  }
  if (kind == Function::kPiecewiseLinear) {
    PARETO_RETURN_IF_ERROR(CheckBreakpoints(function.breakpoints, at));
  }
  if (is_logic) {
    binaries_.emplace_back(function.result, at);
    for (const int index : function.operands) binaries_.emplace_back(index, at);
  }
  model_.constructs.functions.push_back(std::move(function));
  return builder_.CountConstraint(at);
}

absl::Status ConstructBuilder::AddPiecewiseObjective(PiecewiseTerm term,
                                                     absl::string_view at) {
  PARETO_RETURN_IF_ERROR(CheckBreakpoints(term.breakpoints, at));
  piecewise_variables_.emplace_back(term.variable, at);
  model_.constructs.piecewise_terms.push_back(std::move(term));
  return absl::OkStatus();
}

absl::Status ConstructBuilder::CheckBreakpoints(
    const std::vector<Breakpoint>& points, absl::string_view at) {
  if (points.size() < 2) {
    return source_.Error(at, "a piecewise-linear function needs at least two ",
                         "breakpoints");
  }
  for (int i = 1; i < points.size(); ++i) {
    PARETO_RETURN_IF_ERROR(builder_.CountNonzero(at));
    if (points[i].x >= points[i - 1].x) continue;
    return source_.Error(at, "breakpoint ", i + 1, " has a smaller x than the ",
                         "one before it");
  }
  return absl::OkStatus();
}

// Gurobi does the same, and so writes such variables with any type.
void ConstructBuilder::MakeBinary(int index, absl::string_view at) {
  Variable& variable = model_.variables[index];
  if (variable.is_integer && variable.lower >= 0 && variable.upper <= 1) return;
  source_.Warn(at, "a variable of an indicator, AND or OR was made binary");
  variable.is_integer = true;
  variable.lower = std::max(variable.lower, 0.0);
  variable.upper = std::min(variable.upper, 1.0);
}

// At the other value the row must fail. That is a strict inequality, which is
// a row only if the left side is a whole number.
absl::Status ConstructBuilder::AddConverse(Indicator indicator,
                                           absl::string_view at) {
  Constraint& row = indicator.constraint;
  const bool is_whole = std::ranges::all_of(row.terms, [&](const Term& term) {
    return model_.variables[term.variable].is_integer &&
           term.coefficient == std::trunc(term.coefficient);
  });
  if (!is_whole || std::isinf(row.lower) == std::isinf(row.upper)) {
    return source_.Error(at, "a row can imply its indicator only if it is an ",
                         "inequality of integer variables with whole ",
                         "coefficients");
  }
  indicator.value = !indicator.value;
  if (std::isinf(row.lower)) {
    PARETO_ASSIGN_OR_RETURN(row.lower,
                            source_.Add(std::floor(row.upper), 1, at));
    row.upper = kInfinity;
  } else {
    PARETO_ASSIGN_OR_RETURN(row.upper,
                            source_.Add(std::ceil(row.lower), -1, at));
    row.lower = -kInfinity;
  }
  model_.constructs.indicators.push_back(std::move(indicator));
  return absl::OkStatus();
}

absl::Status ConstructBuilder::ReplaceLinearTerms() {
  if (piecewise_variables_.empty()) return absl::OkStatus();
  absl::flat_hash_map<int, absl::string_view> places;
  for (const auto& [variable, at] : piecewise_variables_) {
    if (places.try_emplace(variable, at).second) continue;
    return source_.Error(at, "this variable has a piecewise-linear objective ",
                         "already");
  }
  if (model_.objectives.size() > 1) {
    source_.Warn(piecewise_variables_[0].second,
                 "the piecewise-linear terms went to the first objective");
  }
  std::erase_if(model_.objectives[0].terms, [&](const Term& term) {
    const auto place = places.find(term.variable);
    if (place == places.end()) return false;
    source_.Warn(place->second,
                 "as in Gurobi, this replaces the variable's linear term");
    return true;
  });
  return absl::OkStatus();
}

absl::Status ConstructBuilder::Finish() {
  std::vector<int>& semicontinuous = model_.constructs.semicontinuous;
  std::ranges::sort(semicontinuous);
  semicontinuous.erase(
      std::unique(semicontinuous.begin(), semicontinuous.end()),
      semicontinuous.end());
  for (const auto& [index, at] : binaries_) MakeBinary(index, at);
  for (auto& [indicator, at] : backward_indicators_) {
    PARETO_RETURN_IF_ERROR(AddConverse(std::move(indicator), at));
  }
  return ReplaceLinearTerms();
}

}  // namespace pareto::io
